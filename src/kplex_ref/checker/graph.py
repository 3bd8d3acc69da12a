"""The graph that a certificate speaks of, and its checksum."""

from __future__ import annotations

import hashlib
import sys
from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from operator import sub
from typing import NamedTuple

from kplex_ref.state import Vertex


class Arrays(NamedTuple):
    """Vertex `v` has the increasing neighbors `neighbors[offsets[v]:offsets[v + 1]]`.

    It is symmetric and has no loops. `neighbors` holds 32-bit integers.
    """

    offsets: memoryview
    neighbors: memoryview

    @classmethod
    def of(cls, adjacency: Sequence[Iterable[Vertex]]) -> Arrays:
        rows = [set(adjacency[vertex]) for vertex in range(len(adjacency))]
        for vertex, row in enumerate(rows):
            for other in row:
                if other == vertex or not 0 <= other < len(rows) or vertex not in rows[other]:
                    raise ValueError(f"{vertex} lists {other}: a loop, or not listed in return")
        offsets = array("q", accumulate(map(len, rows), initial=0))
        neighbors = array("I", chain.from_iterable(map(sorted, rows)))
        return cls(memoryview(offsets), memoryview(neighbors))

    @property
    def vertex_count(self) -> int:
        return len(self.offsets) - 1

    def row(self, vertex: Vertex) -> memoryview:
        return self.neighbors[self.offsets[vertex] : self.offsets[vertex + 1]]

    def checksum(self) -> str:
        """SHA-256 of the degrees and then the neighbors, as little-endian 32-bit integers."""
        degrees = array("I", map(sub, self.offsets[1:], self.offsets))
        digest = hashlib.sha256()
        for numbers in (degrees, array("I", self.neighbors.tobytes())):
            if sys.byteorder == "big":
                numbers.byteswap()
            digest.update(numbers)
        return digest.hexdigest()
