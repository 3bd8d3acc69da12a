"""Graphs, brute force and a way to run the command, shared by these tests."""

import json
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import pytest
from hypothesis import strategies as st

every_engine = pytest.mark.parametrize("engine", ["fast", "reference", "cpsat"])


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def assert_refused(self, cause):
        assert self.status == 2
        assert self.err.startswith("kplex: error: ")
        assert self.err.count("\n") == 1
        assert cause in self.err


@st.composite
def small_graphs(draw):
    """Sparse or dense, with labels that differ from the positions."""
    labels = draw(st.permutations("abcdefgh"))[: draw(st.integers(0, 8))]
    chance = draw(st.sampled_from([1, 3, 5, 8]))
    graph = nx.empty_graph(labels)
    graph.add_edges_from(p for p in combinations(labels, 2) if draw(st.integers(0, 9)) < chance)
    return graph


def holds(graph, vertices, k):
    return all(len(set(vertices) - set(graph[vertex])) <= k for vertex in vertices)


def is_connected(graph, vertices):
    return not vertices or nx.is_connected(graph.subgraph(vertices))


def maxima(graph, k, include=(), connected=False):
    """Every largest k-plex that answers the question, by trying all subsets."""
    for size in range(len(graph), -1, -1):
        found = [
            vertices
            for vertices in combinations(graph, size)
            if set(include) <= set(vertices)
            and holds(graph, vertices, k)
            and (not connected or is_connected(graph, vertices))
        ]
        if found:
            return found
    return []
