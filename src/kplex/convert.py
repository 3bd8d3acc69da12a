"""Making a `Graph` of whatever the user has."""

import os
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from kplex.errors import InputError
from kplex.formats import from_pairs, read
from kplex.graph import Graph


def as_graph(source: Any) -> Graph:
    """The `Graph` of a path, a NetworkX graph or an iterable of edges."""
    if isinstance(source, Graph):
        return source
    if isinstance(source, str | os.PathLike):
        return read(source)
    if hasattr(source, "adj"):
        return _from_edges(source.edges(), source)
    return _from_edges(source, ())


def _from_edges(edges: Any, vertices: Iterable[Hashable]) -> Graph:
    index = {vertex: i for i, vertex in enumerate(vertices)}
    try:
        ends = [index.setdefault(end, len(index)) for u, v, *_ in edges for end in (u, v)]
    except (TypeError, ValueError) as error:
        raise InputError(f"expected a graph, a path or pairs of vertices: {error}") from error
    return from_pairs(tuple(index), np.array(ends, dtype=np.int64).reshape(-1, 2))
