"""The files of `--output` and `--plot`. The extension chooses the format."""

import csv
import io
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

from kplex.common.destination import Destination
from kplex.common.extras import require
from kplex.common.text import FORMULA_STARTS, printable
from kplex.errors import InputError
from kplex.output.findings import Findings

# The apostrophe is our guard against formulas, so guarding it too keeps the step reversible.
_GUARDED_STARTS = (*FORMULA_STARTS, "'")


def file_writer(path: str, *, many: bool, source: str) -> Callable[[Findings], None]:
    """Check `path` now, and return the function that writes the findings there."""
    extension = Path(path).suffix.lower() or ".txt"
    if extension not in _FORMATS:
        raise InputError(f"--output writes {', '.join(_FORMATS)} files, not {extension}")
    if many and extension not in (".csv", ".json"):
        raise InputError(
            f"a {extension} file holds one k-plex: with --all or several k, write .csv or .json"
        )
    destination = Destination(path, source=source)
    return lambda findings: destination.write(_FORMATS[extension](findings).encode())


def plot_writer(path: str, *, many: bool, source: str) -> Callable[[Findings], None]:
    """Check `path` now, and return the function that draws the findings there."""
    extension = Path(path).suffix.lower()
    if extension not in (".png", ".svg"):
        raise InputError(f"--plot needs a file name that ends in .png or .svg, not {path!r}")
    if many:
        raise InputError("--plot draws one k-plex, so it goes with neither --all nor several k")
    destination = Destination(path, source=source)
    require("matplotlib", extra="plot", purpose="--plot")

    def write(findings: Findings) -> None:
        from kplex.plotting import draw

        (finding,) = findings.each
        picture = draw(finding.result, finding.members, extension[1:])
        destination.write(picture.content)
        if picture.notice:
            print(f"kplex: note: {picture.notice}", file=sys.stderr)

    return write


def _lines(findings: Findings) -> str:
    return "".join(f"{printable(label)}\n" for label in findings.each[0].result.vertices)


def _csv(findings: Findings) -> str:
    text = io.StringIO()
    text.write("vertex,k,kplex\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for finding in findings.each:
        for number, labels in enumerate(finding.listed or [finding.result.vertices], start=1):
            writer.writerows((_cell(label), finding.result.k, number) for label in labels)
    return text.getvalue()


def _cell(label: object) -> int | str:
    if type(label) is int:
        return label
    text = printable(label)
    return f"'{text}" if text.lstrip().startswith(_GUARDED_STARTS) else text


def _graphml(findings: Findings) -> str:
    from kplex.output.graphml import document

    members = findings.each[0].members
    names: dict[str, str] = {}
    for label in members.labels:
        name = identifier = printable(label)
        while identifier in names:  # Two labels can print alike.
            identifier += "'"
        names[identifier] = name
    pairs = np.column_stack((members.tails, members.heads))[members.tails < members.heads]
    return b"".join(document(list(names), list(names.values()), [pairs])).decode()


_FORMATS: dict[str, Callable[[Findings], str]] = {
    ".txt": _lines,
    ".csv": _csv,
    ".json": lambda findings: findings.json() + "\n",
    ".graphml": _graphml,
}
