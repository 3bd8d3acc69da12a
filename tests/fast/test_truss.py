"""The compiled core-truss co-pruning deletes just what the reference's rules do."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from kplex_fast.prepare.truss import Truss
from kplex_ref import State, reductions
from tests.checks import arrays
from tests.property.lemma import lemma
from tests.property.strategies import graphs


def state_of(graph, k):
    return State.of({vertex: set(graph[vertex]) for vertex in graph}, k)


def prune(graph, k, target):
    """Returns whether the edge rule fired where the degree rule did not."""
    fired = False
    while True:
        if vertices := reductions.hopeless_by_degree(state_of(graph, k), target):
            graph.remove_nodes_from(vertices)
        elif edges := reductions.hopeless_edges(state_of(graph, k), target):
            graph.remove_edges_from(map(tuple, edges))
            fired = True
        else:
            return fired


def edges_of(truss):
    offsets, neighbors = truss.remaining()
    owners = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    return sorted(zip(owners.tolist(), neighbors.tolist(), strict=True))


@lemma(adjacency=graphs(14), k=st.integers(1, 3), above=st.integers(0, 4), data=st.data())
def test_it_keeps_up_as_vertices_leave_and_the_target_rises(adjacency, k, above, data):
    graph, target = nx.Graph(adjacency), 2 * k - 1 + above
    truss = Truss(*arrays(adjacency), k, np.zeros(1, np.uint8))
    edge_rule, second_hop = [], False
    while True:
        truss.prune(target)
        edge_rule.append(prune(graph, k, target) and len(graph) > 0)
        assert edges_of(truss) == sorted(graph.to_directed().edges)
        if (root := truss.weakest()) is None:
            break
        assert graph.degree[root] == min(degree for _, degree in graph.degree)
        state = state_of(graph, k).adding(root)
        hopeless = reductions.hopeless_by_common_neighbors(state, target - 1, root)
        assert truss.two_hops(root).tolist() == sorted(set(state.candidates) - hopeless)
        second_hop |= bool(set(state.candidates) - hopeless - set(graph[root]))
        truss.delete(root)
        graph.remove_node(root)
        target += data.draw(st.integers(0, 3)) == 3
    assert not graph
    return {"edges at first": edge_rule[0], "edges later": any(edge_rule[1:]), "far": second_hop}


def test_a_stop_before_the_count_is_complete_deletes_nothing():
    graph = nx.complete_graph(30)
    truss = Truss(*arrays(graph), 2, np.ones(1, np.uint8))
    truss.prune(100)
    assert len(edges_of(truss)) == 30 * 29
