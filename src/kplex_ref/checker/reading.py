"""Reads a certificate step by step, trusting nothing in it, and hands each step to its rule."""

import gzip
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from io import BufferedReader
from typing import NamedTuple

from kplex_ref.checker import steps
from kplex_ref.checker.binary import decode
from kplex_ref.checker.frame import Frame, Invalid
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.header import Statement, first_state, read_statement, read_version
from kplex_ref.checker.sets import Sets
from kplex_ref.checker.text import Reader, longest_line, numbers, shown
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


# For each keyword of format 1: its rule, how many numbers follow it, and whether more may.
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
# Format 2 has these rules and six more.
RULES: dict[bytes, Callable[..., Frame | None]] = {
    **{keyword: rule for keyword, (rule, _, _) in STEPS.items()},
    b"harmless": steps.harmless,
    b"near": steps.near,
    b"stray": steps.stray,
    b"scatter": steps.scatter,
    b"focus": steps.focus,
    b"piece": steps.piece,
}
_IN_FIRST_HOP = {b"core", b"widen", b"cover", b"peel", b"miss", b"drop", b"close", b"piece"}


def replay(
    graph: Arrays, file: BufferedReader, report: Callable[[int], object] = lambda _line: None
) -> Claim:
    """The maximum that `file` proves. If it proves anything less, `Rejected`."""
    proved = replay_statement(graph, file, report)
    if proved.include or proved.connected:
        raise Rejected(1, "it speaks of only some of the k-plexes: use check_statement")
    if proved.upper_bound > len(proved.vertices):
        raise Rejected(1, "it proves only an upper bound: use check_statement")
    return Claim(proved.k, proved.vertices)


def replay_statement(
    graph: Arrays, file: BufferedReader, report: Callable[[int], object] = lambda _line: None
) -> Statement:
    """What `file` proves, or else `Rejected`. Now and then, `report` gets the line reached."""
    reader, sets = Reader(file, longest_line(graph.vertex_count), report), Sets(graph)
    with rejecting(reader):
        version = read_version(reader)
        statement = read_statement(reader, version, sets)
        state: Frame | None = first_state(statement, sets)
        if version == 1:
            while state is not None:
                state = apply(state, reader.words())
            if reader.after(b"end") or reader.words():
                raise Invalid("nothing may follow 'end'")
        else:
            decoded = decode(reader, graph.vertex_count)
            while state is not None:
                state = perform(state, *next(decoded))
            list(decoded)  # It checks that only `end` is left.
    return statement


@contextmanager
def rejecting(reader: Reader) -> Iterator[None]:
    """Blame any fault of the file on the line that `reader` is at."""
    try:
        yield
    except Invalid as error:
        raise Rejected(reader.line, str(error)) from None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise Rejected(reader.line, "the gzip data are damaged or cut short") from None


def apply(state: Frame, words: list[bytes]) -> Frame | None:
    """Take the step on one line of format 1. After the outermost frame comes None."""
    return perform(state, *parse(words))


def parse(words: list[bytes]) -> tuple[bytes, list[int]]:
    """A step of format 1, as its keyword and its numbers."""
    if not words or words[0] == b"end":
        raise Invalid("the proof stops with a state still open")
    if words[0] not in STEPS:
        raise Invalid(f"{shown(words[0])} is not a step")
    _, count, or_more = STEPS[words[0]]
    try:
        return words[0], numbers(words[1:], count, or_more=or_more)
    except Invalid as error:
        raise Invalid(f"{words[0].decode()}: {error}") from None


def perform(state: Frame, keyword: bytes, operands: Sequence[int]) -> Frame | None:
    """Take a step of either format."""
    try:
        if state.refuted and keyword not in (b"close", b"piece"):
            raise Invalid("only 'close' may follow a refutation")
        if state.first_hop_of is not None and keyword not in _IN_FIRST_HOP:
            raise Invalid("not allowed in a first hop")
        return RULES[keyword](state, *operands)
    except Invalid as error:
        raise Invalid(f"{keyword.decode()}: {error}") from None
