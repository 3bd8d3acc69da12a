"""Formats that say what they are, and so need no table and no choice of shape.

Each reader is imported when it is needed, since some bring in Lark, NetworkX or SciPy.
"""

from importlib import import_module

from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream
from kplex.formats.sources.text import Text
from kplex.graph import Graph

# By what the reader takes: a stream of bytes, a stream of UTF-8, or a text of lines.
BINARY = {"bin": "collections.binary.read", "dimacs-binary": "collections.dimacs.read_binary"}
DOCUMENTS = {
    "dot": "documents.dot.read",
    "gexf": "documents.gexf.read",
    "gml": "documents.gml.read",
    "graphml": "documents.graphml.read",
}
LINES = {
    "dimacs": "collections.dimacs.read_text",
    "dl": "social.ucinet.read",
    "graph6": "collections.graph6.read",
    "lgl": "unmarked.lgl.read",
    "metis": "collections.metis.read",
    "mtx": "collections.matrix_market.read",
    "multiline-adjlist": "unmarked.multiline.read",
    "pajek": "social.pajek.read",
    "tgf": "unmarked.tgf.read",
}
READERS = BINARY | DOCUMENTS | LINES


def read(format: str, source: Stream | Text, reading: Reading) -> Graph:
    module, function = READERS[format].rsplit(".", 1)
    graph: Graph = getattr(import_module(f"{__name__}.{module}"), function)(source, reading)
    return graph
