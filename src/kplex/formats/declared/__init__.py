"""Formats that say what they are, and so need no table and no choice of shape.

Each reader is imported when it is needed, since some bring in Lark, NetworkX or SciPy.
"""

from importlib import import_module

from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream
from kplex.formats.sources.text import Text
from kplex.graph import Graph

# By what the reader takes: a stream of bytes, a stream of UTF-8, or a text of lines.
BINARY = {"bin": "binary.read", "dimacs-binary": "dimacs.read_binary"}
DOCUMENTS = {
    "dot": "dot.read",
    "gexf": "gexf.read",
    "gml": "gml.read",
    "graphml": "graphml.read",
    "json": "json_text.read",
}
LINES = {
    "dimacs": "dimacs.read_text",
    "dl": "ucinet.read",
    "graph6": "graph6.read",
    "lgl": "lgl.read",
    "metis": "metis.read",
    "mtx": "matrix_market.read",
    "multiline-adjlist": "multiline.read",
    "pajek": "pajek.read",
    "tgf": "tgf.read",
}
READERS = BINARY | DOCUMENTS | LINES


def read(format: str, source: Stream | Text, reading: Reading) -> Graph:
    module, function = READERS[format].split(".")
    graph: Graph = getattr(import_module(f"{__name__}.{module}"), function)(source, reading)
    return graph
