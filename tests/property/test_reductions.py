"""Every rule by which the solver drops or takes a candidate keeps every goal.

To cover one more rule, copy `test_degree_rule` or `test_forced_by_degree` and change the rule.
"""

from dataclasses import replace

import networkx as nx
from hypothesis import strategies as st

from kplex_ref import BOUNDS, Part, State, branching, reductions, weights
from tests.brute_force import extensions, is_connected, most_provided
from tests.property.lemma import lemma
from tests.property.strategies import chosen_slacks, dense, graphs, shares, states, subsets


def check_hopeless(state, rule):
    """For every need, no goal holds a vertex of `rule(need)`."""
    joining = extensions(state)
    most_with = dict.fromkeys(state.partial, len(joining[-1]))
    most_with |= {vertex: len(added) for added in joining for vertex in added}  # small ones first
    fired = tight = False
    for need in range(1, len(state.candidates) + 2):
        for vertex in rule(need):
            assert most_with[vertex] < need, f"{vertex} is in a goal with {need = }"
            fired |= need <= len(joining[-1])
            tight |= most_with[vertex] == need - 1
    return {"fired beside a goal": fired, "tight": tight}


def check_forced(state, rule):
    """For every need, every goal holds all the vertices of `rule(need)`."""
    joining = extensions(state)
    fired = False
    for need in range(1, len(joining[-1]) + 1):
        forced = rule(need)
        assert all(forced <= added for added in joining if len(added) >= need), f"{need = }"
        fired |= bool(forced) and need < len(state.candidates)
    return {"fired beside a goal": fired}


@st.composite
def valid_parts(draw):
    """A state and disjoint valid parts: some of a bound's, or any sets at their exact capacity."""
    state = draw(states())
    if name := draw(st.sampled_from([None, "relaxpub", "relaxgcb", "disepub"])):
        return state, draw(shares(BOUNDS[name](state).parts, 0.7))
    first = frozenset(draw(subsets(state.candidates)))
    second = frozenset(draw(subsets(state.candidates))) - first
    return state, [Part(part, most_provided(state, part), "size") for part in (first, second)]


@st.composite
def weighted(draw):
    """A state with weights on the members alone, or on all its vertices, and a price."""
    state = draw(states())
    vertices = state.partial + state.candidates
    heaviest = draw(st.sampled_from((1, 3, 50)))
    weight = {vertex: draw(st.integers(0, heaviest)) for vertex in vertices}
    if draw(st.booleans()):
        weight |= dict.fromkeys(state.candidates, 0)
    # The best price is one of the costs, but any is valid.
    costs = [weights.cost(state, len(state.candidates), weight, v) for v in state.candidates]
    return state, weight, draw(st.sampled_from(costs or [0])) + draw(st.sampled_from((0, 0, -1, 1)))


@st.composite
def scattered(draw):
    """Any state, or one whose candidates are a few equal cliques less some edges."""
    if draw(st.booleans()):
        return draw(states())
    graph = nx.caveman_graph(*draw(st.sampled_from([(3, 2), (4, 2), (2, 3), (3, 3), (2, 4)])))
    graph.remove_edges_from(draw(shares(graph.edges, 0.1)))
    return State.of({v: set(graph[v]) for v in graph}, draw(st.integers(2, 6)))


@lemma(state=states())
def test_degree_rule(state):
    return check_hopeless(state, lambda need: reductions.hopeless_by_degree(state, need))


@lemma(state=states())
def test_forced_by_degree(state):
    return check_forced(state, lambda need: reductions.forced_by_degree(state, need))


@lemma(state=states())
def test_common_neighbor_rule(state):
    def rule(need):
        by_member = (reductions.hopeless_by_common_neighbors(state, need, m) for m in state.partial)
        return frozenset().union(*by_member)

    return check_hopeless(state, rule)


@lemma(state=states())
def test_edge_rule(state):
    joining = extensions(state)
    fired = tight = False
    for need in range(1, len(state.candidates) + 2):
        for edge in reductions.hopeless_edges(state, need):
            most = max((len(added) for added in joining if edge <= added), default=0)
            assert most < need
            fired |= need <= len(joining[-1])
            tight |= most == need - 1
    return {"fired beside a goal": fired, "tight": tight}


@lemma(state=chosen_slacks(0.7))
def test_a_goal_of_2k_minus_1_lies_within_two_hops(state):
    first, *others = state.partial + state.candidates
    state = State(state.adjacency, state.k, (), (first, *others)).adding(first)
    near = state.neighbors(first).intersection(state.candidates)
    far = {v for v in state.candidates if v not in near and not state.neighbors(v) & near}
    assert far <= reductions.hopeless_by_common_neighbors(state, 2 * state.k - 2, first)
    return {"a candidate is farther": far}


def hopeless_by_trying(state, need):
    """The strongest rule there is."""
    goals = [added for added in extensions(state) if len(added) >= need]
    return frozenset(state.candidates).difference(*goals)


@lemma(state=states(), rule=st.sampled_from((hopeless_by_trying, reductions.hopeless_by_degree)))
def test_first_hop_rule(state, rule):
    def by_members(need):
        found = (reductions.hopeless_in_first_hop(state, need, m, rule) for m in state.partial)
        return frozenset().union(*found)

    return check_hopeless(state, by_members)


@lemma(drawn=valid_parts())
def test_surplus_rule(drawn):
    state, parts = drawn
    return check_hopeless(state, lambda need: reductions.hopeless_by_surplus(state, need, parts))


