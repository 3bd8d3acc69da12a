"""Table 1: each host with RelaxPUB and with its own bound, beside the paper's figures."""

from collections.abc import Sequence
from statistics import geometric_mean

from kplex.bench.paper.configurations import OWN, TABLE_1, Pair
from kplex.bench.paper.trials import Field, Trial
from kplex.bench.results.markup import table
from kplex.bench.results.quantities import Quantity
from kplex.bench.results.records import RunStatus

_FAITHFUL = 3
_LEGEND = (
    "The paper's figure is in brackets, with a dash where it met its cut-off; it gives nodes to "
    "the nearest hundred. `>` marks a time-out. A ratio is our nodes with RelaxPUB over the "
    "paper's, and a saving is the nodes with the host's own bound over those with RelaxPUB."
)


def rows_of_table_1(cases: Sequence[Trial]) -> Field:
    """The paper's rows; if there are none, every instance that has the runs."""
    complete = [case for case in cases if case.has(TABLE_1)]
    papers = [case for case in complete if any(run.published for run in case.runs.values())]
    rows = sorted(papers or complete, key=lambda case: case.instance.k)
    limits = (case.runs[str(pair)].time_limit for case in rows for pair in TABLE_1)
    return Field(rows, max(limits, default=0))


def sections_of_table_1(rows: Sequence[Trial]) -> dict[str, str]:
    if not rows:
        return {}
    header = ["host", "rows", "solved, relaxpub", "solved, own", "fewer nodes", "more nodes"]
    header += ["mean saving", "paper's saving", f"ratio within {_FAITHFUL}", "mean ratio"]
    summary = table(header, [_summary(rows, host) for host in OWN], text_columns=1)
    texts = {"Table 1": f"{summary}\n\n{_LEGEND}"}
    for host, own in OWN.items():
        header = ["graph", "k", "relaxpub nodes", "seconds", "percent", f"{own.bound} nodes"]
        header += ["its seconds", "saving", "ratio"]
        body = [_row(case, host) for case in rows]
        texts[f"Table 1, {host}"] = table(header, body, text_columns=1)
    return texts


def _row(case: Trial, host: str) -> list[object]:
    new, own = Pair(host, "relaxpub"), OWN[host]
    cells = *_cells(case, new), *_cells(case, own)[:2]
    return [case.instance.graph, case.instance.k, *cells, _saving(case, host), _ratio(case, host)]


def _cells(case: Trial, pair: Pair) -> list[str]:
    """Nodes, seconds and Percent."""
    run = case.runs[str(pair)]
    found = run.outcome.statistics
    nodes = f"{case.nodes(pair):,}" if "nodes" in found else ""
    if case.solved(pair):
        seconds = str(Quantity(case.seconds(pair)))
    elif str(pair) in case.doubted:
        nodes, seconds = "", "wrong"
    elif run.outcome.status is RunStatus.TIMEOUT:
        nodes, seconds = nodes and f"> {nodes}", f"> {run.time_limit:g}"
    else:
        seconds = run.outcome.status.value
    ours = [nodes, seconds, f"{found['percent']:.1f}" if "percent" in found else ""]
    if not (paper := run.published):
        return ours
    theirs = _shown(paper.nodes, ","), _shown(paper.seconds, ",g"), _shown(paper.percent, ".1f")
    return [f"{own} ({other})".lstrip() for own, other in zip(ours, theirs, strict=True)]


def _shown(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)


def _nodes(case: Trial, pair: Pair) -> Quantity | None:
    """At least 1, so that a solve by preprocessing alone can enter a ratio."""
    if str(pair) in case.doubted or "nodes" not in case.runs[str(pair)].outcome.statistics:
        return None
    return Quantity(max(1, case.nodes(pair)), maybe_more=not case.solved(pair))


def _published_nodes(case: Trial, pair: Pair) -> int | None:
    paper = case.runs[str(pair)].published
    return paper.nodes if paper else None


def _saving(case: Trial, host: str) -> Quantity | None:
    own, new = _nodes(case, OWN[host]), _nodes(case, Pair(host, "relaxpub"))
    return own / new if own and new else None


def _ratio(case: Trial, host: str) -> Quantity | None:
    new = Pair(host, "relaxpub")
    ours, theirs = _nodes(case, new), _published_nodes(case, new)
    if not ours or not theirs or (ours.maybe_more and ours.value < theirs):
        return None  # A time-out says something only once it is past the paper's count.
    return ours / Quantity(theirs)


def _summary(rows: Sequence[Trial], host: str) -> list[object]:
    new, own = Pair(host, "relaxpub"), OWN[host]
    known = [saving for case in rows if (saving := _saving(case, host))]
    both = [case for case in rows if case.solved(new) and case.solved(own)]
    savings = [saving.value for case in both if (saving := _saving(case, host))]
    counts = [(_published_nodes(case, own), _published_nodes(case, new)) for case in both]
    ratios = [ratio.value for case in rows if case.solved(new) and (ratio := _ratio(case, host))]
    faithful = sum(1 / _FAITHFUL <= ratio <= _FAITHFUL for ratio in ratios)
    return [
        host,
        len(rows),
        sum(case.solved(new) for case in rows),
        sum(case.solved(own) for case in rows),
        sum(saving.value > 1 and not saving.maybe_less for saving in known),
        sum(saving.value < 1 and not saving.maybe_more for saving in known),
        _mean(savings),
        _mean([before / after for before, after in counts if before and after]),
        f"{faithful} of {len(ratios)}" if ratios else None,
        _mean(ratios),
    ]


def _mean(ratios: Sequence[float]) -> str | None:
    return f"{Quantity(geometric_mean(ratios))} on {len(ratios)}" if ratios else None
