"""The audited bound beside the eight built-in ones, on one sample of states."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from kplex.auditing.cases.case import Case
from kplex.auditing.cases.planting import planted_case
from kplex.auditing.judge import Judge
from kplex_ref import BOUNDS

SAMPLE_SIZE = 200


@dataclass(frozen=True)
class Tightness:
    """One bound on the sample, as counts of states.

    `lower` and `higher` count where the audited bound is below and above this one.
    """

    name: str
    states: int
    tight: int
    mean_gap: float
    lower: int
    higher: int


class Rivals:
    def __init__(self) -> None:
        self._gaps: list[float] = []
        self._rival_gaps: dict[str, list[float]] = {name: [] for name in BOUNDS}
        self._closest = BOUNDS["relaxpub"]

    def sample(self, judge: Judge, seed: int) -> Iterator[int]:
        """A search over states that depend on the seed alone, so that audits can be compared."""
        rng = Random(f"sample {seed}")
        for _ in range(SAMPLE_SIZE):
            sizes = (rng.randint(*limits) for limits in ((2, 5), (0, 6), (1, 5), (3, 9)))
            case, gap = judge(planted_case(rng, *sizes), effort=math.inf)
            if gap < math.inf:
                self._record(case, gap)
            yield 2 * case.size  # nine bounds, not one

    def _record(self, case: Case, gap: float) -> None:
        state = case.state()
        self._gaps.append(gap)
        for name, bound in BOUNDS.items():
            self._rival_gaps[name].append(bound(state).value - case.witness.bit_count())
        closest = min(reversed(self.table("")[1:]), key=lambda row: row.lower + row.higher)
        self._closest = BOUNDS[closest.name]

    def undercuts(self, case: Case, gap: float) -> bool:
        """Is the audited bound below the built-in one that it agrees with most often?

        The built-in one is valid, so every counterexample is such a state. This is where
        whatever is new in the audited bound is at work.
        """
        lowest = case.witness.bit_count() + gap
        possible = lowest < len(case.partial) + len(case.candidates)
        return possible and lowest < self._closest(case.state()).value

    def table(self, name: str) -> tuple[Tightness, ...]:
        """A row for the audited bound under `name`, then one for each built-in bound."""
        if not self._gaps:
            return ()
        return tuple(
            Tightness(
                row_name,
                states=len(gaps),
                tight=gaps.count(0),
                mean_gap=sum(gaps) / len(gaps),
                lower=sum(own < gap for own, gap in zip(self._gaps, gaps, strict=True)),
                higher=sum(own > gap for own, gap in zip(self._gaps, gaps, strict=True)),
            )
            for row_name, gaps in ((name, self._gaps), *self._rival_gaps.items())
        )
