"""METIS: a header, then a line of neighbors for each vertex. A blank line is a vertex too."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.declared import numbered
from kplex.formats.reading import Reading, at_line, miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import Text, is_remark, natural
from kplex.graph import Graph
from kplex_fast.ingest.scanner import scan_rows


class Header(NamedTuple):
    vertex_count: int
    edge_count: int
    skipped: int  # sizes and weights of the vertex, before its neighbors
    stride: int  # 2 if a weight follows each neighbor
    may_be_multigraph: bool  # format 100 gives sizes in METIS, but repeated edges in DIMACS10


class _Batch(NamedTuple):
    """Consecutive lines: their numbers as integers and as weights, and how many each has."""

    values: NDArray[np.int64]
    weights: NDArray[np.float64]
    counts: NDArray[np.int64]
    first_line: int


def header_in(line: str) -> Header | None:
    fields = line.split()
    counts = [count for word in fields if (count := natural(word)) is not None]
    if not 2 <= len(counts) == len(fields) <= 4:
        return None
    flags = f"{counts[2] if len(counts) > 2 else 0:03}"
    if len(flags) > 3 or flags.strip("01"):
        return None
    has_size, has_weights, has_edge_weights = map(int, flags)
    weights = has_weights * (max(counts[3], 1) if len(counts) > 3 else 1)
    skipped = min(has_size + weights, 2**31)
    return Header(counts[0], counts[1], skipped, 1 + has_edge_weights, flags == "100")


def fits(text: Text, *, hinted: bool) -> bool:
    """Whether the sample has a METIS header, and rows that list each other."""
    lines = [line for line in text.sample if not line.startswith("%")]
    header = header_in(lines[0]) if lines else None
    if header is None or not header.vertex_count:
        return False
    rows = [line.split() for line in lines[1:]]
    while len(rows) > header.vertex_count and not rows[-1]:
        rows.pop()
    widths = set(map(len, rows))
    if hinted and widths != {len(lines[0].split())} and widths != {2}:
        return True
    if header.may_be_multigraph and _fits_multigraph(rows, header, is_whole=text.is_short):
        return True
    lists = [list(map(natural, row[header.skipped :: header.stride])) for row in rows]
    arcs = {(tail, head or 0) for tail, heads in enumerate(lists, 1) for head in heads}
    if len(rows) > header.vertex_count or len(arcs) < sum(map(len, lists)):
        return False
    if not all(1 <= head <= header.vertex_count and head != tail for tail, head in arcs):
        return False
    checkable = [(tail, head) for tail, head in arcs if head <= len(rows)]
    if not all((head, tail) in arcs for tail, head in checkable):
        return False
    # The blank lines of the last vertices may be lost, which a file of pairs leaves in doubt.
    has_all_rows = len(rows) == header.vertex_count or (hinted and len(checkable) == len(arcs))
    if text.is_short and has_all_rows and len(arcs) == 2 * header.edge_count:
        return True
    return len(widths - {0}) > 2 or len(checkable) >= 20


def _fits_multigraph(rows: list[list[str]], header: Header, *, is_whole: bool) -> bool:
    arcs = Counter((tail, natural(x) or 0) for tail, row in enumerate(rows, 1) for x in row)
    if len(rows) > header.vertex_count or not all(0 < x <= header.vertex_count for _, x in arcs):
        return False
    checkable = [(u, v) for u, v in arcs if u != v and (is_whole or v <= len(rows))]
    if any(arcs[u, v] != arcs[v, u] for u, v in checkable):
        return False
    return bool(checkable) and arcs.total() in _totals(header) if is_whole else len(checkable) >= 20


def _totals(header: Header) -> tuple[int, int]:
    """How many neighbors a multigraph lists: DIMACS10 counts them all, and METIS each pair."""
    return header.edge_count, 2 * header.edge_count


def _is_multigraph(batches: list[_Batch], header: Header) -> bool:
    """Whether the numbers are as many as declared, and list each other, with no size before."""
    if not batches or sum(len(batch.values) for batch in batches) not in _totals(header):
        return False
    counts = np.concatenate([batch.counts for batch in batches])
    tails = np.repeat(np.arange(1, len(counts) + 1), counts)
    heads = np.concatenate([batch.values for batch in batches])
    return np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))


def read(text: Text, reading: Reading) -> Graph:
    header = _header(text)
    limits.check_vertex_count(header.vertex_count)
    collector = Collector(reading, Direction.CELLS)
    rows = 0
    ends = 2 * header.edge_count
    batches: Iterable[_Batch] = _batches(text)
    if header.may_be_multigraph:
        batches = list(batches)
        if _is_multigraph(batches, header):
            header, ends = header._replace(skipped=0), sum(len(x.values) for x in batches)
    for values, weights, counts, first_line in batches:
        spare = np.flatnonzero(counts[max(header.vertex_count - rows, 0) :])
        if len(spare):
            raise InputError(
                f"the file contradicts its header: it has over {header.vertex_count:,} vertex "
                "lines (--format edgelist reads it as an edge list)"
            )
        uneven = (counts > 0) & (
            (counts < header.skipped) | ((counts - header.skipped) % header.stride > 0)
        )
        if uneven.any():
            raise at_line(first_line + int(uneven.argmax()), "a weight is missing")
        row = np.repeat(np.arange(len(counts)), counts)
        place = np.arange(len(values)) - (np.cumsum(counts) - counts)[row] - header.skipped
        chosen = np.flatnonzero((place >= 0) & (place % header.stride == 0))
        heads = values[chosen]
        if (wrong := (heads < 1) | (heads > header.vertex_count)).any():
            where = chosen[wrong.argmax()]
            raise at_line(
                first_line + int(row[where]),
                f"{weights[where]:.15g} is not a vertex from 1 to {header.vertex_count:,}",
            )
        pairs = np.column_stack([row[chosen] + rows + 1, heads])
        collector.extend(pairs, weights[chosen + 1] if header.stride == 2 else None)
        rows += len(counts)
    # Editors strip the blank lines of isolated vertices from the end, so the edges decide.
    if rows < header.vertex_count and collector.listed != ends:
        raise miscounted(header.vertex_count, rows, "vertex lines")
    graph = collector.graph_of_range(header.vertex_count, first=1)
    if collector.listed != ends and graph.edge_count != header.edge_count:
        raise miscounted(ends, collector.listed, "edge ends")
    if rows < header.vertex_count:
        reading.note(f"only {rows:,} of {header.vertex_count:,} vertices have a line")
    return graph


def _header(text: Text) -> Header:
    while (line := text.next_line()) is not None:
        if not is_remark(line):
            if header := header_in(line):
                return header
            raise text.error(f"expected 'VERTICES edgeS [FORMAT]', found {shown(line)}")
    raise InputError("there is no METIS header: is the file truncated?")


def _batches(text: Text) -> Iterator[_Batch]:
    while block := text.rest_of_block():
        values, counts, position = scan_rows(*block)
        done = text.advance(position, len(counts))
        if len(counts):
            yield _Batch(values, values.astype(np.float64), counts, text.line - len(counts) + 1)
        if not done and not (line := text.next_line() or "").lstrip().startswith("%"):
            weights = np.array([numbered.weight(word, text) for word in line.split()])
            whole = (np.abs(weights) < 2**53) & (weights == np.floor(weights))
            values = np.where(whole, weights, 0).astype(np.int64)
            yield _Batch(values, weights, np.array([len(weights)]), text.line)
