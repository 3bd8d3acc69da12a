"""NumPy arrays, and rows and columns in plain Python."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.reading import shown
from kplex.formats.tables.table import Table
from kplex.formats.tables.value_table import ValueTable, objects


def from_array(array: NDArray[Any]) -> Table:
    if array.ndim == 1 and array.dtype.names:
        return ValueTable([_unmasked(array[name]) for name in array.dtype.names], array.dtype.names)
    if array.ndim == 1 and (array.dtype == object or not array.size):
        return from_rows(array.tolist())
    if array.ndim != 2:
        raise InputError(f"expected a matrix or an array of edges, found shape {array.shape}")
    table = ValueTable(_unmasked(array).T)
    table.is_array = True
    return table


def _unmasked(array: NDArray[Any]) -> NDArray[Any]:
    """A plain array, in which a masked cell is empty."""
    if not hasattr(array, "mask") or not np.any(array.mask):
        return np.asarray(array)
    is_exact = array.dtype.kind in "bf" or (array.dtype.kind in "iu" and abs(array).max() < 2**53)
    cells = np.asarray(array).astype(float if is_exact else object)
    cells[array.mask] = np.nan
    return cells


def from_columns(columns: Mapping[Any, Any]) -> Table:
    if len({len(cells) for cells in columns.values()}) > 1:
        raise InputError("the columns differ in length")
    return ValueTable([_column(cells) for cells in columns.values()], list(columns))


def _column(cells: Any) -> NDArray[Any]:
    if hasattr(cells, "__array__") and np.ndim(cells) == 1:
        return _unmasked(np.asanyarray(cells))
    return objects(list(cells))


def from_rows(rows: Sequence[Any]) -> Table:
    """Each row is a sequence of cells, or each is a record with titles."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        titles = dict.fromkeys(title for row in rows for title in row)
        return from_columns({title: [row.get(title) for row in rows] for title in titles})
    for row in rows:
        if isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable):
            raise InputError(f"expected a pair of vertices, found {shown(row)}")
    columns = [objects(cells) for cells in zip_longest(*rows)] or [objects([])] * 2
    return ValueTable(columns, getattr(rows[0], "_fields", None) if rows else None)
