"""The text that `kplex solve` prints."""

from collections.abc import Sequence

from kplex.cli.terminal import hanging
from kplex.members import Members
from kplex.report import Finding
from kplex.result import (
    Result,
    certificate_news,
    duration,
    facts,
    headline,
    missing_edge_count,
    named,
)
from kplex.text import columns, counted


def block(finding: Finding) -> str:
    """One k-plex."""
    result = finding.result
    members = hanging(named("members", ""), result.vertices or ["none"])
    rows = (named(*fact) for fact in facts(result, finding.certificate))
    return "\n".join([headline(result), members, *rows])


def table(findings: Sequence[Finding], *, with_effort: bool) -> str:
    """One row for each k. Nodes and Percent are shown `with_effort`."""
    results = [finding.result for finding in findings]
    cells = [_cells(result, with_effort) for result in results]
    header, *rows = columns([list(cells[0]), *(list(row.values()) for row in cells)])
    lines = (hanging(f"{row}  ", r.vertices) for row, r in zip(rows, results, strict=True))
    return "\n".join([f"{header}  members", *lines])


def _cells(result: Result, with_effort: bool) -> dict[str, str]:
    cells = {
        "k": str(result.k),
        "size": f"{result.size:,}",
        "optimal": "yes" if result.optimal else f"<= {result.upper_bound:,}",
        "missing": f"{missing_edge_count(result):,}",
        "connected": "yes" if result.connected else "no",
    }
    if result.densest is not None:
        cells["densest"] = "yes" if result.densest else "unproved"
    if with_effort:
        cells["nodes"] = f"{result.nodes:,}"
        cells["Percent"] = "-" if result.percent is None else f"{result.percent:.1f}"
    return cells | {"time": duration(result.seconds)}


def opening(finding: Finding) -> str:
    """What stands above the list of `--all`. With no list to come, that is the best so far."""
    result = finding.result
    listable = result.optimal and result.densest is not False and not finding.interrupted
    if not listable:
        return block(finding)
    if result.certified is None:
        return headline(result)
    return f"{headline(result)}; {certificate_news(result, finding.certificate)}"


def numbered(number: int, members: Members) -> str:
    line = hanging(f"{number:>6}  ", members.labels)
    return line if members.connected else f"{line}  (not connected)"


def closing(finding: Finding, count: int, cut_by: str) -> str:
    """What stands below the list of `--all`."""
    result = finding.result
    noun = f"{'densest ' if result.densest else ''}maximum {result.k}-plex"
    listed = f"{counted(count, noun, noun + 'es')} in {duration(result.seconds)}"
    if finding.complete:
        return f"{listed}; there are no others"
    return f"{listed}; stopped by {cut_by}, so there may be more"
