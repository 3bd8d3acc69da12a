"""The totals that a spreadsheet adds below and beside a matrix."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.grids.grid import CORNER, Grid, spelling


def without_totals(grid: Grid) -> Grid:
    """Drop a last row and a last column that add up the others."""
    if len(grid.rows) < 3 or len(grid.columns) < 3:
        return grid
    last = grid.table.row(grid.rows[-1])
    named = grid.names_column is not None and grid.names_column < len(last)
    row_name = last[grid.names_column or 0] if named else ""
    column_name = str(grid.header[grid.columns[-1]]) if grid.header else ""
    are_one = spelling(row_name) == spelling(column_name)
    across = grid.values(slice(min(CORNER, len(grid.rows) - 1)), slice(None)).T
    has_column = _is_total(across, column_name)
    is_short = len(grid.rows) <= 2 * len(grid.columns) or titles.is_total(row_name)
    has_row = is_short and _is_total(
        grid.values(slice(None), slice(min(CORNER, len(grid.columns) - 1))), row_name
    )
    if are_one and row_name and has_row != has_column:
        return grid
    if has_row:
        grid.notices.append(f"left out the totals in {grid.table.place(grid.rows[-1])}")
    return replace(
        grid,
        rows=grid.rows[: len(grid.rows) - has_row],
        columns=grid.columns[: len(grid.columns) - has_column],
    )


def _is_total(lines: NDArray[Any], name: str) -> bool:
    """Whether the last of `lines`, called `name`, holds the totals of the others."""
    others, last = np.nan_to_num(lines[:-1], posinf=0, neginf=0), lines[-1]
    adds_up = np.allclose(others.sum(axis=0), last) or ((others != 0).sum(axis=0) == last).all()
    stands_out = last.max() > max(others.max(), 1)
    if titles.is_total(name):
        return bool(adds_up or stands_out)
    return bool(adds_up and stands_out and len(last) > 3)
