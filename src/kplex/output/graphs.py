"""The file of `kplex convert`: a whole graph, in the format that is asked for."""

from collections.abc import Callable, Iterator
from pathlib import Path

from kplex.errors import InputError
from kplex.graph import Graph
from kplex.lines import edge_chunks
from kplex.output import dimacs, edge_table, graphml
from kplex.output.names import changes, distinct, lasting

Converted = tuple[Iterator[bytes], list[str]]  # the chunks of a file, and notices about it


def _graphml(graph: Graph) -> Converted:
    texts = list(map(str, graph.labels))
    names = distinct(list(map(lasting, texts)), texts)
    return graphml.document(names, names, edge_chunks(graph)), changes(names, texts)


FORMATS: dict[str, Callable[[Graph], Converted]] = {
    "dimacs": lambda graph: (dimacs.labeled(graph), []),
    "graphml": _graphml,
    "csv": edge_table.convert,
}
EXTENSIONS = {".clq": "dimacs", ".col": "dimacs", **{f".{name}": name for name in FORMATS}}


def format_of(path: str) -> str:
    extension = Path(path).suffix.lower()
    if extension not in EXTENSIONS:
        raise InputError(
            f"cannot tell which format to write to {path!r}: end the name in one of "
            f"{', '.join(EXTENSIONS)}, or give --to with one of {', '.join(FORMATS)}"
        )
    return EXTENSIONS[extension]
