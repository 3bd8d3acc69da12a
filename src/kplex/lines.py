"""The lines of a large file, formatted a chunk at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.graph import Graph

_CHUNK = 1 << 16
_WIDEST = 48  # bytes; padding every cell to the length of one long one would waste memory


def dimacs_text(graph: Graph) -> Iterator[bytes]:
    """Without labels: vertex `i + 1` is `labels[i]`."""
    yield b"p edge %d %d\n" % (graph.vertex_count, graph.edge_count)
    numbers = np.arange(1, graph.vertex_count + 1).astype(f"S{len(str(graph.vertex_count))}")
    for pairs in edge_chunks(graph):
        yield filled(b"e %b %b\n", numbers[pairs])


def edge_chunks(graph: Graph) -> Iterator[NDArray[Any]]:
    """Each edge once, as a row with the smaller vertex first."""
    for start in range(0, len(graph.neighbors), _CHUNK):
        heads = graph.neighbors[start : start + _CHUNK]
        stop = start + len(heads)
        first, last = np.searchsorted(graph.offsets, [start, stop - 1], side="right") - 1
        degrees = np.diff(graph.offsets[first : last + 2].clip(start, stop))
        tails = np.repeat(np.arange(first, last + 1), degrees)
        once = tails < heads
        yield np.column_stack((tails[once], heads[once]))


def filled(template: bytes, rows: NDArray[Any]) -> bytes:
    """`template % row` for each row, in one step; many times faster than numpy.savetxt."""
    if rows.dtype.kind == "S" and len(rows):
        return _pasted(template, rows)
    return template * len(rows) % tuple(rows.ravel().tolist())


def _pasted(template: bytes, rows: NDArray[np.bytes_]) -> bytes:
    """Lay cells of one width side by side, and then drop the zero bytes that pad them."""
    width = rows.itemsize
    blank = template % ((b"\0" * width,) * rows.shape[1])
    lines = np.tile(np.frombuffer(blank, np.uint8), (len(rows), 1))
    start = 0
    for column in rows.T:
        start = blank.index(0, start)
        lines[:, start : start + width].view(rows.dtype)[:, 0] = column
        start += width
    return lines.tobytes().translate(None, b"\0")


def joined(lines: Iterable[str]) -> Iterator[bytes]:
    rest = iter(lines)
    while chunk := "".join(islice(rest, _CHUNK)):
        yield chunk.encode()


def cell_array(cells: Iterable[str]) -> NDArray[Any]:
    """The text of each vertex, as an array that a chunk of edges can index."""
    encoded = list(map(str.encode, cells))
    return np.array(encoded, bytes if max(map(len, encoded), default=0) <= _WIDEST else object)
