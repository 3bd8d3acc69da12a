"""The fast path returns the reference's parts, on every instruction set that this CPU runs."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest
from hypothesis import strategies as st

from kplex.auditing.cases.blocks import block_case
from kplex.auditing.cases.embedding import lifted
from kplex_ref import State
from kplex_ref.coloring import try_color
from tests.checks import check_fast_parts, reference_bounds
from tests.property.lemma import lemma
from tests.property.strategies import states


def check(state):
    bounds = reference_bounds(state)
    check_fast_parts(state, bounds)
    return {part.reason for bound in bounds.values() for part in bound.parts}


@lemma(state=states(), effort=3)
def test_small_states(state):
    reasons = check(state)
    return {name: name in reasons for name in ("gcb", "tisub", "relaxed", "partition", "size")}


def test_block_states():
    rng = Random(0)
    reasons = [check(block_case(rng, rng.randint(2, 9), 7).state()) for _ in range(150)]
    assert sum("relaxed" in found for found in reasons) > 50


def random_state(rng, size, k, density, members):
    """Just `size` members and candidates. Each member misses up to a third of the candidates."""
    graph = nx.gnp_random_graph(size, density, seed=rng.randrange(2**32))
    vertices = rng.sample(range(size), size)
    partial, candidates = vertices[:members], vertices[members:]
    graph.add_edges_from((u, v) for u in partial for v in vertices if u != v)
    for vertex in candidates if k > 1 else ():
        missed = [member for member in partial if rng.random() < 1 / 3]
        graph.remove_edges_from((member, vertex) for member in missed[: k - 1])
    adjacency = {vertex: frozenset(graph[vertex]) for vertex in graph}
    return State(adjacency, k, tuple(partial), tuple(candidates))


@pytest.mark.parametrize(
    "size", [63, 64, 65, 127, 128, 129, 191, 192, 193, 255, 256, 257, 513, 600]
)
def test_at_the_edges_of_words(size):
    """The edge is met by the whole state, and by its candidates alone."""
    rng = Random(size)
    few_parts = size > 200  # or the reference takes minutes
    reasons = check(random_state(rng, size, 3, 0.08 if few_parts else 0.5, 4))
    if size < 500:
        reasons |= check(random_state(rng, size + 5, 6, 0.03 if few_parts else 0.15, 5))
    assert {"relaxed", "partition"} <= reasons


@pytest.mark.parametrize("k", [126, 127, 128, 129, 254, 255, 256, 257, 300])
def test_slacks_at_the_edges_of_bytes(k):
    """Capacities, slacks and counts of neighbors all reach about `k`."""
    state = random_state(Random(k), k + 30, k, 0.1 / k, 3)
    bounds = reference_bounds(state)
    check_fast_parts(state, bounds)
    assert bounds["gcb"].parts[0].capacity == k


@pytest.mark.parametrize("k", [127, 128, 129, 255, 256, 257, 520])
def test_small_slacks_at_large_k(k):
    """Each candidate misses about `k` members."""
    rng = Random(k)
    cases = (block_case(rng, 4, 4) for _ in range(100))
    case = next(case for case in cases if try_color(case.state()).reason == "relaxed")
    assert "relaxed" in check(lifted(case, k).state())


@lemma(state=states(), k=st.sampled_from([2**15, 2**16 + 1, 2**31, 2**32 + 2, 10**30]), effort=0.3)
def test_k_far_above_the_size(state, k):
    return {"relaxed or partition": check(replace(state, k=k)) & {"relaxed", "partition"}}
