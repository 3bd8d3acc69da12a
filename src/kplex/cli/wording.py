"""The text that `kplex solve` prints."""

from collections.abc import Sequence

from kplex.cli.terminal import hanging
from kplex.members import Members
from kplex.report import Finding
from kplex.result import Result, duration, facts, headline, missing_edge_count, named
from kplex.text import columns, counted


def block(finding: Finding) -> str:
    """One k-plex."""
    result = finding.result
    members = hanging(named("members", ""), result.vertices or ["none"])
    return "\n".join([headline(result), members, *(named(*fact) for fact in facts(result))])


def table(findings: Sequence[Finding]) -> str:
    """One row for each k."""
    results = [finding.result for finding in findings]
    cells = [_cells(result) for result in results]
    header, *rows = columns([list(cells[0]), *(list(row.values()) for row in cells)])
    lines = (hanging(f"{row}  ", r.vertices) for row, r in zip(rows, results, strict=True))
    return "\n".join([f"{header}  members", *lines])


def _cells(result: Result) -> dict[str, str]:
    cells = {
        "k": str(result.k),
        "size": f"{result.size:,}",
        "optimal": "yes" if result.optimal else f"<= {result.upper_bound:,}",
        "missing": f"{missing_edge_count(result):,}",
        "connected": "yes" if result.connected else "no",
    }
    if result.densest is not None:
        cells["densest"] = "yes" if result.densest else "unproved"
    return cells | {"time": duration(result.seconds)}


def opening(finding: Finding) -> str:
    """What stands above the list of `--all`. With no list to come, that is the best so far."""
    result = finding.result
    listable = result.optimal and result.densest is not False and not finding.interrupted
    return headline(result) if listable else block(finding)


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
