"""A certificate of either format as text, with the line numbers that a rejection names."""

from collections.abc import Iterator, Sequence
from io import BufferedReader

from kplex.certificates import CertificateError
from kplex_ref.checker.binary import decode
from kplex_ref.checker.frame import Invalid
from kplex_ref.checker.header import read_version
from kplex_ref.checker.reading import Rejected, parse, rejecting
from kplex_ref.checker.text import Reader, longest_line, numbers, shown

_MOST_VERTICES = 2**32  # The checksum has no room for more.
_AFTER_GRAPH = {
    1: (b"k", b"kplex"),
    2: (b"k", b"include", b"connected", b"kplex", b"bound", b"steps"),
}


def text_lines(file: BufferedReader) -> Iterator[str]:
    """It checks no step, and raises `CertificateError` only where the file cannot be decoded."""
    reader, written = Reader(file, longest_line(2**14), lambda _line: None), 0
    try:
        with rejecting(reader):
            for keyword, operands in _lines(reader):
                blank_lines, written = "\n" * (reader.line - written - 1), reader.line
                yield blank_lines + " ".join([keyword.decode(), *map(str, operands)]) + "\n"
    except Rejected as rejection:
        raise CertificateError(rejection.line, rejection.reason) from None


def _lines(reader: Reader) -> Iterator[tuple[bytes, Sequence[object]]]:
    version = read_version(reader)
    yield b"kplex-certificate", [version]
    words = reader.after(b"graph")
    vertex_count, edge_count = numbers(words[:-1], 2)
    if not words[-1].isalnum():
        raise Invalid(f"{shown(words[-1])} is not a checksum")
    yield b"graph", [vertex_count, edge_count, words[-1].decode()]
    reader.longest = longest_line(min(vertex_count, _MOST_VERTICES))
    for keyword in _AFTER_GRAPH[version]:
        yield keyword, numbers(reader.after(keyword), 0, or_more=True)
    if version == 2:
        yield from decode(reader, vertex_count)
        return
    while (words := reader.words()) != [b"end"]:
        yield parse(words)
    yield b"end", []
    if reader.words():
        raise Invalid("nothing may follow 'end'")
