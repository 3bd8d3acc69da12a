"""JSON files: a graph document, or plain lists and objects that hold a graph as in Python."""

import json
import re
from dataclasses import replace
from typing import Any

from kplex.errors import InputError
from kplex.formats.building import labels
from kplex.formats.declared.documents.json_graphs import from_document, is_document
from kplex.formats.reading import Reading, at_line, shown
from kplex.formats.sources import limits
from kplex.formats.sources.containers import Stream
from kplex.formats.sources.documents import whole_text
from kplex.graph import Graph, integer_in

_BLANKS = re.compile(r"(?s)(?:\s|(?:#|//)[^\n]*+|/\*.*?\*/)*+")  # or comments, between values
_NO_GRAPH = (
    "the JSON holds no graph: expected 'nodes' and 'links', Cytoscape's 'elements', a list of "
    "pairs or records, or an object of neighbor lists or columns"
)


def read(stream: Stream, reading: Reading) -> Graph:
    try:
        value = _parsed(whole_text(stream, reading, limits.LARGEST_JSON))
        return from_document(value, reading) if is_document(value) else _from_plain(value, reading)
    except RecursionError:
        raise InputError("the JSON nests deeper than Python's recursion limit") from None


def _parsed(source: str) -> Any:
    """The value, or a list of the values if there is one on each line."""
    if sum(map(source.count, "[{,:")) > limits.MOST_JSON_MARKS:
        raise InputError(
            f"the limit for JSON is {limits.MOST_JSON_MARKS:,} opening brackets, commas "
            "and colons: save the graph as an edge list"
        )
    decoder = json.JSONDecoder(object_pairs_hook=_object, strict=False)
    values: list[Any] = []
    end = 0
    while (blanks := _BLANKS.match(source, end)) and blanks.end() < len(source):
        try:
            if values and "\n" not in blanks[0]:
                raise json.JSONDecodeError("Extra data", source, end)
            value, end = decoder.raw_decode(source, blanks.end())
        except json.JSONDecodeError as error:
            raise at_line(error.lineno, f"the JSON is damaged or truncated: {error.msg}") from None
        except InputError:
            raise
        except ValueError:
            raise InputError("a number in the JSON has more digits than Python's limit") from None
        values.append(value)
    return values[0] if len(values) == 1 else values


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] is not value and found[key] != value:
                raise InputError(f"a JSON object gives {shown(key)} twice, with different values")
    return found


def _from_plain(value: Any, reading: Reading) -> Graph:
    from kplex.formats.objects import from_object

    reading.format = None  # which shape it has is still open
    try:
        graph = from_object(_as_in_python(value), reading)
    except (TypeError, OverflowError) as error:
        raise InputError(_NO_GRAPH) from error
    if not isinstance(graph.labels, tuple):
        return graph
    names = list(map(str, graph.labels))
    if len(set(names)) < len(names):
        raise InputError("the JSON writes a vertex both as a number and as text")
    return replace(graph, labels=labels.typed(names))


def _as_in_python(value: Any) -> Any:
    """Undo what JSON does to a table or a mapping. Raises TypeError if it can be neither."""
    items = list(value.values()) if isinstance(value, dict) else value
    kinds = set(map(type, items)) if isinstance(items, list) else set()
    if isinstance(value, list):
        if kinds == {list} or (kinds == {dict} and len(set(value[0]).intersection(*value)) > 1):
            return value
    elif kinds and kinds <= {list, type(None)}:
        if not any(isinstance(cell, list | dict) for item in items for cell in item or ()):
            return _with_keys_as_neighbors(value)
    elif kinds == {dict}:
        if _are_indexed_columns(value):
            return {title: [cells[row] for row in items[0]] for title, cells in value.items()}
        if not any(isinstance(cell, str | list) for item in items for cell in item.values()):
            return value
    raise TypeError


def _with_keys_as_neighbors(lists: dict[str, Any]) -> dict[Any, Any]:
    """A key is always text, so the key "1" and the neighbor 1 are the same vertex."""
    numbers = {key: number for key in lists if (number := integer_in(key)) is not None}
    return {
        numbers.get(key, key): [numbers.get(cell, cell) for cell in cells or ()]
        for key, cells in lists.items()
    }


def _are_indexed_columns(columns: dict[str, dict[str, Any]]) -> bool:
    """Whether it is a table as pandas writes it: each column maps row numbers to cells."""
    rows = next(iter(columns.values())).keys()
    return (
        len(columns) > 1
        and all(cells.keys() == rows for cells in columns.values())
        and all(map(str.isdecimal, rows))
        and rows.isdisjoint(columns)
    )
