"""Making a `Graph` of whatever the user has."""

from typing import Any

from kplex.formats import read
from kplex.graph import Graph


def as_graph(source: Any, threads: int | None = None) -> Graph:
    """`source` if it is a `Graph`, else what `kplex.read` makes of it."""
    return source if isinstance(source, Graph) else read(source, threads=threads)
