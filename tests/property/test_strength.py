"""Each rule is as strong as its lemma allows. A rule that fires too seldom would still be valid.

So each is stated here a second time, in the terms of the literature: a target size, and degrees
within the state.
"""

from itertools import accumulate
from random import Random

import pytest

from kplex.auditing.moves import neighboring_case
from kplex.auditing.planting import planted_case
from kplex_ref import BOUNDS, reductions, weights
from kplex_ref.branching import uncovered_candidates


@pytest.fixture(scope="module")
def questions():
    """States, each with every need."""
    rng = Random(0)
    sizes = ([rng.randint(1, 4), *(rng.randint(0, 4) for _ in range(3))] for _ in range(60))
    states = [neighboring_case(rng, planted_case(rng, *size)).state() for size in sizes]
    return [(state, need) for state in states for need in range(1, len(state.candidates) + 2)]


def missed(state, vertex, among):
    return {other for other in among if other not in state.adjacency[vertex]}


def test_degree_rules(questions):
    for state, need in questions:
        inside, target = state.partial + state.candidates, len(state.partial) + need
        most = {v: len(inside) - len(missed(state, v, inside)) + state.k for v in inside}
        assert reductions.hopeless_by_degree(state, need) == {v for v in inside if most[v] < target}
        critical = [member for member in state.partial if most[member] == target]
        forced = {v for v in state.candidates if len(missed(state, v, critical)) < len(critical)}
        assert reductions.forced_by_degree(state, need) == forced


def test_common_neighbor_rule(questions):
    for state, need in questions:
        for member in state.partial:
            hopeless = reductions.hopeless_by_common_neighbors(state, need, member)
            for vertex in state.candidates:
                child = state.adding(vertex)  # then the pair's slacks pay for all but the shared
                shared = [v for v in state.candidates if not missed(state, v, (member, vertex))]
                most = 1 + len(shared) + child.slack(member) + child.slack(vertex)
                assert (vertex in hopeless) == (most < need)


def test_remainder_rule_and_uncovered_candidates(questions):
    for state, need in questions:
        parts = BOUNDS["relaxpub"](state).parts
        totals = list(accumulate((part.capacity for part in parts), initial=0))
        count = sum(total < need for total in totals) - 1
        rest = {vertex for part in parts[count:] for vertex in part.vertices}
        assert uncovered_candidates(state, need, parts) == rest
        hopeless = reductions.hopeless_by_remainder(state, need, parts[:count])
        for vertex in state.partial + state.candidates:
            bearable = state.k - len(missed(state, vertex, {*state.partial, vertex}))
            most = (vertex in rest) + len(rest - missed(state, vertex, rest)) + bearable
            assert (vertex in hopeless) == (totals[count] + most < need)


def test_harmless_candidates(questions):
    for state, _ in questions:
        inside = state.partial + state.candidates
        safe = {v for v in inside if len(missed(state, v, inside)) <= state.k}
        harmless = {v for v in state.candidates if missed(state, v, inside) <= safe}
        assert reductions.harmless_candidates(state) == harmless


def test_weights(questions):
    """The Lagrangian of the inequalities `missed others + excess * taken <= room + excess`."""
    rng = Random(0)
    for state, need in questions:
        candidates, inside = state.candidates, state.partial + state.candidates
        weight, price = {v: rng.randint(0, 3) for v in inside}, rng.randint(0, 6)
        others = {v: missed(state, v, candidates) - {v} for v in inside}
        room = {v: state.k - len(missed(state, v, {*state.partial, v})) for v in inside}
        excess = {v: max(0, min(need, len(others[v])) - room[v]) for v in candidates}

        def value(taken, excess=excess, others=others, room=room, weight=weight):
            unused = {
                v: room[v] - len(others[v] & taken) + excess.get(v, 0) * (v not in taken)
                for v in room
            }
            return sum(weight[v] * unused[v] for v in room)

        gain = {v: value({v}) - value(set()) + price for v in candidates}
        best = {v for v in candidates if gain[v] > 0}
        spare = value(best) + price * (len(best) - need)
        arguments = (state, need, weight, price)
        assert weights.spare_budget(*arguments) == spare
        assert weights.hopeless_by_weights(*arguments) == {v for v in gain if spare + gain[v] < 0}
        assert weights.forced_by_weights(*arguments) == {v for v in gain if spare - gain[v] < 0}
