"""The generator and the check of benchmarks/scale.py."""

import networkx as nx
import numpy as np

from benchmarks.scale import PlantedGraph

GRAPH = PlantedGraph(edge_count=20_000, planted=31, k=3, seed=1)


def test_the_file_holds_a_skewed_graph_and_the_planted_kplex(tmp_path):
    graph = nx.read_edgelist(GRAPH.file_in(tmp_path), nodetype=int)
    assert 19_000 < graph.number_of_edges() < 21_000
    degrees = [degree for _, degree in graph.degree]
    assert max(degrees) > 8 * np.median(degrees)
    members = np.unique(next(GRAPH.pairs())).tolist()
    assert len(members) == 31
    assert min(degree for _, degree in graph.subgraph(members).degree) == 31 - 3


def test_only_a_kplex_of_the_planted_size_is_accepted():
    members = np.unique(next(GRAPH.pairs())).tolist()
    outsider = min(set(range(32)) - set(members))
    assert GRAPH.accepts(members)
    assert not GRAPH.accepts(members[1:])
    assert not GRAPH.accepts([members[1], *members[1:]])
    assert not GRAPH.accepts([outsider, *members[1:]])
