"""The results file: one JSON line a run, only ever appended to."""

import fcntl
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Any, BinaryIO, get_args, get_origin

from kplex.bench.results.records import Results, Run, RunStatus
from kplex.errors import InputError
from kplex.formats.sources.containers import Stream, compression_of, decompressed

FORMAT = 1
_LINE_START = b'{"format": %d, "instance": ' % FORMAT


@dataclass(frozen=True)
class Store:
    """An open results file, and the runs in it."""

    file: BinaryIO
    results: Results

    def append(self, run: Run) -> None:
        line = {key: value for key, value in asdict(run).items() if value is not None}
        self.file.write(json.dumps({"format": FORMAT, **line}).encode() + b"\n")
        self.file.flush()
        os.fsync(self.file.fileno())
        self.results.add(run)


@contextmanager
def open_store(path: Path) -> Iterator[Store]:
    """Open or create a results file for one writer, and mend a torn last line."""
    with path.open("a+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another kplex bench is writing to {path}") from None
        file.seek(0)
        content = _without_torn_line(file.read())
        if compression_of(content):
            raise InputError(f"{path} is compressed: unpack it to add runs, or give it to --table")
        results = _parse(content, path)  # First, so that a file of another kind is left alone.
        file.truncate(len(content))
        if content and not content.endswith(b"\n"):
            file.write(b"\n")
        yield Store(file, results)


def read_results(path: Path) -> Results:
    """The file may be compressed."""
    try:
        with path.open("rb") as file:
            content = decompressed(Stream(file.read))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return _parse(_without_torn_line(content), path)


def _without_torn_line(content: bytes) -> bytes:
    last = content[max(content.rfind(b"\n"), content.rfind(b"\r")) + 1 :]
    if _LINE_START.startswith(last[: len(_LINE_START)]):
        try:
            json.loads(last)
        except ValueError:
            return content[: len(content) - len(last)]
    return content


def _parse(content: bytes, path: Path) -> Results:
    results = Results()
    for number, line in enumerate(content.splitlines(), start=1):
        if not line.strip():
            continue
        try:
            data = json.loads(line)
            run = _decode(Run, data) if data["format"] == FORMAT else None
        except (ValueError, TypeError, KeyError) as error:
            raise InputError(f"{path}, line {number}: not a run of kplex bench") from error
        if run is None:
            raise InputError(
                f"{path}, line {number}: format {data['format']!r} is unknown to this kplex"
            )
        results.add(run)
    return results


def _decode(kind: Any, value: Any) -> Any:
    """`value` as a `kind`. Keys that a later version has added are ignored."""
    if isinstance(kind, type) and is_dataclass(kind):
        known = (field for field in fields(kind) if field.name in value)
        return kind(**{field.name: _decode(field.type, value[field.name]) for field in known})
    if get_origin(kind) is UnionType:
        return None if value is None else _decode(get_args(kind)[0], value)
    if kind is RunStatus:
        return RunStatus(value)
    allowed = dict if get_origin(kind) is dict else (int, float) if kind is float else kind
    if not isinstance(value, allowed):
        raise TypeError(f"{value!r} is not {kind}")
    return value
