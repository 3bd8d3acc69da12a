"""Lowering the upper bound in turns with the search, whose course it never changes."""

from collections.abc import Sequence
from functools import partial

from kplex_fast.arrays import Flag
from kplex_fast.ceiling.gap import Gap
from kplex_fast.ceiling.turns import Job, Turns
from kplex_fast.prepare.core import Core
from kplex_fast.running.crew import Best


class Lowering:
    """Narrows the `gap` of one solve, and sets `stop` once the search's k-plex has closed it."""

    def __init__(
        self,
        best: Best,
        ceiling: int,
        stop: Flag,
        time_limit: float | None,
        *,
        include: Sequence[int],
        connected: bool,
        isa: str,
    ) -> None:
        self.gap = Gap(best, ceiling)
        self._best, self._stop = best, stop
        self._include, self._connected, self._isa = include, connected, isa
        self._turns = Turns(time_limit, lambda: bool(stop[0]) or self.closed)

    @property
    def closed(self) -> bool:
        return self._best.size >= self.gap.ceiling

    def work_on(self, core: Core, ceiling: int) -> None:
        """Go on with the `core` of a new round, from the `ceiling` that the search has proved."""
        self._turns.replace_jobs(partial(self._jobs, core, ceiling))

    def take_turn(self) -> None:
        self._turns.take()
        if self.closed:
            self._stop[0] = True

    def _jobs(self, core: Core, ceiling: int) -> list[Job]:
        from kplex_fast.ceiling.descent import Descent
        from kplex_fast.ceiling.relaxation import Relaxation

        self.gap.lower(ceiling)
        new_worker = partial(core.new_worker, self._isa, connected=self._connected, climbing=False)
        descent = Descent(core, self.gap, new_worker, self._include, self._stop)
        relaxation = Relaxation(core, self.gap)
        in_time = relaxation.least_seconds <= self._turns.seconds_in_all
        return [relaxation, descent] if in_time else [descent]
