"""One property for each lemma, on any set that meets its preconditions, against brute force."""

from itertools import combinations

import pytest
from hypothesis import strategies as st

from kplex_ref import Bound, Part, State, coloring, partition, peeling
from kplex_ref.state import is_kplex
from tests import brute_force
from tests.brute_force import extensions, most_provided
from tests.property.lemma import lemma
from tests.property.strategies import (
    candidate_sets,
    chosen_slacks,
    graphs,
    independent_sets,
    near_independent,
    rewired,
    states,
    subsets,
)


@lemma(adjacency=graphs(7), k=st.integers(1, 4))
def test_kplex_follows_the_definition(adjacency, k):
    verdicts = set()
    for size in range(len(adjacency) + 1):
        for vertices in combinations(adjacency, size):
            expected = brute_force.is_kplex(adjacency, vertices, k)
            assert is_kplex(adjacency, vertices, k) == expected
            verdicts.add(expected)
    return {"both verdicts": len(verdicts) == 2}


@lemma(state=states(), data=st.data())
def test_heredity(state, data):
    plex = [*state.partial, *extensions(state)[-1]]
    subset = data.draw(subsets(plex))
    assert is_kplex(state.adjacency, subset, state.k)
    return {"proper subset larger than k": state.k < len(subset) < len(plex)}


@lemma(state=states())
def test_candidates_are_those_that_can_join(state):
    whole = State.of(state.adjacency, state.k, state.partial)
    outside = [vertex for vertex in state.adjacency if vertex not in state.partial]
    joinable = [
        v for v in outside if brute_force.is_kplex(state.adjacency, (*state.partial, v), state.k)
    ]
    assert whole == State(state.adjacency, state.k, state.partial, tuple(joinable))
    assert set(state.candidates) <= set(joinable)
    assert all(state.slack(vertex) >= 1 for vertex in joinable)
    return {"members": state.partial}


def test_a_partial_solution_must_be_a_kplex():
    with pytest.raises(ValueError, match=r"^\[0, 1\] is not a 1-plex$"):
        State.of({0: set(), 1: set()}, 1, [0, 1])


@lemma(state=states(), data=st.data())
def test_sum_of_parts(state, data):
    homes = {vertex: data.draw(st.integers(0, 2)) for vertex in state.candidates}
    sets = [frozenset(v for v in homes if homes[v] == home) for home in range(3)]
    parts = tuple(Part(vertices, most_provided(state, vertices), "size") for vertices in sets)
    gap = Bound(len(state.partial), parts).value - len(state.partial) - most_provided(state)
    assert gap >= 0
    return {"tight": gap == 0 and all(sets), "loose": gap > 0}


def check_capacity(state, vertices, capacity):
    provided = most_provided(state, vertices)
    assert provided <= capacity <= len(vertices)
    return {"tight below the size": provided == capacity < len(vertices)}


@lemma(drawn=independent_sets())
def test_gcb(drawn):
    return check_capacity(*drawn, coloring.gcb_capacity(*drawn))


@lemma(drawn=independent_sets())
def test_tisub(drawn):
    capacity = coloring.tisub_capacity(*drawn)
    assert capacity <= coloring.gcb_capacity(*drawn)
    return check_capacity(*drawn, capacity) | {
        "beats GCB": capacity < coloring.gcb_capacity(*drawn)
    }


@lemma(drawn=candidate_sets(near_independent()), effort=4)
def test_rule_1(drawn):
    """Lemma 2 holds for any set, so try each vertex as the newcomer with every capacity."""
    state, grown = drawn
    provided = most_provided(state, grown)
    fitting = [
        capacity
        for vertex in grown
        for capacity in range(len(grown))
        if coloring.fits_by_rule_1(state, Part(grown - {vertex}, capacity, "relaxed"), vertex)
    ]
    assert all(provided <= capacity for capacity in fitting)
    tight = provided in fitting
    return {
        "fired": fitting,
        "tight with a conflict": tight and coloring.conflict_vertices(state, grown),
        "tight with a loose vertex": tight and coloring.loose_vertices(state, grown, provided),
    }


@lemma(state=chosen_slacks(0.5), data=st.data())
def test_rule_2(state, data):
    """Any set at its exact capacity, and a newcomer with each number of neighbors in it."""
    vertex, *others = state.candidates
    part = Part(frozenset(others), most_provided(state, others), "relaxed")
    edges = [(vertex, other) for other in data.draw(st.permutations(others))]
    allowed = part.capacity - state.slack(vertex)
    fits, overflows = [], []
    for count in range(min(len(others), allowed + 1) + 1):
        trial = rewired(state, remove=edges, add=edges[:count])
        fits.append(coloring.fits_by_rule_2(trial, part, vertex))
        overflows.append(most_provided(trial) > part.capacity)
        assert fits[-1] == (count <= allowed)
        assert not (fits[-1] and overflows[-1])
    return {"fired with a neighbor": any(fits[1:]), "one more would be wrong": any(overflows)}


@lemma(drawn=candidate_sets())
def test_partition(drawn):
    state = drawn[0].without(set(drawn[0].candidates) - drawn[1])
    tight = False
    for member in state.partial:
        part = partition.partition_part(state, member)
        assert part.vertices == {v for v in state.candidates if v not in state.adjacency[member]}
        tight |= all(check_capacity(state, part.vertices, part.capacity).values())
    return {"tight below the size": tight}


@lemma(drawn=candidate_sets())
def test_peeling(drawn):
    state, vertices = drawn
    joining = extensions(state, vertices)
    provided = len(joining[-1])
    for capacity in range(provided):
        survivors = peeling.peel(state, vertices, capacity)
        assert all(added <= survivors for added in joining if len(added) > capacity)
        assert not peeling.fits_by_peeling(state, vertices, capacity)
    tight = peeling.fits_by_peeling(state, vertices, provided) and provided < len(vertices)
    return {"tight with a conflict": tight and coloring.conflict_vertices(state, vertices)}


@lemma(state=states())
def test_every_coloring_part_peels(state):
    parts = [make(state) for make in (coloring.gcb_part, coloring.tisub_part, coloring.try_color)]
    assert all(peeling.fits_by_peeling(state, part.vertices, part.capacity) for part in parts)
    return {"relaxed": parts[-1].reason == "relaxed"}
