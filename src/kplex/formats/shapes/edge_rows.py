"""Making a graph of the rows of an edge list, once its columns are known."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.common.text import counted
from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.building.labels import is_plain_id
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.shapes import vertices
from kplex.formats.shapes.evidence import counts, missing, titles, widths
from kplex.formats.shapes.evidence.columns import number_in
from kplex.formats.shapes.evidence.counts import Counts
from kplex.formats.shapes.evidence.heading import Body
from kplex.formats.shapes.fit import Choice, Unsure
from kplex.formats.tables.table import EMPTY, Codes, stretches
from kplex.graph import Graph

Mask = NDArray[np.bool_]


def graph(
    body: Body, ends: list[int], weight: int | None, above: Counts | None, reading: Reading
) -> Graph:
    table, comments = body.table, body.table.comments
    widths.check_last_row(body, ends)
    pairs, is_edge = table.codes(body.rows, ends), None
    are_ids = table.sorts_ids(ends) and not reading.missing and pairs.min(initial=0) >= 0
    if not are_ids:
        pairs, is_edge = _without_gaps(body, ends, pairs, reading)
    if reading.two_mode and counts.konect_kind(comments) != "bip":
        pieces = _weights(body, body.rows, weight, None, reading)
        weights = None if pieces is None else np.concatenate([[], *pieces])
        return vertices.graph_of_sides(table, pairs, weights, reading)
    ids: NDArray[Any] = pairs
    names: list[Any] | None = None
    lone = np.empty(0, np.int64)
    if not are_ids:
        ids, lone, names = _numbered(body, ends, pairs, is_edge, above, reading)
    rows = body.rows
    if above and above.may_be_edge:
        if names is None and counts.are_counts(above.numbers, body.width, ids[1:], reading):
            rows, ids, is_edge = rows[1:], ids[1:], None if is_edge is None else is_edge[1:]
        else:
            above = None
    if table.is_text and not len(ids) and not above and not len(lone):
        raise InputError("it holds no graph: there is no edge in it")
    if not body.header and len(widths.first_rows_by_width(body, rows)) > 1 and not reading.format:
        reading.note("the rows differ in length (--format adjlist reads lists of neighbors)")
    collector = _gathered(
        body, rows, ids, _weights(body, rows, weight, is_edge, reading), is_edge, reading
    )
    if names is not None:
        if counts.konect_kind(comments) == "bip":
            raise InputError("KONECT's bipartite graphs have numbers for vertices, not names")
        if above and len(above.numbers) > 1 and above.numbers[-1] != collector.listed:
            raise miscounted(above.numbers[-1], collector.listed, "edges")
        return vertices.graph_of_names(table, collector, names, reading)
    for vertex in lone.tolist():
        collector.add_vertex(vertex)
    collector.flush()
    if above:
        return counts.counted_graph(above.numbers, collector, reading)
    return counts.commented_graph(comments, collector, reading)


def _without_gaps(
    body: Body, ends: list[int], pairs: Codes, reading: Reading
) -> tuple[Codes, Mask | None]:
    """`pairs` with EMPTY for what is no vertex, and which rows are edges unless all are."""
    table = body.table
    heading = [table.code_of(body.titles[end]) if body.header else None for end in ends]
    if table.is_text and None not in heading and (again := pairs[:, 0] == heading[0]).any():
        # The header stands again where files were joined.
        again &= pairs[:, 1] == heading[1]
        for row in np.flatnonzero(again).tolist():
            again[row] = table.row(body.rows[row]) == body.header
        pairs = np.where(again[:, None], EMPTY, pairs)
    last = table.texts(pairs[-1:].ravel()) if table.is_text else []
    if "" in last and titles.is_total("".join(last)):
        pairs = np.concatenate([pairs[:-1], np.full((1, 2), EMPTY, np.int32)])
    if not table.is_text and reading.missing is None:
        _check_gaps(body, pairs)
    if absent := missing.among_ends(table, pairs, reading):
        pairs = np.where(np.isin(pairs, absent), EMPTY, pairs)
    is_gap = pairs == EMPTY
    if not is_gap.any():
        return pairs, None
    lone = np.flatnonzero(is_gap[:, 0] != is_gap[:, 1])
    if len(lone):
        place = table.place(body.rows[lone[0]])
        reading.note(f"{counted(len(lone), 'row')} with an empty end gave no edge, as {place}")
    return pairs, ~is_gap.any(axis=1)


def _check_gaps(body: Body, pairs: Codes) -> None:
    """pandas makes a gap of a vertex called NA, so only a gap beside a lone vertex is trusted."""
    is_gap = pairs == EMPTY
    has_gap = is_gap.any(axis=1)
    is_odd = is_gap[:, 0] & ~is_gap[:, 1]
    is_odd[has_gap] |= np.isin(pairs[has_gap, 0], pairs[~has_gap])
    if is_odd.any() or (len(pairs) and has_gap.all()):
        place = body.table.place(body.rows[is_odd.argmax()])
        choice = Choice("an empty end as no vertex", {"missing": ("",)})
        raise Unsure(f"{place} is no pair of vertices: it lacks an end", [choice], must_ask=True)


def _numbered(
    body: Body,
    ends: list[int],
    pairs: Codes,
    is_edge: Mask | None,
    above: Counts | None,
    reading: Reading,
) -> tuple[NDArray[Any], NDArray[Any], list[Any] | None]:
    """The edges and the lone vertices: as integer ids, or as places in a list of names."""
    table, is_used = body.table, None
    if is_edge is not None:
        is_used = (pairs != EMPTY).any(axis=1)
        pairs = np.where(pairs == EMPTY, pairs[:, ::-1], pairs)[is_used]
    places, names = vertices.numbered(table, pairs)
    ids = vertices.integers(names, reading) if table.sorts_ids(ends) else None
    if ids is None and table.is_text and ends == [0, 1] and names:
        places, names = _leading_numbers_first(body, places, names, is_edge, above)
    found = places if ids is None else ids[places]
    if is_edge is None:
        return found, found[:0, 0], names if ids is None else None
    return found[is_edge[is_used]], found[~is_edge[is_used], 0], names if ids is None else None


def _leading_numbers_first(
    body: Body,
    places: NDArray[np.int32],
    names: list[str],
    is_edge: Mask | None,
    above: Counts | None,
) -> tuple[NDArray[np.int32], list[str]]:
    """Where names follow plain rows of numbers, those numbers come first, in increasing order.

    A first row that could have been counts comes last. Certificates depend on this order.
    """
    skipped = int(bool(above and above.may_be_edge))
    if not skipped and not all(map(is_plain_id, body.head[0][:2])):
        return places, names
    rows = np.roll(places, -skipped, axis=0)
    are_ids = np.array([bool(is_plain_id(name)) for name in names])
    is_plain: Mask = are_ids[rows[:, 0]] & are_ids[rows[:, 1]]
    is_plain[: len(body.head) - skipped] &= [
        len(row) == body.width and all(re.fullmatch(r"[$-~]+", x) for x in row)
        for row in body.head[skipped:]
    ][: len(is_plain)]
    if is_edge is not None:
        is_plain[max(int(is_edge.argmin()) - skipped, 0) :] = False
    leading = np.unique(rows[: 0 if body.table.is_quoted else is_plain.argmin()]).tolist()
    order = list(
        dict.fromkeys([*sorted(leading, key=lambda x: int(names[x])), *rows.ravel().tolist()])
    )
    return np.argsort(order).astype(np.int32)[places], [names[place] for place in order]


def _weights(
    body: Body, rows: range, column: int | None, is_edge: Mask | None, reading: Reading
) -> Iterator[NDArray[np.float64]] | None:
    """The weights of the edges among `rows`, a piece at a time."""

    def parse(cell: object) -> float | None:
        if isinstance(cell, Mapping):
            cell = cell.get("weight")
        elif isinstance(cell, str) and cell.startswith("{"):  # as NetworkX writes attributes
            found = re.search(r"""['"]weight['"]: *([^,}]+)""", cell)
            cell = found and found[1]
        if reading.min_weight is not None and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", str(cell)):
            reading.note("read the comma in weights such as 1,234 as a decimal point")
        return number_in(cell)

    def pieces(column: int) -> Iterator[NDArray[np.float64]]:
        for part in stretches(rows, 16):
            weights = body.table.values(part, [column], parse)[:, 0]
            kept = True if is_edge is None else is_edge[part.start - rows.start :][: len(part)]
            if reading.min_weight is not None and (bad := np.isnan(weights) & kept).any():
                row = part[bad.argmax()]
                cell = body.table.texts(body.table.column(range(row, row + 1), column))[0]
                raise InputError(
                    f"{body.table.place(row)}: the weight {shown(cell)} is not a number"
                )
            yield weights if is_edge is None else weights[kept]

    return None if column is None else pieces(column)


