"""Two-mode matrices: the rows are one kind of thing, such as people, and the columns another."""

import numpy as np

from kplex.formats.building import labels, two_modes
from kplex.formats.reading import Reading
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.grids.grid import Grid
from kplex.formats.shapes.evidence.grids.margins import find_grid
from kplex.formats.shapes.fit import Choice, Fit, Verdict
from kplex.formats.shapes.square_matrix import looks_square
from kplex.formats.tables.table import Table
from kplex.graph import Graph

FORMAT, NAME = "matrix", "a two-mode matrix"
_CHOICES = (
    Choice("the rows, joined if they share a column", {"two_mode": "rows"}),
    Choice("the columns, joined if they share a row", {"two_mode": "columns"}),
    Choice("both, as a bipartite graph", {"two_mode": "both"}),
)


def fit(table: Table, reading: Reading) -> Fit | None:
    grid = find_grid(table, reading)
    if grid is None or not (reading.format == FORMAT or _is_no_list(grid)):
        return None
    rows, columns = len(grid.rows), len(grid.columns)
    if grid.header and grid.names_column is not None:
        why = "its rows and columns name different vertices"
    else:
        why = f"its shape is {rows:,} by {columns:,}, so it is truncated or not square"
    why += ": it looks like a two-mode matrix, such as people by events"
    return Fit(Verdict.SURE if reading.two_mode else Verdict.DOUBTFUL, why, _CHOICES, True)


def _is_no_list(grid: Grid) -> bool:
    """Whether the block of values is unlike the ends and weights of an edge list."""
    if grid.names_match or (len(grid.rows) == len(grid.columns) and looks_square(grid)):
        return True
    header, corner = list(map(str, grid.header or ())), grid.corner
    if np.isnan(corner).any() and len(grid.columns) < 4:
        return False
    is_binary = bool(np.isin(corner, (0, 1)).all())
    is_sparse = 4 * int(np.count_nonzero(corner == 0)) > corner.size
    if named := titles.named_ends(header):  # as in user1, user2, user3
        are_inside = named.are_twins and set(named.columns) <= set(grid.columns)
        if not (are_inside and (is_binary or is_sparse)):
            return False
    if grid.names_column is None or grid.names_column > grid.columns[0]:
        return _is_unnamed_block(grid, is_binary)
    return _is_named_block(grid, grid.names_column, header, is_binary, is_sparse)


def _is_unnamed_block(grid: Grid, is_binary: bool) -> bool:
    width, corner = len(grid.columns), grid.corner
    if is_binary or (grid.table.is_array and grid.header is None and width > 3):
        return width > 3 or (width == 3 and len(grid.rows) > 2)
    # The second end of an edge is seldom 0, unless vertex 0 is a hub.
    zeros = (corner[:, :2] == 0).sum(axis=0)
    return width > 3 and zeros.min() > 1 and 4 * zeros.min() > len(corner)


def _is_named_block(
    grid: Grid, place: int, header: list[str], is_binary: bool, is_sparse: bool
) -> bool:
    table, width = grid.table, len(grid.columns)
    names = table.texts(table.column(grid.rows[:200], place))
    if 10 * len(set(names)) < 9 * len(names) or len(names) < 2 or width < 2:
        return False
    if grid.columns[0] > place + 1:  # The next column is text: an attribute, or the other end.
        others = set(table.texts(table.column(grid.rows[:200], place + 1)))
        is_attribute = others.isdisjoint(names) and 2 * len(others) <= len(names)
        return is_attribute and is_binary and not (header and titles.is_role(header[place + 1]))
    if header and all(map(titles.is_role, header[place : place + 2])):
        return False
    has_zero = bool((grid.corner[:, 0] == 0).any())
    if not all(map(str.isdecimal, names)):
        return is_binary or is_sparse or has_zero or width > 2 or bool(header)
    if is_binary:
        return len(names) > 3 and (has_zero or bool(header))
    return is_sparse and bool(header) and width > (2 if header[place] else 3)


def read(table: Table, reading: Reading) -> Graph:
    grid = find_grid(table, reading)
    assert grid is not None  # Only `fit` leads here.
    pairs, weights, _ = grid.cells()
    grid.report(reading)
    reading.details["layout"] = "two-mode matrix"
    row_names, column_names = (
        range(count) if names is None else labels.of_cells(names, table.is_text, reading)
        for names, count in (
            (grid.row_names, len(grid.rows)),
            (grid.column_names, len(grid.columns)),
        )
    )
    return two_modes.of_sides(pairs, weights, row_names, column_names, reading)
