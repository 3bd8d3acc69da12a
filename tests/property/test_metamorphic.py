"""How the solver's answer must move when the graph or `k` does. No oracle is needed."""

from random import Random

import networkx as nx
from hypothesis import strategies as st

import kplex
from tests.oracle.instances import hard_graph
from tests.property.lemma import lemma


@st.composite
def questions(draw):
    rng = Random(draw(st.integers(0, 2**32)))
    return nx.Graph(hard_graph(rng, draw(st.integers(6, 40)))), draw(st.integers(1, 8)), rng


def size(graph, k, **options):
    result = kplex.solve(graph, k, threads=1, **options)
    assert result.optimal
    return result.size


@lemma(question=questions(), effort=0.7)
def test_relabeling_changes_nothing(question):
    graph, k, rng = question
    shuffled = nx.empty_graph([f"v{v}" for v in rng.sample(list(graph), len(graph))])
    shuffled.add_edges_from((f"v{u}", f"v{v}") for u, v in graph.edges)
    before = size(graph, k)
    assert size(shuffled, k) == before
    return {"a proper subset": before < len(graph)}


@lemma(question=questions(), effort=1)
def test_an_edge_adds_at_most_one(question):
    """Without one of its ends, a k-plex that uses the new edge is one of the old graph."""
    graph, k, rng = question
    result = kplex.solve(graph, k, threads=1)
    absent = list(nx.non_edges(graph))
    touching = [edge for edge in absent if len(set(edge).intersection(result.vertices)) == 1]
    gains = set()
    for edge in rng.sample(touching or absent, min(4, len(touching or absent))):
        gains.add(size(nx.compose(graph, nx.Graph([edge])), k) - result.size)
    assert gains <= {0, 1}
    return {"gained": 1 in gains, "did not": 0 in gains}


@lemma(question=questions(), effort=0.7)
def test_raising_k_never_loses(question):
    graph, k, _ = question
    before, after = size(graph, k), size(graph, k + 1)
    assert max(before, min(len(graph), k + 1)) <= after
    return {"gained": after > before, "did not": after == before}


@lemma(question=questions(), effort=0.7)
def test_an_isolated_vertex_helps_only_below_k(question):
    graph, k, _ = question
    before = size(graph, k)
    graph.add_node("isolated")
    assert size(graph, k) == max(before, min(k, len(graph)))
    assert size(graph, k, include=["isolated"]) == min(k, len(graph))
    return {"above k": before > k}


@lemma(question=questions(), effort=0.7)
def test_a_universal_vertex_adds_one(question):
    graph, k, _ = question
    before = size(graph, k)
    graph.add_edges_from([("universal", vertex) for vertex in graph])
    assert size(graph, k) == size(graph, k, connected=True) == before + 1
    return {"below 2k - 1": before < 2 * k - 1, "from 2k - 1 up": before >= 2 * k - 1}
