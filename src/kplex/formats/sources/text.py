"""Bytes as lines of text, whatever their encoding and line ends."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

from kplex.errors import InputError
from kplex.formats.reading import Reading, at_line, shown
from kplex.formats.sources import limits
from kplex.formats.sources.containers import Stream
from kplex_fast.ingest.scanner import unify_line_ends

SAMPLE_LINES = 200  # that are neither blank nor comments; formats and layouts are judged on them
_SAMPLE_BYTES = 2 * limits.MIB
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by a byte-order mark or by where the zero bytes fall."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 4 and min(even, odd) <= len(start) // 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(data: bytes, reading: Reading) -> str:
    """UTF-8, with any byte that cannot be UTF-8 read as Windows-1252."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        reading.details["encoding"] = "cp1252"
        reading.note("the text is not UTF-8: assumed Windows-1252 (--encoding names another)")
        western = {
            0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
            for byte in range(128, 256)
        }
        return data.decode(errors="surrogateescape").translate(western)


def recoded(stream: Stream, reading: Reading) -> Stream:
    """`stream` in UTF-8, if the user or the bytes themselves name another encoding."""
    encoding = reading.encoding or wide_encoding(stream.peek(512))
    reading.details["encoding"] = encoding or "utf-8"
    if encoding is None:
        return stream
    try:
        "a".encode(encoding)  # refuses codecs that are not for text
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, TypeError, ValueError) as error:
        raise InputError(f"unknown encoding {shown(encoding)}") from error

    def read(size: int) -> bytes:
        try:
            while data := stream.read(size):
                if text := decoder.decode(data):
                    return text.encode()
            return decoder.decode(b"", final=True).encode()
        except UnicodeError as error:
            raise InputError(
                f"the file is truncated or is not {encoding} text (--encoding names another)"
            ) from error

    return Stream(read)


def natural(word: str) -> int | None:
    """The value of a count or a vertex number, if `word` is one."""
    return int(word) if word.isascii() and word.isdecimal() and len(word) < 100 else None


def number(word: str) -> float | None:
    """The value of a weight, with a decimal point or comma, if `word` is one."""
    if "," in word or not word.isascii():
        word = unicodedata.normalize("NFKC", word).replace("\N{MINUS SIGN}", "-")
        if grouped := re.fullmatch(
            r"-?\d{1,3}(?:([,. ])\d{3})+(?!\1)[,.]\d+|-?\d{1,3}( \d{3})+", word
        ):
            word = word.replace(grouped[1] or " ", "")
    try:
        value = float(word.replace(",", "."))
    except ValueError:
        return None
    return value if value == value and "_" not in word else None


def is_remark(line: str, marks: str = "#%") -> bool:
    """Whether `line` is blank or a comment."""
    return line.lstrip()[:1] in marks


def words(line: str, separators: str = r"\s") -> list[str]:
    """Split at runs of `separators`, except within quotes."""
    mark = "'" if '"' not in line else '"'
    quoted = f"{mark}((?:[^{mark}]|{mark}{mark})*+){mark}(?![^{separators}])"
    found = re.findall(f"{quoted}|([^{separators}]+)", line)
    return [bare or inside.replace(2 * mark, mark) for inside, bare in found]


class Text:
    """A cursor over the lines of a file, which come in UTF-8 blocks of whole lines.

    `line` counts the lines taken. `sample` is the first lines, and `is_short` says that it is
    all of them. `is_cut` turns true on meeting a last line that has no line end.
    """

    def __init__(self, stream: Stream, reading: Reading) -> None:
        self.line = 0
        self.is_cut = False
        self.sample: list[str] = []
        self._reading = reading
        self._blocks = self._whole_lines(stream)
        self._block = b""
        self._position = 0
        self.is_short = self._take_sample()

    def _whole_lines(self, stream: Stream) -> Iterator[bytes]:
        pending: list[bytes] = []
        while data := stream.read():
            if b"\r" in data:
                if data.endswith(b"\r") and stream.peek(1) == b"\n":
                    stream.read(1)
                data = unify_line_ends(data)
            if b"\0" in data:
                raise InputError("it holds zero bytes, so is damaged or in no format that we read")
            end = data.rfind(b"\n") + 1
            length = sum(map(len, pending)) + (data.find(b"\n") if end else len(data))
            if length > limits.LONGEST_LINE:
                limit = limits.LONGEST_LINE // limits.MIB
                raise InputError(f"a line is longer than the limit of {limit} MiB")
            if end:
                yield self._clean(b"".join([*pending, memoryview(data)[:end]]))
                pending.clear()
            pending.append(data[end:])
        if last := b"".join(pending).rstrip(b"\x1a"):  # DOS ended a file with this byte
            self.is_cut = True
            yield self._clean(last + b"\n")

    def _clean(self, block: bytes) -> bytes:
        if block.isascii():
            return block
        return decode(block, self._reading).replace("\ufeff", "").encode()

    def _take_sample(self) -> bool:
        seen: list[bytes] = []
        size = content = 0
        is_short = True
        for line in self._lines_of(seen):
            if content == SAMPLE_LINES or (size > _SAMPLE_BYTES and len(self.sample) > 2):
                is_short = False
                break
            self.sample.append(line)
            size += len(line) + 1
            content += not is_remark(line) and line[:2].rstrip() != "c"
        self._blocks = chain(seen, self._blocks)
        return is_short

    def _lines_of(self, seen: list[bytes]) -> Iterator[str]:
        for block in self._blocks:
            seen.append(block)
            start = 0
            while end := block.find(b"\n", start) + 1:
                yield block[start : end - 1].decode().rstrip(" ")
                start = end

    def rest_of_block(self) -> tuple[bytes, int] | None:
        """The current block and the position in it, for a scanner; None at the end."""
        if self._position == len(self._block):
            self._block, self._position = next(self._blocks, b""), 0
        return (self._block, self._position) if self._block else None

    def advance(self, position: int, lines: int) -> bool:
        """Move to where a scanner stopped. True if that is the end of the block."""
        self._position = position
        self.line += lines
        return position == len(self._block)

    def peek_line(self) -> str | None:
        if self.rest_of_block() is None:
            return None
        return self._block[self._position : self._block.index(b"\n", self._position)].decode()

    def next_line(self) -> str | None:
        line = self.peek_line()
        if line is not None:
            self.advance(self._block.index(b"\n", self._position) + 1, 1)
        return line

    def skip(self, count: int) -> None:
        for _ in range(count):
            self.next_line()

    def __iter__(self) -> Iterator[str]:
        """All the lines that are left. Do not mix with other ways of taking lines."""
        while self.rest_of_block():
            lines = self._block[self._position : -1].decode().split("\n")
            self._position = len(self._block)
            for line in lines:
                self.line += 1
                yield line

    def error(self, message: str) -> InputError:
        """An error in the line last taken."""
        return at_line(self.line, message)

    def too_short(self, expected: str, line: str) -> InputError:
        return self.error(f"expected {expected}, found {shown(line)}: is the file truncated?")
