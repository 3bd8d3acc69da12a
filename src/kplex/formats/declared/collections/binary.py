"""The k-plex solvers' `.bin`: 32-bit words for 4, n, 2m, the degrees and the neighbors."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.reading import Reading, miscounted
from kplex.formats.sources import limits
from kplex.formats.sources.containers import BLOCK, Stream
from kplex.graph import Graph
from kplex_fast.ingest.adjacency import is_simple


def read(stream: Stream, reading: Reading) -> Graph:
    word_size, vertex_count, total = _words(stream, 3, "header words").tolist()
    if word_size != 4:
        raise InputError("a .bin graph starts with its word size, 4")
    limits.check_vertex_count(vertex_count)
    degrees = _words(stream, vertex_count, "degrees")
    offsets = np.zeros(vertex_count + 1, np.int64)
    np.cumsum(degrees, dtype=np.int64, out=offsets[1:])
    if offsets[-1] != total:
        raise InputError(
            f"the file contradicts its header: the degrees sum to {offsets[-1]:,}, not {total:,}"
        )
    neighbors = _words(stream, total, "neighbors").view(np.int32)
    if stream.read(1):
        raise InputError(f"the file goes on after the {total:,} neighbors that it declares")
    if reading.min_weight is None and is_simple(offsets, neighbors):
        return Graph(labels=range(vertex_count), offsets=offsets, neighbors=neighbors)
    if total and not 0 <= neighbors.min() <= neighbors.max() < vertex_count:
        raise InputError(f"a neighbor is not a vertex from 0 to {vertex_count - 1:,}")
    from kplex.formats.building.collector import (  # loading it takes longer than a small read
        Collector,
        Direction,
    )

    collector = Collector(reading, Direction.CELLS)
    for start in range(0, total, BLOCK):
        heads = neighbors[start : start + BLOCK]
        tails = np.searchsorted(offsets, start + np.arange(len(heads)), side="right") - 1
        collector.extend(np.column_stack([tails, heads]))
    heads = neighbors = neighbors[:0].copy()  # frees them before building
    return collector.graph_of_range(vertex_count, first=0)


def _words(stream: Stream, count: int, things: str) -> NDArray[Any]:
    """Memory follows the bytes that arrive, not the count that the header claims."""
    data = bytearray()
    while piece := stream.read(min(BLOCK, 4 * count - len(data))):
        data += piece
    if len(data) < 4 * count:
        raise miscounted(count, len(data) // 4, things)
    return np.frombuffer(data, "<u4").astype(np.uint32, copy=False)
