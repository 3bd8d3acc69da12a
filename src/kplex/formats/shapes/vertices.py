"""From the codes of a table's cells to the vertices of its graph."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.building import labels, two_modes
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.reading import Reading, shown
from kplex.formats.shapes.evidence import missing
from kplex.formats.shapes.fit import HEADER_OR_NOT, Unsure
from kplex.formats.tables.table import EMPTY, Codes, Table
from kplex.formats.tables.value_table import Listed, Unhashable
from kplex.graph import Graph, integer_in
from kplex_fast.ingest.numbering import number_as_met

_WHOLE_DECIMAL = r"-?(0|[1-9]\d*)\.0+|-?\d(\.\d+)?[eE]\+\d\d"


def numbered(table: Table, codes: Codes) -> tuple[NDArray[np.int32], list[Any]]:
    """Number the cells in the order in which they are met. Also returns the cell of each number."""
    numbers = np.empty(codes.shape, np.int32)
    met = number_as_met(np.ascontiguousarray(codes).ravel(), numbers.ravel())
    names = table.labels(met.astype(np.int32))
    if table.has_synonyms and len(set(names)) < len(names):
        merged = labels.Numbering()
        numbers, names = np.array([merged[x] for x in names], np.int32)[numbers], list(merged)
    for name in () if table.is_text else names:
        if type(name) in (Listed, Unhashable):
            raise InputError(f"expected a pair of vertices, found the collection {shown(name)}")
    return numbers, names


def integers(names: Sequence[Any], reading: Reading) -> NDArray[np.int64] | None:
    """The integers that `names` are or spell, if all of them do."""
    if all(type(name) is str and labels.is_plain_id(name) for name in names):
        return np.fromiter(map(int, names), np.int64, len(names))
    ids, has_decimals = [], False
    for name in names:
        value = name if type(name) is int else integer_in(name) if type(name) is str else None
        if value is None and type(name) is str and re.fullmatch(_WHOLE_DECIMAL, name):
            real, has_decimals = float(name), True
            value = int(real) if abs(real) < 2**53 and real.is_integer() else None
        if value is None or not -(2**63) <= value < 2**63:
            return None
        ids.append(value)
    if has_decimals:
        reading.note("the vertices are whole numbers written as decimals: read 1.0 as 1")
    return np.array(ids, np.int64)


def graph_of_names(table: Table, collector: Collector, names: list[Any], reading: Reading) -> Graph:
    """The graph in which the integer `i` of `collector` is `names[i]`."""
    if table.is_text:
        return labels.graph_of_names(collector, names, reading)
    return collector.graph(tuple(names))


def graph_of_sides(
    table: Table, pairs: Codes, weights: NDArray[np.float64] | None, reading: Reading
) -> Graph:
    """The graph of a two-mode list, whose two columns hold different kinds of vertex."""
    places = np.zeros(pairs.shape, np.int32)
    sides: list[Sequence[Hashable]] = []
    for side, codes in enumerate(pairs.T):
        places[codes != EMPTY, side], names = numbered(table, codes[codes != EMPTY])
        sides.append(labels.typed(names) if table.is_text else names)
    is_edge = (pairs != EMPTY).all(axis=1)
    weights = None if weights is None else weights[is_edge]
    return two_modes.of_sides(places[is_edge], weights, sides[0], sides[1], reading)


def lists_in(table: Table, rows: range) -> tuple[Codes, NDArray[np.int64], NDArray[np.int64]]:
    """Pair each cell that is not empty with the first of its row, and that one with EMPTY.

    Also returns the place of each among the cells of its row, and the row.
    """
    codes, widths = table.ragged(rows)
    owners = np.repeat(np.arange(len(widths)), widths)[codes != EMPTY]
    codes = codes[codes != EMPTY]
    firsts = np.searchsorted(owners, owners)
    places = np.arange(len(codes)) - firsts
    return np.column_stack([codes[firsts], np.where(places, codes, EMPTY)]), places, owners


def _starts_apart(pairs: Codes) -> bool:
    """Whether the names of the first row stand nowhere else, while most choices have a row."""
    is_first = pairs[:, 0] == pairs[:1, 0]
    first, rest = pairs[is_first], pairs[~is_first]
    names, choices = first[first != EMPTY], rest[rest[:, 1] != EMPTY, 1]
    if len(set(names.tolist())) < 2 or not len(choices) or np.isin(rest, names).any():
        return False
    return bool(np.isin(choices, rest[:, 0]).mean() > 0.8)


def graph_of_choices(
    table: Table, pairs: Codes, reading: Reading, *, is_declared: bool = False
) -> Graph:
    """Each pair is the vertex of a row, and one of its choices or EMPTY.

    In a file whose format `is_declared`, every word is a vertex unless the user says otherwise.
    """
    if not is_declared or reading.missing:
        pairs = np.where(np.isin(pairs, missing.among_choices(table, pairs, reading)), EMPTY, pairs)
    if reading.two_mode:
        return graph_of_sides(table, pairs, None, reading)
    is_guessed = table.is_text and reading.header is None and "header" not in reading.details
    if is_guessed and not is_declared and reading.format != "adjlist" and _starts_apart(pairs):
        raise Unsure("the first row may be a header or a part of the graph", HEADER_OR_NOT)
    is_edge = (pairs != EMPTY).all(axis=1)
    is_used = (pairs != EMPTY).any(axis=1)
    pairs, is_edge = np.where(pairs == EMPTY, pairs[:, ::-1], pairs)[is_used], is_edge[is_used]
    if not len(pairs) and table.is_text:
        raise InputError("it holds no graph: there is no vertex in it")
    places, names = numbered(table, pairs)
    if table.is_text and (ids := integers(names, reading)) is not None:
        merged = labels.Numbering()  # 7.0 and 7 are one vertex
        places = np.array([merged[str(id_)] for id_ in ids.tolist()], np.int32)[places]
        names = list(merged)
    collector = Collector(reading, Direction.UNKNOWN)
    collector.extend(places[is_edge])
    return graph_of_names(table, collector, names, reading)
