"""The stored runs, arranged for counting. Every table and plot is made from these."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from kplex.bench.paper import tightness
from kplex.bench.paper.configurations import ALL, Pair
from kplex.bench.results.records import Instance, Run, RunStatus
from kplex.bench.results.summary import Line
from kplex.common.text import counted

DENSE_FROM = 0.15
GROUPS = ("dense", "sparse")
_TIME_SPAN = 1000  # Times count from the cut-off down to this fraction of it.
_BANDS = (0.0, DENSE_FROM, 0.4, 0.6, 0.8, 1.0)


def _density(vertex_count: int, edge_count: int) -> float:
    return edge_count / max(1, math.comb(vertex_count, 2))


def group_of(vertex_count: int, edge_count: int) -> str:
    return "dense" if _density(vertex_count, edge_count) >= DENSE_FROM else "sparse"


@dataclass(frozen=True)
class Trial:
    """An instance with its runs by configuration's name, and the names that failed a check."""

    instance: Instance
    runs: dict[str, Run]
    doubted: frozenset[str]

    @classmethod
    def of(cls, line: Line) -> "Trial":
        runs = {run.configuration.name: run for run in line.runs}
        return cls(line.instance, runs, frozenset(line.agreement.objections))

    @property
    def group(self) -> str:
        return group_of(self.instance.vertex_count, self.instance.edge_count)

    def has(self, pairs: Iterable[Pair]) -> bool:
        return all(str(pair) in self.runs for pair in pairs)

    def solved(self, name: Pair | str) -> bool:
        run = self.runs.get(str(name))
        return bool(
            run and run.outcome.status is RunStatus.SOLVED and str(name) not in self.doubted
        )

    def seconds(self, pair: Pair) -> float:
        """The time to a proof, which is infinite if there was none."""
        run = self.runs[str(pair)]
        own = run.outcome.statistics.get("solve_seconds") or run.seconds
        return own if self.solved(pair) else math.inf

    def nodes(self, pair: Pair) -> int:
        return int(self.runs[str(pair)].outcome.statistics.get("nodes", 0))


@dataclass(frozen=True)
class Field:
    """Instances under one cut-off. A run that was given longer is judged as if it had not been."""

    cases: Sequence[Trial]
    cut_off: float

    @classmethod
    def of(cls, cases: Iterable[Trial]) -> "Field":
        """Those that all 21 configurations have met, which leaves out the rest of Table 1."""
        complete = [case for case in cases if case.has(ALL)]
        runs = [case.runs[str(pair)] for case in complete for pair in ALL]
        # A run that ended in time would have ended under any higher limit too.
        limits = [run.time_limit for run in runs if run.outcome.status is RunStatus.TIMEOUT]
        return cls(complete, min(limits, default=max((run.time_limit for run in runs), default=0)))

    @property
    def floor(self) -> float:
        """Below this, a time is mostly set-up and noise."""
        return self.cut_off / _TIME_SPAN

    def within(self, group: str | None = None, ks: Collection[int] = ()) -> "Field":
        cases = [case for case in self.cases if group in (None, case.group)]
        return Field([case for case in cases if not ks or case.instance.k in ks], self.cut_off)

    def ks(self) -> list[int]:
        return sorted({case.instance.k for case in self.cases})

    def scope(self, kind: str = "") -> str:
        count = len({case.instance.graph for case in self.cases})
        graphs = counted(count, f"{kind} graph".lstrip())
        return f"{counted(len(self.cases), 'instance')} on {graphs}, cut-off {self.cut_off:,g} s"

    def solves(self, pair: Pair, case: Trial) -> bool:
        return case.seconds(pair) <= self.cut_off

    def clamped(self, pair: Pair, case: Trial) -> float:
        """The time, raised to the floor. Whatever did not solve the instance took the cut-off."""
        return min(max(case.seconds(pair), self.floor), self.cut_off)

    def times(self, pair: Pair) -> list[float]:
        """The times of the instances that `pair` solves, rising."""
        return sorted(case.seconds(pair) for case in self.cases if self.solves(pair, case))


@dataclass(frozen=True)
class States:
    """The sums of `Tightness` over some instances."""

    sums: Counter[str]

    @property
    def count(self) -> int:
        return self.sums["states"]

    def excess(self, bound: str) -> float:
        """The mean number of vertices by which `bound` is above the exact value."""
        return (self.sums[f"{bound}.value"] - self.sums["exact"]) / self.count

    def percent_tight(self, bound: str) -> float:
        return 100 * self.sums[f"{bound}.tight"] / self.count

    def nanoseconds(self, bound: str) -> float:
        return 1e9 * self.sums[f"{bound}.seconds"] / self.count


def states_by_density_and_k(cases: Iterable[Trial]) -> dict[str, dict[int, States]]:
    sums: dict[tuple[int, int], Counter[str]] = {}
    for case in cases:
        if case.solved(tightness.NAME):
            density = _density(case.instance.vertex_count, case.instance.edge_count)
            band = sum(density >= edge for edge in _BANDS[1:-1])
            own = case.runs[tightness.NAME].outcome.statistics
            sums.setdefault((band, case.instance.k), Counter()).update(own)
    bands: dict[str, dict[int, States]] = {}
    for (band, k), own_sums in sorted(sums.items()):
        if own_sums["states"]:
            bands.setdefault(f"{_BANDS[band]:g} to {_BANDS[band + 1]:g}", {})[k] = States(own_sums)
    return bands
