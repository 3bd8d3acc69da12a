"""The lemmas that speak of a whole k-plex, on every graph of up to six vertices."""

from itertools import combinations

import networkx as nx
import pytest

from kplex_ref import State
from kplex_ref.reductions import hopeless_by_degree

GRAPHS = [graph for graph in nx.graph_atlas_g() if 1 <= len(graph) <= 6]


@pytest.mark.parametrize("adjacent", [True, False])
def test_two_vertices_of_a_kplex_share_neighbors(adjacent):
    margins = []
    for graph in GRAPHS:
        least_k = len(graph) - min(degree for _, degree in graph.degree)
        promised = len(graph) - 2 * least_k + (0 if adjacent else 2)
        margins += [
            len(set(graph[u]) & set(graph[v])) - promised
            for u, v in combinations(graph, 2)
            if graph.has_edge(u, v) == adjacent
        ]
    assert min(margins) == 0  # never fewer, and no larger promise would hold


@pytest.mark.parametrize("k", [1, 2, 3])
def test_repeating_the_degree_rule_leaves_the_core(k):
    for graph in GRAPHS:
        for degree in range(len(graph)):
            state = State.of({v: set(graph[v]) for v in graph}, k)
            while hopeless := hopeless_by_degree(state, degree + k):
                state = state.without(hopeless)
            assert set(state.candidates) == set(nx.k_core(graph, degree))
