"""Writing a proof that a k-plex is maximum. The format: docs/certificate-format.md."""

import hashlib
import zlib
from collections.abc import Callable, Iterable, Iterator

import numpy as np

import kplex_fast
from kplex.certificates.files import file_name
from kplex.common.destination import Destination
from kplex.errors import KplexError
from kplex.graph import Graph

_FASTEST = 1
_GZIP_WITHOUT_TIMESTAMP = 16 + zlib.MAX_WBITS


class CertificateFile:
    """Refuses at once a `path` that cannot be written, or that is the graph's file `source`."""

    def __init__(self, path: object, *, source: str) -> None:
        name = file_name(path)
        self._zipped = name.lower().endswith(".gz")
        self._destination = Destination(name, source=source)

    def write(
        self, graph: Graph, k: int, vertices: Iterable[int], poll: Callable[[], None]
    ) -> None:
        """Prove that the k-plex of these indices is maximum. If `poll` raises, no file appears."""
        chunks = _chunks(graph, k, sorted(vertices), poll)
        self._destination.write_chunks(
            _gzipped(chunks) if self._zipped else chunks, evident_if_cut=True
        )


def header(graph: Graph, k: int, vertices: Iterable[int]) -> bytes:
    digest = hashlib.sha256(np.diff(graph.offsets).astype("<u4").data)
    digest.update(np.ascontiguousarray(graph.neighbors, "<i4").data)
    lines = [
        "kplex-certificate 1",
        f"graph {graph.vertex_count} {graph.edge_count} {digest.hexdigest()}",
        f"k {k}",
        " ".join(["kplex", *map(str, vertices)]),
    ]
    return "".join(f"{line}\n" for line in lines).encode()


def _chunks(graph: Graph, k: int, vertices: list[int], poll: Callable[[], None]) -> Iterator[bytes]:
    yield header(graph, k, vertices)
    try:
        yield from kplex_fast.proof_steps(
            graph.offsets, graph.neighbors, k, len(vertices), poll=poll
        )
    except kplex_fast.LargerKplexError as error:
        raise KplexError(
            f"the answer of size {len(vertices):,} is wrong: certifying it met a larger {k}-plex. "
            "This is a bug in kplex; please report it with the graph"
        ) from error
    yield b"end\n"


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(_FASTEST, wbits=_GZIP_WITHOUT_TIMESTAMP)
    yield from map(compressor.compress, chunks)
    yield compressor.flush()
