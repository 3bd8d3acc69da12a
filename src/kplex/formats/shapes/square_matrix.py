"""Adjacency matrices: a row and a column for each vertex, with or without their names."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.building import labels
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.reading import Reading, shown
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.grids.grid import Grid, counts_up, spelling
from kplex.formats.shapes.evidence.grids.margins import find_grid
from kplex.formats.shapes.fit import Choice, Fit, Verdict
from kplex.formats.tables.table import Table
from kplex.graph import Graph

FORMAT, NAME = "matrix", "an adjacency matrix"
_OTHERWISE = "--two-mode reads rows and columns as different vertices"
_SURELY_NO_LIST = 6  # columns


def fit(table: Table, reading: Reading) -> Fit | None:
    grid = None if reading.two_mode else find_grid(table, reading)
    if grid is None:
        return None
    if grid.names_match and reading.format != FORMAT and _is_crosstab(_without_attributes(grid)):
        choice = Choice("one vertex for each name of a row or a column", {"format": FORMAT})
        return Fit(Verdict.DOUBTFUL, "its rows and columns name different vertices", [choice], True)
    if grid.names_match:
        return Fit(Verdict.SURE, "its rows and columns name the same vertices")
    if not _is_square(grid) or not (reading.format == FORMAT or looks_square(grid)):
        return None
    if grid.row_names and grid.column_names and not reading.format and not _is_regular(grid.corner):
        return Fit(Verdict.DOUBTFUL, "it is square, but its rows and columns have different names")
    return Fit(Verdict.SURE, "it is a square of values")


def _is_crosstab(grid: Grid) -> bool:
    """Whether the sides share only some names, and not as if the last rows had been cut off."""
    rows, columns = (list(map(spelling, x or ())) for x in (grid.row_names, grid.column_names))
    is_numbered = counts_up(rows) != counts_up(columns) and len(rows) == len(columns)
    return set(rows) != set(columns) and rows != columns[: len(rows)] and not is_numbered


def _is_regular(corner: NDArray[np.float64]) -> bool:
    """Whether it is symmetric or has an empty diagonal, as few two-mode matrices do."""
    square = np.nan_to_num(corner[: corner.shape[1], : len(corner)])
    return not square.diagonal().any() or np.allclose(square, square.T)


def _is_square(grid: Grid) -> bool:
    """Whether it has a row for each column, and no names that tell them apart."""
    places = _row_places(grid)
    if len(places) != len(grid.rows) or places[-1] >= len(grid.columns):
        return False
    row_names, column_names = grid.row_names, grid.column_names
    return not (row_names and column_names) or counts_up(row_names) or counts_up(column_names)


def _row_places(grid: Grid) -> Sequence[int]:
    """The vertex of each row. In a matrix of crosses without row names, a row may be blank."""
    order, table = len(grid.columns), grid.table
    has_names_above_only = grid.names_column is None and grid.header and grid.rows.start
    has_gaps = not table.is_spaced and any("" in row for row in table.head[grid.rows.start :])
    if len(grid.rows) < order and has_names_above_only and has_gaps:
        above = table.line(grid.rows.start - 1)
        places = [table.line(row) - above - 1 for row in grid.rows]
        is_used = grid.values(slice(None), slice(None)).any(axis=0)
        if set(np.flatnonzero(is_used).tolist()) <= set(places):
            return places
    return range(order)


def looks_square(grid: Grid) -> bool:
    """Whether a square of values is a matrix, rather than as many edges as they have columns."""
    order, corner = len(grid.columns), np.nan_to_num(grid.corner)
    if len(grid.rows) != order:
        return bool(np.isin(corner, (0, 1)).all())
    is_binary, is_hollow = np.isin(corner, (0, 1)).all(), not corner.diagonal().any()
    is_symmetric = np.allclose(corner, corner.T)
    is_plain = is_binary or is_hollow or (is_symmetric and len(set(corner.diagonal())) == 1)
    if grid.table.is_array and grid.header is None and grid.names_column is None:
        is_whole = (corner[:, :2] == np.floor(corner[:, :2])).all()
        is_told = (is_symmetric or is_hollow) if order == 3 else (is_symmetric and is_hollow)
        return bool(order > 3 or is_binary or is_told or not is_whole)
    header = list(map(str, grid.header or ()))
    if named := titles.named_ends(header):
        is_evident = order > 3 and is_symmetric and is_hollow
        return bool(is_evident or (named.are_twins and is_plain and (is_binary or is_symmetric)))
    if order < 3 or (grid.names_column is None and any(map(titles.is_usual, header))):
        return bool(order > 2 and is_plain and is_symmetric)
    if (grid.names_column or 0) > grid.columns[0] or grid.columns[-1] - grid.columns[0] >= order:
        return bool(is_binary or (is_plain and is_symmetric))  # Text among them may be a date.
    return bool(is_plain or (order >= _SURELY_NO_LIST and not _lists_neighbors(corner)))


def _lists_neighbors(corner: NDArray[np.float64]) -> bool:
    """Whether the rows could be the adjacency list of a dense graph, in which nothing is twice."""
    rows = [row[row != 0].tolist() for row in corner]
    ids = set(corner[:, 0].tolist())
    return len(ids) == len(rows) and all(len(set(x)) == len(x) and ids >= set(x) for x in rows)


def read(table: Table, reading: Reading) -> Graph:
    grid = find_grid(table, reading)
    if grid is None:
        raise InputError("it holds no matrix: there is no block of numbers, crosses or yes and no")
    grid = _without_attributes(grid) if grid.names_match else grid
    pairs, weights, is_mark = grid.cells()
    names, vertex_of_row, vertex_of_column = _vertices(grid)
    cells = np.column_stack(
        [np.array(vertex_of_row)[pairs[:, 0]], np.array(vertex_of_column)[pairs[:, 1]]]
    )
    # Beside numbers, a cross could as well mean that the value is unknown.
    is_edge = cells[:, 0] != cells[:, 1]
    if (is_edge & is_mark).any() and (is_edge & ~is_mark).any():
        raise grid.bad_cell(*pairs[(is_edge & is_mark).argmax()])
    grid.report(reading)
    order = len(grid.columns)
    if order < (_SURELY_NO_LIST if table.is_text else 4) and not (
        grid.names_match or reading.format
    ):
        reading.note("read the table as an adjacency matrix (--format edgelist reads it as edges)")
    if reading.is_file:
        reading.details["layout"] = "adjacency matrix"
    collector = Collector(reading, Direction.CELLS)
    collector.adopt(cells, [weights])
    if names is None:
        if reading.is_file:
            reading.details["labels"] = "rows, counted from 0"
        return collector.graph_of_range(order, first=0)
    return collector.graph(labels.of_cells(names, table.is_text, reading))


def _without_attributes(grid: Grid) -> Grid:
    """Drop the columns that name no row and whose values are unlike the others, as an age is."""
    rows = set(map(spelling, grid.row_names or ()))
    is_vertex = np.array([spelling(name) in rows for name in grid.column_names or ()])
    if is_vertex.all() or is_vertex.sum() < len(grid.rows):
        return grid
    highest = np.nan_to_num(grid.values(slice(200), slice(None))).max(axis=0)
    is_kept = is_vertex | (highest <= highest[is_vertex].max())
    return replace(grid, columns=np.array(grid.columns)[is_kept].tolist())


def _vertices(grid: Grid) -> tuple[list[Hashable] | None, Sequence[int], Sequence[int]]:
    """The name of each vertex, and the vertex of each row and of each column."""
    row_names, column_names, places = grid.row_names, grid.column_names, _row_places(grid)
    in_place = range(len(grid.columns))
    if grid.names_match and row_names and column_names and _is_crosstab(grid):
        met = labels.Numbering()
        of_rows, of_columns = ([met[name] for name in side] for side in (row_names, column_names))
        return list(met), of_rows, of_columns
    if len(places) != len(grid.rows):
        raise InputError(
            f"the matrix is truncated or not square: {len(grid.columns):,} columns, "
            f"{len(grid.rows):,} rows ({_OTHERWISE})"
        )
    if row_names is None or column_names is None or row_names == column_names:
        return row_names or column_names, places, in_place
    for spell in (str, spelling):
        rows = {spell(name): place for place, name in enumerate(row_names)}
        if sorted(rows) == sorted(map(spell, column_names)):
            return row_names, places, [rows[spell(name)] for name in column_names]
    if counts_up(column_names) or counts_up(row_names):
        return row_names if counts_up(column_names) else column_names, places, in_place
    stray = next((name for name in row_names if name not in column_names), row_names[0])
    raise InputError(
        f"the rows and columns name different vertices, such as {shown(stray)}, so it is no "
        f"adjacency matrix ({_OTHERWISE})"
    )
