"""From an object in memory to its reader. A library is recognized without being imported."""

import sys
from collections.abc import Iterable, Iterator, Mapping, MappingView, Sequence, Set, Sized
from numbers import Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError, UnknownTypeError
from kplex.formats.declared import libraries
from kplex.formats.declared.documents import json_graphs
from kplex.formats.reading import Reading
from kplex.formats.shapes import FORMATS, choice
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.fit import Choice
from kplex.formats.shapes.question import Trial, question
from kplex.formats.tables import arrays, frames
from kplex.formats.tables.table import Table
from kplex.graph import Graph

# Of these libraries, what is not named below is no graph, even if it can be iterated over.
_LIBRARIES = ("networkx", "igraph", "rustworkx", "polars", "pyarrow")
_NETWORKX_EDGES = ("OutEdgeView", "OutEdgeDataView")
_PLAIN = ("builtins", "numpy", "collections")


def _is_a(source: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return any(isinstance(source, getattr(library, name, ())) for name in classes)


def from_object(source: Any, reading: Reading) -> Graph:
    if _is_a(source, "networkx", "Graph"):
        return libraries.from_networkx(source, reading)
    if _is_a(source, "networkx.classes.reportviews", *_NETWORKX_EDGES):
        return libraries.from_networkx_edges(source, reading)
    if _is_a(source, "networkx.classes.coreviews", "AdjacencyView"):
        return libraries.from_mapping(source, reading)
    if _is_a(source, "igraph", "Graph"):
        return libraries.from_igraph(source, reading)
    if _is_a(source, "rustworkx", "PyGraph", "PyDiGraph"):
        return libraries.from_rustworkx(source, reading)
    if _is_a(source, "scipy.sparse", "sparray", "spmatrix"):
        return libraries.from_sparse(source, reading)
    if isinstance(source, Mapping) and _library_of(source) not in _LIBRARIES:
        if json_graphs.is_document(source):
            return json_graphs.from_document(source, reading)
        return _from_mapping(source, reading)
    return choice.read(_table_of(source, reading), reading)[0]


def _library_of(source: object) -> str:
    return type(source).__module__.partition(".")[0]


def _table_of(source: Any, reading: Reading) -> Table:
    if isinstance(source, Table):
        return source
    if _is_a(source, "pandas", "DataFrame") or (
        _is_a(source, "pandas", "Series") and _is_keyed(source)
    ):
        return frames.from_pandas(source, is_two_mode=bool(reading.two_mode))
    if _is_a(source, "igraph", "Matrix"):
        reading.format = reading.format or "matrix"
        return arrays.from_array(np.array(source.data).reshape(source.shape))
    if isinstance(source, np.ndarray):
        return _from_array(source, reading)
    if _library_of(source) not in _PLAIN and frames.is_frame(source):
        return frames.from_frame(source)
    if hasattr(source, "__array__") and getattr(source, "ndim", None) == 2:
        return _from_array(np.asarray(source), reading)
    if not _is_collection(source):
        _refuse(source)
    return _from_rows(list(source), reading)


def _is_keyed(series: Any) -> bool:
    """Whether the index of a pandas series holds vertices, and its values are not the edges."""
    holds_edges = len(series) and isinstance(series.iloc[0], tuple)
    is_numbered = series.index.dtype.kind == "i" and series.index.name is None
    return series.index.nlevels > 1 or not (holds_edges or is_numbered)


def _is_collection(source: object) -> bool:
    """Whether what `source` yields can be taken for rows."""
    if _library_of(source) in _LIBRARIES:
        return _is_a(source, "rustworkx", "EdgeList", "WeightedEdgeList")
    if isinstance(source, bytes | bytearray | memoryview) or not isinstance(source, Iterable):
        return False
    if isinstance(source, Sequence | Set | Iterator | MappingView):
        return True
    if _library_of(source) == "pandas":
        return _is_a(source, "pandas", "Series", "Index")
    # What has keys, and is no mapping, yields its titles or its keys and not its content.
    return not (hasattr(source, "columns") or hasattr(source, "keys"))


def _refuse(source: object) -> NoReturn:
    kind = type(source)
    name = kind.__name__ if kind.__module__ == "builtins" else f"{kind.__module__}.{kind.__name__}"
    raise UnknownTypeError(f"expected a graph, a table, a path or pairs of vertices, not {name}")


def _from_array(array: NDArray[Any], reading: Reading) -> Table:
    """An array of two long rows has a column for each edge."""
    is_said = reading.format in ("edgelist", "matrix") or reading.two_mode
    if array.ndim == 2 and len(array) == 2 and not is_said:
        if array.shape[1] == 3:
            raise InputError(
                "an array of shape (2, 3) is not clearly two edges with weights, or three edges: "
                "give format='edgelist' for the first, or transpose it for the second"
            )
        if array.shape[1] > 3 and not np.isin(array, (0, 1)).all():
            array = array.T
    return arrays.from_array(array)


def _from_rows(rows: list[Any], reading: Reading) -> Table:
    is_square = len(rows) > 2 and all(
        isinstance(row, list | tuple | np.ndarray)
        and len(row) == len(rows)
        and all(isinstance(cell, Real | np.bool_) for cell in row)
        for row in rows
    )
    if is_square and not hasattr(rows[0], "_fields"):
        table = arrays.from_rows(rows)
        table.is_array = True
        return table
    if any(
        isinstance(row, list | tuple) and len(row) > 2 and isinstance(row[-1], Mapping)
        for row in rows[:200]
    ):
        triples = [
            (*row[:2], libraries.weight_of(row[-1] if row[2:] else None, reading)) for row in rows
        ]
        table = arrays.from_rows(triples)
        table.titles = ["source", "target", str(reading.weight or "weight")]
        return table
    return arrays.from_rows(rows)


def _from_mapping(source: Mapping[Any, Any], reading: Reading) -> Graph:
    """A mapping holds the neighbors of each vertex, or the cells of each column."""
    columns = None if reading.format == "adjlist" else _as_columns(source)
    is_said = reading.format in FORMATS or reading.columns
    if columns is None:
        return libraries.from_mapping(source, reading)
    table, keys = arrays.from_columns(columns), list(columns)
    is_titled = titles.named_ends(keys) or all(map(titles.is_usual, keys[:2]))
    cells = table.codes(range(table.height), range(len(keys)))
    has_repeats = any(len(np.unique(column)) < len(column) for column in cells.T)
    are_vertices = any(
        table.code_of(key) in cells for key in keys if table.code_of(key) is not None
    )
    are_lists = not (is_titled and has_repeats) and are_vertices  # No neighbor is listed twice.
    if not is_said and (are_lists or not (is_titled or has_repeats or len(cells) > len(keys))):
        return libraries.from_mapping(source, reading)
    graph = choice.read(table, reading)[0]
    if is_said or is_titled or has_repeats:
        return graph
    lists = libraries.from_mapping(source, reading.changed({}))
    trials = [
        Trial(Choice("the columns of an edge list", {"format": "edgelist"}), graph, ""),
        Trial(Choice("the neighbors of each key", {"format": "adjlist"}), lists, ""),
    ]
    raise question(table, "the keys may be titles of columns, or vertices", trials, reading)


def _as_columns(source: Mapping[Any, Any]) -> Mapping[str, Any] | None:
    """`source`, if it has the form of a table: titles, and equally many cells under each."""
    if len(source) < 2 or not all(isinstance(key, str) for key in source):
        return None
    values = list(source.values())
    if all(isinstance(cells, Mapping) for cells in values):  # as pandas' to_dict() gives
        rows = list(values[0])
        is_indexed = bool(rows) and all(type(row) is int for row in rows)
        has_cells = not any(isinstance(cell, Mapping) for cell in values[0].values())
        is_table = titles.named_ends(list(source)) or (is_indexed and has_cells)
        is_table = is_table and all(list(x) == rows for x in values)
        return {key: list(cells.values()) for key, cells in source.items()} if is_table else None
    if any(isinstance(x, str | bytes | Set | Mapping) or not isinstance(x, Sized) for x in values):
        return None
    named = titles.named_ends(list(source))
    is_even = len(set(map(len, values))) == 1
    is_damaged = not is_even and named and not named.are_twins and len(source) < 5
    if is_damaged and not any(key in cells for key in source for cells in map(list, values)):
        raise InputError("the columns differ in length")
    return source if is_even else None
