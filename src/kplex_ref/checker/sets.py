"""Two ways to store sets of vertices, so that each step is written once for both.

Python sets cost only what they hold, which suits a large sparse graph. Bit masks are several
times as fast on a small state. On both, `a & b` and `a | b` are intersection and union, and
`a - b` is the difference if `a` holds all of `b`.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import product, repeat
from typing import Any

from kplex_ref.checker.graph import Arrays
from kplex_ref.state import Vertex

VertexSet = Any  # `set[Vertex]` or `int`, and never the two in one state


def without(vertices: VertexSet, others: VertexSet) -> VertexSet:
    return vertices - (vertices & others)


class _Rows(dict[Vertex, VertexSet]):
    """Each vertex's neighbors, found on first use."""

    def __init__(self, find: Callable[[Vertex], VertexSet]) -> None:
        self._find = find

    def __missing__(self, vertex: Vertex) -> VertexSet:
        row = self[vertex] = self._find(vertex)
        return row


class Sets:
    """Any vertices of `graph`, as Python sets."""

    def __init__(self, graph: Arrays) -> None:
        self.graph = graph
        # Sets that share one object for each vertex are smaller, and quicker to compare.
        self.vertices = vertices = list(range(graph.vertex_count))
        self.neighbors = _Rows(lambda vertex: set(map(vertices.__getitem__, graph.row(vertex))))
        self.count: Callable[[VertexSet], int] = len
        self.single: Callable[[Vertex], VertexSet] = lambda vertex: {vertex}

    def pack(self, vertices: Iterable[Vertex]) -> VertexSet:
        return set(vertices)

    def unpack(self, vertices: VertexSet) -> list[Vertex]:
        return list(vertices)


class Masks:
    """The vertices of `universe`, as the bits of an integer."""

    MOST = 2048  # Beyond this, an operation on a mask costs more than one on a small set.

    def __init__(self, sets: Sets, universe: set[Vertex]) -> None:
        self._vertices = list(universe)
        self._bits = bits = {vertex: 1 << place for place, vertex in enumerate(self._vertices)}
        self.neighbors = _Rows(lambda v: sum(map(bits.__getitem__, sets.neighbors[v] & universe)))
        self.count: Callable[[VertexSet], int] = int.bit_count
        self.single: Callable[[Vertex], VertexSet] = bits.__getitem__

    def pack(self, vertices: Iterable[Vertex]) -> VertexSet:
        """If one is repeated or outside the universe, the mask has fewer bits than `vertices`."""
        return sum(map(self._bits.get, vertices, repeat(0)))

    def unpack(self, vertices: VertexSet) -> list[Vertex]:
        found = []
        while vertices:
            place = vertices.bit_length() - 1
            found.append(self._vertices[place])
            vertices ^= 1 << place
        return found


def reached(sets: Sets | Masks, start: Vertex, hops: int, *within: VertexSet) -> VertexSet:
    """What paths of at most `hops` edges reach from `start`, through the sets `within`."""
    found, frontier = sets.single(start), [start]
    while frontier and hops > 0:
        adjacent = sets.pack(())
        for vertex, allowed in product(frontier, within):
            adjacent |= sets.neighbors[vertex] & allowed
        frontier, hops = sets.unpack(without(adjacent, found)), hops - 1
        found |= adjacent
    return found


def component_sizes(sets: Sets | Masks, vertices: VertexSet) -> Iterator[int]:
    seen: set[Vertex] = set()
    for vertex in sets.unpack(vertices):
        if vertex not in seen:
            component = sets.unpack(reached(sets, vertex, sets.count(vertices), vertices))
            seen.update(component)
            yield len(component)


def is_connected(sets: Sets | Masks, vertices: VertexSet) -> bool:
    return next(component_sizes(sets, vertices), 0) == sets.count(vertices)


def survivors(
    sets: Sets | Masks, vertices: Collection[Vertex], fixed: VertexSet, least: int
) -> Collection[Vertex]:
    """Delete, while there is one, a vertex with under `least` neighbors left or in `fixed`."""
    if isinstance(sets, Sets) and len(vertices) > Masks.MOST:
        return _survivors_of_many(sets.graph.row, vertices, fixed, least)
    count, neighbors, present = sets.count, sets.neighbors, sets.pack(vertices) | fixed
    while True:
        left = []
        for vertex in vertices:
            if count(neighbors[vertex] & present) >= least:
                left.append(vertex)
            elif count(present) > least + 1:
                present -= sets.single(vertex)
            else:  # Without it, too few are present for any to have enough.
                return []
        if len(left) == len(vertices):
            return left
        vertices = left


def _survivors_of_many(
    row: Callable[[Vertex], memoryview], vertices: Iterable[Vertex], fixed: set[Vertex], least: int
) -> set[Vertex]:
    """In linear time, and with no set for each vertex."""
    left = {v for v in vertices if len(row(v)) >= least}
    present = left | fixed
    degrees = {v: len(present.intersection(row(v))) for v in left}
    weak = [v for v in left if degrees[v] < least]
    while weak:
        vertex = weak.pop()
        left.remove(vertex)
        for neighbor in left.intersection(row(vertex)):
            degrees[neighbor] -= 1
            if degrees[neighbor] == least - 1:
                weak.append(neighbor)
    return left
