"""The eight named bounds, or a user's own, on a user's graph, in the user's labels."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from kplex.common.arguments import one_of, positive_integer
from kplex.formats import read
from kplex.graph import Graph
from kplex.members import Members, kplex_indices, row
from kplex.solving.engines.adjacency import Adjacency
from kplex.solving.own_bound import OwnBound, chosen_bound
from kplex_ref import BOUNDS, State
from kplex_ref.coloring import greedy_independent_set, loose_vertices

_Parts = Sequence[tuple[Collection[int], int, str]]
_INDEPENDENT = "independent set"


@dataclass(frozen=True, kw_only=True)
class Part:
    """Candidates of which at most `capacity` can join the partial solution together.

    `reason` is "gcb", "tisub", "relaxed", "partition" or "size", as in `kplex_ref.Part`.
    In a coloring part of a built-in bound, `admitted_by` says for each vertex what let it in:
    "independent set", "Rule 1" or "Rule 2". In any other part it is empty.
    """

    vertices: tuple[Hashable, ...]
    capacity: int
    reason: str
    admitted_by: tuple[str, ...] = field(default=(), repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class Bound:
    """An upper bound on the k-plexes that hold `partial`, with the parts that justify it."""

    partial: tuple[Hashable, ...]
    parts: tuple[Part, ...]

    @property
    def value(self) -> int:
        return len(self.partial) + sum(part.capacity for part in self.parts)


def upper_bound(
    graph: object,
    k: int,
    *,
    partial: Iterable[Hashable] = (),
    bound: str | Callable[[State], object] = "relaxpub",
    engine: str = "fast",
) -> Bound:
    """Bound the size of the k-plexes that hold `partial`, without any search.

    The candidates are all the vertices that can join `partial`, in the graph's order. `bound`
    is a name in `kplex_ref.BOUNDS`. The engines "fast" and "reference" give the same parts.
    It may also be a function as `audit` takes it, or "FILE.py:FUNCTION". If that returns an
    integer, all the candidates form one part, whose reason is "own".

    >>> star = [("hub", "a"), ("hub", "b"), ("hub", "c")]
    >>> found = upper_bound(star, 2, partial=["a"], bound="pub")
    >>> found.value, found.parts[0]
    (3, Part(vertices=('b', 'c'), capacity=1, reason='partition'))
    """
    k = positive_integer("k", k)
    chosen = chosen_bound(bound)
    parts_of = _ENGINES[one_of("engine", engine, _ENGINES)]
    whole = read(graph)
    members = kplex_indices("partial", whole, partial, k)

    def labels(vertices: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(whole.labels[vertex] for vertex in vertices)

    if isinstance(chosen, OwnBound):
        found = _own_parts(whole, k, members, replace(chosen, labels=whole.labels))
    else:
        found = parts_of(whole, k, members, chosen)
    state = State(Adjacency(whole), k, members, ())

    def part(vertices: Collection[int], capacity: int, reason: str) -> Part:
        ordered = sorted(vertices)
        steps = _admissions(state, ordered, capacity, reason) if isinstance(chosen, str) else ()
        return Part(vertices=labels(ordered), capacity=capacity, reason=reason, admitted_by=steps)

    return Bound(partial=labels(members), parts=tuple(part(*one) for one in found))


def _admissions(state: State, vertices: list[int], capacity: int, reason: str) -> tuple[str, ...]:
    """Replay TryColor on its own part. The candidates that it turned away had no effect on it."""
    if reason != "relaxed":
        return (_INDEPENDENT,) * len(vertices) if reason in ("gcb", "tisub") else ()
    independent = greedy_independent_set(replace(state, candidates=tuple(vertices)))
    steps = dict.fromkeys(independent, _INDEPENDENT)
    taken, exempt = set(independent), loose_vertices(state, independent, capacity)
    for vertex in vertices:
        if vertex not in independent:
            grown = exempt | {vertex} | (state.neighbors(vertex) & taken)
            steps[vertex] = "Rule 1" if len(grown) <= capacity else "Rule 2"
            if len(grown) <= capacity:
                exempt = grown
                taken.add(vertex)
    return tuple(steps[vertex] for vertex in vertices)


def _own_parts(graph: Graph, k: int, partial: tuple[int, ...], own: OwnBound) -> _Parts:
    """Its parts if they add up to its value, or else one part that stands for the value."""
    candidates = tuple(_candidates(Members(graph, partial), k))
    state = State(Adjacency(graph), k, partial, candidates)
    value, parts = own.claim(state)
    if parts is None or len(partial) + sum(part.capacity for part in parts) != value:
        return [(candidates, value - len(partial), "own")]
    return [(part.vertices, part.capacity, str(part.reason)) for part in parts]


def _reference_parts(graph: Graph, k: int, partial: tuple[int, ...], bound: str) -> _Parts:
    found = BOUNDS[bound](State.of(Adjacency(graph), k, partial))
    return [(part.vertices, part.capacity, part.reason) for part in found.parts]


def _fast_parts(graph: Graph, k: int, partial: tuple[int, ...], bound: str) -> _Parts:
    import kplex_fast
    from kplex.solving.engines.fast import own_errors

    candidates = _candidates(Members(graph, partial), k)
    with own_errors():
        return kplex_fast.bound_parts(graph.offsets, graph.neighbors, k, partial, candidates, bound)


def _candidates(partial: Members, k: int) -> list[int]:
    """Those with slack, that no member without slack misses. Reads only the members' rows."""
    graph = partial.graph
    tight = partial.size - k  # this many neighbors among the members leave no slack
    if tight < 0:
        candidates = np.delete(np.arange(graph.vertex_count, dtype=np.int32), partial.indices)
    else:
        outsiders, counts = partial.neighborhood()
        candidates = outsiders[counts > tight]
    for member in partial.indices[partial.degrees == tight].tolist():
        candidates = np.intersect1d(candidates, row(graph, member), assume_unique=True)
    found: list[int] = candidates.tolist()
    return found


_ENGINES = {"fast": _fast_parts, "reference": _reference_parts}
