"""Every maximum k-plex, one at a time."""

import time
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from kplex_fast.arrays import Offsets, Vertices, checked_k
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.running.crew import SLICE
from kplex_fast.running.supervision import TICK_SECONDS, supervised


def kplexes_of_size(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    size: int,
    *,
    include: Sequence[int] = (),
    connected: bool = False,
    poll: Callable[[], object] = lambda: None,
    isa: str | None = None,
) -> Iterator[list[int]]:
    """Yield each k-plex of `size` that holds `include`, given that none is larger.

    `poll` is called about ten times a second, and can end the search by raising.
    """
    k = checked_k(offsets, k, include)
    if size == 0 and not include:
        yield []
    if size < max(1, len(include)):
        return
    stop = np.zeros(1, np.uint8)
    degeneracy = supervised(lambda: Degeneracy((offsets, neighbors), k, stop), stop, poll)
    core = supervised(lambda: Core(degeneracy, size, stop), stop, poll)
    worker = core.new_worker(isa, connected=connected, enumerating=True)
    polled = time.monotonic()
    for task in core.tasks(size, include, scouting=False):
        task.assign_to(worker)
        finished = False
        while not finished:
            found, finished = worker.advance(size, SLICE)
            if found is not None:
                yield core.original_numbers(found)
            if time.monotonic() - polled >= TICK_SECONDS:
                poll()
                polled = time.monotonic()