def _gathered(
    body: Body,
    rows: range,
    pairs: NDArray[Any],
    weights: Iterator[NDArray[np.float64]] | None,
    is_edge: Mask | None,
    reading: Reading,
) -> Collector:
    table, collector = body.table, Collector(reading, _direction(body))
    folded = [title.lower() for title in body.titles]
    if reading.mutual and "type" in folded:  # Gephi says of each edge whether it is directed.
        kinds = table.column(rows, folded.index("type"))
        kinds = kinds if is_edge is None else kinds[is_edge]
        values = np.concatenate([[], *weights]) if weights else np.full(len(pairs), np.nan)
        for pair, value, kind in zip(pairs.tolist(), values, table.texts(kinds), strict=True):
            (collector.add_undirected if kind.lower() == "undirected" else collector.add)(
                pair[0], pair[1], value
            )
        collector.flush()
    else:  # The builder overwrites its pairs, which may be the table's own cells.
        is_needed = reading.is_trial and pairs.base is not None
        collector.adopt(pairs.copy() if is_needed else np.ascontiguousarray(pairs), weights)
    return collector


def _direction(body: Body) -> Direction:
    if kind := counts.konect_kind(body.table.comments):
        return Direction.ARCS if kind == "asym" else Direction.NONE
    if any(re.match(r"(?i)#\s*undirected", line) for line in body.table.comments):
        return Direction.NONE
    return Direction.UNKNOWN
