"""Having a certificate checked, by either checker. The manual: docs/certificates.md."""

import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from io import BufferedReader
from typing import TYPE_CHECKING

from kplex.certificates.files import open_certificate
from kplex.common.arguments import one_of, thread_count
from kplex.common.text import listing
from kplex.errors import InputError, KplexError
from kplex.formats import read
from kplex.graph import Graph

if TYPE_CHECKING:
    from kplex_ref.checker import Statement

CHECKERS = ("proved", "python")
_MOST_SHOWN = 10


class CertificateError(KplexError):
    """A certificate proves nothing: `line`, counting from 1, fails for this `reason`.

    `checker` names the checker that found this.
    """

    def __init__(self, line: int, reason: str, checker: str = "python") -> None:
        super().__init__(line, reason, checker)
        self.line = line
        self.reason = reason
        self.checker = checker

    def __str__(self) -> str:
        return f"the certificate fails at line {self.line}: {self.reason}"


@dataclass(frozen=True, kw_only=True)
class Verified:
    """What a certificate proves: `vertices` are a `k`-plex, and none exceeds `upper_bound`.

    It speaks only of the k-plexes that hold `include` and, if `connected` is true, are connected.
    `checker` is `"proved"` or `"python"`, whichever ran.
    """

    k: int
    vertices: tuple[Hashable, ...]
    upper_bound: int = 0
    include: tuple[Hashable, ...] = ()
    connected: bool = False
    checker: str = "python"

    def __post_init__(self) -> None:
        object.__setattr__(self, "upper_bound", max(self.upper_bound, self.size))

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def optimal(self) -> bool:
        """Whether `vertices` are proved to be the largest of the k-plexes that it speaks of."""
        return self.size == self.upper_bound

    def __str__(self) -> str:
        size = f"{self.size:,}" if self.optimal else f"from {self.size:,} to {self.upper_bound:,}"
        start = "Verified" if self.optimal else "Verified bounds, not an optimum"
        if not (self.include or self.connected):
            return f"{start}: the maximum {self.k}-plex has {'a ' * (not self.optimal)}size {size}"
        kind = f"{'connected ' * self.connected}{self.k}-plexes"
        if self.include:
            kind += f" that hold {listing(self.include, most=_MOST_SHOWN)}"
        return f"{start}, only among {kind}: the largest has {'a ' * (not self.optimal)}size {size}"


def verify(
    graph: object,
    certificate: str | os.PathLike[str],
    *,
    checker: str | None = None,
    threads: int | None = None,
) -> Verified:
    """Check a file that `solve(graph, k, certificate=...)` wrote.

    It returns only if the proof holds. The certificate itself says what it proves, so compare the
    result's `k`, `size`, `optimal`, `include` and `connected` with what was claimed.

    Args:
        graph: Anything that `read` takes.
        certificate: The name of the file.
        checker: `"proved"` is the program `kplex-check`, and `"python"` is `kplex_ref.checker`.
            The default is the first, if it is installed and the input is within its limits.
        threads: How many processes the proved checker may use. The default is one for each core.

    Raises:
        CertificateError: If the file is anything but a whole, valid proof for this graph.
        InputError: If the graph or the file cannot be read, or the checker is not installed.
        KplexError: If the proved checker gives no verdict.
    """
    verifier = Verifier(checker, threads)
    with open_certificate(certificate) as file:
        return verifier.verify(read(graph), file)


class Verifier:
    """Refuses at once a checker that is not there. `notices` tell of a change of checker."""

    def __init__(self, checker: str | None, threads: int | None) -> None:
        from kplex.certificates.proved import PROGRAM, find_program

        self._chosen = None if checker is None else one_of("checker", checker, CHECKERS)
        self._threads = thread_count(threads)
        self._program = None if checker == "python" else find_program()
        self.notices: list[str] = []
        if checker == "proved" and self._program is None:
            raise InputError(
                f"the proved checker, {PROGRAM}, is not installed: "
                "run `make checker` in kplex's source folder"
            )

    def verify(
        self, graph: Graph, file: BufferedReader, say: Callable[[str], object] = lambda _text: None
    ) -> Verified:
        from kplex_ref.checker import Rejected

        checker = "proved"
        try:
            if (statement := self._by_proved(graph, file, say)) is None:
                checker = "python"
                statement = _by_python(graph, file, say)
        except Rejected as rejection:
            raise CertificateError(rejection.line, rejection.reason, checker) from None
        return Verified(
            k=statement.k,
            vertices=tuple(graph.labels[v] for v in sorted(statement.vertices)),
            upper_bound=statement.upper_bound,
            include=tuple(graph.labels[v] for v in sorted(statement.include)),
            connected=statement.connected,
            checker=checker,
        )

    def _by_proved(
        self, graph: Graph, file: BufferedReader, say: Callable[[str], object]
    ) -> "Statement | None":
        """None leaves the file, from its start, to the Python checker."""
        from kplex.certificates import proved

        if self._program is None:
            return None
        try:
            return proved.check(self._program, graph, file, self._threads, say)
        except proved.BeyondLimitsError as error:
            if self._chosen or not (file.seekable() or graph.vertex_count > proved.MOST_VERTICES):
                raise KplexError(f"{error}: choose the checker 'python'") from None
            self.notices.append(f"{error}, so the Python checker ran")
        if file.seekable():
            file.seek(0)
        return None


def _by_python(graph: Graph, file: BufferedReader, say: Callable[[str], object]) -> "Statement":
    from kplex_ref.checker.graph import Arrays
    from kplex_ref.checker.reading import replay_statement

    size = os.fstat(file.fileno()).st_size if file.seekable() else 0

    def report(line: int) -> None:
        say(f"line {line:,}, {100 * file.tell() // size}% done" if size else f"line {line:,}")

    return replay_statement(Arrays(graph.offsets.data, graph.neighbors.data), file, report)
