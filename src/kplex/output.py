"""The files of `--output` and `--plot`. The extension chooses the format."""

import csv
import io
import sys
from collections.abc import Callable
from pathlib import Path

from kplex._extras import require
from kplex.destination import Destination
from kplex.errors import InputError
from kplex.report import Report
from kplex.text import printable

# A spreadsheet takes a cell that starts with one of these for a formula. Some also do for the
# full-width forms. The apostrophe is our guard, so guarding it too keeps the step reversible.
_GUARDED_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20'")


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
    import networkx

    members = report.findings[0].members
    subgraph = networkx.Graph()
    for label in members.labels:
        name = identifier = printable(label)
        while identifier in subgraph:  # Two labels can print alike.
            identifier += "'"
        subgraph.add_node(
            identifier, label=name, name=name
        )  # Gephi shows one, Cytoscape the other.
    nodes = list(subgraph)
    ends = zip(members.tails.tolist(), members.heads.tolist(), strict=True)
    subgraph.add_edges_from((nodes[tail], nodes[head]) for tail, head in ends if tail < head)
    content = io.BytesIO()
    networkx.write_graphml_xml(subgraph, content, named_key_ids=True)
    return content.getvalue().decode()


_FORMATS: dict[str, Callable[[Report], str]] = {
    ".txt": _lines,
    ".csv": _csv,
    ".json": lambda report: report.json() + "\n",
    ".graphml": _graphml,
}
