"""Two ways to store sets of vertices, so that each step is written once for both.

Python sets cost only what they hold, which suits a large sparse graph. Bit masks are several
times as fast on a small state. On both, `a & b` and `a | b` are intersection and union, and
`a - b` is the difference if `a` holds all of `b`.
"""

from collections.abc import Callable, Collection, Iterable
from itertools import repeat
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
        self._row = graph.row
        self.neighbors = _Rows(lambda vertex: set(graph.row(vertex)))
        self.count: Callable[[VertexSet], int] = len
        self.single: Callable[[Vertex], VertexSet] = lambda vertex: {vertex}

    def pack(self, vertices: Iterable[Vertex]) -> VertexSet:
        return set(vertices)

    def unpack(self, vertices: VertexSet) -> list[Vertex]:
        return list(vertices)

    def core(self, vertices: Collection[Vertex], fixed: VertexSet, least: int) -> list[Vertex]:
        """Delete each of `vertices` with under `least` neighbors among those left and `fixed`."""
        left = {v for v in vertices if len(self._row(v)) >= least}
        present = left | fixed
        degrees = {v: len(present.intersection(self._row(v))) for v in left}
        weak = [v for v in left if degrees[v] < least]
        while weak:
            vertex = weak.pop()
            left.remove(vertex)
            for neighbor in left.intersection(self._row(vertex)):
                degrees[neighbor] -= 1
                if degrees[neighbor] == least - 1:
                    weak.append(neighbor)
        return list(left)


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

    def core(self, vertices: Collection[Vertex], fixed: VertexSet, least: int) -> list[Vertex]:
        """As `Sets.core`, in sweeps."""
        neighbors, present = self.neighbors, self.pack(vertices) | fixed
        while True:
            left = []
            for vertex in vertices:
                if (neighbors[vertex] & present).bit_count() >= least:
                    left.append(vertex)
                else:
                    present ^= self._bits[vertex]
            if len(left) == len(vertices):
                return left
            vertices = left
