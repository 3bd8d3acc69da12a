"""Markdown tables, with any prose around them."""

import re
from itertools import pairwise

from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.sources.text import Text
from kplex.formats.tables.table import Table
from kplex.formats.tables.text_table import TextTable
from kplex_fast.ingest.cells import Cells

_MOST_TABLES = 1000


def _is_rule(line: str) -> bool:
    """Whether `line` is the one below the titles, such as `|---|:-:|`."""
    if "|" not in line or "-" not in line or line.strip("|-: \t"):
        return False
    return all(re.fullmatch(r":?-+:?", cell) for cell in _cells(line))


def fits(lines: list[str]) -> bool:
    # Above a row of single dashes, a row of data would lack the border.
    return any(
        "|" in above and _is_rule(line) and ("--" in line or line.lstrip().startswith("|"))
        for above, line in pairwise(lines)
    )


def _cells(line: str) -> list[str]:
    inner = re.sub(r"(?<!\\)\|$", "", line.strip().removeprefix("|"))
    return [_plain(cell.strip()) for cell in re.split(r"(?<!\\)\|", inner)]


def _plain(cell: str) -> str:
    if marked := re.fullmatch(r"(\*\*|__|\*|`)(.+)\1", cell):
        cell = marked[2]
    return re.sub(r"\\([|*_#`\[\]\\])", r"\1", cell)


def read(text: Text, reading: Reading) -> Table:
    tables: list[tuple[str, list[str], Cells]] = []
    heading, is_inside = "", False
    while (line := text.next_line()) is not None:
        if "|" in line and _is_rule(text.peek_line() or "") and not is_inside:
            if len(tables) == _MOST_TABLES:
                raise InputError(f"the limit for Markdown is {_MOST_TABLES:,} tables")
            tables.append((heading, _cells(line), Cells()))
            if reading.header is False:
                tables[-1][2].add(_cells(line), text.line)
            text.skip(1)
            is_inside = True
        elif "|" in line and tables and (is_inside or line.lstrip().startswith("|")):
            tables[-1][2].add(_cells(line), text.line)  # also after a stray blank line
        else:
            is_inside = False
            heading = line.strip("# ") if line.startswith("#") else heading
    _, titles, cells = tables[
        reading.choose([name for name, _, _ in tables], "table", default=None)
    ]
    reading.details["delimiter"] = "Markdown"
    table = TextTable(cells)
    table.titles = list(titles) if any(titles) and reading.header is not False else None
    return table
