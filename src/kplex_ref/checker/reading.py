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


# For each keyword: its rule, how many numbers follow it, and whether more may.
STEPS: dict[bytes, tuple[Callable[..., Frame | None], int, bool]] = {
    b"core": (steps.core, 0, False),
    b"branch": (steps.branch, 1, False),
    b"root": (steps.root, 1, False),
    b"widen": (steps.widen, 0, False),
    b"cover": (steps.cover, 0, False),
    b"peel": (steps.peel, 1, True),
    b"miss": (steps.miss, 1, False),
    b"drop": (steps.drop, 0, True),
    b"force": (steps.force, 1, False),
    b"weights": (steps.weights, 1, True),
    b"dear": (steps.dear, 0, True),
    b"cheap": (steps.cheap, 0, True),
    b"close": (steps.close, 0, False),
}
_NOT_IN_FIRST_HOP = {b"branch", b"root", b"force", b"weights", b"dear", b"cheap"}
_LINES_PER_REPORT = 1024
_MOST_DIGITS = 600  # Python can be told to refuse more than 640.


def replay(
    graph: Arrays, file: BufferedReader, report: Callable[[int], object] = lambda _line: None
) -> Claim:
    """What `file` proves, or else `Rejected`. Now and then, `report` gets the line reached."""
    reader, sets = _Reader(), Sets(graph)
    lines = reader.lines(file, longest=4096 + 64 * graph.vertex_count, report=report)
    try:
        _check_version(next(lines, []))
        _check_graph(graph, _after(b"graph", lines))
        (k,) = _numbers(_after(b"k", lines), 1)
        if k < 1:
            raise Invalid("k must be at least 1")
        vertices = _numbers(_after(b"kplex", lines), 0, or_more=True)
        outermost = Frame(sets, k, len(vertices) + 1, set(sets.vertices), parent=None)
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
    if words[0] not in STEPS:
        raise Invalid(f"{_shown(words[0])} is not a step")
    rule, count, or_more = STEPS[words[0]]
    try:
        if state.refuted and words[0] != b"close":
            raise Invalid("only 'close' may follow a refutation")
        if state.first_hop_of is not None and words[0] in _NOT_IN_FIRST_HOP:
            raise Invalid("not allowed in a first hop")
        return rule(state, *_numbers(words[1:], count, or_more=or_more))
    except Invalid as error:
        raise Invalid(f"{words[0].decode()}: {error}") from None


class _Reader:
    number = 1  # of the line being read

    def lines(
        self, file: BufferedReader, longest: int, report: Callable[[int], object]
    ) -> Iterator[list[bytes]]:
        """The words of each line that has any."""
        if file.peek(1).startswith(b"\x1f"):
            file = BufferedReader(gzip.GzipFile(fileobj=file))
        try:
            while line := file.readline(longest):
                words = (line.removeprefix(BOM_UTF8) if self.number == 1 else line).split()
                if not line.endswith(b"\n"):
                    if len(line) == longest:
                        raise Invalid(f"too long: on this graph a line has {longest} bytes at most")
                    if self.number > 1 and words not in ([], [b"end"]):
                        raise Invalid("the file is cut short")
                if words:
                    yield words
                self.number += 1
                if self.number % _LINES_PER_REPORT == 0:
                    report(self.number)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise Invalid("the gzip data are damaged or cut short") from None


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
