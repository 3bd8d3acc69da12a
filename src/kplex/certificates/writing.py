"""Writing a proof that no k-plex exceeds a size. The format: docs/certificate-format.md."""

import zlib
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

import kplex_fast
from kplex.common.arguments import file_name
from kplex.common.destination import Destination
from kplex.errors import KplexError
from kplex.graph import Graph, adjacency_digest

_FASTEST = 1
_GZIP_WITHOUT_TIMESTAMP = 16 + zlib.MAX_WBITS
_END = bytes([139])


class Claim(NamedTuple):
    """Of the k-plexes that count, `vertices` are one, and none is larger than `upper_bound`."""

    k: int
    vertices: Sequence[int]
    upper_bound: int
    include: Sequence[int] = ()
    connected: bool = False


class CertificateFile:
    """Refuses at once a `path` that cannot be written, or that is the graph's file `source`.

    `takes_bound` says that the proof of an upper bound is wanted if the search runs out of time.
    """

    def __init__(self, path: object, *, source: str, takes_bound: bool = False) -> None:
        self.takes_bound = takes_bound
        name = file_name("certificate", path)
        self._zipped = name.lower().endswith(".gz")
        self._destination = Destination(name, source=source)

    def write(self, graph: Graph, claim: Claim, poll: Callable[[], None], threads: int = 1) -> None:
        """Prove the `claim`. If `poll` raises, no file appears."""
        with closing(_chunks(graph, claim, poll, threads)) as chunks:
            self._destination.write_chunks(
                _gzipped(chunks) if self._zipped else chunks, evident_if_cut=True
            )


def header(graph: Graph, claim: Claim) -> bytes:
    lines: list[list[object]] = [
        ["kplex-certificate", 2],
        ["graph", graph.vertex_count, graph.edge_count, adjacency_digest(graph)],
        ["k", claim.k],
        ["include", *sorted(claim.include)],
        ["connected", int(claim.connected)],
        ["kplex", *sorted(claim.vertices)],
        ["bound", claim.upper_bound],
        ["steps"],
    ]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()


def _chunks(graph: Graph, claim: Claim, poll: Callable[[], None], threads: int) -> Generator[bytes]:
    yield header(graph, claim)
    try:
        yield from kplex_fast.proof_steps(
            graph.offsets,
            graph.neighbors,
            claim.k,
            claim.upper_bound,
            include=claim.include,
            connected=claim.connected,
            threads=threads,
            poll=poll,
        )
    except kplex_fast.LargerKplexError as error:
        is_maximum = len(claim.vertices) == claim.upper_bound
        raise KplexError(
            f"the {'answer' if is_maximum else 'upper bound'} of size {claim.upper_bound:,} is "
            f"wrong: certifying it met a larger {claim.k}-plex. "
            "This is a bug in kplex; please report it with the graph"
        ) from error
    yield _END


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    compressor = zlib.compressobj(_FASTEST, wbits=_GZIP_WITHOUT_TIMESTAMP)
    yield from map(compressor.compress, chunks)
    yield compressor.flush()