@lemma(state=st.one_of(states(), dense()))
def test_harmless_candidates(state):
    harmless = reductions.harmless_candidates(state)
    joining = set(extensions(state))
    assert all(added | harmless in joining for added in joining)
    fired = harmless and frozenset(state.candidates) not in joining
    misses_some = any(set(state.candidates) - state.neighbors(v) - {v} for v in harmless)
    return {"fired": fired, "fired on one that misses a candidate": fired and misses_some}


@lemma(state=st.one_of(states(), dense()))
def test_dominating_candidates(state):
    joining = set(extensions(state))
    swapped = False
    for vertex in state.candidates:
        for other in reductions.dominating_candidates(state, vertex):
            holding = [added for added in joining if vertex in added and other not in added]
            assert all(added - {vertex} | {other} in joining for added in holding)
            swapped |= any(added | {other} not in joining for added in holding)
    return {"stood in where both cannot join": swapped}


@lemma(adjacency=graphs(8), k=st.integers(2, 4), members=st.integers(0, 2), effort=3)
def test_connectivity_rule(adjacency, k, members):
    state = State.of(adjacency, k, list(adjacency)[:members])
    hopeless = reductions.hopeless_by_connectivity(state)
    plexes = [{*state.partial, *added} for added in extensions(state)]
    assert not any(is_connected(adjacency, plex) for plex in plexes if plex & hopeless)
    inside = nx.Graph(adjacency).subgraph(state.partial + state.candidates)
    steps = nx.shortest_path_length(inside, 0) if state.partial else dict.fromkeys(inside, 0)
    assert hopeless == {vertex for vertex in inside if steps.get(vertex, k + 1) > k}
    return {"fired": hopeless, "kept one at k steps": k in steps.values()}


@lemma(state=scattered())
def test_component_rule(state):
    largest = len(extensions(replace(state, partial=()))[-1])
    assert all(reductions.most_by_components(state, size) >= size for size in range(largest + 1))
    refuted = reductions.most_by_components(state, largest + 1) <= largest < len(state.candidates)
    return {
        "refuted one more than the optimum": refuted,
        "where the degree rule drops nothing": refuted
        and not reductions.hopeless_by_degree(state, largest + 1),
        "tight": reductions.most_by_components(state, largest) == largest < len(state.candidates),
    }


@lemma(drawn=weighted())
def test_budget_lemma(drawn):
    state, weight, price = drawn
    tight = refuted = False
    joining = extensions(state)
    for need in range(1, len(state.candidates) + 1):
        cost = {v: weights.cost(state, need, weight, v) for v in state.candidates}
        spent = [sum(cost[v] for v in added) for added in joining if len(added) == need]
        budget = weights.budget(state, need, weight)
        assert all(amount <= budget for amount in spent)
        tight |= budget > 0 and budget in spent
        if weights.spare_budget(state, need, weight, price) < 0:
            assert not spent
            refuted = True
    return {"budget spent in full": tight, "refuted a state": refuted}


@lemma(drawn=weighted(), effort=4)
def test_hopeless_by_weights(drawn):
    state, weight, price = drawn
    return check_hopeless(state, lambda n: weights.hopeless_by_weights(state, n, weight, price))


@lemma(drawn=weighted(), effort=4)
def test_forced_by_weights(drawn):
    state, weight, price = drawn
    return check_forced(state, lambda n: weights.forced_by_weights(state, n, weight, price))


@lemma(state=states(), data=st.data())
def test_branches_hold_each_kplex_once(state, data):
    vertices = data.draw(subsets(state.candidates).flatmap(st.permutations))
    children = list(branching.branches(state, vertices))
    found = [sorted((*child.partial, *added)) for child in children for added in extensions(child)]
    wanted = [sorted((*state.partial, *a)) for a in extensions(state) if a.intersection(vertices)]
    assert sorted(found) == sorted(wanted)
    return {"several branches": len(children) > 1}


@lemma(drawn=valid_parts())
def test_every_goal_holds_an_uncovered_candidate(drawn):
    state, parts = drawn
    joining = extensions(state)
    fired = tight = False
    for need in range(1, len(joining[-1]) + 1):
        uncovered = branching.uncovered_candidates(state, need, parts)
        held = min(len(added & uncovered) for added in joining if len(added) >= need)
        assert held >= 1
        fired |= len(uncovered) < len(state.candidates)
        tight |= len(uncovered) < len(state.candidates) and held == 1
    return {"fired beside a goal": fired, "tight": tight}


@lemma(state=states())
def test_every_goal_holds_a_candidate_for_a_short_member(state):
    joining = extensions(state)
    fired = tight = False
    for need in range(1, len(joining[-1]) + 1):
        for member in state.partial:
            chosen = branching.candidates_for_short_member(state, need, member)
            held = min(len(added.intersection(chosen)) for added in joining if len(added) >= need)
            assert held >= 1
            spared = state.neighbors(member).intersection(state.candidates).difference(chosen)
            fired |= bool(spared)
            tight |= bool(spared) and held == 1
    return {"spared a neighbor beside a goal": fired, "tight": tight}


@lemma(adjacency=graphs(8), k=st.integers(2, 4), members=st.integers(0, 2))
def test_every_connected_goal_holds_an_adjacent_candidate(adjacency, k, members):
    state = State.of(adjacency, k, list(adjacency)[:members])
    adjacent = branching.adjacent_candidates(state)
    left_out = [added for added in extensions(state) if added and not added & adjacent]
    assert not any(is_connected(adjacency, {*state.partial, *added}) for added in left_out)
    return {"left out a goal that is not connected": left_out}
