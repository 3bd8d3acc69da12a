"""How the lines of a text fall into cells: its delimiter, its quotes and its comments."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from kplex.errors import InputError
from kplex.formats.building.labels import SPREADSHEET_ERRORS
from kplex.formats.sources.text import is_remark, words

BLANKS = " "  # as a delimiter: any run of spaces and tabs


def commonest(values: Iterable[int]) -> int:
    """The most frequent of `values`, the smallest on a tie, and 0 if there is none."""
    uses = Counter(values)
    return max(sorted(uses), key=uses.__getitem__, default=0)


class Dialect:
    """It is judged on `lines`, the first of a file called `name`."""

    def __init__(self, lines: list[str], name: str, delimiter: str | None) -> None:
        content = [line for line in lines if not is_remark(line) and not line.startswith("```")]
        if any(line.count('"') % 2 for line in content):  # A cell may go on over several lines.
            cell = r'(?<![^,;\t|\n])"(?:[^"]|"")*+"(?![^,;\t|\n])'
            content = re.sub(cell, "x", "\n".join(lines)).split("\n")
            content = [line for line in content if not is_remark(line)]
        self.delimiter = delimiter or _sniff(content or lines, name)
        # A line that starts with #tag is a row if such names stand in the second column too.
        marked = (line for line in lines if "#" in line or "%" in line)
        seconds = [cells[1] for line in marked if len(cells := self.split(line)) > 1]
        self._name_marks = {cell[0] for cell in seconds if re.match(r"[#%]\w+$", cell)}

    def is_comment(self, line: str) -> bool:
        start = line.lstrip()
        if not start.startswith(("#", "%")):
            return start.startswith("```")  # Markdown's fence
        is_name = start[0] in self._name_marks and start[1:2].strip()
        return not is_name and not start.startswith(SPREADSHEET_ERRORS)

    def cells(self, line: str, more: Iterator[str]) -> list[str]:
        """The cells of a row that starts on `line`, and may go on over `more` within quotes."""
        if '"' in line and self.delimiter != BLANKS:
            return self._quoted(line, more)
        return self.split(line)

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
            raise InputError("a quote is never closed: is the file truncated?") from error


def _split_at_blanks(line: str) -> list[str]:
    if "#" in line:
        line = re.sub(r"""^([^"'#]*\S)\s+#(\s.*)?$""", r"\1", line)
    if "{" in line and (parts := re.fullmatch(r"\s*(\S+\s+\S+)\s+(\{.*\})\s*", line)):
        return [*words(parts[1]), parts[2]]  # NetworkX writes an edge's attributes so
    return words(line) if '"' in line or "'" in line else line.split()


def _sniff(lines: list[str], name: str) -> str:
    """The delimiter of the later lines; the first may be titles."""
    bare = [re.sub(r'"[^"]*"|\{.*\}\s*$', "x", line[:4096]) for line in lines[:200]]
    later = bare[min(len(lines) // 2, 12) :][:60]
    if not later:
        return BLANKS
    if all(re.match(r" *-?\d+( +| +\t|\t +)-?\d+(\s|$)", line) for line in later):
        return BLANKS
    # Where two marks split the later lines equally well, the header tells.
    shares = {mark: (*_evenness(later, mark), _evenness(bare, mark)[1]) for mark in "\t;,|"}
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
    if not shares[best][0]:
        return _delimiter_of_lists(bare)
    if best == "," and (mark := _between_inverted_names(later)):
        return mark
    return BLANKS if best != "\t" and _is_within_lists(best, lines, later) else best


def _between_inverted_names(lines: list[str]) -> str | None:
    """The delimiter, if the commas belong to names such as `Lee, Ann`."""
    if any(re.search(r",(?! )", line) for line in lines):
        return None
    marks = (mark for mark in "\t;|" if 2 * sum(mark in line for line in lines) >= len(lines))
    return next((mark for mark in marks if not any(f"{mark} " in x for x in lines)), None)


def _is_within_lists(mark: str, lines: list[str], later: list[str]) -> bool:
    """Whether blanks part the cells, and `mark` only the items of a list, as in `1 2,3,4`."""
    widths = [len(line.split()) for line in later]
    width = commonest(widths)
    if width < 2 or min(widths) < width - 1 or max(widths) > width:
        return False
    has_header = any(mark not in x and len(words(x)) == width for x in lines[:2])
    if len({line.count(mark) for line in later}) == 1:  # The blanks may be those within names.
        spaced = [cell for line in lines for cell in line.split(mark) if " " in cell.strip()]
        alone = {word for line in lines for word in line.split() if mark not in word}
        items = {
            x for line in later for word in line.split() if mark in word for x in word.split(mark)
        }
        return has_header and len(set(spaced)) == len(spaced) and items <= alone
    return has_header or (width == 2 and not any(mark in line.split()[0] for line in later))


def _delimiter_of_lists(lines: list[str]) -> str:
    """Where most lines hold one vertex alone, the others tell."""
    spaced = sum(len(line.split()) > 1 for line in lines)
    marked = {mark: sum(mark in line for line in lines) for mark in "\t;,|"}
    best = max(marked, key=marked.__getitem__)
    rows = [line.split(best) for line in lines]
    full_names = {row[0] for row in rows if " " in row[0].strip()}
    if any(cell in full_names for row in rows for cell in row[1:]):
        return best
    return best if marked[best] and 2 * spaced < len(lines) and best != "\t" else BLANKS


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
