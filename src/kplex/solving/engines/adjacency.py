"""A `Graph` as the mapping of sets that the reference and the oracle take."""

from collections.abc import Callable, Iterator, Mapping, Set

from kplex.graph import Graph
from kplex.members import row


class Adjacency(Mapping[int, frozenset[int]]):
    """The neighbors of each vertex outside `excluded`, made into a set on first use.

    Every look-up calls `tick`. On a large graph one bound or one model takes minutes, and this
    is how the time limit reaches into it.
    """

    def __init__(
        self,
        graph: Graph,
        tick: Callable[[], None] = lambda: None,
        excluded: Set[int] = frozenset(),
    ) -> None:
        self._graph = graph
        self._tick = tick
        self._excluded = excluded
        self._rows: dict[int, frozenset[int]] = {}

    def __getitem__(self, vertex: int) -> frozenset[int]:
        self._tick()
        if vertex not in self._rows:
            if vertex in self._excluded or not 0 <= vertex < self._graph.vertex_count:
                raise KeyError(vertex)
            self._rows[vertex] = frozenset(row(self._graph, vertex).tolist()) - self._excluded
        return self._rows[vertex]

    def __iter__(self) -> Iterator[int]:
        for vertex in range(self._graph.vertex_count):
            self._tick()
            if vertex not in self._excluded:
                yield vertex

    def __len__(self) -> int:
        return self._graph.vertex_count - len(self._excluded)
