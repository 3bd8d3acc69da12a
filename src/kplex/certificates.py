"""Writing a proof that a k-plex is maximum, and having `kplex_ref` check it.

The format: docs/certificates.md.
"""

import hashlib
import os
import zlib
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from io import BufferedReader
from pathlib import Path

import numpy as np

import kplex_fast
from kplex.common.destination import Destination
from kplex.errors import InputError, KplexError
from kplex.formats import read
from kplex.graph import Graph

_FASTEST = 1
_GZIP_WITHOUT_TIMESTAMP = 16 + zlib.MAX_WBITS


class CertificateError(KplexError):
    """A certificate proves nothing: `line`, counting from 1, fails for this `reason`."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(line, reason)
        self.line = line
        self.reason = reason

    def __str__(self) -> str:
        return f"the certificate fails at line {self.line}: {self.reason}"


@dataclass(frozen=True, kw_only=True)
class Verified:
    """What a certificate proves: `vertices` are a `k`-plex, and the graph has none larger."""

    k: int
    vertices: tuple[Hashable, ...]

    @property
    def size(self) -> int:
        return len(self.vertices)

    def __str__(self) -> str:
        return f"Verified: the maximum {self.k}-plex has size {self.size:,}"


def verify(graph: object, certificate: str | os.PathLike[str]) -> Verified:
    """Check, in pure Python, a file that `solve(graph, k, certificate=...)` wrote.

    It returns only if the proof holds. The certificate says which k it is for, so compare the
    result's `k` and `size` with what was claimed.

    Raises:
        CertificateError: If the file is anything but a whole, valid proof for this graph.
        InputError: If the graph or the file cannot be read.
    """
    with open_certificate(certificate) as file:
        return verify_file(read(graph), file)


def open_certificate(certificate: object) -> BufferedReader:
    path = _file_name(certificate)
    try:
        return Path(path).open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def verify_file(
    graph: Graph, file: BufferedReader, report: Callable[[int], object] = lambda _line: None
) -> Verified:
    from kplex_ref.checker.graph import Arrays
    from kplex_ref.checker.reading import Rejected, replay

    try:
        claim = replay(Arrays(graph.offsets.data, graph.neighbors.data), file, report)
    except Rejected as rejection:
        raise CertificateError(rejection.line, rejection.reason) from None
    return Verified(k=claim.k, vertices=tuple(graph.labels[v] for v in sorted(claim.vertices)))


class CertificateFile:
    """Refuses at once a `path` that cannot be written, or that is the graph's file `source`."""

    def __init__(self, path: object, *, source: str) -> None:
        name = _file_name(path)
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


def _file_name(path: object) -> str:
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str):
        raise InputError(f"certificate must be the name of a file, not {type(path).__name__}")
    return name
