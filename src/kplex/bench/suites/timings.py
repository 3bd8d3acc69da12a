"""The Markdown report on a suite, made from stored runs alone."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from kplex.bench.results import quantities
from kplex.bench.results.markup import bullets, sections, table
from kplex.bench.results.quantities import Quantity
from kplex.bench.results.records import Run
from kplex.bench.results.summary import Entry, Line

_LEGEND = (
    "Times are whole-process seconds, the median of the repeats. A ratio is the time of the "
    "fastest peer that was run over ours: above 1, kplex is faster. Means are geometric. A "
    "time-out makes a time, and every ratio, total and mean that uses it, a bound (≥ or ≤); `?` "
    "has time-outs on both sides and is no bound at all."
)


def markdown(lines: Sequence[Line]) -> str:
    if not lines:
        return "No runs to show.\n"
    runs = [run for line in lines for run in line.runs]
    ours = distinct(run.configuration.name for run in runs if not run.configuration.peer)
    peers = distinct(run.configuration.name for run in runs if run.configuration.peer)
    texts = {
        "Setting": bullets(setting(runs)) + "\n\n" + _LEGEND,
        "Times": _times(lines, ours, peers),
        "Groups": _groups(lines, ours, peers),
        "Details": _details(lines),
        "Notes": bullets(notes(lines)),
    }
    return sections(texts)


def setting(runs: Sequence[Run]) -> Iterator[str]:
    ours = [run for run in runs if not run.configuration.peer]
    cpus = distinct(run.cpu for run in runs)
    builds = distinct(f"{run.version} (build {run.configuration.build})" for run in ours)
    dates = sorted(run.date for run in runs)
    facts = {
        "CPU": cpus + ["**times from different CPUs do not compare**"] * (len(cpus) > 1),
        "kplex": builds + ["**the table mixes builds**"] * (len(builds) > 1),
        "Runs started": [f"{dates[0]} to {dates[-1]}"],
        "Caps": distinct(f"{run.time_limit:g} s, {run.memory_limit / 1e9:.3g} GB" for run in runs),
        "Repeats": [f"up to {max(run.repeat for run in runs) + 1}"],
    }
    for name, values in facts.items():
        yield f"{name}: {'; '.join(values)}"


def _times(lines: Sequence[Line], ours: Sequence[str], peers: Sequence[str]) -> str:
    compared = ours if peers else []
    rows = [
        [line.instance.group, line.instance.graph, line.instance.k, line.agreement.size]
        + [_time(line.entries.get(name)) for name in (*ours, *peers)]
        + [_ratio(line.fastest_peer(), _seconds(line, name)) for name in compared]
        for line in lines
    ]
    ratios = [f"ratio {name}" if len(ours) > 1 else "ratio" for name in compared]
    return table(["group", "graph", "k", "size", *ours, *peers, *ratios], rows, text_columns=2)


def _groups(lines: Sequence[Line], ours: Sequence[str], peers: Sequence[str]) -> str:
    header = ["group", "solver", "solved", "total time"]
    header += ["mean ratio", "lowest ratio", "mean ratio, read + solve"]
    header += [f"mean speed against {name}" for name in ours[:1]]
    rows = []
    for group in distinct(line.instance.group for line in lines):
        for name in (*ours, *peers):
            own = [line for line in lines if line.instance.group == group and name in line.entries]
            if own:
                ratios = _group_ratios(own, name, ours[0]) if name in ours else []
                rows.append([group, name, *_group_totals(own, name), *ratios])
    return table(header, rows, text_columns=2)


def _group_totals(lines: Sequence[Line], name: str) -> list[object]:
    entries = [line.entries[name] for line in lines]
    times = [entry.seconds for entry in entries if entry.seconds]
    total = quantities.total(times) if len(times) == len(entries) else None
    return [f"{sum(entry.solved for entry in entries)} of {len(entries)}", total]


def _group_ratios(lines: Sequence[Line], name: str, first: str) -> list[object]:
    whole = [_ratio(line.fastest_peer(), _seconds(line, name)) for line in lines]
    inner = [_ratio(line.fastest_peer(), line.entries[name].inner_seconds) for line in lines]
    speeds = [_ratio(_seconds(line, first), _seconds(line, name)) for line in lines]
    return [
        _combined(quantities.geometric_mean, whole),
        _combined(quantities.lowest, whole),
        _combined(quantities.geometric_mean, inner),
        None if name == first else _combined(quantities.geometric_mean, speeds),
    ]


def _combined(
    combine: Callable[[Sequence[Quantity]], Quantity], ratios: Sequence[Quantity | None]
) -> str | None:
    """One figure for many rows, which says how many it covers unless that is all of them."""
    usable = [ratio for ratio in ratios if ratio and not ratio.unknown]
    if not usable:
        return None
    coverage = f" ({len(usable)} of {len(ratios)})" if len(usable) < len(ratios) else ""
    return f"{combine(usable)}{coverage}"


def _details(lines: Sequence[Line]) -> str:
    rows = [
        [
            *(line.instance.graph, name, line.instance.k, _time(entry), entry.inner_seconds),
            None if entry.nodes is None else f"{entry.nodes:,}",
            f"{entry.peak_bytes / 1e6:,.0f}",
        ]
        for line in lines
        for name, entry in line.entries.items()
    ]
    header = ["graph", "solver", "k", "time", "read + solve", "nodes", "peak MB"]
    return table(header, rows, text_columns=2)


def notes(lines: Sequence[Line]) -> Iterator[str]:
    for line in lines:
        for name, objection in line.agreement.objections.items():
            yield f"{line.title}: {name} is {objection.mark}: {objection.reason}"
        for name, entry in line.entries.items():
            if entry.detail:
                yield f"{line.title}: {name} crashed: {entry.detail}"


def _time(entry: Entry | None) -> object:
    if entry and entry.seconds and not entry.solved:
        return f"time-out, {entry.seconds}"
    return entry and (entry.failure or entry.seconds)


def _seconds(line: Line, name: str) -> Quantity | None:
    return line.entries[name].seconds if name in line.entries else None


def _ratio(theirs: Quantity | None, ours: Quantity | None) -> Quantity | None:
    return theirs / ours if theirs and ours else None


def distinct(values: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(values))
