"""Graphs that are already in memory. A library is recognized without being imported."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats import columns
from kplex.formats.building.labels import Numbering
from kplex.formats.building.ties import NO_WEIGHT, Direction, Ties
from kplex.formats.reading import Reading, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import number
from kplex.graph import Graph

_ROWS_AT_ONCE = 1 << 18


def _is_a(source: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return any(isinstance(source, getattr(library, name, ())) for name in classes)


def from_object(source: Any, reading: Reading) -> Graph:
    if _is_a(source, "networkx", "Graph"):
        return from_networkx(source, reading)
    if _is_a(source, "igraph", "Graph"):
        return _from_igraph(source, reading)
    if _is_a(source, "scipy.sparse", "sparray", "spmatrix"):
        return from_sparse(source, reading)
    if _is_a(source, "pandas", "DataFrame"):
        return _from_frame(source, reading)
    if isinstance(source, np.ndarray):
        return from_array(np.asarray(source), reading)
    if isinstance(source, Mapping):
        return _from_mapping(source, reading)
    if hasattr(source, "__array__") and getattr(source, "ndim", None) == 2:
        return from_array(np.asarray(source), reading)
    if isinstance(source, Iterable) and not isinstance(source, bytes | bytearray):
        if reading.format == "matrix" or (reading.format is None and _is_nested_matrix(source)):
            return from_array(_nested_array(source), reading)
        return _from_edges(source, reading)
    raise InputError(f"expected a graph, a path or pairs of vertices, not {type(source).__name__}")


def _weight(value: object) -> float:
    if isinstance(value, str):
        value = number(value)
    return float(value) if isinstance(value, Real) else NO_WEIGHT


def _weight_in(attributes: Mapping[str, object], reading: Reading, prefix: str = "") -> float:
    for key in [reading.weight] if reading.weight else ["weight", "Weight", "value"]:
        if (value := attributes.get(f"{prefix}{key}")) is not None:
            return _weight(value)
    return NO_WEIGHT


def add_networkx_edges(source: Any, reading: Reading, prefix: str = "") -> Ties:
    """The edges, between positions in the order of the nodes. Attribute names have a `prefix`."""
    positions = {node: position for position, node in enumerate(source)}
    ties = Ties(reading, Direction.ARCS if source.is_directed() else Direction.NONE)
    for tail, head, attributes in source.edges(data=True):
        weight = _weight_in(attributes, reading, prefix) if attributes else NO_WEIGHT
        ties.add(positions[tail], positions[head], weight)
    return ties


def from_networkx(source: Any, reading: Reading) -> Graph:
    return add_networkx_edges(source, reading).graph(tuple(source))


def _from_igraph(source: Any, reading: Reading) -> Graph:
    ties = Ties(reading, Direction.ARCS if source.is_directed() else Direction.NONE)
    key, weights = reading.weight or "weight", None
    if key in source.es.attributes():
        weights = np.array(list(map(_weight, source.es[key])))
    ties.extend(np.array(source.get_edgelist(), np.int64).reshape(-1, 2), weights)
    if "name" in source.vs.attributes():
        names = tuple(source.vs["name"])
        if all(isinstance(name, Hashable) for name in names) and len(set(names)) == len(names):
            return ties.graph(names)
        reading.note("the names of the vertices are not distinct: used their indices")
    return ties.graph_of_range(source.vcount(), first=0)


def _check_square(shape: Sequence[int]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix is square, and this one has shape {tuple(shape)}")
    limits.check_vertex_count(shape[0])


def _real(values: NDArray[Any]) -> NDArray[np.float64]:
    try:
        return (np.abs(values) if values.dtype.kind == "c" else values).astype(np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"expected numbers, found values of type {values.dtype}") from error


def _from_cells(
    tails: NDArray[Any], heads: NDArray[Any], values: NDArray[Any], reading: Reading
) -> Ties:
    ties = Ties(reading, Direction.CELLS, zero_is_absent=True)
    for start in range(0, len(values), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        weights = _real(values[part])
        if (missing := np.isnan(weights)).any():
            reading.note("read NaN as no edge")
        ties.extend(np.column_stack([tails[part], heads[part]])[~missing], weights[~missing])
    return ties


def from_sparse(source: Any, reading: Reading) -> Graph:
    _check_square(source.shape)
    cells = source.tocoo()
    if not cells.has_canonical_format and source.format == "coo":
        cells = cells.copy()
        cells.sum_duplicates()  # a cell is the sum of its entries
    ties = _from_cells(cells.row, cells.col, cells.data, reading)
    return ties.graph_of_range(source.shape[0], first=0)


def _matrix_ties(matrix: NDArray[Any], reading: Reading) -> Ties:
    _check_square(matrix.shape)
    if matrix.dtype.kind not in "biufc":
        matrix = _real(matrix)
    tails, heads = np.nonzero(matrix)
    return _from_cells(tails, heads, matrix[tails, heads], reading)


def _has_matrix_values(square: NDArray[Any]) -> bool:
    """Of a 2 by 2 or 3 by 3 array: whether it is a matrix rather than two or three edges."""
    if square.dtype.kind not in "iuf":
        return square.dtype.kind in "bc"
    if np.isin(square, (0, 1)).all() or not _are_ids(square[:, :2]):
        return True
    is_symmetric, is_hollow = bool((square == square.T).all()), not square.diagonal().any()
    return (is_symmetric or is_hollow) if len(square) == 3 else (is_symmetric and is_hollow)


def from_array(array: NDArray[Any], reading: Reading) -> Graph:
    """A square array is a matrix. Any other has a row, or else a column, for each edge."""
    if array.ndim == 1 and (array.dtype.names or array.dtype == object or not array.size):
        return _from_edges(array.tolist(), reading)
    if array.ndim != 2:
        raise InputError(f"expected a matrix or an array of edges, found shape {array.shape}")
    rows, width = array.shape
    is_matrix = reading.format == "matrix"
    if rows == width and reading.format not in ("matrix", "edgelist"):
        is_matrix = rows not in (2, 3) or _has_matrix_values(array)
        if rows in (2, 3):
            kind, other = ("a matrix", "edgelist") if is_matrix else ("edges", "matrix")
            reading.note(f"read the {rows} by {rows} array as {kind} (or give format={other!r})")
    if is_matrix:
        return _matrix_ties(array, reading).graph_of_range(rows, first=0)
    if reading.format != "edgelist":
        if rows == 2 and width > 3:
            array = array.T
        elif width not in (2, 3) or (rows, width) == (2, 3):
            raise InputError(
                f"an array of shape {array.shape} is not clearly a matrix or a list of edges: "
                "give a square matrix, or two columns, or format='edgelist'"
            )
    if array.shape[1] < 2:
        raise InputError("an edge needs two columns")
    has_weights = array.shape[1] > 2 and array.dtype.kind in "iuf"
    return _from_ends(array[:, 0], array[:, 1], array[:, 2] if has_weights else None, reading)


def _are_ids(ends: NDArray[Any]) -> bool:
    if ends.dtype.kind == "f":
        return bool(((np.abs(ends) < 2**53) & (ends == np.floor(ends))).all())
    return ends.dtype.kind in "iu" and int(ends.max(initial=0)) < 2**63


def _from_ends(
    tails: NDArray[Any], heads: NDArray[Any], weights: NDArray[Any] | None, reading: Reading
) -> Graph:
    if not (_are_ids(tails) and _are_ids(heads)):
        extra = [] if weights is None else [weights.tolist()]
        return _from_edges(zip(tails.tolist(), heads.tolist(), *extra, strict=True), reading)
    ties = Ties(reading, Direction.UNKNOWN)
    for start in range(0, len(tails), _ROWS_AT_ONCE):
        part = slice(start, start + _ROWS_AT_ONCE)
        pairs = np.column_stack([tails[part].astype(np.int64), heads[part].astype(np.int64)])
        ties.extend(pairs, None if weights is None else _real(weights[part]))
    return ties.graph_of_ids()


def _from_frame(frame: Any, reading: Reading) -> Graph:
    """An edge table, or a matrix whose index and columns name the same vertices."""
    names = frame.index.tolist()
    titles = list(map(str, frame.columns))
    if reading.format != "edgelist" and reading.columns is None and len(names) == len(titles):
        if names == frame.columns.tolist() == list(range(len(names))):
            return from_array(frame.to_numpy(), reading)
        if set(map(str, names)) == set(titles) and len(set(titles)) == len(titles):
            positions = {title: position for position, title in enumerate(titles)}
            cells = frame.iloc[:, [positions[str(name)] for name in names]]
            return _matrix_ties(cells.fillna(0).to_numpy(), reading).graph(tuple(names))
    if reading.format == "matrix":
        return _matrix_ties(frame.fillna(0).to_numpy(), reading).graph(tuple(frame.columns))
    if len(titles) < 2:
        raise InputError("an edge table needs two columns")
    ends = columns.chosen_ends(titles, reading)
    if ends is None:
        ends = (0, 1)
        if len(titles) > 2:
            if len(frame) > 2 and frame.iloc[:, 1:3].isin([0, 1]).all(axis=None):
                raise InputError(
                    "the table looks like a matrix, but its index and columns differ: "
                    "set the index, or give format='matrix' or columns="
                )
            reading.note(f"took the ends from {shown(titles[0])} and {shown(titles[1])}")
    if (missing := frame.iloc[:, list(ends)].isna().any(axis=1)).any():
        raise InputError(f"row {shown(missing.idxmax())} of the table lacks an end")
    kinds = [getattr(dtype, "kind", "O") for dtype in frame.dtypes]
    numeric = [i for i, kind in enumerate(kinds) if kind in "iuf" and i not in ends]
    weight = columns.weight_column(titles, numeric, reading)
    weights = None if weight is None else _weights(frame.iloc[:, weight])
    tails, heads = (frame.iloc[:, end] for end in ends)
    as_type = None if all(kinds[end] in "iuf" for end in ends) else object
    return _from_ends(tails.to_numpy(as_type), heads.to_numpy(as_type), weights, reading)


def _weights(column: Any) -> NDArray[np.float64]:
    is_numeric = getattr(column.dtype, "kind", "O") in "iuf"
    values = (
        column.to_numpy(float, na_value=NO_WEIGHT) if is_numeric else list(map(_weight, column))
    )
    return np.asarray(values, np.float64)


def _from_mapping(source: Mapping[Any, Any], reading: Reading) -> Graph:
    """Each vertex with its neighbors, or with a mapping from them to weights or attributes."""
    positions = Numbering((vertex, position) for position, vertex in enumerate(source))
    ties = Ties(reading, Direction.UNKNOWN)
    for tail, heads in source.items():
        if isinstance(heads, str | bytes) or not isinstance(heads, Iterable):
            raise InputError(f"expected the neighbors of {shown(tail)}, found {shown(heads)}")
        for head in heads:
            extra = (heads[head],) if isinstance(heads, Mapping) else ()
            _add_edge((tail, head, *extra), positions, ties, reading)
    return ties.graph(tuple(positions))


def _is_nested_matrix(source: object) -> bool:
    """Whether `source` is a square list of lists that can hardly be edges."""
    if not isinstance(source, list | tuple) or len(source) < 3:
        return False
    if not all(
        isinstance(row, list | tuple | np.ndarray) and len(row) == len(source) for row in source
    ):
        return False
    if not all(isinstance(cell, Real | np.bool_) for row in source for cell in row):
        return False
    return len(source) > 3 or _has_matrix_values(np.array(source))


def _nested_array(source: Iterable[Any]) -> NDArray[Any]:
    try:
        return np.array(list(source))
    except ValueError as error:
        raise InputError("the rows of the matrix differ in length") from error


def _from_edges(edges: Iterable[Any], reading: Reading) -> Graph:
    positions, ties = Numbering(), Ties(reading, Direction.UNKNOWN)
    for edge in edges:
        _add_edge(edge, positions, ties, reading)
    return ties.graph(tuple(x.item() if isinstance(x, np.generic) else x for x in positions))


def _add_edge(edge: Any, positions: Numbering, ties: Ties, reading: Reading) -> None:
    try:
        if isinstance(edge, str | bytes | Mapping):
            raise TypeError
        tail, head, *extra = edge
        if tail is None or head is None or tail != tail or head != head:
            raise ValueError
        ends = positions[tail], positions[head]
    except (TypeError, ValueError):
        raise InputError(f"expected a pair of vertices, found {shown(edge)}") from None
    if extra and isinstance(extra[-1], Mapping):
        ties.add(*ends, _weight_in(extra[-1], reading))
    else:
        ties.add(*ends, _weight(extra[0]) if extra else NO_WEIGHT)
