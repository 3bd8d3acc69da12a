"""The compiled rules lose no goal. They are asked for just the optimum, with nothing to spare."""

from itertools import islice
from random import Random

import networkx as nx
import pytest
from hypothesis import strategies as st

import kplex_fast
from kplex.solving import oracle
from tests import brute_force
from tests.fast.bare import bare_search
from tests.oracle.instances import hard_graph
from tests.property.lemma import lemma
from tests.property.strategies import graphs, shares

ISAS = kplex_fast.instruction_sets()
WAYS = {
    "as chosen": {},
    "by roots": {"by_roots": True},
    "on lists": {"by_roots": True, "max_matrix": 0},
    "split": {"split": True},
}


def list_optima(adjacency, k, size, **options):
    """Threads may repeat each other's work, so the solver never splits a listing between them."""
    listed = list(bare_search(adjacency, k, size, enumerating=True, **options))
    return set(listed) if options.get("split") else listed


@pytest.mark.parametrize("way", WAYS)
@lemma(adjacency=graphs(10), k=st.integers(1, 5), connected=st.booleans(), data=st.data())
def test_each_way_of_searching_against_brute_force(way, adjacency, k, connected, data):
    include = data.draw(shares(adjacency, 0.1))[:k]
    optima = brute_force.maximum_kplexes(adjacency, k, include, connected)
    size = max(map(len, optima), default=0)
    options = {"include": include, "connected": connected, **WAYS[way]}
    assert not list(bare_search(adjacency, k, max(size + 1, len(include)), **options))
    if size:
        assert next(bare_search(adjacency, k, size, **options)) in optima
        listed = list_optima(adjacency, k, size, **options)
        assert sorted(map(sorted, listed)) == sorted(map(sorted, optima))
    return {"ties": len(optima) > 1, "below 2k - 1": 0 < size < 2 * k - 1, "include": include}


def planted(rng, vertices, density, size, k):
    """A random graph with a k-plex in which every member, or all but one, has no slack left."""
    graph = nx.fast_gnp_random_graph(vertices, density, seed=rng.randrange(2**32))
    members = rng.sample(range(vertices), size)
    missing = nx.random_regular_graph(k - 1, size - size % 2, seed=rng.randrange(2**32))
    for one, other in nx.complete_graph(size).edges:
        graph.add_edge(members[one], members[other])
        if missing.has_edge(one, other):
            graph.remove_edge(members[one], members[other])
    return graph


@pytest.mark.parametrize("isa", ISAS)
@pytest.mark.parametrize(
    ("vertices", "density", "size", "k"),
    [
        (60, 0.8, 26, 2),
        (64, 0.8, 34, 3),
        (65, 0.75, 36, 5),
        (100, 0.7, 46, 7),
        (128, 0.5, 16, 2),
        (129, 0.8, 76, 10),
        (190, 0.72, 100, 12),
        (240, 0.75, 140, 20),
        (257, 0.3, 14, 3),
        (300, 0.82, 190, 20),
        (520, 0.8, 360, 30),
        (600, 0.1, 12, 4),
        (900, 0.004, 12, 8),
    ],
)
def test_a_planted_kplex_is_found_at_every_width(isa, vertices, density, size, k):
    rng = Random(vertices)
    for _ in range(6 if vertices < 200 else 1):
        graph = planted(rng, vertices, density, size, k)
        found = next(bare_search(graph, k, size, isa=isa))
        assert len(found) >= size
        assert brute_force.is_kplex(graph, found, k)


@pytest.mark.parametrize("isa", ISAS)
@pytest.mark.parametrize(("k", "sides"), [(3, 6), (3, 20), (5, 30), (7, 30), (4, 60), (9, 55)])
def test_weights_with_no_budget_to_spare(isa, k, sides):
    """An optimum is k of each side's k + 1 vertices, and the relaxation allows no more."""
    graph = nx.complete_multipartite_graph(*[k + 1] * sides)
    listed = bare_search(graph, k, k * sides, enumerating=True, isa=isa)
    assert len(set(islice(listed, 5000))) == min(5000, (k + 1) ** sides)


def test_every_order_and_way_lists_the_same_optima_as_large_as_cpsats():
    """On graphs large enough for weights, repacking and dominance to come into play."""
    rng = Random(2)
    for turn in range(24):
        k, vertices = rng.randint(2, 8), rng.randint(24, 31)
        graph = nx.gnp_random_graph(vertices, rng.uniform(0.65, 0.85), seed=turn)
        size = len(oracle.maximum_kplex({v: set(graph[v]) for v in graph}, k).vertices)
        optima = sorted(map(sorted, bare_search(graph, k, size, enumerating=True)))
        assert all(len(plex) == size and brute_force.is_kplex(graph, plex, k) for plex in optima)
        assert sorted(next(bare_search(graph, k, size))) in optima
        for way in ("by roots", "split"):
            name = rng.sample(range(vertices), vertices)
            renamed = nx.relabel_nodes(graph, dict(enumerate(name)))
            listed = list_optima(renamed, k, size, isa=ISAS[turn % len(ISAS)], **WAYS[way])
            assert sorted(sorted(map(name.index, plex)) for plex in listed) == optima


def test_lists_and_matrices_list_the_same_optima():
    rng = Random(3)
    for _ in range(60):
        adjacency, k = hard_graph(rng, rng.randint(12, 20)), rng.randint(1, 6)
        connected = rng.random() < 0.4
        size = len(oracle.maximum_kplex(adjacency, k, connected=connected).vertices)
        on_matrix, on_lists = (
            sorted(map(sorted, bare_search(adjacency, k, size, enumerating=True, **options)))
            for options in ({"connected": connected}, {"connected": connected, **WAYS["on lists"]})
        )
        assert on_matrix
        assert on_matrix == on_lists
