"""The repeats of each solver on each instance, judged and reduced to one entry."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from kplex.bench.results import quantities
from kplex.bench.results.objections import Agreement, Objection, agreement_of
from kplex.bench.results.quantities import Quantity
from kplex.bench.results.records import Instance, Results, Run, RunStatus

BEFORE_STATE = "; state: "


@dataclass(frozen=True)
class Entry:
    """One solver on one instance: it has `seconds`, or a `failure` in any of its repeats."""

    peer: bool
    peak_bytes: int
    failure: str = ""
    detail: str = ""
    seconds: Quantity | None = None
    inner_seconds: Quantity | None = None  # Reading and solving, without starting Python.
    nodes: int | None = None

    @property
    def solved(self) -> bool:
        return self.seconds is not None and not self.seconds.maybe_more


@dataclass(frozen=True)
class Line:
    instance: Instance
    agreement: Agreement
    entries: dict[str, Entry]
    runs: Sequence[Run]

    @property
    def title(self) -> str:
        return f"{self.instance.graph} at k = {self.instance.k}"

    def fastest_peer(self) -> Quantity | None:
        times = [entry.seconds for entry in self.entries.values() if entry.peer and entry.seconds]
        return quantities.lowest(times) if times else None

    def peer_solves_within(self, seconds: float) -> bool:
        peers = (entry for entry in self.entries.values() if entry.peer and entry.solved)
        return any(entry.seconds and entry.seconds.value <= seconds for entry in peers)

    def kplex_takes_over(self, seconds: float) -> bool:
        ours = (entry for entry in self.entries.values() if not entry.peer)
        return any(entry.seconds and entry.seconds.value > seconds for entry in ours)


def summarize(results: Results) -> list[Line]:
    return [line_of(instance, results) for instance in results.instances()]


def line_of(instance: Instance, results: Results) -> Line:
    runs = results.runs(instance)
    agreement = agreement_of(instance, runs)
    repeats: dict[str, list[Run]] = {}
    for run in runs:
        repeats.setdefault(run.configuration.name, []).append(run)
    entries = {name: _entry(own, agreement.objections.get(name)) for name, own in repeats.items()}
    return Line(instance, agreement, entries, runs)


def failed_checks(lines: Sequence[Line]) -> list[str]:
    """A sentence for each answer of ours that is wrong or contradicted."""
    return [
        f"{line.title}: {name} is {objection.mark}: {objection.reason}"
        for line in lines
        for name, objection in line.agreement.objections.items()
        if objection.fails
    ]


def headline(failure: str) -> str:
    """Without the state that may follow it, which is long and stands in the tables."""
    return failure.partition(BEFORE_STATE)[0]


def _entry(runs: Sequence[Run], objection: Objection | None) -> Entry:
    peer, peak = runs[0].configuration.peer, max(run.peak_bytes for run in runs)
    if objection:
        return Entry(peer, peak, objection.mark)
    for run in runs:
        if run.outcome.status not in (RunStatus.SOLVED, RunStatus.TIMEOUT):
            return Entry(peer, peak, run.outcome.status.value, run.outcome.detail)
    seconds = quantities.median([_seconds(run) for run in runs])
    reported = [run.outcome.statistics for run in runs]
    inner = [own.get("read_seconds", 0) + own.get("solve_seconds", 0) for own in reported]
    nodes = [own["nodes"] for own in reported if "nodes" in own]
    # A run that was killed has reported nothing, so the others' median would flatter.
    complete = min(inner) > 0
    return Entry(
        peer,
        peak,
        seconds=seconds,
        inner_seconds=Quantity(statistics.median(inner)) if complete else None,
        nodes=int(statistics.median_low(nodes)) if len(nodes) == len(runs) else None,
    )


def _seconds(run: Run) -> Quantity:
    if run.outcome.status is RunStatus.TIMEOUT:
        return Quantity(run.time_limit, maybe_more=True)
    return Quantity(run.seconds)
