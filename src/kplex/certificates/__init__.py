"""Having a certificate checked. The manual: docs/certificates.md."""

import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from io import BufferedReader

from kplex.certificates.files import open_certificate
from kplex.errors import KplexError
from kplex.formats import read
from kplex.graph import Graph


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
    k: int
    vertices: tuple[Hashable, ...]
    upper_bound: int = 0
    include: tuple[Hashable, ...] = ()
    connected: bool = False
    checker: str = "python"

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def optimal(self) -> bool:
        return self.size == self.upper_bound

    def __str__(self) -> str:
        return f"Verified: the maximum {self.k}-plex has size {self.size:,}"


def verify(
    graph: object,
    certificate: str | os.PathLike[str],
    *,
    checker: str | None = None,
    threads: int | None = None,
) -> Verified:
    with open_certificate(certificate) as file:
        return verify_file(read(graph), file)


def verify_file(
    graph: Graph, file: BufferedReader, report: Callable[[int], object] = lambda _line: None
) -> Verified:
    from kplex_ref.checker.graph import Arrays
    from kplex_ref.checker.reading import Rejected, replay_statement

    try:
        proved = replay_statement(Arrays(graph.offsets.data, graph.neighbors.data), file, report)
    except Rejected as rejection:
        raise CertificateError(rejection.line, rejection.reason) from None
    return Verified(
        k=proved.k,
        vertices=tuple(graph.labels[v] for v in sorted(proved.vertices)),
        upper_bound=proved.upper_bound,
        include=tuple(graph.labels[v] for v in sorted(proved.include)),
        connected=proved.connected,
    )
