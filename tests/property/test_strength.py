"""Each rule is as strong as its lemma allows. A rule that fires too seldom would still be valid.

So each is stated here a second time, in the terms of the literature: a target size, and degrees
within the state.
"""

from dataclasses import replace
from itertools import accumulate, combinations
from random import Random

import networkx as nx
import pytest

from kplex.auditing.cases.moves import neighboring_case
from kplex.auditing.cases.planting import planted_case
from kplex_ref import BOUNDS, State, branching, reductions, weights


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


def test_edge_rule(questions):
    for state, need in questions:
        expected = set()
        for pair in combinations(state.candidates, 2):
            shared = [v for v in state.candidates if not missed(state, v, pair)]
            borne = sum(state.k - 1 - len(missed(state, v, state.partial)) for v in pair)
            if pair[0] in state.adjacency[pair[1]] and 2 + len(shared) + borne < need:
                expected.add(frozenset(pair))
        assert reductions.hopeless_edges(state, need) == expected


def test_first_hop_rule(questions):
    """With the degree rule inside: a member's neighbors in a goal number `target - k` or more."""
    for state, need in questions:
        for member in state.partial:
            hop = set(state.candidates) - missed(state, member, state.candidates)
            known = len(state.partial) - len(missed(state, member, state.partial))
            target = len(state.partial) + need - state.k - known
            weak = {v for v in hop if len(hop - missed(state, v, hop)) < target - state.k}
            found = reductions.hopeless_in_first_hop
            assert found(state, need, member, reductions.hopeless_by_degree) == weak
            asked = found(state, need, member, lambda small, _: frozenset(small.candidates))
            assert asked == (hop if target >= 1 else set())


def test_surplus_rule(questions):
    """A goal has at most the capacity of a vertex's closed neighborhood in each part."""
    for state, need in questions:
        all_parts = BOUNDS["relaxpub"](state).parts
        for parts in (all_parts, all_parts[:1]):
            rest = set(state.candidates).difference(*(part.vertices for part in parts))
            limits = [(part.vertices, part.capacity) for part in parts] + [(rest, len(rest))]
            hopeless = reductions.hopeless_by_surplus(state, need, parts)
            for vertex in state.partial + state.candidates:
                others = missed(state, vertex, state.candidates) - {vertex}
                bearable = state.k - len(missed(state, vertex, {*state.partial, vertex}))
                most = bearable + sum(min(len(part - others), limit) for part, limit in limits)
                assert (vertex in hopeless) == (most < need)


def test_uncovered_candidates(questions):
    for state, need in questions:
        parts = BOUNDS["relaxpub"](state).parts
        totals = list(accumulate((part.capacity for part in parts), initial=0))
        count = sum(total < need for total in totals) - 1
        rest = {vertex for part in parts[count:] for vertex in part.vertices}
        assert branching.uncovered_candidates(state, need, parts) == rest


def test_candidates_for_a_short_member(questions):
    """A neighbor is a branch if, with those before it gone, the member keeps degree enough."""
    for state, need in questions:
        least_degree = len(state.partial) + need - state.k
        for member in state.partial:
            row = state.adjacency[member]
            expected = state.candidates
            if len(row & set(state.partial)) < least_degree:
                expected = tuple(
                    v
                    for i, v in enumerate(state.candidates)
                    if v in row and len(row & {*state.partial, *expected[i:]}) >= least_degree
                )
            assert branching.candidates_for_short_member(state, need, member) == expected


def test_adjacent_candidates(questions):
    for state, _ in questions:
        members = state.partial
        apart = {v for v in state.candidates if members and missed(state, v, members) == {*members}}
        assert branching.adjacent_candidates(state) == set(state.candidates) - apart
        no_members = replace(state, partial=())
        assert branching.adjacent_candidates(no_members) == set(state.candidates)


def test_dominating_candidates(questions):
    """The stand-in misses no more members, and nobody else who could mind and was not missed."""
    for state, _ in questions:
        inside = state.partial + state.candidates
        safe = {m for m in state.partial if len(missed(state, m, inside)) <= state.k}
        load = {v: len(missed(state, v, state.partial)) for v in state.candidates}
        for vertex in state.candidates:
            tolerated = missed(state, vertex, inside) | safe
            dominating = {
                v
                for v in state.candidates
                if v != vertex
                and load[v] <= load[vertex]
                and missed(state, v, inside) <= tolerated | {v}
            }
            assert reductions.dominating_candidates(state, vertex) == dominating


def test_harmless_candidates(questions):
    for state, _ in questions:
        inside = state.partial + state.candidates
        safe = {v for v in inside if len(missed(state, v, inside)) <= state.k}
        harmless = {v for v in state.candidates if missed(state, v, inside) <= safe}
        assert reductions.harmless_candidates(state) == harmless


def test_component_rule(questions):
    """The best choice of components that can each give a vertex and `size - k` neighbors."""
    paths = nx.disjoint_union_all(map(nx.path_graph, (2, 5, 1, 3, 1, 3)))
    apart = [State.of({v: set(paths[v]) for v in paths}, k) for k in range(1, 9)]
    for state, size in questions + [(state, size) for state in apart for size in range(1, 17)]:
        inside = nx.Graph(state.adjacency).subgraph(state.candidates)
        sizes = [len(component) for component in nx.connected_components(inside)]
        counts = [n for n in range(size + 1) if n * (1 + size - state.k) <= size]
        most = max(sum(chosen) for n in counts for chosen in combinations(sizes, n))
        assert reductions.most_by_components(state, size) == most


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
