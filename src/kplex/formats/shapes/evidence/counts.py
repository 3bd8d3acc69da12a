"""Holding an edge list to the counts of vertices and edges that it declares."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.building import labels, two_modes
from kplex.formats.building.collector import Collector
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.shapes.evidence.heading import Body
from kplex.formats.shapes.fit import Choice, Unsure
from kplex.formats.sources import limits
from kplex.formats.sources.text import natural
from kplex.formats.tables.table import filled
from kplex.graph import Graph

_KONECT = r"(?i)%\s*(sym|asym|bip)\b"
_AS_EDGE = "--no-header reads it as an edge"


class Counts(NamedTuple):
    """Numbers above the edges: `n`, `n m` or `n n m`, or `n` and `m` on two rows."""

    numbers: list[int]
    may_be_edge: bool  # then they are still the first row of the body


def konect_kind(comments: Sequence[str]) -> str | None:
    """KONECT's first line says sym, asym or bip."""
    found = re.match(_KONECT, comments[0]) if comments else None
    return found[1].lower() if found else None


def split_off(body: Body, reading: Reading) -> tuple[Counts | None, Body]:
    """The counts at the top of `body`, and the body below those that cannot be an edge."""
    header, rows = body.header, body.head
    if not body.table.is_text:
        return None, body
    if header and reading.header and all(map(str.isdecimal, header)) and len(header) < 4:
        numbers = [natural(cell) or 0 for cell in header]
        is_numbering = numbers[:2] == [0, 1]  # pandas' titles
        return None if is_numbering else Counts(numbers, False), replace(body, header=None)
    if header or not rows or reading.header is False or reading.columns:
        return None, body
    first, rest = rows[0][: filled(rows[0])], rows[1:]
    numbers = [int(cell) for cell in first if labels.is_plain_id(cell)]
    if len(numbers) != len(first) or len(first) > 3 or (len(first) == 3 and first[0] != first[1]):
        return None, body
    if len(numbers) == 1 and rest:
        if filled(rest[0]) == 1 and (edges := natural(rest[0][0])) is not None:
            numbers.append(edges)
        return Counts(numbers, False), replace(body, rows=body.rows[len(numbers) :])
    if not rest and len(numbers) > 1 and not numbers[-1] and reading.name == "edges.txt":
        return Counts(numbers, False), replace(body, rows=body.rows[1:])
    if not rest or any(natural(cell) is None for row in rest for cell in row[:2]):
        return None, body
    return Counts(numbers, True), body


def are_counts(counts: list[int], width: int, pairs: NDArray[Any], reading: Reading) -> bool:
    """Whether a first row of `n m` or `n n m`, which could be an edge, counts `pairs`."""
    vertices, edges, listed = counts[0], counts[-1], len(pairs)
    if edges != listed and pairs[:1000].max(initial=0) > vertices:
        return False  # as in nearly every edge list, without a pass over all of it
    line = f"the first row, {shown(' '.join(map(str, counts)))},"
    low, high = int(pairs.min(initial=2**31 - 1)), int(pairs.max(initial=0))
    if not _fits(low, high, vertices):
        if len(counts) != width and edges == listed:
            raise _out_of_range(low, high, vertices)
        if reading.name == "edges.txt" and edges == listed:
            reading.note(f"read {line} as an edge, since larger ids than {vertices:,} follow")
        return False
    is_expected = len(counts) != width or len(counts) == 3 or reading.name == "edges.txt"
    is_used = 2 * (high + 1) > vertices
    if edges == listed or (2 * edges == listed and _is_balanced(pairs)):
        if is_expected or is_used or listed >= 10 or vertices > limits.MOST_UNUSED_VERTICES:
            reading.note(f"read {line} as counts of vertices and edges ({_AS_EDGE})")
            return True
    elif not (len(counts) != width and listed > 1) and not _could_count(counts, high, listed):
        return False
    elif (is_used and listed > 2) or is_expected:
        as_edge = Choice("the first row as an edge", {"header": False})
        raise Unsure(str(miscounted(edges, listed, "edges")), [as_edge], must_ask=True)
    reading.note(f"read {line} as an edge (--header reads it as counts of vertices and edges)")
    return False


def _is_balanced(pairs: NDArray[Any]) -> bool:
    """True of a list that has each edge both ways, and of few others."""
    tails, heads = pairs.sum(axis=0, dtype=np.int64)
    return bool(tails == heads)


