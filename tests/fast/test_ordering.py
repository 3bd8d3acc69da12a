"""The degeneracy order and the core, against NetworkX."""

from random import Random

import networkx as nx
import numpy as np
import pytest

from kplex_fast import maximum_kplex
from kplex_fast.prepare import degeneracy
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.prepare.ordering import induced_subgraph
from kplex_ref import State
from kplex_ref.reductions import most_by_components
from tests import brute_force
from tests.checks import arrays

NEVER = np.zeros(1, np.uint8)
GRAPHS = {
    "empty": nx.empty_graph(0),
    "edgeless": nx.empty_graph(700),
    "dense": nx.gnp_random_graph(80, 0.7, seed=1),
    "sparse": nx.fast_gnp_random_graph(3000, 0.003, seed=1),
    "hubs": nx.powerlaw_cluster_graph(2000, 4, 0.5, seed=1),
    "geometric": nx.random_geometric_graph(1500, 0.05, seed=1),
}


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_order_and_core_numbers(graph):
    found = Degeneracy(arrays(graph), 3, NEVER)
    position = {vertex: place for place, vertex in enumerate(found.order.tolist())}
    assert dict(zip(position, found.core_numbers, strict=True)) == nx.core_number(graph)
    earlier = [sum(position[other] < position[v] for other in graph[v]) for v in position]
    assert found.earlier.tolist() == earlier
    assert len(found.kplex_prefix()) >= min(3, len(graph))
    assert brute_force.is_kplex(graph, found.kplex_prefix(), 3)


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_induced_subgraph(graph):
    vertices = np.random.default_rng(0).permutation(len(graph))[::2].astype(np.int32)
    number = {vertex: place for place, vertex in enumerate(vertices.tolist())}
    expected = arrays(nx.relabel_nodes(graph.subgraph(number), number))
    found = induced_subgraph(*arrays(graph), vertices, NEVER)
    assert [array.tolist() for array in found] == [array.tolist() for array in expected]


@pytest.mark.parametrize("k", [1, 2, 4, 9])
def test_settling_small_cores_first_changes_no_size(monkeypatch, k):
    graph = nx.random_geometric_graph(800, 0.06, seed=k)
    graph = nx.disjoint_union(graph, nx.complete_bipartite_graph(25, 25))
    at_once = maximum_kplex(*arrays(graph), k)
    monkeypatch.setattr(degeneracy, "CHEAP_CORE_EDGES", 0)
    assert list(Degeneracy(arrays(graph), k, NEVER).targets_with_small_cores(k + 1))
    in_stages = maximum_kplex(*arrays(graph), k)
    assert len(in_stages.vertices) == in_stages.upper_bound == len(at_once.vertices)


def test_the_component_rule_equals_its_twin():
    rng, lowered = Random(0), 0
    for _ in range(150):
        pieces = [nx.gnp_random_graph(rng.randint(1, 6), 0.8, seed=rng) for _ in range(6)]
        graph, k = nx.disjoint_union_all(pieces), rng.randint(2, 12)
        expected = len(graph)
        for size in range(min(len(graph), 2 * k - 2), k, -1):
            core = nx.k_core(graph, size - k)
            if most_by_components(State.of({v: set(core[v]) for v in core}, k), size) < size:
                expected = size - 1
        core = Core(Degeneracy(arrays(graph), k, NEVER), 1, NEVER)
        assert core.ceiling_by_components(len(graph), NEVER) == expected
        lowered += expected < len(graph)
    assert lowered > 50


def test_scouting_has_each_root_once_and_starts_with_a_sparse_one():
    core = Core(Degeneracy(arrays(GRAPHS["sparse"]), 2, NEVER), 3, NEVER)
    scouted, plain = (
        np.concatenate([task.roots for task in core.tasks(3, (), scouting=scouting)]).tolist()
        for scouting in (True, False)
    )
    assert sorted(scouted) == plain
    assert scouted[0] in plain[-32:]


def test_finished_roots_lend_their_work_to_harder_ones():
    graph, k = arrays(nx.gnp_random_graph(130, 0.6, seed=1)), 3
    target = len(maximum_kplex(*graph, k).vertices) + 1
    core = Core(Degeneracy(graph, k, NEVER), target, NEVER)

    def put_off(roots):
        worker = core.new_worker(None, climbing=False)
        worker.assign_roots(np.array(roots, np.int32), True)
        assert worker.advance(target, 10**12) == (None, True)
        return worker.deferred_roots()

    roots = range(len(core.originals))
    hard = [root for root in roots if put_off([root])]
    assert len(hard) > 10
    assert put_off(hard) == hard
    assert len(put_off(roots)) < len(hard) // 2
