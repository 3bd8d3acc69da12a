"""The steps of a certificate: a second search, at a fixed target, that writes itself down."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from kplex_fast.arrays import Flag, Offsets, Vertices, checked_k
from kplex_fast.dispatch import engine
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import CHEAP_CORE_EDGES, Degeneracy
from kplex_fast.prepare.ordering import induced_subgraph
from kplex_fast.running.crew import SLICE
from kplex_fast.running.supervision import supervised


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

    make_core = partial(_core, (offsets, neighbors), k, target, stop)
    is_quick = len(neighbors) < CHEAP_CORE_EDGES
    core, shared = make_core() if is_quick else supervised(make_core, stop, poll)
    yield from steps_on(core, target, shared, poll, isa)


def _core(graph: tuple[Offsets, Vertices], k: int, target: int, stop: Flag) -> tuple[Core, int]:
    """With the target known, vertices of low degree need no place in the order."""
    kept = np.flatnonzero(np.diff(graph[0]) >= target - k).astype(np.int32)
    is_worth_a_copy = 4 * len(kept) < len(graph[0])
    if is_worth_a_copy:
        graph = induced_subgraph(*graph, kept, stop)
    _give_up_if(stop)
    degeneracy = Degeneracy(graph, k, stop)
    _give_up_if(stop)
    core = Core(degeneracy, target, stop)
    if is_worth_a_copy:
        core.originals = kept[core.originals]
    return core, degeneracy.shared(target)


def _give_up_if(stop: Flag) -> None:
    """What a stopped pass leaves is unfit for the next. The caller has its own error to raise."""
    if stop[0]:
        raise InterruptedError


def steps_on(
    core: Core,
    target: int,
    shared: int,
    poll: Callable[[], object],
    isa: str | None,
    **options: int,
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
