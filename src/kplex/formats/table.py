"""Lines as rows of cells: finding the delimiter, and honoring quotes and comments."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from kplex.errors import InputError
from kplex.formats.building.labels import SPREADSHEET_ERRORS
from kplex.formats.reading import Reading
from kplex.formats.sources.text import Text, is_remark, words

BLANKS = " "  # as a delimiter: any run of spaces and tabs
_NAMES = {BLANKS: "blanks", "\t": "tab", ",": "comma", ";": "semicolon"}


class Row(NamedTuple):
    position: int  # lines before it
    cells: list[str]


def commonest(values: Iterable[int]) -> int:
    """The most frequent of `values`, the smallest on a tie, and 0 if there is none."""
    uses = Counter(values)
    return max(sorted(uses), key=uses.__getitem__, default=0)


def filled(cells: Sequence[str]) -> int:
    """How many cells there are, without the empty ones at the end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width


class Table:
    """A text seen as rows. `sample` has the first rows, and `comments` the lines above them."""

    def __init__(self, text: Text, reading: Reading) -> None:
        self.text = text
        self.hidden = 0  # comments that could be rows
        lines = list(text.sample)
        self.delimiter = reading.delimiter or ""
        if lines and (declared := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', lines[0])):
            self.delimiter, lines[0] = self.delimiter or declared[1], ""
        content = [line for line in lines if not is_remark(line) and not line.startswith("```")]
        self.delimiter = self.delimiter or _sniff(content or lines, reading.name)
        reading.details["delimiter"] = _NAMES.get(self.delimiter, self.delimiter)
        # A line that starts with #tag is a row if such names stand in the second column too.
        seconds = [cells[1] for line in lines if len(cells := self.split(line)) > 1]
        self._name_marks = {
            cell[0] for cell in seconds if cell[:1] in "#%" and re.match(r"[#%]\w+$", cell)
        }
        self.sample = list(self._sample_rows(lines))
        start = self.sample[0].position if self.sample else len(lines)
        self.comments = [line.strip() for line in lines[:start] if line.strip()]
        self.hidden = 0

    def _sample_rows(self, lines: list[str]) -> Iterator[Row]:
        rest = iter(enumerate(lines))
        with suppress(InputError):  # reading in earnest reports it, with its line
            for position, line in rest:
                if cells := self._cells(line, (more for _, more in rest)):
                    yield Row(position, cells)

    def __iter__(self) -> Iterator[list[str]]:
        """The rows from the text's cursor on."""
        lines = iter(self.text)
        delimiter = None if self.delimiter == BLANKS else self.delimiter
        is_special = re.compile(r"""["'#%`{]""").search
        for line in lines:
            if is_special(line):
                cells = self._cells(line, lines)
            else:
                cells = list(map(str.strip, line.split(delimiter)))
            if cells and any(cells):
                yield cells

    def _cells(self, line: str, more: Iterator[str]) -> list[str] | None:
        start = line.lstrip()
        if start[:1] in "#%`" and self._is_comment(start):
            self.hidden += start[1:2].isalpha() and len(self.split(line)) > 1
            return None
        if '"' in line and self.delimiter != BLANKS:
            cells = self._quoted(line, more)
        else:
            cells = self.split(line)
        return cells if any(cells) else None

    def skip_comment(self) -> bool:
        """Pass the next line if it is a comment."""
        line = self.text.peek_line()
        if line is None or not is_remark(line) or self._cells(line, iter([])):
            return False
        self.text.next_line()
        return True

    def _is_comment(self, line: str) -> bool:
        if line.startswith("`"):
            return line.startswith("```")  # Markdown's fence
        is_name = line[:1] in self._name_marks and line[1:2].strip()
        return not is_name and not line.startswith(SPREADSHEET_ERRORS)

    def split(self, line: str) -> list[str]:
        """The cells of one line."""
        if self.delimiter == BLANKS:
            return _split_at_blanks(line)
        cells = line.split(self.delimiter)
        if '"' in line:
            with suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        return [cell.strip() for cell in cells]

    def _quoted(self, line: str, more: Iterator[str]) -> list[str]:
        """A row with quotes, which may go on over the next lines."""
        first_line = self.text.line
        goes_on = False

        def lines() -> Iterator[str]:
            nonlocal goes_on
            yield line.rstrip(" ") + "\n"
            goes_on = True
            for following in more:
                yield following.rstrip(" ") + "\n"

        reader = csv.reader(lines(), delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            return [cell.strip() for cell in next(reader)]
        except csv.Error as error:
            if not goes_on:
                return self.split(line)
            raise InputError(
                f"line {first_line}: a quote is never closed: is the file truncated?"
            ) from error


def _split_at_blanks(line: str) -> list[str]:
    if "#" in line:
        line = re.sub(r"""^([^"'#]*\S)\s+#(\s.*)?$""", r"\1", line)
    if "{" in line and (parts := re.fullmatch(r"\s*(\S+\s+\S+)\s+(\{.*\})\s*", line)):
        return [*words(parts[1]), parts[2]]  # NetworkX writes an edge's attributes so
    return words(line) if '"' in line or "'" in line else line.split()


def _sniff(lines: list[str], name: str) -> str:
    """The delimiter of the later lines; the first may be titles."""
    later = [line[:4096] for line in lines[min(len(lines) // 2, 12) :][:60]]
    later = [re.sub(r'"[^"]*"|\{.*\}\s*$', "x", line) for line in later]
    if not later:
        return BLANKS
    if all(re.match(r" *-?\d+( +| +\t|\t +)-?\d+(\s|$)", line) for line in later):
        return BLANKS
    shares = {mark: _evenness(later, mark) for mark in "\t;,|"}
    if name.endswith(".csv") and shares[","][0] and not shares["\t"][0]:
        # Both split it evenly: "a;b;0,5" has decimal commas, and "a,b,x;y" has a list.
        fewer = sum(line.count(";") - line.count(",") for line in later) < 0
        if fewer and all(line.find(",") < line.find(";") for line in later if ";" in line):
            return ","
    best = max(shares, key=shares.__getitem__)
    if best == "\t" and _only_aligns(lines):
        return BLANKS
    if best == "," and all(re.fullmatch(r"[^\s,]+ +[^\s,]+ +-?\d+(,\d+)?", x) for x in later):
        return BLANKS
    return best if shares[best][0] else BLANKS


def _only_aligns(lines: list[str]) -> bool:
    """Whether blanks split every line alike, where single tabs would lose an end of some edge."""
    if len({len(line.split()) for line in lines}) > 1 or lines[0].startswith("\t"):
        return False
    return not all(re.match(r"[^\t]+\t *[^\t ]", line) for line in lines)


def _evenness(lines: list[str], mark: str) -> tuple[bool, float]:
    """Whether `mark` splits most lines, and the share that it splits into equally many cells."""
    counts = [line.count(mark) for line in lines]
    usual = commonest(filter(None, counts))
    most = 2 * sum(map(bool, counts)) >= len(lines)
    return most, counts.count(usual) / len(lines) if usual else 0
