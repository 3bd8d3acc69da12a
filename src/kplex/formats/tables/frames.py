"""Data frames: pandas', and through Narwhals those of polars, Arrow and others."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.formats.tables import arrays
from kplex.formats.tables.table import Table
from kplex.formats.tables.value_table import ValueTable, objects


def from_pandas(frame: Any, *, is_two_mode: bool) -> Table:
    """The index becomes the first columns, unless it only numbers the rows."""
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    index, titles = frame.index, frame.columns.tolist()
    is_untitled = titles == list(range(len(titles)))
    is_counted = len(index) == len(titles) and index.tolist() == list(range(len(index)))
    if is_untitled and is_counted and index.name is None:
        return arrays.from_array(frame.to_numpy())
    names_columns = len(index) == len(titles) and set(map(str, index)) == set(map(str, titles))
    is_numbering = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    may_name_rows = is_two_mode and bool(titles) and type(index).__name__ != "RangeIndex"
    names_rows = may_name_rows and not frame.iloc[:, 0].map(str).is_unique
    has_labels = not is_numbering or names_columns or names_rows or len(titles) == 1
    levels = range(index.nlevels if has_labels else 0)
    level_titles: list[Hashable] = [
        name if name is not None else "index" if index.nlevels == 1 else f"level_{level}"
        for level, name in zip(levels, index.names, strict=False)
    ]
    columns = [index.get_level_values(level) for level in levels]
    columns += [column for _, column in frame.items()]
    has_titles = has_labels or not is_untitled
    table = ValueTable(
        list(map(_pandas_cells, columns)), level_titles + titles if has_titles else None, index
    )
    table.index_width = len(levels)
    return table


def _pandas_cells(column: Any) -> NDArray[Any]:
    kind = getattr(column.dtype, "kind", "O")
    is_plain = kind in "biufc" and (isinstance(column.dtype, np.dtype) or not column.hasnans)
    cells: NDArray[Any] = column.to_numpy(None if is_plain else object)
    return cells


def is_frame(source: object) -> bool:
    """Whether Narwhals knows `source` as a data frame, or it offers Arrow's protocol."""
    from narwhals.dependencies import is_into_dataframe, is_into_lazyframe

    if is_into_dataframe(source) or is_into_lazyframe(source):
        return True
    return hasattr(source, "__arrow_c_stream__") and hasattr(source, "schema")


def from_frame(source: Any) -> Table:
    import narwhals

    frame = narwhals.from_native(source, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    elif not isinstance(frame, narwhals.DataFrame):
        frame = narwhals.from_arrow(source, backend="pyarrow")
    columns = [_cells(frame.get_column(title)) for title in frame.columns]
    return ValueTable(columns, frame.columns)


def _cells(column: Any) -> NDArray[Any]:
    # With a null among them, large integers would be rounded to floats.
    if column.dtype.is_float() or (column.dtype.is_integer() and not column.null_count()):
        return np.asarray(column.to_numpy())
    return objects(column.to_list())
