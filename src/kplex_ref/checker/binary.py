"""The steps of format 2, from bytes to keywords and vertices. It needs no graph."""

from collections.abc import Iterator, Sequence
from io import BufferedReader
from itertools import chain, islice
from operator import length_hint
from typing import NamedTuple

from kplex_ref.checker.frame import Invalid
from kplex_ref.checker.text import Reader
from kplex_ref.state import Vertex

# A code below 128 is 16 times a place in the first row, plus the form of the step's list.
_WITH_LIST = (b"drop", b"peel", b"branch", b"weights", b"dear", b"cheap", b"harmless", b"focus")
_FROM_128 = b"close cover core widen miss force root near stray scatter piece end".split()
_COUNTED, _MASK = 14, 15
_BITS = [[bit for bit in range(8) if byte >> bit & 1] for byte in range(256)]
_CUT_SHORT = "the file is cut short"


class _Promise(NamedTuple):
    """The `piece` on `line` says where the stack will first hold fewer than `depth` states."""

    line: int
    depth: int
    last_line: int
    end: int


def decode(reader: Reader, vertex_count: int) -> Iterator[tuple[bytes, list[int]]]:
    """Each step as a keyword and numbers, with vertices in place of names. The last is `end`."""
    data = _Data(reader.file, vertex_count)
    names: list[Sequence[Vertex]] = [range(vertex_count)]  # those of each open state
    promise = None
    while names:
        reader.advance()
        keyword, operands = data.step(names[-1])
        if keyword == b"end":
            raise Invalid("the proof stops with a state still open")
        yield keyword, operands
        if keyword == b"close":
            names.pop()
            if promise and len(names) < promise.depth:
                if (reader.line, data.position) != (promise.last_line, promise.end):
                    last, reader.line = reader.line, promise.line
                    raise Invalid(f"piece: its lengths are wrong, for it ends on line {last}")
                promise = None
        elif keyword in (b"branch", b"root"):
            names.append(names[-1])
        elif keyword == b"focus":
            names[-1] = operands
        elif keyword == b"piece":
            if promise:
                raise Invalid(f"piece: it lies inside the piece of line {promise.line}")
            size, count = operands
            promise = _Promise(reader.line, len(names), reader.line + count, data.position + size)
    reader.advance()
    if (keyword := _keyword(data.byte())) != b"end":
        raise Invalid(f"expected 'end', not '{keyword.decode()}'")
    yield keyword, []
    reader.advance()
    if any(True for _ in data.bytes):
        raise Invalid("nothing may follow 'end'")


def _keyword(code: int) -> bytes:
    if code >= 128 + len(_FROM_128):
        raise Invalid(f"{code} is not the code of a step")
    return _WITH_LIST[code >> 4] if code < 128 else _FROM_128[code - 128]


class _Data:
    def __init__(self, file: BufferedReader, vertex_count: int) -> None:
        self._vertex_count = vertex_count
        self._fetched, self._chunk = 0, iter(b"")
        self.bytes = chain.from_iterable(self._chunks(file))

    def _chunks(self, file: BufferedReader) -> Iterator[Iterator[int]]:
        while chunk := file.read1():
            self._fetched, self._chunk = self._fetched + len(chunk), iter(chunk)
            yield self._chunk

    @property
    def position(self) -> int:
        return self._fetched - length_hint(self._chunk)

    def step(self, names: Sequence[Vertex]) -> tuple[bytes, list[int]]:
        keyword = _keyword(code := self.byte())
        try:
            return keyword, self._operands(keyword, code & 15, names)
        except IndexError:
            raise Invalid(f"{keyword.decode()}: a name stands for no vertex") from None
        except Invalid as error:
            raise Invalid(f"{keyword.decode()}: {error}") from None

    def _operands(self, keyword: bytes, form: int, names: Sequence[Vertex]) -> list[int]:
        match keyword:
            case b"drop" | b"dear" | b"cheap" | b"harmless" | b"focus":
                return self._list(form, names)
            case b"peel":
                return [self._number(), *self._list(form, names)]
            case b"branch":
                return [names[self._number()], *self._list(form, names)]
            case b"weights":
                price, vertices = self._number(), self._list(form, names)
                pairs = [(vertex, self._number()) for vertex in vertices]
                if sum(weight for _, weight in pairs) >= 2**32:
                    raise Invalid("they must total less than 2^32")
                return [price, *chain.from_iterable(pairs)]
            case b"miss" | b"force" | b"root" | b"near" | b"stray":
                return [names[self._number()]]
            case b"scatter":
                return [self._number()]
            case b"piece":
                return [self._number(), self._number()]
        return []

    def _list(self, form: int, names: Sequence[Vertex]) -> list[Vertex]:
        count = form if form < _COUNTED else self._number()
        if form >= _COUNTED and count > self._vertex_count:
            raise Invalid(f"a length of {count} is above the number of vertices")
        if form != _MASK:
            return [names[self._number()] for _ in range(count)]
        mask = bytes(islice(self.bytes, count))
        if len(mask) < count:
            raise Invalid(_CUT_SHORT)
        return [names[8 * place + bit] for place, byte in enumerate(mask) for bit in _BITS[byte]]

    def _number(self) -> int:
        """Seven bits to a byte, the lowest first. The top bit says that another byte follows."""
        number = 0
        for shift in (0, 7, 14, 21, 28):
            byte = self.byte()
            number |= (byte & 127) << shift
            if byte < 128 and number < 2**32:
                return number
        raise Invalid("a number must be below 2^32, in five bytes at most")

    def byte(self) -> int:
        for byte in self.bytes:
            return byte
        raise Invalid(_CUT_SHORT)
