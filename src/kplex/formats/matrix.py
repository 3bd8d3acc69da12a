"""Adjacency matrices as tables, with or without names for the rows and columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kplex.errors import InputError
from kplex.formats import columns, labels
from kplex.formats.reading import Reading, shown
from kplex.formats.table import Row, Table, commonest, filled
from kplex.formats.text import number
from kplex.formats.ties import Direction, Ties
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
    return all(_value(cell) is not None for cell in set(cells))


def _spelling(name: str) -> str:
    """R respells column names: `Jean Valjean` as `Jean.Valjean`, and `7` as `X7`."""
    return re.sub(r"^X(?=[\d.])", "", re.sub(r"\W", ".", name))


def _counts_up(names: Sequence[str]) -> bool:
    digits = [name.lstrip("VX") for name in names]
    return any(digits == [str(i + base) for i in range(len(names))] for base in (0, 1))


def find(table: Table, reading: Reading) -> Shape | None:
    """The shape of the matrix, if the table is one or the user says so."""
    is_forced = reading.format == "matrix"
    rows = _past_titles(table.sample)
    if not rows:
        return None
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    first, *rest = (row.cells[margin:] for row in rows)
    width = max(map(filled, [first, *rest]))
    if not is_forced:
        if width < 3 or reading.columns or not rest:
            return None
        if not _are_values([cell for cells in rest for cell in cells[1:]]):
            return None
        if len({len(cells) for cells in rest[:-1]}) > 1:
            return None
    first = first[:width] if first[0] == "" or len(first) >= width else first[: filled(first)]
    row_names = [cells[0] for cells in rest]
    has_corner = len(first) == width
    names = first[1:] if has_corner else first
    is_labelled = not has_corner or not _are_values(first) or not first[0]
    rows_match = set(map(_spelling, row_names)) <= set(map(_spelling, names))
    are_distinct = len(set(row_names)) == len(row_names)
    if (
        is_labelled
        and rows_match
        and (are_distinct or row_names == names)
        and len(names) == width - 1
    ):
        has_header = has_row_names = True
        is_sure = len(rest) > 2 or not first[0] or not _are_values(names)
    else:
        is_sure = False
        has_header = not _are_values(names) or not has_corner or (not first[0] and all(names))
        has_row_names = not _are_values(row_names) or (has_header and not (has_corner and first[0]))
        if not has_header and width > 2 and _counts_up(first):
            has_header = len(rest) == width or not table.text.is_short
        if not has_header and not has_row_names and len(rest) == width - 1 > 2:
            has_header = has_row_names = row_names == names and _counts_up(names)
    if reading.header is not None:
        has_header = reading.header
    body = rows[has_header:]
    grid = [row.cells[margin + has_row_names :] for row in body]
    order = width - has_row_names
    if not is_forced and not (is_sure and has_header):
        if has_header and columns.named_ends(first):
            return None
        if not _looks_square(grid, order, has_header, table.text.is_short):
            return None
        if order < 6:
            reading.note(f"read the table as an adjacency matrix ({_OTHERWISE})")
    if rows[0] is not table.sample[0]:
        reading.note(f"skipped the title above line {rows[0].position + 1}")
    column_names = (names if has_row_names else first) if has_header else None
    start = body[0].position if body else rows[0].position + 1
    return Shape(start, margin, order, column_names, has_row_names)


def _past_titles(rows: list[Row]) -> list[Row]:
    width = commonest(len(row.cells) for row in rows[len(rows) // 2 :])
    for position, row in enumerate(rows[:30]):
        texts = list(filter(None, row.cells))
        is_lone = len(texts) == 1 and (len(row.cells) == 1 or not _are_values(texts))
        if width < 2 or not (
            is_lone or (abs(len(row.cells) - width) > 1 and not _are_values(texts))
        ):
            following = rows[position + 1 : position + 2]
            # Of two rows of words, only the second can name the columns.
            if not (following and not _are_values(following[0].cells[1:]) and position < 3):
                return rows[position:]
    return rows


def _looks_square(grid: list[list[str]], order: int, has_header: bool, is_short: bool) -> bool:
    """Whether the cells are, or are part of, an adjacency matrix rather than a list of edges."""
    if order < 3 or len(grid) < 2 or not _are_values([cell for row in grid for cell in row]):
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
