"""A graph as CSV: a row for each edge, and then one for each isolated vertex."""

import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.common.text import FORMULA_STARTS
from kplex.errors import InputError
from kplex.formats import read
from kplex.graph import Graph
from kplex.lines import cell_array, edge_chunks, filled
from kplex.output.names import changes, distinct, lasting

# A header that looks like the vertices below it is read as an edge, so there are spares.
_HEADERS = (("source", "target"), ("Source", "Target"), ("from", "to"), ("node1", "node2"))
_ROWS_TRIED = 5000
_SPELLED_OUT = {"format": "edgelist", "delimiter": ",", "header": True, "missing": ()}
_SPELLED_OUT_FLAGS = "--format edgelist --delimiter , --header --no-missing"

_is_harmless = re.compile(r"[-+@][\w. -]*").fullmatch  # @ann or -5 can call no function
_is_spreadsheet_error = re.compile(r"#N/A|#[A-Z/0]+[!?]").fullmatch
_is_whole_number = re.compile(r"-?[0-9]+(\.0+)?|-?[0-9](\.[0-9]+)?[eE]\+[0-9]{2}").fullmatch
_needs_no_quotes = re.compile(r"(?!(?i:na|nan|null|none)\Z)-?\w+").fullmatch


def convert(graph: Graph) -> tuple[Iterator[bytes], list[str]]:
    """The chunks of the file, and notices of how it would read back as another graph."""
    texts = list(map(str, graph.labels))
    isolated = np.flatnonzero(np.diff(graph.offsets) == 0)
    names = texts if _are_integers(graph) else _names(texts, isolated)
    cells = cell_array(map(_quoted, names))
    header, notices = _header(graph, names, cells, isolated)
    return _chunks(header, cells, edge_chunks(graph), isolated), changes(names, texts) + notices


def _are_integers(graph: Graph) -> bool:
    return all(type(label) is int for label in graph.labels)


def _names(texts: list[str], isolated: NDArray[np.intp]) -> list[str]:
    names = [_guarded(lasting(text)) for text in texts]
    for vertex in isolated.tolist():
        if names[vertex].lower() in ("total", "sum"):  # Alone in a row, it is a table's footer.
            names[vertex] = f"'{names[vertex]}"
    return distinct(names, texts, _value if all(map(_is_whole_number, names)) else _composed)


def _guarded(name: str) -> str:
    """An apostrophe tells a spreadsheet that a cell is text."""
    is_formula = name.startswith(FORMULA_STARTS) and not _is_harmless(name)
    return f"'{name}" if is_formula or _is_spreadsheet_error(name) else name


def _composed(name: str) -> str:
    """Names in a table are one vertex if they differ only in how an accent or a space is stored."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).replace("\xa0", " ")


def _value(name: str) -> str:
    """In a table of whole numbers, 1.0 is the vertex 1."""
    is_decimal = _is_whole_number(name) and ("." in name or "+" in name)
    return f"{float(name) + 0:.0f}" if is_decimal else name  # Adding 0 makes 0 of -0.


def _quoted(name: str) -> str:
    return name if _needs_no_quotes(name) else '"' + name.replace('"', '""') + '"'


def _chunks(
    header: tuple[str, str],
    cells: NDArray[Any],
    edges: Iterator[NDArray[np.int64]],
    isolated: NDArray[np.intp],
) -> Iterator[bytes]:
    yield f"{','.join(header)}\n".encode()
    for pairs in edges:
        yield filled(b"%b,%b\n", cells[pairs])
    yield filled(b"%b,\n", cells[isolated, None])


def _header(
    graph: Graph, names: Sequence[str], cells: NDArray[Any], isolated: NDArray[np.intp]
) -> tuple[tuple[str, str], list[str]]:
    """A header under which the first rows read back as they are meant, and any notice of that."""
    pairs = next(edge_chunks(graph), np.empty((0, 2), np.int64))[:_ROWS_TRIED]
    lone = isolated[:_ROWS_TRIED]
    meant = {names[vertex] for vertex in chain(pairs.ravel().tolist(), lone.tolist())}

    def reads_back(header: tuple[str, str], /, **options: Any) -> bool:
        if header[0] in names and header[1] in names:  # Their edge could repeat it further down.
            return False
        file = io.BytesIO(b"".join(_chunks(header, cells, iter([pairs]), lone)))
        file.name = "graph.csv"
        try:
            found = read(file, **options)
        except InputError:
            return False
        return found.edge_count == len(pairs) and set(map(str, found.labels)) == meant

    for header in _HEADERS:
        if reads_back(header):
            spare = f"the header is {','.join(header)}, as source,target would pass for an edge"
            return header, [] if header == _HEADERS[0] else [spare]
    for header in _HEADERS:
        if reads_back(header, **_SPELLED_OUT):
            return header, [f"to read this table back, give {_SPELLED_OUT_FLAGS}"]
    return _HEADERS[0], ["kplex may not read this table back as the same graph (GraphML is safe)"]
