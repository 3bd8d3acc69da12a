"""The steps of a certificate: a second search, at a fixed target, that writes itself down."""

from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex_fast.arrays import Flag, Offsets, Vertices, checked_k
from kplex_fast.dispatch import engine
from kplex_fast.kernels.interface import Prover
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import CHEAP_CORE_EDGES, Degeneracy
from kplex_fast.prepare.ordering import induced_subgraph
from kplex_fast.running.crew import SLICE
from kplex_fast.running.proof_crew import FirstState, LargerKplexError, ProofCrew
from kplex_fast.running.supervision import supervised


class Outline(NamedTuple):
    """The first state of a proof, once the degree rule has cut it down to the `core`."""

    core: Core
    target: int
    members: list[int] | None  # in the core's numbers, or None if it lacks one
    shared: int  # how many vertices go in one matrix. Unless there are members, the rest are roots.


def proof_steps(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    bound: int,
    *,
    include: Sequence[int] = (),
    connected: bool = False,
    threads: int = 1,
    poll: Callable[[], object] = lambda: None,
    isa: str | None = None,
) -> Generator[bytes]:
    """Yield, in chunks, the proof that no k-plex that holds `include` has over `bound` vertices.

    `poll` is called every few milliseconds, and may raise.
    """
    k, stop = checked_k(offsets, k, include), np.zeros(1, np.uint8)
    if bound < max(len(include), min(1 if connected else k, len(offsets) - 1)):
        raise LargerKplexError
    job = partial(outline_of, (offsets, neighbors), k, bound + 1, include, stop)
    outline = job() if len(neighbors) < CHEAP_CORE_EDGES else supervised(job, stop, poll)
    yield from steps_of(outline, threads, poll, isa, connected=connected)


def outline_of(
    graph: tuple[Offsets, Vertices], k: int, target: int, include: Sequence[int], stop: Flag
) -> Outline:
    """With the target known, vertices of low degree need no place in the order."""
    is_kept = np.diff(graph[0]) >= target - k
    if include:
        is_kept &= _can_join(graph, k, include)
    kept = np.flatnonzero(is_kept).astype(np.int32)
    is_worth_a_copy = bool(include) or 4 * len(kept) < len(graph[0])
    if is_worth_a_copy:
        graph = induced_subgraph(*graph, kept, stop)
    _give_up_if(stop)
    degeneracy = Degeneracy(graph, k, stop)
    _give_up_if(stop)
    core = Core(degeneracy, target, stop)
    if is_worth_a_copy:
        core.originals = kept[core.originals]
    members = np.flatnonzero(np.isin(core.originals, include))[::-1].tolist() if include else []
    has_all = len(members) == len(include)
    return Outline(core, target, members if has_all else None, degeneracy.shared(target))


def _can_join(graph: tuple[Offsets, Vertices], k: int, members: Sequence[int]) -> NDArray[np.bool_]:
    """For each vertex, whether it is a k-plex together with the `members`, themselves one."""
    offsets, neighbors = graph

    def neighbors_among(vertices: list[int]) -> Vertices:
        counts = np.zeros(len(offsets) - 1, np.int32)
        for vertex in vertices:
            counts[neighbors[offsets[vertex] : offsets[vertex + 1]]] += 1
        return counts

    missed = len(members) - neighbors_among(list(members))
    saturated = [member for member in members if missed[member] == k]
    can_join: NDArray[np.bool_] = (missed < k) & (neighbors_among(saturated) == len(saturated))
    can_join[list(members)] = True
    return can_join


def _give_up_if(stop: Flag) -> None:
    """What a stopped pass leaves is unfit for the next. The caller has its own error to raise."""
    if stop[0]:
        raise InterruptedError


def steps_of(
    outline: Outline,
    threads: int,
    poll: Callable[[], object],
    isa: str | None,
    work: int = SLICE,
    **options: int,
) -> Generator[bytes]:
    """The `options` are those of a worker. A chunk is the result of about `work`."""
    core, target, members, shared = outline
    count = len(core.originals)

    def new_prover() -> Prover:
        return engine(isa).Prover(core.new_worker(isa, **options), target)

    if members is None or count < target:
        yield new_prover().dismiss_core(None)
    elif not members and (size := core.last_useful_component(target)) is not None:
        yield new_prover().dismiss_core(size)
    else:
        yield new_prover().focus_on_core(core.originals)
        end = count if members else max(shared, target - 1)
        subjects: list[range | FirstState] = [
            range(count - 1, end - 1, -1),
            FirstState(members, end),
        ]
        yield from ProofCrew(new_prover, threads, work).chunks(subjects, poll)
