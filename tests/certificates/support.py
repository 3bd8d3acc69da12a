"""Certificates as text, and graphs as lists of sets."""

import hashlib
import io
import struct
from unittest.mock import patch

import networkx as nx

import kplex
from kplex_ref.checker import Rejected
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.reading import replay
from kplex_ref.checker.sets import Masks


def in_each_storage(work, *arguments):
    """In Python sets, in sets and then masks, and in masks: as on graphs of every size."""
    results = []
    for most in (0, 6, Masks.MOST):
        with patch.object(Masks, "MOST", most):
            results.append(work(*arguments))
    return results


def graph_line(adjacency):
    """As docs/certificates.md specifies it."""
    rows = [sorted(adjacency[vertex]) for vertex in range(len(adjacency))]
    numbers = [len(row) for row in rows] + [vertex for row in rows for vertex in row]
    checksum = hashlib.sha256(struct.pack(f"<{len(numbers)}I", *numbers)).hexdigest()
    return ("graph", len(rows), sum(map(len, rows)) // 2, checksum)


def whole(adjacency, k, vertices, steps):
    header = [("kplex-certificate", 1), graph_line(adjacency), ("k", k), ("kplex", *vertices)]
    return [*header, *steps, ("end",)]


def text_of(lines):
    return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()


def lines_of(text):
    """The inverse of `text_of`."""
    rows = map(str.split, text.decode().splitlines())
    return [tuple(int(w) if w.isdigit() and len(w) < 64 else w for w in row) for row in rows]


def verdict(adjacency, text):
    """The checker's `Claim`, or its `Rejected`."""
    try:
        return replay(Arrays.of(adjacency), io.BufferedReader(io.BytesIO(text)))
    except Rejected as rejection:
        return rejection


def adjacency_of(graph):
    return {vertex: set(graph[vertex]) for vertex in graph}


def as_graph(adjacency):
    graph = kplex.read(nx.Graph(adjacency))
    assert list(graph.labels) == list(range(len(adjacency)))
    return graph


def random_graph(random, least, most):
    density = random.choice((0.15, 0.3, 0.5, 0.7, 0.85))
    return adjacency_of(nx.gnp_random_graph(random.randint(least, most), density, seed=random))
