"""Refuting sizes from the top: the ordinary search, with a target far above the best size."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import TYPE_CHECKING

from kplex_fast.arrays import Flag
from kplex_fast.ceiling.gap import Gap
from kplex_fast.prepare.core import Core

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

SLICE = 1_000_000
LEAST_PATIENCE = 4  # slices


class Descent:
    """Each pass aims some way below the ceiling, and comes halfway back whenever it drags on.

    That loses nothing, since a state with no k-plex of one size has no larger one either.
    """

    priority = 1.0
    step_seconds = 0.002

    def __init__(
        self,
        core: Core,
        gap: Gap,
        new_worker: Callable[[], Worker],
        include: Sequence[int],
        stop: Flag,
    ) -> None:
        self._core, self._gap, self._new_worker = core, gap, new_worker
        self._include, self._stop = include, stop
        self._slices = 0  # of the latest pass

    def steps(self) -> Iterator[None]:
        gap, worker = self._gap, self._new_worker()
        stride = gap.ceiling
        # One size lower, and this would only repeat the search.
        while (room := gap.ceiling - max(self._core.target, gap.size + 1)) > 0:
            start = gap.ceiling
            refuted = yield from self._refute(worker, start + 1 - min(stride, (room + 1) // 2))
            if self._stop[0]:  # A worker that is stopped may skip work.
                return
            gap.lower(refuted - 1)
            stride = max(1, 2 * (start + 1 - refuted))

    def _refute(self, worker: Worker, size: int) -> Generator[None, None, int]:
        """Return a size, no smaller than `size`, that no k-plex reaches."""
        gap, patience = self._gap, max(LEAST_PATIENCE, 2 * self._slices)
        self._slices = 0
        for task in self._core.tasks(size, self._include, scouting=False):
            task.assign_to(worker)
            finished = False
            while not finished and size <= min(task.ceiling, gap.ceiling):
                found, finished = worker.advance(size, SLICE)
                if found is not None:
                    gap.found = max(gap.found, self._core.original_numbers(found), key=len)
                self._slices += 1
                yield
                if not finished and self._slices % patience == 0:
                    size = max(size, (size + gap.ceiling + 1) // 2)
                size = max(size, gap.size + 1)
        yield
        return size
