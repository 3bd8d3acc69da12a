"""Holding an edge list to the counts of vertices and edges that it declares."""

import re
from collections.abc import Sequence

import numpy as np

from kplex.errors import InputError
from kplex.formats.building import labels
from kplex.formats.building.ties import Ties
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources import limits
from kplex.graph import Graph

_KONECT = r"(?i)%\s*(sym|asym|bip)\b"
_AS_EDGE = "--no-header reads it as an edge"


def konect_kind(comments: Sequence[str]) -> str | None:
    """KONECT's first line says sym, asym or bip."""
    found = re.match(_KONECT, comments[0]) if comments else None
    return found[1].lower() if found else None


def are_counts(counts: list[int], width: int, ties: Ties, reading: Reading) -> bool:
    """Whether a first row of `n m` or `n n m`, which could be an edge, counts the other rows."""
    vertices, edges = counts[0], counts[-1]
    line = f"the first row, {shown(' '.join(map(str, counts)))},"
    if not _fits(ties, vertices):
        if len(counts) != width and edges == ties.listed:
            raise _out_of_range(ties, vertices)
        if reading.name == "edges.txt" and edges == ties.listed:
            reading.note(f"read {line} as an edge, since larger ids than {vertices:,} follow")
        return False
    is_expected = len(counts) != width or len(counts) == 3 or reading.name == "edges.txt"
    is_used = 2 * (ties.high + 1) > vertices
    if edges == ties.listed or (2 * edges == ties.listed and _is_balanced(ties)):
        if is_expected or is_used or ties.listed >= 10 or vertices > limits.MOST_UNUSED_VERTICES:
            reading.note(f"read {line} as counts of vertices and edges ({_AS_EDGE})")
            return True
    elif not (len(counts) != width and ties.listed > 1) and not _could_count(counts, ties):
        return False
    elif (is_used and ties.listed > 2) or is_expected:
        raise InputError(f"{miscounted(edges, ties.listed, 'edges')} (or {_AS_EDGE})")
    reading.note(f"read {line} as an edge (--header reads it as counts of vertices and edges)")
    return False


def _is_balanced(ties: Ties) -> bool:
    """True of a list that has each edge both ways, and of few others."""
    tails, heads = ties.pairs().sum(axis=0, dtype=np.int64)
    return bool(tails == heads)


def _could_count(counts: list[int], ties: Ties) -> bool:
    """As an edge, the row would join vertices that stand apart, above all the others."""
    vertices, edges = counts[0], counts[-1]
    if len(counts) == 3 or (ties.high < vertices and ties.listed < edges):
        return ties.listed < edges <= vertices * vertices
    return vertices + 1 < edges <= vertices * vertices


def counted_graph(counts: list[int], ties: Ties, reading: Reading) -> Graph:
    """The graph below a row of counts."""
    vertices = counts[0]
    reading.details["header"] = " ".join(map(str, counts))
    if vertices > limits.MOST_VERTICES:
        raise InputError(
            f"the first row declares {vertices:,} vertices, and the limit is "
            f"{limits.MOST_VERTICES:,} (or {_AS_EDGE})"
        )
    if len(counts) > 1 and ties.listed not in (counts[-1], 2 * counts[-1]):
        raise miscounted(counts[-1], ties.listed, "edges")
    if len(counts) == 1 and vertices == ties.listed and ties.high + 1 < vertices:
        reading.note(f"read the first row, {vertices}, as the count of edges")
        return ties.graph_of_ids()
    if not _fits(ties, vertices):
        if len(counts) == 1 and vertices == ties.listed:
            return ties.graph_of_ids()
        raise _out_of_range(ties, vertices)
    from_one = ties.high == vertices or (len(counts) == 3 and ties.low > 0)
    graph = ties.graph_of_range(vertices, first=int(from_one))
    if len(counts) > 1 and graph.edge_count > counts[-1]:
        raise InputError(f"{miscounted(counts[-1], graph.edge_count, 'edges')} (or {_AS_EDGE})")
    return graph


def commented_graph(comments: Sequence[str], ties: Ties, reading: Reading) -> Graph:
    """The graph below comments, in which SNAP, KONECT and others give counts."""
    edges, vertices, others = _commented_counts(comments)
    if edges is not None and not _agrees(edges, ties.listed, exactly=bool(konect_kind(comments))):
        reading.note(f"by its comments, {miscounted(edges, ties.listed, 'edges')}")
        vertices = others = 0
    if konect_kind(comments) == "bip":
        return _bipartite(ties, vertices, others, reading)
    if vertices and ties.listed and _fits(ties, vertices):
        return ties.graph_of_range(vertices, first=min(ties.low, 1))
    graph = ties.graph_of_ids()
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


def _bipartite(ties: Ties, rows: int, columns: int, reading: Reading) -> Graph:
    if ties.listed and ties.low < 1:
        raise InputError("KONECT numbers the sides of a bipartite graph from 1")
    pairs = ties.pairs()
    used_rows, used_columns = pairs.max(axis=0, initial=0).tolist()
    rows, columns = max(rows, used_rows), max(columns, used_columns)
    limits.check_unused_vertices(rows + columns, ties.listed)
    pairs += np.array([0, rows], pairs.dtype)
    return ties.graph(labels.two_modes(rows, columns, reading), first=1)


def _fits(ties: Ties, vertices: int) -> bool:
    """Whether the ids could number that many vertices, from 0 or from 1."""
    return ties.low >= 0 and ties.high < vertices + min(ties.low, 1)


def _out_of_range(ties: Ties, vertices: int) -> InputError:
    return InputError(
        f"the file contradicts its header: {vertices:,} vertices declared, "
        f"ids from {ties.low:,} to {ties.high:,} found"
    )
