"""The eight bounds of the reference, part by part, and the search that uses them."""

import pytest
from hypothesis import strategies as st
from hypothesis import target

from kplex_ref import BOUNDS, State, branch_and_bound, coloring
from tests import brute_force
from tests.brute_force import most_provided
from tests.property.lemma import lemma
from tests.property.strategies import graphs, states


@lemma(state=states(), effort=4)
def test_parts_cover_the_candidates_and_none_is_too_small(state):
    best = len(state.partial) + most_provided(state)
    events = {}
    for name, bound in BOUNDS.items():
        result = bound(state)
        assert sorted(v for part in result.parts for v in part.vertices) == sorted(state.candidates)
        for part in result.parts:
            assert 1 <= most_provided(state, part.vertices) <= part.capacity <= len(part.vertices)
        assert result.value >= best
        saving = len(state.partial) + len(state.candidates) - result.value
        events[f"{name} tight"] = result.value == best and saving > 0
    target(best - result.value + saving / 10)  # toward a zero gap that is not trivial
    return events


def papers_try_color(state):
    """Algorithm 2 with the paper's running set. Returns the set after each of its three steps."""
    first = coloring.tisub_part(state)
    part, capacity = set(first.vertices), first.capacity
    exempt = {vertex for vertex in part if state.slack(vertex) > capacity}
    for vertex in state.candidates:
        new = {vertex} | (state.neighbors(vertex) & part) - exempt
        if vertex not in part and len(exempt) + len(new) <= capacity:
            part.add(vertex)
            exempt |= new
    second = set(part)
    for vertex in state.candidates:
        room = capacity - state.slack(vertex)
        if room > 0 and len(state.neighbors(vertex) & part) <= room:
            part.add(vertex)
    return first.vertices, second, part


@lemma(state=states(), effort=4)
def test_try_color_is_the_papers_algorithm(state):
    independent, after_rule_1, after_rule_2 = papers_try_color(state)
    part = coloring.try_color(state)
    assert part.vertices == after_rule_2
    assert part.reason == ("tisub" if part.vertices == independent else "relaxed")
    assert all(
        (vertex in independent) != bool(state.neighbors(vertex) & independent)
        for vertex in state.candidates
    )
    return {"rule 1": after_rule_1 != independent, "rule 2": after_rule_2 != after_rule_1}


@pytest.mark.parametrize("name", BOUNDS)
@lemma(state=states(), effort=0.25)
def test_branch_and_bound_is_exact(name, state):
    outcome = branch_and_bound(state, BOUNDS[name])
    assert len(outcome.vertices) == outcome.upper_bound == len(state.partial) + most_provided(state)
    assert set(state.partial) <= set(outcome.vertices) <= {*state.partial, *state.candidates}
    assert brute_force.is_kplex(state.adjacency, outcome.vertices, state.k)
    return {"left a candidate out": outcome.upper_bound < len(state.partial + state.candidates)}


@lemma(adjacency=graphs(8), k=st.integers(1, 4), nodes=st.integers(0, 12))
def test_a_stopped_search_has_a_valid_bound(adjacency, k, nodes):
    state = State.of(adjacency, k)
    outcome = branch_and_bound(state, should_stop=lambda so_far: so_far.nodes == nodes)
    assert outcome.nodes <= nodes
    assert len(outcome.vertices) <= most_provided(state) <= outcome.upper_bound <= len(adjacency)
    return {"stopped early": len(outcome.vertices) < outcome.upper_bound}
