"""DIMACS graphs, as text and as bit matrices, and PACE's variant, whose edges have no `e`."""

import numpy as np

from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.declared import numbered
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.containers import BLOCK, Stream
from kplex.formats.sources.text import Text, natural
from kplex.graph import Graph
from kplex_fast.ingest.scanner import PairScanner

_COMMENTS = "c#%"
_NOT_EDGES = ("n", "v", "d", "x")  # weights, coordinates and parameters


def read_text(text: Text, reading: Reading) -> Graph:
    vertex_count, edge_count = _problem(text)
    example = _first_edge(text)
    prefix = example.pop(0) if example[0] in ("e", "a") else None
    width = max(len(example), 2)
    collector = Collector(reading, Direction.ARCS if prefix == "a" else Direction.NONE)
    scanner = PairScanner(
        width=width,
        weight_column=2 if width > 2 else None,
        prefix=prefix,
        comments=_COMMENTS,
        low=1,
        high=vertex_count,
    )
    for fields in numbered.unscanned(text, scanner, collector):
        kind = fields[0].lower()
        if kind in ("e", "a"):
            numbered.add_line(fields[1:], text, collector, vertex_count)
        elif kind == "p":
            raise text.error("a second 'p' line: a file holds one graph")
        elif kind not in _NOT_EDGES:
            numbered.add_line(fields, text, collector, vertex_count)
    return _checked_graph(collector, vertex_count, edge_count, reading)


def _problem(text: Text) -> tuple[int, int]:
    while (line := text.next_line()) is not None:
        fields = line.lower().split()
        if not fields or fields[0][0] in _COMMENTS:
            continue
        if fields[1:2] in (["cnf"], ["wcnf"], ["hs"]):
            raise text.error(f"{shown(line)} starts a formula or a hypergraph, not a graph")
        counts = [count for word in fields[1:] if (count := natural(word)) is not None]
        if fields[0] != "p" or len(counts) < 2:
            raise text.error(f"expected 'p edge VERTICES edgeS', found {shown(line)}")
        if fields[1] == "ocr" and len(counts) > 2:  # PACE 2024 counts two sides apart
            counts[:2] = [counts[0] + counts[1]]
        limits.check_vertex_count(counts[0])
        return counts[0], counts[1]
    raise InputError("there is no line 'p edge VERTICES edgeS': is the file truncated?")


def _first_edge(text: Text) -> list[str]:
    rows = map(str.split, text.sample[text.line :])
    edges = (row for row in rows if row and (row[0] in ("e", "a") or row[0].isdecimal()))
    return next(edges, ["e"])


def _checked_graph(
    collector: Collector, vertex_count: int, declared: int, reading: Reading
) -> Graph:
    """Published files count lines, or edges, or each edge twice."""
    graph = collector.graph_of_range(vertex_count, first=1)
    if declared == 2 * collector.listed != 0:
        reading.note(
            f"the header declares {declared:,} edges and {collector.listed:,} follow: assumed "
            "that it counts each twice, and not that the file is truncated"
        )
    elif declared not in (collector.listed, graph.edge_count) and 2 * declared != collector.listed:
        raise miscounted(declared, collector.listed, "edges")
    elif declared != collector.listed and graph.edge_count > declared:
        raise miscounted(declared, graph.edge_count, "edges")
    return graph


def read_binary(stream: Stream, reading: Reading) -> Graph:
    """The length of a preamble, the preamble, and the lower triangle with whole bytes a row."""
    first_line = stream.peek(16).partition(b"\n")[0]
    length = natural(first_line.strip().decode("latin-1"))
    if length is None or length > limits.LONGEST_LINE:
        raise InputError("a binary DIMACS file starts with the length of its preamble")
    stream.read(len(first_line) + 1)
    preamble = iter([stream.read(length).decode("ascii", "ignore").encode()])
    vertex_count, edge_count = _problem(Text(Stream(lambda _: next(preamble, b"")), reading))
    collector = Collector(reading, Direction.NONE)
    step = max(1, BLOCK // (vertex_count + 1))
    for first in range(0, vertex_count, step):
        rows = np.arange(first, min(first + step, vertex_count))
        bounds = np.concatenate([[0], np.cumsum(rows // 8 + 1)])
        data = stream.read(int(bounds[-1]))
        if len(data) < bounds[-1]:
            whole = first + int(np.searchsorted(bounds, len(data), side="right")) - 1
            raise miscounted(vertex_count, whole, "rows")
        cells = np.flatnonzero(np.unpackbits(np.frombuffer(data, np.uint8)).view(bool))
        counts = np.diff(np.searchsorted(cells, 8 * bounds))
        pairs = np.empty((len(cells), 2), np.int32)
        pairs[:, 0] = np.repeat(rows + 1, counts)
        pairs[:, 1] = cells - np.repeat(8 * bounds[:-1] - 1, counts)
        if (pairs[:, 1] > pairs[:, 0]).any():
            raise InputError("a bit lies above the diagonal, so the file is damaged")
        collector.extend(pairs)
    if stream.read().strip():
        raise InputError(f"the file goes on after the {vertex_count:,} rows that it declares")
    return _checked_graph(collector, vertex_count, edge_count, reading)
