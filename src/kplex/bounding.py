"""The eight named bounds on a user's graph, in the user's labels."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from kplex.common.arguments import one_of, positive_integer
from kplex.formats import read
from kplex.graph import Graph
from kplex.members import Members, kplex_indices, row
from kplex.solving.engines.adjacency import Adjacency
from kplex_ref import BOUNDS, State

_Parts = Sequence[tuple[Collection[int], int, str]]


@dataclass(frozen=True, kw_only=True)
class Part:
    """Candidates of which at most `capacity` can join the partial solution together.

    `reason` is "gcb", "tisub", "relaxed", "partition" or "size", as in `kplex_ref.Part`.
    """

    vertices: tuple[Hashable, ...]
    capacity: int
    reason: str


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
    bound: str = "relaxpub",
    engine: str = "fast",
) -> Bound:
    """Bound the size of the k-plexes that hold `partial`, without any search.

    The candidates are all the vertices that can join `partial`, in the graph's order. `bound`
    is a name in `kplex_ref.BOUNDS`. The engines "fast" and "reference" give the same parts.

    >>> star = [("hub", "a"), ("hub", "b"), ("hub", "c")]
    >>> found = upper_bound(star, 2, partial=["a"], bound="pub")
    >>> found.value, found.parts[0]
    (3, Part(vertices=('b', 'c'), capacity=1, reason='partition'))
    """
    k = positive_integer("k", k)
    bound = one_of("bound", bound, BOUNDS)
    parts_of = _ENGINES[one_of("engine", engine, _ENGINES)]
    whole = read(graph)
    members = kplex_indices("partial", whole, partial, k)

    def labels(vertices: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(whole.labels[vertex] for vertex in vertices)

    parts = tuple(
        Part(vertices=labels(sorted(vertices)), capacity=capacity, reason=reason)
        for vertices, capacity, reason in parts_of(whole, k, members, bound)
    )
    return Bound(partial=labels(members), parts=parts)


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
