"""Parquet files, which PyArrow parses."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.common.extras import require
from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.sources import limits
from kplex.formats.sources.containers import Stream, blamed_on_file
from kplex.formats.tables.table import Table
from kplex.formats.tables.value_table import ValueTable, objects


def read(stream: Stream, reading: Reading) -> Table:
    parquet = require("pyarrow.parquet", extra="parquet", purpose="Parquet")
    import pyarrow

    document = stream.document().getvalue()
    with blamed_on_file("Parquet"):
        plain = parquet.ParquetFile(pyarrow.BufferReader(document))
        _check_size(plain.metadata, len(document))
        # As a dictionary, a long text that is repeated is held once.
        leaves = [plain.schema.column(i).path for i in range(plain.metadata.num_columns)]
        file = parquet.ParquetFile(pyarrow.BufferReader(document), read_dictionary=leaves)
        content = file.read(use_threads=False)
        index = (content.schema.pandas_metadata or {}).get("index_columns", [])
        index = [name for name in index if isinstance(name, str)]
        order = [*index, *(name for name in content.column_names if name not in index)]
        table = ValueTable([_cells(content[name].combine_chunks()) for name in order], order)
    table.index_width = len(index)
    return table


def _check_size(metadata: Any, packed: int) -> None:
    """A run of equal cells takes a few bytes in the file, however long it is."""
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
    cells = sum(chunk.num_values for chunk in chunks)
    limits.check_expansion(packed, 16 * cells + sum(x.total_uncompressed_size for x in chunks))
    if not cells:
        raise InputError("it holds no graph: there is no row in it")


def _cells(column: Any) -> NDArray[Any]:
    from pyarrow import types

    if types.is_dictionary(column.type):
        words = objects([*column.dictionary.to_pylist(), None])
        places: NDArray[np.int32] = column.indices.cast("int32").fill_null(-1).to_numpy()
        return words[places]
    if types.is_list(column.type) or types.is_large_list(column.type):
        items = _cells(column.values)
        ends = column.offsets.to_pylist()
        return objects([items[start:end] for start, end in pairwise(ends)])
    # With a null among them, large integers would be rounded to floats.
    if types.is_floating(column.type) or (types.is_integer(column.type) and not column.null_count):
        return np.asarray(column.to_numpy(zero_copy_only=False))
    return objects(column.to_pylist())
