"""A graph as DIMACS text, in which vertex `i + 1` is `labels[i]`."""

import json
import re
from collections.abc import Iterator

from kplex.graph import Graph
from kplex.lines import dimacs_text, joined


def labeled(graph: Graph) -> Iterator[bytes]:
    """The labels come last, because readers tell the format from the start of a file."""
    yield from dimacs_text(graph)
    yield from joined(f"c label {i} {_json(label)}\n" for i, label in enumerate(graph.labels, 1))


def _json(label: object) -> str:
    if type(label) is int:
        return str(label)
    text = json.dumps(str(label))
    # "graph [" opens a GML file, and would have this one taken for that.
    return re.sub(r"(graph *)\[", r"\1\\u005b", text) if "[" in text else text
