"""The steps of a certificate: a second search, at a fixed target, that writes itself down."""

from collections.abc import Callable, Iterator

import numpy as np

from kplex_fast.arrays import Offsets, Vertices, checked_k
from kplex_fast.core import Core
from kplex_fast.crew import SLICE
from kplex_fast.degeneracy import Degeneracy
from kplex_fast.dispatch import engine
from kplex_fast.supervision import supervised


class LargerKplexError(Exception):
    """The size that was to be proved maximum is not."""


def proof_steps(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    size: int,
    *,
    poll: Callable[[], object] = lambda: None,
    isa: str | None = None,
) -> Iterator[bytes]:
    """Yield, in chunks of whole lines, the proof that no k-plex has more than `size` vertices.

    `poll` is called every few milliseconds, and may raise.
    """
    k, target, stop = checked_k(offsets, k, ()), size + 1, np.zeros(1, np.uint8)
    if size < min(k, len(offsets) - 1):
        raise LargerKplexError

    degeneracy = supervised(lambda: Degeneracy((offsets, neighbors), k, stop), stop, poll)
    core = supervised(lambda: Core(degeneracy, target, stop), stop, poll)
    yield from steps_on(core, target, degeneracy.shared(target), poll, isa)


def steps_on(
    core: Core, target: int, shared: int, poll: Callable[[], object], isa: str | None, **options: int
) -> Iterator[bytes]:
    """The first `shared` of the core go in one matrix, and the others are roots."""
    prover = engine(isa).Prover(core.new_worker(isa, **options), core.originals, target, shared)
    finished = False
    while not finished:
        poll()
        steps, finished = prover.advance(SLICE)
        if steps is None:
            raise LargerKplexError
        yield steps
