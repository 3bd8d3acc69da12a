"""Every maximum k-plex, one at a time."""

import time
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from kplex_fast.arrays import Offsets, Vertices, checked_k
from kplex_fast.core import Core
from kplex_fast.crew import SLICE
from kplex_fast.degeneracy import Degeneracy
from kplex_fast.search import REPORT_SECONDS


def kplexes_of_size(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    size: int,
    *,
    include: Sequence[int] = (),
    connected: bool = False,
    poll: Callable[[], object] | None = None,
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
    never = np.zeros(1, np.uint8)
    core = Core(Degeneracy((offsets, neighbors), k, never), size, never)
    worker = core.new_worker(isa, connected=connected, enumerating=True)
    polled = time.monotonic()
    for task in core.tasks(size, include, scouting=False):
        task.assign_to(worker)
        finished = False
        while not finished:
            found, finished = worker.advance(size, SLICE)
            if found is not None:
                yield core.original_numbers(found)
            if poll and time.monotonic() - polled >= REPORT_SECONDS:
                poll()
                polled = time.monotonic()