def _could_count(counts: list[int], high: int, listed: int) -> bool:
    """As an edge, the row would join vertices that stand apart, above all the others."""
    vertices, edges = counts[0], counts[-1]
    if len(counts) == 3 or (high < vertices and listed < edges):
        return listed < edges <= vertices * vertices
    return vertices + 1 < edges <= vertices * vertices


def counted_graph(counts: list[int], collector: Collector, reading: Reading) -> Graph:
    """The graph below a row of counts."""
    vertices = counts[0]
    reading.details["header"] = " ".join(map(str, counts))
    if vertices > limits.MOST_VERTICES:
        raise InputError(
            f"the first row declares {vertices:,} vertices, and the limit is "
            f"{limits.MOST_VERTICES:,} (or {_AS_EDGE})"
        )
    if len(counts) > 1 and collector.listed not in (counts[-1], 2 * counts[-1]):
        raise miscounted(counts[-1], collector.listed, "edges")
    if len(counts) == 1 and vertices == collector.listed and collector.high + 1 < vertices:
        reading.note(f"read the first row, {vertices}, as the count of edges")
        return collector.graph_of_ids()
    if not _fits(collector.low, collector.high, vertices):
        if len(counts) == 1 and vertices == collector.listed:
            return collector.graph_of_ids()
        raise _out_of_range(collector.low, collector.high, vertices)
    from_one = collector.high == vertices or (len(counts) == 3 and collector.low > 0)
    graph = collector.graph_of_range(vertices, first=int(from_one))
    if len(counts) > 1 and graph.edge_count > counts[-1]:
        raise InputError(f"{miscounted(counts[-1], graph.edge_count, 'edges')} (or {_AS_EDGE})")
    return graph


def commented_graph(comments: Sequence[str], collector: Collector, reading: Reading) -> Graph:
    """The graph below comments, in which SNAP, KONECT and others give counts."""
    edges, vertices, others = _commented_counts(comments)
    if edges is not None and not _agrees(
        edges, collector.listed, exactly=bool(konect_kind(comments))
    ):
        reading.note(f"by its comments, {miscounted(edges, collector.listed, 'edges')}")
        vertices = others = 0
    if konect_kind(comments) == "bip":
        return _bipartite(collector, vertices, others, reading)
    if vertices and collector.listed and _fits(collector.low, collector.high, vertices):
        return collector.graph_of_range(vertices, first=min(collector.low, 1))
    graph = collector.graph_of_ids()
    if vertices and vertices != graph.vertex_count:
        reading.note(f"its comments declare {vertices:,} vertices; {graph.vertex_count:,} occur")
    return graph


def _agrees(declared: int, listed: int, *, exactly: bool) -> bool:
    # SNAP counts lines, or edges that are listed both ways, or these with their loops.
    return listed == declared if exactly else listed >= declared


def _commented_counts(comments: Sequence[str]) -> tuple[int | None, int, int]:
    """Edges, vertices, and vertices of the second side."""
    for line in comments:
        if snap := re.search(
            r"(?i)\b(?:nodes|vertices): *(\d{1,30})[\s,]+edges: *(\d{1,30})", line
        ):
            return int(snap[2]), int(snap[1]), 0
        if three := re.fullmatch(r"%\s*(\d{1,30})\s+(\d{1,30})\s+(\d{1,30})", line):
            first, second, third = map(int, three.groups())
            if konect_kind(comments) or second == third:
                return first, second, third
            if first == second:  # a Matrix Market size line
                return third, first, first
    return None, 0, 0


def _bipartite(collector: Collector, rows: int, columns: int, reading: Reading) -> Graph:
    if collector.listed and collector.low < 1:
        raise InputError("KONECT numbers the sides of a bipartite graph from 1")
    pairs = collector.pairs()
    used_rows, used_columns = pairs.max(axis=0, initial=0).tolist()
    rows, columns = max(rows, used_rows), max(columns, used_columns)
    limits.check_unused_vertices(rows + columns, collector.listed)
    pairs += np.array([0, rows], pairs.dtype)
    both = collector.graph(labels.two_modes(rows, columns, reading), first=1)
    sides = range(1, rows + 1), range(1, columns + 1)
    return two_modes.chosen_graph(both, rows, reading, sides)


def _fits(low: int, high: int, vertices: int) -> bool:
    """Whether the ids could number that many vertices, from 0 or from 1."""
    return low >= 0 and high < vertices + min(low, 1)


def _out_of_range(low: int, high: int, vertices: int) -> InputError:
    return InputError(
        f"the file contradicts its header: {vertices:,} vertices declared, "
        f"ids from {low:,} to {high:,} found"
    )
