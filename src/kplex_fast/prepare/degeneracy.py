"""What a degeneracy order tells about a graph's k-plexes."""

from collections.abc import Iterator

import numpy as np

from kplex_fast.arrays import MAX_MATRIX, Flag, Offsets, Vertices
from kplex_fast.prepare.ordering import degeneracy_order, induced_subgraph

# Above this share of all pairs, two hops reach nearly everything, so one matrix serves better.
DENSE = 0.2
# A core with fewer edges is built in a few milliseconds, so nothing is gained by putting it off.
CHEAP_CORE_EDGES = 1_000_000
_COUNTED_AT_ONCE = 4096  # vertices, between two looks at the stop flag


def _most_from_each_on(earlier: Vertices) -> Vertices:
    return np.maximum.accumulate(earlier[::-1])[::-1].copy()


class Degeneracy:
    """The vertices in `order`, densest first. The other arrays go by position in that order."""

    def __init__(self, graph: tuple[Offsets, Vertices], k: int, stop: Flag) -> None:
        self.graph, self.k = graph, k
        self.order, self.earlier, self._exact = degeneracy_order(*graph, stop)
        self.core_numbers = _most_from_each_on(self.earlier)

    def core_end(self, target: int) -> int:
        """How many vertices survive core reduction for a k-plex of `target`."""
        return int(np.count_nonzero(self.core_numbers >= target - self.k))

    def ceilings(self, end: int) -> Offsets:
        """For each vertex, a bound on the k-plexes in which it comes last: the degree rule."""
        return np.minimum(self.earlier[:end].astype(np.int64) + self.k, np.arange(1, end + 1))

    def ceiling(self) -> int:
        return int(self.ceilings(len(self.order)).max(initial=0))

    def dense_prefix(self, end: int) -> int:
        """The most vertices, up to `end`, that are dense enough to share one matrix."""
        degrees = 2 * np.cumsum(self.earlier[: min(end, MAX_MATRIX)], dtype=np.int64)
        dense = np.flatnonzero(degrees >= DENSE * np.arange(len(degrees)) ** 2)
        return int(dense.max(initial=-1)) + 1

    def shared(self, target: int) -> int:
        """How many vertices go in one matrix. The rest of the core are roots of subproblems."""
        end = self.core_end(target)
        dense = self.dense_prefix(end)
        has_two_hop_subproblems = target >= 2 * self.k - 1  # which are smaller
        return 0 if dense < end and has_two_hop_subproblems else dense

    def kplex_prefix(self) -> list[int]:
        """The longest start of the order that is seen to be a k-plex by its last vertex."""
        fits = np.flatnonzero(self.ceilings(self._exact) > np.arange(self._exact))
        vertices: list[int] = self.order[: fits.max(initial=-1) + 1].tolist()
        return vertices

    def targets_with_small_cores(self, target: int) -> Iterator[int]:
        """Sizes above `target`, falling, whose cores are a small share of the core for `target`."""
        edges = np.cumsum(self.earlier[: self.core_end(target)], dtype=np.int64)
        if len(edges) and edges[-1] > CHEAP_CORE_EDGES:
            for share in (64, 8):
                end = np.searchsorted(edges, edges[-1] // share)
                yield int(self.core_numbers[end]) + 1 + self.k


class SavedOrder(Degeneracy):
    """The core of an earlier run, in that run's order, however this one would break ties.

    In any order, no member of a k-plex comes after the last one, which has all its neighbors in
    the k-plex before it. So `core_numbers` stay upper bounds, which is all that a search needs.
    """

    def __init__(
        self, graph: tuple[Offsets, Vertices], k: int, order: Vertices, stop: Flag
    ) -> None:
        self.graph, self.k, self.order, self._exact = graph, k, order, 0
        self.earlier = np.zeros(len(order), np.int32)
        offsets, neighbors = induced_subgraph(*graph, order, stop)
        for first in range(0, len(order), _COUNTED_AT_ONCE):
            if stop[0]:
                break
            ends = offsets[first : first + _COUNTED_AT_ONCE + 1]
            tails = np.repeat(np.arange(len(ends) - 1, dtype=np.int32), np.diff(ends))
            goes_back = neighbors[ends[0] : ends[-1]] < first + tails
            counts = np.bincount(tails[goes_back], minlength=len(ends) - 1)
            self.earlier[first : first + len(counts)] = counts
        self.core_numbers = _most_from_each_on(self.earlier)

    def core_end(self, target: int) -> int:
        """All of them, whatever the target, since the saved tasks may name any."""
        return len(self.order)
