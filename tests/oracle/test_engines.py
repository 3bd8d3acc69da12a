"""The three engines agree with each other, and with brute force where that is possible."""

from random import Random

import networkx as nx
import pytest
from hypothesis import strategies as st

import kplex
import kplex_fast
from tests import brute_force
from tests.checks import arrays, check_fast_solver
from tests.oracle.instances import hard_graph
from tests.property.lemma import lemma
from tests.property.strategies import graphs, shares

ENGINES = ["fast", "reference", "cpsat"]


@lemma(adjacency=graphs(9), k=st.integers(1, 6), connected=st.booleans(), data=st.data())
def test_three_engines_against_brute_force(adjacency, k, connected, data):
    include = data.draw(shares(adjacency, 0.15))
    optima = brute_force.maximum_kplexes(adjacency, k, include, connected)
    for engine in ENGINES:
        options = {"include": include, "connected": connected, "engine": engine, "threads": 1}
        if not optima:
            with pytest.raises(kplex.InputError):
                kplex.solve(nx.Graph(adjacency), k, **options)
            continue
        result = kplex.solve(nx.Graph(adjacency), k, **options)
        assert frozenset(result.vertices) in optima
        assert (result.optimal, result.upper_bound) == (True, result.size)
        if engine != "cpsat" or len(optima) <= 4:  # CP-SAT solves anew several times for each
            listed = list(kplex.all_maximum(nx.Graph(adjacency), k, **options))
            assert sorted(map(sorted, listed)) == sorted(map(sorted, optima))
    size = max(map(len, optima), default=0)
    return {
        "k = 1": k == 1,
        "k >= n": k >= len(adjacency),
        "below 2k - 1": 0 < size < min(len(adjacency), 2 * k - 1),
        "include": include and optima,
        "several optima": len(optima) > 1,
        "connectivity mattered": optima != brute_force.maximum_kplexes(adjacency, k, include),
    }


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("graph", "k", "size", "connected_size"),
    [
        (nx.empty_graph(0), 1, 0, 0),
        (nx.empty_graph(0), 5, 0, 0),
        (nx.empty_graph(1), 1, 1, 1),
        (nx.empty_graph(7), 3, 3, 1),
        (nx.empty_graph(7), 10**30, 7, 1),
        (nx.complete_graph(7), 1, 7, 7),
        (nx.path_graph(9), 9, 9, 9),
        (nx.path_graph(12), 5, 6, 6),
        (nx.disjoint_union(nx.complete_graph(3), nx.complete_graph(3)), 4, 6, 3),
    ],
    ids=str,
)
def test_corners(engine, graph, k, size, connected_size):
    assert kplex.solve(graph, k, engine=engine, threads=1).size == size
    assert kplex.solve(graph, k, engine=engine, threads=1, connected=True).size == connected_size


@pytest.mark.parametrize("k", [126, 127, 128, 129, 254, 255, 256, 257, 600])
def test_k_at_the_edges_of_bytes(k):
    """In a k-plex of `k + d` vertices, each has `d` neighbors: an edge for 1, a cycle for 2."""
    tree = nx.balanced_tree(2, k.bit_length())
    cycles = nx.disjoint_union_all([nx.cycle_graph(k + 2), nx.path_graph(20), nx.star_graph(9)])
    matching = nx.Graph((2 * i, 2 * i + 1) for i in range(k // 2 + 1))
    for graph, size in ((tree, k + 1), (cycles, k + 2), (matching, k + k % 2)):
        for isa in kplex_fast.instruction_sets():
            outcome = kplex_fast.maximum_kplex(*arrays(graph), k, isa=isa)
            assert len(outcome.vertices) == outcome.upper_bound == size
            assert brute_force.is_kplex(graph, outcome.vertices, k)


def test_the_fast_solver_against_cpsat_on_graphs_that_need_search():
    rng = Random(0)
    nodes = [check_fast_solver(rng, hard_graph(rng, rng.randint(14, 30))) for _ in range(100)]
    assert sum(count > 0 for count in nodes) >= 25


def test_enumeration_against_the_reference_on_graphs_that_need_search():
    rng = Random(1)
    for _ in range(25):
        graph, k = nx.Graph(hard_graph(rng, rng.randint(11, 15))), rng.randint(1, 6)
        options = {"connected": rng.random() < 0.4, "include": [0] * rng.randint(0, 1)}
        fast, reference = (
            sorted(kplex.all_maximum(graph, k, engine=engine, **options)) for engine in ENGINES[:2]
        )
        assert fast == reference


@pytest.mark.parametrize(("size", "density"), [(65, 0.7), (129, 0.5), (257, 0.3), (520, 0.15)])
def test_cliques_against_networkx_at_each_width(size, density):
    graph = nx.gnp_random_graph(size, density, seed=size)
    cliques = sorted(map(sorted, nx.find_cliques(graph)))
    largest = max(map(len, cliques))
    for isa in kplex_fast.instruction_sets():
        assert kplex_fast.maximum_kplex(*arrays(graph), 1, isa=isa).upper_bound == largest
        listed = kplex_fast.kplexes_of_size(*arrays(graph), 1, largest, isa=isa)
        assert sorted(map(sorted, listed)) == [c for c in cliques if len(c) == largest]
