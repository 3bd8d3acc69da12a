"""The vector bound against brute force, and the fast path's arithmetic against its twin."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st

from kplex_fast.ceiling import vectors as fast
from kplex_ref.vectors import most_by_vectors
from tests.brute_force import maximum_kplexes
from tests.property.lemma import lemma
from tests.property.strategies import graphs


def missing_pairs(adjacency):
    missing = ~np.eye(len(adjacency), dtype=bool)
    for vertex in adjacency:
        missing[vertex, list(adjacency[vertex])] = False
    return missing


def suggestion(missing, k, weights):
    """Vectors that suit `weights`. Vectors drawn at random would hardly ever repel each other."""
    products = missing * (weights[:, None] + weights) - 1 - np.diag(2 * (k - 1) * weights)
    shift = 0.01 - np.linalg.eigvalsh(products)[0]
    return np.linalg.cholesky(products + shift * np.eye(len(missing)))


def by_twin(adjacency, k, factor, weights, unit):
    vectors = {v: [round(x * unit) for x in row] for v, row in enumerate(factor.tolist())}
    whole_weights = {v: round(w * unit**2) for v, w in enumerate(weights.tolist())}
    return most_by_vectors(adjacency, k, vectors, whole_weights)


def by_fast_path(missing, k, factor, weights):
    steps = fast.most_by_vectors(missing, k, factor, weights)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


@lemma(
    adjacency=graphs(9).filter(len),
    k=st.integers(1, 4),
    seed=st.integers(0, 999),
    unit=st.sampled_from((2, 10, 1000)),
)
def test_vector_bound(adjacency, k, seed, unit):
    random, missing = np.random.default_rng(seed), missing_pairs(adjacency)
    weights = random.uniform(0.3, 1.2) * random.uniform(0.8, 1.2, len(adjacency))
    most = by_twin(adjacency, k, suggestion(missing, k, weights), weights, unit)
    size = len(next(iter(maximum_kplexes(adjacency, k))))
    assert size <= most
    return {"tight": size == most < len(adjacency), "tight above k = 1": k > 1 and size == most}


@pytest.mark.parametrize(("k", "size"), [(1, 8), (3, 16), (5, 24)])
def test_equal_weights_give_the_eigenvalue_bound(k, size):
    """On the pairs from 16 things, adjacent if disjoint, that bound is the maximum."""
    pairs = list(map(set, combinations(range(16), 2)))
    adjacency = {v: {u for u, b in enumerate(pairs) if not a & b} for v, a in enumerate(pairs)}
    weights = np.full(len(pairs), 2.0)
    factor = suggestion(missing_pairs(adjacency), k, weights)
    assert by_twin(adjacency, k, factor, weights, 10**4) == size


@pytest.mark.parametrize("count", [1, 2, 31, 32, 33, 65])
def test_the_fast_path_equals_its_twin(count):
    random, bounds = np.random.default_rng(count), set()
    for k in (1, 2, 5):
        graph = nx.gnp_random_graph(count, 0.5, seed=k)
        missing, weights = missing_pairs(graph), random.uniform(0.9, 1.1, count)
        # One vector at a time is spoilt, so that no row or block can go unread.
        for spoilt in (None, *{0, count // 2, count - 1}):
            factor = suggestion(missing, k, weights)
            if spoilt is not None:
                factor[spoilt] *= 1.3
            most = by_fast_path(missing, k, factor, weights)
            assert most == by_twin(graph.adj, k, factor, weights, fast.UNIT)
            bounds.add(most)
    assert count <= 2 or len(bounds) > 3


@pytest.mark.parametrize("wild", [np.nan, np.inf, -np.inf, 1e30, -1e30, -1.0, 0.0])
def test_no_suggestion_makes_the_bound_false(wild):
    graph = nx.complete_multipartite_graph(*[4] * 10)  # a 2-plex takes two of each four
    missing, weights = missing_pairs(graph), np.full(40, 5.0)
    factor = suggestion(missing, 2, weights)
    assert by_fast_path(missing, 2, factor, weights) == 20
    assert by_fast_path(missing, 2, factor, np.full(40, wild)) >= 20
    assert by_fast_path(missing, 2, np.full((40, 40), wild), weights) >= 20


def test_the_largest_sums_fit_in_64_bits():
    assert fast.MOST_VERTICES * fast.LARGEST_COORDINATE**2 + 2 * fast.LARGEST_WEIGHT < 2**63
