"""The lines of a certificate: its header, and in format 1 its steps too."""

import gzip
from codecs import BOM_UTF8
from collections.abc import Callable, Iterator
from io import BufferedReader

from kplex_ref.checker.frame import Invalid

_LINES_PER_REPORT = 1024
_MOST_DIGITS = 600  # Python can be told to refuse more than 640.


class Reader:
    """A place in a certificate, which may be gzipped. Now and then, `report` gets its line."""

    def __init__(self, file: BufferedReader, longest: int, report: Callable[[int], object]) -> None:
        self.file = unzipped(file)
        self.longest = longest
        self.line = 1  # the one being read, or else the last that was handed out
        self._report = report
        self._lines = self._read_lines()

    def advance(self) -> None:
        self.line += 1
        if self.line % _LINES_PER_REPORT == 0:
            self._report(self.line)

    def words(self) -> list[bytes]:
        """Those of the next line that has any. At the end of the file there are none."""
        return next(self._lines, [])

    def after(self, keyword: bytes) -> list[bytes]:
        """The rest of the next line, which must start with `keyword`."""
        words = self.words()
        if words[:1] != [keyword]:
            found = shown(words[0]) if words else "the end of the file"
            raise Invalid(f"expected {shown(keyword)}, not {found}")
        return words[1:]

    def _read_lines(self) -> Iterator[list[bytes]]:
        while line := self.file.readline(self.longest):
            words = (line.removeprefix(BOM_UTF8) if self.line == 1 else line).split()
            if not line.endswith(b"\n"):
                if len(line) == self.longest:
                    raise Invalid(f"too long: on this graph a line has {len(line)} bytes at most")
                if self.line > 1 and words not in ([], [b"end"]):
                    raise Invalid("the file is cut short")
            if words:
                yield words
            self.advance()


def unzipped(file: BufferedReader) -> BufferedReader:
    """The content of `file`, whether or not it is gzipped."""
    is_gzipped = file.peek(1).startswith(b"\x1f")
    return BufferedReader(gzip.GzipFile(fileobj=file)) if is_gzipped else file


def longest_line(vertex_count: int) -> int:
    return 4096 + 64 * vertex_count


def numbers(words: list[bytes], count: int, *, or_more: bool = False) -> list[int]:
    if len(words) < count or (len(words) > count and not or_more):
        wanted = f"{count} number{'s' * (count != 1)}{' or more' * or_more}"
        raise Invalid(f"expected {wanted}, not {len(words)}")
    digits = b"".join(words)
    if not digits.isdigit() or len(digits) > _MOST_DIGITS:
        for word in words:
            if not word.isdigit() or len(word) > _MOST_DIGITS:
                raise Invalid(f"{shown(word)} is not a number of up to {_MOST_DIGITS} digits")
    return list(map(int, words))


def shown(word: bytes) -> str:
    """In quotes, short, and safe to print."""
    return repr(word[:20] + b"..." * (len(word) > 20))[1:]
