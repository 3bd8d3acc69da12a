"""Reads a certificate line by line, trusting nothing in it, and hands each step to its rule."""

import gzip
import zlib
from codecs import BOM_UTF8
from collections.abc import Callable, Iterator
from io import BufferedReader
from typing import NamedTuple

from kplex_ref.checker import steps
from kplex_ref.checker.frame import Frame, Invalid
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.sets import Sets
from kplex_ref.state import Vertex


class Claim(NamedTuple):
    """`vertices` are a `k`-plex, and none is larger."""

    k: int
    vertices: tuple[Vertex, ...]


class Rejected(Exception):
    """The certificate proves nothing: `line`, counting from 1, fails for this `reason`."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(line, reason)
        self.line = line
        self.reason = reason

    def __str__(self) -> str:
        return f"line {self.line}: {self.reason}"


class _Step(NamedTuple):
    rule: Callable[..., Frame | None]
    numbers: int
    or_more: bool = False
    in_first_hop: bool = False


STEPS = {
    b"core": _Step(steps.core, 0, in_first_hop=True),
    b"branch": _Step(steps.branch, 1),
    b"root": _Step(steps.root, 1),
    b"widen": _Step(steps.widen, 0, in_first_hop=True),
    b"cover": _Step(steps.cover, 0, in_first_hop=True),
    b"peel": _Step(steps.peel, 1, or_more=True, in_first_hop=True),
    b"miss": _Step(steps.miss, 1, in_first_hop=True),
    b"drop": _Step(steps.drop, 0, or_more=True, in_first_hop=True),
    b"force": _Step(steps.force, 1),
    b"weights": _Step(steps.weights, 1, or_more=True),
    b"dear": _Step(steps.dear, 0, or_more=True),
    b"cheap": _Step(steps.cheap, 0, or_more=True),
    b"close": _Step(steps.close, 0, in_first_hop=True),
}
_LINES_PER_REPORT = 1024
_MOST_DIGITS = 600  # Python can be told to refuse more than 640.


def replay(
    graph: Arrays, file: BufferedReader, report: Callable[[int], object] = lambda _line: None
) -> Claim:
    """What `file` proves, or else `Rejected`. Now and then, `report` gets the line reached."""
    reader = _Reader(file, longest=4096 + 64 * graph.vertex_count, report=report)
    lines, sets = reader.lines(), Sets(graph)
    try:
        _check_version(next(lines, []))
        _check_graph(graph, _after(b"graph", lines))
        (k,) = _numbers(_after(b"k", lines), 1)
        if k < 1:
            raise Invalid("k must be at least 1")
        vertices = _numbers(_after(b"kplex", lines), 0, or_more=True)
        outermost = Frame(sets, k, len(vertices) + 1, set(range(graph.vertex_count)), parent=None)
        if vertices and max(vertices) >= graph.vertex_count:
            raise Invalid(f"{max(vertices)} is not a vertex")
        members = outermost.named(vertices)
        if any(len(members) - len(sets.neighbors[v] & members) > k for v in members):
            raise Invalid(f"these vertices are not a {k}-plex")
        state: Frame | None = outermost
        while state is not None:
            state = apply(state, next(lines, []))
        if _after(b"end", lines) or next(lines, []):
            raise Invalid("nothing may follow 'end'")
    except Invalid as error:
        raise Rejected(reader.number, str(error)) from None
    return Claim(k, tuple(vertices))


def apply(state: Frame, words: list[bytes]) -> Frame | None:
    """Take the step on one line. After the outermost frame comes None."""
    if not words or words[0] == b"end":
        raise Invalid("the proof stops with a state still open")
    if (step := STEPS.get(words[0])) is None:
        raise Invalid(f"{_shown(words[0])} is not a step")
    try:
        if state.refuted and words[0] != b"close":
            raise Invalid("only 'close' may follow a refutation")
        if state.first_hop_of is not None and not step.in_first_hop:
            raise Invalid("not allowed in a first hop")
        return step.rule(state, *_numbers(words[1:], step.numbers, or_more=step.or_more))
    except Invalid as error:
        raise Invalid(f"{words[0].decode()}: {error}") from None


class _Reader:
    """`number` is that of the line being read."""

    def __init__(self, file: BufferedReader, longest: int, report: Callable[[int], object]) -> None:
        zipped = file.peek(1).startswith(b"\x1f")
        self._file = BufferedReader(gzip.GzipFile(fileobj=file)) if zipped else file
        self._longest = longest
        self._report = report
        self.number = 1

    def lines(self) -> Iterator[list[bytes]]:
        """The words of each line that has any."""
        while line := self._read():
            words = (line.removeprefix(BOM_UTF8) if self.number == 1 else line).split()
            if self.number > 1 and not line.endswith(b"\n") and words not in ([], [b"end"]):
                raise Invalid("the file is cut short")
            if words:
                yield words
            self.number += 1
            if self.number % _LINES_PER_REPORT == 0:
                self._report(self.number)

    def _read(self) -> bytes:
        try:
            line = self._file.readline(self._longest + 1)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise Invalid("the gzip data are damaged or cut short") from None
        if len(line) > self._longest:
            raise Invalid(f"too long: on this graph a line has {self._longest:,} bytes at most")
        return line


def _check_version(words: list[bytes]) -> None:
    if not words:
        raise Invalid("the file is empty")
    if len(words) != 2 or words[0] != b"kplex-certificate":
        raise Invalid("not a certificate: the line 'kplex-certificate 1' comes first, in ASCII")
    if words[1] != b"1":
        raise Invalid(f"format {_shown(words[1])} is unknown: this release reads format 1")


def _check_graph(graph: Arrays, words: list[bytes]) -> None:
    vertices, edges = graph.vertex_count, len(graph.neighbors) // 2
    stated = _numbers(words[:-1], 2)
    if stated != [vertices, edges]:
        raise Invalid(
            f"it is for another graph, with {stated[0]} vertices and {stated[1]} edges; "
            f"this one has {vertices} and {edges}"
        )
    if words[-1] != graph.checksum().encode():
        raise Invalid("it is for another graph, or for this one with its vertices in another order")


def _after(keyword: bytes, lines: Iterator[list[bytes]]) -> list[bytes]:
    """The rest of the next line, which must start with `keyword`."""
    words = next(lines, [])
    if words[:1] != [keyword]:
        found = _shown(words[0]) if words else "the end of the file"
        raise Invalid(f"expected {_shown(keyword)}, not {found}")
    return words[1:]


def _numbers(words: list[bytes], count: int, *, or_more: bool = False) -> list[int]:
    if len(words) < count or (len(words) > count and not or_more):
        wanted = f"{count} number{'s' * (count != 1)}{' or more' * or_more}"
        raise Invalid(f"expected {wanted}, not {len(words)}")
    digits = b"".join(words)
    if not digits.isdigit() or len(digits) > _MOST_DIGITS:
        for word in words:
            if not word.isdigit() or len(word) > _MOST_DIGITS:
                raise Invalid(f"{_shown(word)} is not a number of up to {_MOST_DIGITS} digits")
    return list(map(int, words))


def _shown(word: bytes) -> str:
    """In quotes, short, and safe to print."""
    return repr(word[:20] + b"..." * (len(word) > 20))[1:]
