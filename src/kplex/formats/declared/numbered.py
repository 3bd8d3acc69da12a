"""Lines of two vertex numbers, as in the body of a DIMACS or Matrix Market file."""

from collections.abc import Iterator
from typing import Any, Protocol

from numpy.typing import NDArray

from kplex.formats.building.collector import NO_WEIGHT
from kplex.formats.reading import shown
from kplex.formats.sources.text import Text, natural, number
from kplex_fast.ingest.scanner import PairScanner


class Pairs(Protocol):
    """Where the lines go: `Collector`, or a store that weighs them later."""

    def add(self, tail: int, head: int, weight: float, /) -> None: ...
    def extend(self, pairs: NDArray[Any], weights: NDArray[Any] | None, /) -> None: ...
    def flush(self) -> None: ...


def scan(text: Text, scanner: PairScanner, collector: Pairs) -> None:
    """Add lines to `collector` up to the first that `scanner` does not take."""
    while block := text.rest_of_block():
        pairs, weights, position, lines = scanner.scan(*block)
        if len(pairs):
            collector.extend(pairs, weights)
        if not text.advance(position, lines):
            return


def unscanned(text: Text, scanner: PairScanner, collector: Pairs) -> Iterator[list[str]]:
    """Add the plain lines to `collector`, and yield the words of each other line."""
    while True:
        scan(text, scanner, collector)
        line = text.next_line()
        if line is None:
            collector.flush()
            return
        if fields := line.replace(",", " ").split():
            yield fields


def vertex(word: str, text: Text, high: int, low: int = 1) -> int:
    value = natural(word)
    if value is None or not low <= value <= high:
        raise text.error(f"{shown(word)} is not a vertex from {low} to {high:,}")
    return value


def weight(word: str, text: Text) -> float:
    value = number(word)
    if value is None:
        raise text.error(f"{shown(word)} is not a number")
    return value


def add_line(fields: list[str], text: Text, collector: Pairs, high: int, low: int = 1) -> None:
    """Add a line of two vertices and perhaps a weight."""
    if len(fields) < 2:
        raise text.too_short("two vertices", " ".join(fields))
    tail, head = (vertex(word, text, high, low) for word in fields[:2])
    collector.add(tail, head, weight(fields[2], text) if len(fields) > 2 else NO_WEIGHT)
