"""One graph in each of the file formats that solvers read, with its vertices in one order."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from kplex.graph import Graph
from kplex.lines import dimacs_text, edge_chunks, filled

_CHUNK = 1 << 18


def edge_lines(pairs: NDArray[np.integer]) -> bytes:
    """One line of text for each row of `pairs`."""
    return filled(b"%d %d\n", pairs)


def _binary(graph: Graph) -> Iterator[bytes]:
    header = np.array([4, graph.vertex_count, 2 * graph.edge_count])
    for words in (header, np.diff(graph.offsets), graph.neighbors):
        for start in range(0, len(words), _CHUNK):
            yield words[start : start + _CHUNK].astype("<u4").tobytes()


def _counted_edges(graph: Graph) -> Iterator[bytes]:
    yield b"%d %d\n" % (graph.vertex_count, graph.edge_count)
    yield from map(edge_lines, edge_chunks(graph))


# Some solvers go by the suffix, and some are given a folder in which they look for edges.txt.
FORMATS = {
    "bin": ("graph.bin", _binary),
    "dimacs": ("graph.clq", dimacs_text),
    "edges": ("edges.txt", _counted_edges),
}


def checksum(graph: Graph) -> str:
    """SHA-256 of the graph's `bin` form, so the same whichever file the graph came from."""
    digest = hashlib.sha256()
    for chunk in _binary(graph):
        digest.update(chunk)
    return digest.hexdigest()


@dataclass(frozen=True)
class Inputs:
    """A graph, and a scratch folder for its files."""

    graph: Graph
    folder: Path

    def file(self, format: str) -> Path:
        """The graph in `format`, written when it is first asked for."""
        name, chunks = FORMATS[format]
        path = self.folder / name
        if not path.exists():
            with path.open("wb") as file:
                file.writelines(chunks(self.graph))
        return path
