"""Adjacency matrices as tables, with or without names for the rows and columns."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kplex.errors import InputError
from kplex.formats import columns
from kplex.formats.building import labels
from kplex.formats.building.ties import Direction, Ties
from kplex.formats.reading import Reading, shown
from kplex.formats.sources.text import number
from kplex.formats.table import Row, Table, commonest, filled
from kplex.graph import Graph

_WORDS = {"": 0, "-": 0, ".": 0, "na": 0, "nan": 0, "n/a": 0, "false": 0, "true": 1}
_OTHERWISE = "--format edgelist reads it as an edge list"


class Shape(NamedTuple):
    start: int  # lines before the first row of cells
    margin: int  # empty columns on the left
    order: int
    column_names: list[str] | None
    has_row_names: bool


def _value(cell: str) -> float | None:
    return _WORDS.get(cell.lower(), number(cell))


def _are_values(cells: Sequence[str]) -> bool:
    """Whether most cells are values. One bad cell should be reported, not change the format."""
    uses = Counter(cells)
    return 4 * sum(count for cell, count in uses.items() if _value(cell) is None) < len(cells) + 1


def _spelling(name: str) -> str:
    """R respells column names: `Jean Valjean` as `Jean.Valjean`, and `7` as `X7`."""
    plain = re.sub(r"\W", ".", unicodedata.normalize("NFC", name))
    return re.sub(r"^X(?=[\d.])", "", plain).casefold()


def _counts_up(names: Sequence[str]) -> bool:
    digits = [name.lstrip("VX") for name in names]
    return any(digits == [str(i + base) for i in range(len(names))] for base in (0, 1))


def find(table: Table, reading: Reading) -> Shape | None:
    """The shape of the matrix, if the table is one or the user says so."""
    if not table.sample:
        return None
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in table.sample)
    rows = _past_titles([Row(row.position, row.cells[margin:]) for row in table.sample])
    width = max(filled(row.cells) for row in rows)
    first, *rest = (row.cells[:width] for row in rows)
    is_forced = reading.format == "matrix"
    if not is_forced and (reading.columns or not _could_be_one(rest, width)):
        return None
    names = first[1:] if len(first) == width else first
    is_sure = _names_match(first, names, [cells[0] for cells in rest], width)
    has_header, has_row_names = (True, True) if is_sure else _margins(first, rest, width, table)
    if reading.header is not None:
        has_header = reading.header
    body, order = rows[has_header:], width - has_row_names
    if not is_forced and not (is_sure and has_header):
        if has_header and columns.named_ends(first):
            return None
        grid = [row.cells[has_row_names:] for row in body]
        if not _looks_square(grid, order, has_header, table.text.is_short):
            return None
        if order < 6:
            reading.note(f"read the table as an adjacency matrix ({_OTHERWISE})")
    if rows[0].position != table.sample[0].position:
        reading.note(f"skipped the title above line {rows[0].position + 1}")
    column_names = (names if has_row_names else first) if has_header else None
    start = body[0].position if body else rows[0].position + 1
    return Shape(start, margin, order, column_names, has_row_names)


def _could_be_one(rest: list[list[str]], width: int) -> bool:
    """Whether the rows below the first are equally long and, past their first cell, values."""
    if width < 3 or not rest or len({len(cells) for cells in rest[:-1]}) > 1:
        return False
    return _are_values([cell for cells in rest for cell in cells[1:30]])


def _names_match(first: list[str], names: list[str], row_names: list[str], width: int) -> bool:
    """Whether the first row and the first column name the same vertices, or nearly."""
    if len(names) != width - 1:
        return False
    shared = set(map(_spelling, row_names)) & set(map(_spelling, names))
    if first[0] and _are_values(names):
        # The first row and column of a symmetric matrix match too, but meet in a number.
        if len(first) == width and _value(first[0]) is not None:
            return False
        return len(row_names) > 2 and row_names == names[: len(row_names)] and _differ(names)
    if _are_values(names):
        return len(shared) == len(row_names) and _differ(names)
    return row_names == names or 2 * len(shared) > len(row_names)


def _differ(names: list[str]) -> bool:
    return len(set(names)) == len(names)


def _margins(
    first: list[str], rest: list[list[str]], width: int, table: Table
) -> tuple[bool, bool]:
    """Whether there is a header, and whether the rows have names."""
    row_names = [cells[0] for cells in rest]
    lacks_corner = len(first) < width and not _are_values(first)
    if lacks_corner or (not first[0] and all(first[1:]) and _differ(first)):
        return True, True
    is_numbered = _counts_up(first) and (len(rest) == width or not table.text.is_short)
    return is_numbered or not _are_values(first[1:]), not _are_values(row_names)


def _past_titles(rows: list[Row]) -> list[Row]:
    width = commonest(len(row.cells) for row in rows[len(rows) // 2 :])
    for position, (row, following) in enumerate(pairwise(rows[:30])):
        texts = list(filter(None, row.cells))
        is_prose = not _are_values(texts) and (len(texts) == 1 or abs(len(row.cells) - width) > 1)
        is_count = len(row.cells) == 1 < width
        # Of two rows of words, only the second can name the columns.
        is_above_names = position < 3 and not _are_values(following.cells[1:])
        if not (is_prose or is_count or (is_above_names and not _are_values(texts))):
            return rows[position:]
    return rows


def _looks_square(grid: list[list[str]], order: int, has_header: bool, is_short: bool) -> bool:
    """Whether the cells are, or are part of, an adjacency matrix rather than a list of edges."""
    if order < 3 or len(grid) < 2:
        return False
    for column in range(min(order, 30)):
        words = sum(_value(row[column]) is None for row in grid if len(row) > column)
        if words > (len(grid) > 2) + len(grid) // 20:
            return False
    size = min(order, len(grid), 20)
    corner = [[_value(cell) for cell in (row + [""] * size)[:size]] for row in grid[:size]]
    diagonal = {corner[i][i] for i in range(size)}
    is_symmetric = all(corner[i][j] == corner[j][i] for i in range(size) for j in range(i))
    is_plain = diagonal == {0} or (is_symmetric and len(diagonal) == 1)
    is_binary = len(grid) > 2 and all(_value(cell) in (0, 1) for row in grid for cell in row[:3])
    if len(grid) == order and is_short:
        return is_plain or is_binary or order >= 6
    is_wide = order >= 8 and (not has_header or (not is_short and order >= len(grid)))
    return is_binary or is_wide or (is_plain and size > 2 and order > 3)


def read(table: Table, shape: Shape, reading: Reading) -> Graph:
    text, order = table.text, shape.order
    text.skip(shape.start)
    tails, heads, weights, row_names = [], [], [], []
    for position, row in enumerate(table):
        cells = row[shape.margin + shape.has_row_names :]
        if position == order:
            raise text.error(
                f"an adjacency matrix is square, and this one has {order:,} columns but more rows "
                f"({_OTHERWISE})"
            )
        if len(cells) < order or filled(cells) > order:
            raise text.error(
                f"expected {order:,} cells, found {len(cells):,}: is the file truncated? "
                f"({_OTHERWISE})"
            )
        row_names.append(row[shape.margin])
        for column in [column for column, cell in enumerate(cells) if cell != "0"]:
            value = _value(cells[column])
            if value is None:
                raise text.error(f"the cell {shown(cells[column])} is not a number")
            if value:
                tails.append(position)
                heads.append(column)
                weights.append(value)
    if len(row_names) < order:
        raise InputError(
            f"the matrix is truncated or not square: {order:,} columns, {len(row_names):,} rows "
            f"({_OTHERWISE})"
        )
    names, vertex_of_column = _names(shape, row_names)
    ties = Ties(reading, Direction.CELLS)
    pairs = np.column_stack([np.array(tails, int), np.array(vertex_of_column, int)[heads]])
    ties.extend(pairs, np.array(weights))
    if names is None:
        reading.details["labels"] = "rows, counted from 0"
        return ties.graph_of_range(order, first=0)
    return ties.graph(labels.typed(labels.distinct(names, range(1, order + 1), reading)))


def _names(shape: Shape, row_names: list[str]) -> tuple[list[str] | None, Sequence[int]]:
    """The name of each vertex, and the vertex of each column."""
    in_place, column_names = range(shape.order), shape.column_names
    if not shape.has_row_names:
        return column_names and (column_names + [""] * shape.order)[: shape.order], in_place
    if column_names is None or column_names == row_names:
        return row_names, in_place
    for spell in (str, _spelling):
        rows = {spell(name): position for position, name in enumerate(row_names)}
        if sorted(rows) == sorted(map(spell, column_names)):
            return row_names, [rows[spell(name)] for name in column_names]
    if _counts_up(column_names):
        return row_names, in_place
    if _counts_up(row_names) and len(column_names) == shape.order:
        return column_names, in_place
    stray = next((name for name in row_names if name not in column_names), row_names[0])
    raise InputError(
        f"the rows and columns name different vertices, such as {shown(stray)}, so it is no "
        f"adjacency matrix ({_OTHERWISE})"
    )
