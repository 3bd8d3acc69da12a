"""What a degeneracy order tells about a graph's k-plexes."""

from collections.abc import Iterator

import numpy as np

from kplex_fast.arrays import MAX_MATRIX, Flag, Offsets, Vertices
from kplex_fast.prepare.ordering import degeneracy_order

# Above this share of all pairs, two hops reach nearly everything, so one matrix serves better.
DENSE = 0.2
# A core with fewer edges is built in a few milliseconds, so nothing is gained by putting it off.
CHEAP_CORE_EDGES = 1_000_000


class Degeneracy:
    """The vertices in `order`, densest first. The other arrays go by position in that order."""

    def __init__(self, graph: tuple[Offsets, Vertices], k: int, stop: Flag) -> None:
        self.graph, self.k = graph, k
        self.order, self.earlier, self._exact = degeneracy_order(*graph, stop)
        self.core_numbers = np.maximum.accumulate(self.earlier[::-1])[::-1].copy()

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
