"""From lines of text to a table. Compiled code splits the plain lines, and Python the others."""

import re

from kplex.common.text import counted
from kplex.errors import InputError
from kplex.formats.reading import Reading, at_line
from kplex.formats.sources.text import Text, is_remark, words
from kplex.formats.tables import markdown
from kplex.formats.tables.dialect import BLANKS, Dialect
from kplex.formats.tables.table import Table
from kplex.formats.tables.text_table import TextTable
from kplex_fast.ingest.cells import Cells

_NAMES = {BLANKS: "blanks", "\t": "tab", ",": "comma", ";": "semicolon"}
_SUFFIXES = ("adjlist", "sif")


def read(text: Text, reading: Reading) -> Table:
    if reading.delimiter in (None, "|") and markdown.fits(text.sample):
        return markdown.read(text, reading)
    content = [line for line in text.sample if not is_remark(line)]
    if reading.format in (None, "adjlist") and not reading.columns and _has_colons(content):
        return _colon_lists(text, content, reading)
    suffix = reading.name.rpartition(".")[2]
    format = suffix if suffix in _SUFFIXES and "." in reading.name else None
    lines, delimiter = list(text.sample), reading.delimiter
    if lines and (declared := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', lines[0])):
        delimiter, lines[0] = delimiter or declared[1], ""
        text.skip(1)
    if (reading.format or format) == "sif":  # With a tab anywhere, names may hold spaces.
        delimiter = delimiter or ("\t" if any("\t" in x.strip() for x in content) else BLANKS)
    table = _split(text, Dialect(lines, reading.name, delimiter), reading)
    table.format = format
    return table


def _split(text: Text, dialect: Dialect, reading: Reading) -> Table:
    reading.details["delimiter"] = _NAMES.get(dialect.delimiter, dialect.delimiter)
    cells = Cells(None if dialect.delimiter == BLANKS else dialect.delimiter)
    comments: list[str] = []
    divider = hidden = 0  # The latter counts comments that could be rows
    while block := text.rest_of_block():
        if text.advance(*cells.scan(*block, text.line + 1)):
            continue
        line, number = text.next_line() or "", text.line
        if not dialect.is_comment(line):
            try:
                cells.add(dialect.cells(line, iter(text.next_line, None)), number)
            except InputError as error:
                raise at_line(number, str(error)) from error
        elif cells.height:
            divider = divider or cells.height * (line.strip() == "#")
            hidden += line.lstrip()[1:2].isalpha() and len(dialect.split(line)) > 1
        elif number <= len(text.sample):
            comments.append(line.strip())
    if hidden:
        reading.note(f"skipped {counted(hidden, 'line')} starting with # or %, as comments")
    table = TextTable(cells)
    table.comments, table.divider, table.is_cut = comments, divider, text.is_cut
    table.commented_titles = dialect.split(comments[-1].lstrip("#% ")) if comments else ()
    table.is_quoted = any('"' in line for line in text.sample[1:3] if not is_remark(line))
    table.is_spaced = dialect.delimiter == BLANKS
    return table


def _has_colons(lines: list[str]) -> bool:
    """Whether each line is a vertex, a colon and its neighbors."""
    return bool(lines) and all(re.match(r"\s*\w[\w .'-]*:(\s|$)", line) for line in lines[:20])


def _colon_lists(text: Text, content: list[str], reading: Reading) -> Table:
    lists = [line.partition(":")[2].strip() for line in content]
    marks = [mark for mark in ";,\t" if any(mark in listed for listed in lists)]
    has_spaces = any(" " in line.partition(":")[0].strip() for line in content)
    separators = reading.delimiter or (marks[0] if marks else "\t" if has_spaces else r"\s")
    separators = separators if separators == r"\s" else re.escape(separators)
    cells = Cells()
    for line in text:
        if not is_remark(line):
            vertex, colon, listed = line.partition(": " if ": " in line else ":")
            row = [vertex, *words(listed.strip().strip("[]"), separators)] if colon else words(line)
            cells.add([cell.strip() for cell in row], text.line)
    table = TextTable(cells)
    table.format = "adjlist"
    return table
