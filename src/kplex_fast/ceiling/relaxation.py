"""The vector bound of a core, which falls as its multipliers improve."""

from collections.abc import Generator, Iterator

import numpy as np
from numpy.typing import NDArray

from kplex_fast.ceiling.gap import Gap
from kplex_fast.ceiling.multipliers import Multipliers
from kplex_fast.ceiling.vectors import MOST_VERTICES, most_by_vectors
from kplex_fast.prepare.core import Core

FIRST_ATTEMPT = 16  # steps. The attempts to confirm a bound then grow rarer.
LAST_ATTEMPT = 1500
MARGIN = 0.02  # below the next whole number, for what rounding the vectors will cost
SECONDS_PER_PAIR = 3e-8  # of the longest step, roughly
STEPS_TO_A_BOUND = 20  # the first takes about as long as so many of those


class Relaxation:
    """Bounds all k-plexes of the core's densest vertices, and so also those that count."""

    def __init__(self, core: Core, gap: Gap) -> None:
        self._core, self._gap = core, gap
        self._count = min(len(core.originals), MOST_VERTICES)
        # A k-plex that is larger than this has no vertex but those.
        self._floor = max(core.target - 1, int(core.ceilings[self._count :].max(initial=0)))
        self._gaining = True
        self.step_seconds = SECONDS_PER_PAIR * self._count**2
        self.least_seconds = STEPS_TO_A_BOUND * self.step_seconds

    @property
    def priority(self) -> float:
        return 3 if self._gaining else 0.5

    def steps(self) -> Iterator[None]:
        if self._least() >= self._gap.ceiling or not (missing := self._missing()).any():
            return
        multipliers, attempt = Multipliers(missing, self._core.k), FIRST_ATTEMPT
        while attempt <= LAST_ATTEMPT and self._least() < self._gap.ceiling:
            while multipliers.steps < attempt:
                yield
                multipliers.step()
            factor = yield from self._best_factor(multipliers)
            self._gaining = factor is not None
            if factor is not None:
                most = yield from most_by_vectors(
                    missing, self._core.k, factor, multipliers.weights
                )
                self._gap.lower(max(most, self._floor))
            attempt += attempt // 2

    def _least(self) -> int:
        return max(self._floor, self._gap.size)

    def _missing(self) -> NDArray[np.bool_]:
        count, offsets = self._count, self._core.offsets
        missing = ~np.eye(count, dtype=bool)
        for vertex in range(count):
            neighbors = self._core.neighbors[offsets[vertex] : offsets[vertex + 1]]
            missing[vertex, neighbors[neighbors < count]] = False
        return missing

    def _best_factor(
        self, multipliers: Multipliers
    ) -> Generator[None, None, NDArray[np.floating] | None]:
        """By bisection, the vectors that suggest the lowest size, if that is below the ceiling."""
        low, high, best = self._least(), self._gap.ceiling, None
        size = high - 1
        while low < high:
            yield
            if (factor := multipliers.factor(size + 1 - MARGIN)) is None:
                low = size + 1
            else:
                high, best = size, factor
            size = (low + high) // 2
        return best
