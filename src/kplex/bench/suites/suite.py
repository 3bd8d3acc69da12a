"""Suite files, and the graph files that their rows name."""

import csv
import io
import os
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from kplex.errors import InputError
from kplex.formats.sources.text import wide_encoding

# A suffix starts with a letter, so that C125.9.clq.gz is "C125.9" and not "C125".
_SUFFIX = re.compile(r"\.[A-Za-z][A-Za-z0-9]*$")
_BLANKS = " \t\N{NO-BREAK SPACE}\N{ZERO WIDTH SPACE}\x1a"


@dataclass(frozen=True)
class Row:
    """One instance of a suite. `size` is its known optimum, `peer` the solver to beat."""

    graph: str
    k: int
    group: str = ""
    size: int | None = None
    peer: str = ""


def read_suite(path: Path) -> list[Row]:
    """Read a tab-separated suite; columns other than those of `Row` are ignored."""
    return [row for row, _, _ in read_rows(path)]


def read_rows(path: Path) -> list[tuple[Row, dict[str, str], str]]:
    """Each row of a suite, with all its cells by column and its place for messages."""
    rows: dict[tuple[str, int], tuple[Row, dict[str, str], str]] = {}
    content = path.read_bytes()
    try:
        text = content.decode(wide_encoding(content[:512]) or "utf-8-sig")
        reader = csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True)
        lines = (line for line in reader if "".join(line).strip(_BLANKS))
        header = [title.strip(_BLANKS).lower() for title in next(lines, [])]
        if not {"graph", "k"} <= set(header):
            raise InputError(f"{path}: line 1 must name the tab-separated columns graph and k")
        for line in lines:
            where = f"{path}, line {reader.line_num}"
            cells = {title: cell.strip(_BLANKS) for title, cell in zip(header, line, strict=False)}
            row = _row(cells, where)
            if (row.graph, row.k) in rows:
                raise InputError(f"{where}: {row.graph!r} at k = {row.k} is listed twice")
            rows[row.graph, row.k] = row, cells, where
    except UnicodeDecodeError as error:
        number = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {number}: not tab-separated text in UTF-8 or UTF-16; save it as UTF-8"
        ) from error
    except csv.Error as error:
        raise InputError(f"{path} is not tab-separated text: {error}") from error
    if not rows:
        raise InputError(f"{path} has no rows")
    return list(rows.values())


def _row(cells: dict[str, str], where: str) -> Row:
    def text(column: str) -> str:
        return cells.get(column, "")

    def number(column: str) -> int:
        if not re.fullmatch(r"[1-9][0-9]{0,17}", text(column)):
            raise InputError(f"{where}: {column} must be a positive integer, not {text(column)!r}")
        return int(text(column))

    if not text("graph"):
        raise InputError(f"{where}: the graph has no name")
    size = None if text("size") in ("", "-") else number("size")
    return Row(text("graph"), number("k"), text("group"), size, text("peer"))


def in_groups(rows: list[Row], groups: Collection[str]) -> list[Row]:
    known = sorted({row.group for row in rows} - {""})
    for group in groups:
        if group not in known:
            raise InputError(f"the suite has no group {group!r}; it has {known or 'none'}")
    return [row for row in rows if row.group in groups]


def find_graphs(folder: Path, names: Iterable[str], ignore: Collection[Path]) -> dict[str, Path]:
    """The file below `folder` for each name that has one.

    A name is a file's name or its path from `folder`, with or without its suffixes.
    """
    matches: dict[str, list[Path]] = {name: [] for name in names}
    for path in files_below(folder, ignore):
        for name in names_of(path, folder) & matches.keys():
            matches[name].append(path)
    for name, paths in matches.items():
        if len(paths) > 1:
            first, second = sorted(paths)[:2]
            raise InputError(f"{name!r} could be {first} or {second}: put its path in the suite")
    return {name: paths[0] for name, paths in matches.items() if paths}


def files_below(folder: Path, ignore: Collection[Path]) -> Iterator[Path]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    ignored = {path.resolve() for path in ignore}
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (Path(parent, file) for file in sorted(files))
        yield from (path for path in paths if path.resolve() not in ignored)


def names_of(path: Path, folder: Path) -> set[str]:
    """All that a suite may call the file `path`."""
    return _names(path.name) | _names(path.relative_to(folder).as_posix())


def _names(name: str) -> set[str]:
    shorter = _SUFFIX.sub("", name)
    return {name} if shorter == name else {name} | _names(shorter)
