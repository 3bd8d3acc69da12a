"""The files of `--output` and `--plot`. The extension chooses the format."""

import csv
import io
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

from kplex._extras import require
from kplex.destination import Destination
from kplex.errors import InputError
from kplex.report import Report
from kplex.text import FORMULA_STARTS, printable

# The apostrophe is our guard against formulas, so guarding it too keeps the step reversible.
_GUARDED_STARTS = (*FORMULA_STARTS, "'")


def file_writer(path: str, *, many: bool, source: str) -> Callable[[Report], None]:
    """Check `path` now, and return the function that writes a report there."""
    extension = Path(path).suffix.lower() or ".txt"
    if extension not in _FORMATS:
        raise InputError(f"--output writes {', '.join(_FORMATS)} files, not {extension}")
    if many and extension not in (".csv", ".json"):
        raise InputError(
            f"a {extension} file holds one k-plex: with --all or several k, write .csv or .json"
        )
    destination = Destination(path, source=source)
    return lambda report: destination.write(_FORMATS[extension](report).encode())


def plot_writer(path: str, *, many: bool, source: str) -> Callable[[Report], None]:
    """Check `path` now, and return the function that draws a report there."""
    extension = Path(path).suffix.lower()
    if extension not in (".png", ".svg"):
        raise InputError(f"--plot needs a file name that ends in .png or .svg, not {path!r}")
    if many:
        raise InputError("--plot draws one k-plex, so it goes with neither --all nor several k")
    destination = Destination(path, source=source)
    require("matplotlib", extra="plot", purpose="--plot")

    def write(report: Report) -> None:
        from kplex.plotting import draw

        (finding,) = report.findings
        picture = draw(finding.result, finding.members, extension[1:])
        destination.write(picture.content)
        if picture.notice:
            print(f"kplex: note: {picture.notice}", file=sys.stderr)

    return write


def _lines(report: Report) -> str:
    return "".join(f"{printable(label)}\n" for label in report.findings[0].result.vertices)


def _csv(report: Report) -> str:
    text = io.StringIO()
    text.write("vertex,k,kplex\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for finding in report.findings:
        for number, labels in enumerate(finding.listed or [finding.result.vertices], start=1):
            writer.writerows((_cell(label), finding.result.k, number) for label in labels)
    return text.getvalue()


def _cell(label: object) -> int | str:
    if type(label) is int:
        return label
    text = printable(label)
    return f"'{text}" if text.lstrip().startswith(_GUARDED_STARTS) else text


def _graphml(report: Report) -> str:
    from kplex.output.graphml import document

    members = report.findings[0].members
    names: dict[str, str] = {}
    for label in members.labels:
        name = identifier = printable(label)
        while identifier in names:  # Two labels can print alike.
            identifier += "'"
        names[identifier] = name
    pairs = np.column_stack((members.tails, members.heads))[members.tails < members.heads]
    return b"".join(document(list(names), list(names.values()), [pairs])).decode()


_FORMATS: dict[str, Callable[[Report], str]] = {
    ".txt": _lines,
    ".csv": _csv,
    ".json": lambda report: report.json() + "\n",
    ".graphml": _graphml,
}
