"""The rules that work on adjacency lists: gathering a subproblem, and the search on lists."""

from dataclasses import replace
from itertools import islice
from random import Random

import networkx as nx
import pytest

import kplex_fast
from kplex_ref import State, branching, reductions, weights
from kplex_ref.state import is_kplex
from tests.rules import twins
from tests.rules.drawing import adjacency_of, draw_until, random_edges
from tests.rules.kernel import Kernel

TRIM_PATIENCE = 6  # as in neighborhood.pxi
on_every_build = pytest.mark.parametrize("isa", kplex_fast.instruction_sets())


def trimmed(state, need):
    """The degree rule from the far end, as if each vertex were adjacent to those that survived."""
    unseen, kept = list(state.candidates), []
    while unseen and len(unseen) + len(kept) >= need and len(kept) < TRIM_PATIENCE:
        vertex = unseen.pop()
        if reductions.reach(replace(state, candidates=unseen), vertex) + len(kept) >= need:
            kept.append(vertex)
    return replace(state, candidates=(*unseen, *kept))


def thinned(state, need):
    """What trimming, core reduction and one cover by parts find hopeless in a first hop."""
    left = twins.core(trimmed(state, need), need)
    if left and need > state.k:
        plan = twins.planned(left, (), need)
        left = plan and plan.state
    return frozenset(state.candidates) - set(left.candidates if left else ())


def two_hops(adjacency, k, member, end, target):
    """The first hop that is left, the second, and the neighbors that the kernel lets back in.

    It does not remember which neighbors it has thinned out, and tests them as non-neighbors.
    """
    state = State(adjacency, k, (member,), tuple(v for v in range(end) if v != member))
    hopeless = reductions.hopeless_in_first_hop(state, target - 1, member, thinned)
    first = {v for v in adjacency[member] if v < end} - hopeless
    if k == 1:
        return first, set(), set()
    state = state.without(hopeless)
    too_far = reductions.hopeless_by_common_neighbors(state, target - 1, member)
    second = set(state.candidates) - adjacency[member] - too_far
    return first, second, {v for v in hopeless if len(adjacency[v] & first) >= target - 2 * k + 2}


def check_two_hops(rng, degree, ks):
    """The member has just `degree` neighbors below `end`, and some above."""
    k, end = rng.choice(ks), degree + rng.randint(5, 25)
    density = rng.choice((0.15, 0.4, 0.6)) if k < 10 else 0.1
    edges = random_edges(rng, end + 4, density)
    member = end + 1
    edges[member, :end] = False
    edges[member, rng.sample(range(end), degree)] = True
    edges[:, member] = edges[member]
    adjacency = adjacency_of(edges)
    kernels = [Kernel(adjacency, k, isa) for isa in kplex_fast.instruction_sets()]
    edge = next(t for t in range(2 * k - 1, 9999) if len(kernels[0].gather(member, end, t)) < t - k)
    for target in {edge, max(edge - 1, 2 * k - 1), rng.randint(2 * k - 1, edge)}:
        first, second, back = two_hops(adjacency, k, member, end, target)
        for kernel in kernels:
            pool = kernel.gather(member, end, target)
            if len(first) < target - k:
                assert len(pool) < target - k
            else:
                assert sorted(pool) == sorted(first | second | back)
        if len(first) < target - k:
            yield "no goal"
        else:
            yield "thinned" if len(first) < degree else "whole"
            if len(first) == target - k and second:
                yield "just enough"


@pytest.mark.parametrize("degree", [64, 65, 128, 129, 192, 193, 251, 252, 257])
def test_first_hop_and_common_neighbors(degree):
    """At k = 4, a first hop of 251 vertices is the last to have counters of one byte."""
    ks = (4,) if degree in (251, 252) else (1, 2, 3, 5)
    draw_until({"no goal", "thinned"}, check_two_hops, Random(degree), degree, ks, draws=2)


def test_first_hop_and_common_neighbors_of_few_neighbors():
    def check(rng):
        return check_two_hops(rng, rng.randint(2, 16), (1, 2, 3, 4))

    draw_until({"no goal", "thinned", "whole", "just enough"}, check, Random(0), draws=150)


@on_every_build
def test_second_hops_of_roots_among_few_and_many_vertices(isa):
    """Early roots reach most of the vertices before them, and late ones only a few."""
    graph, k, target = nx.random_geometric_graph(600, 0.07, seed=0), 2, 5
    adjacency = {v: frozenset(graph[v]) for v in graph}
    kernel, widened = Kernel(adjacency, k, isa), 0
    for root in graph:
        first, second, back = two_hops(adjacency, k, root, root, target)
        pool = kernel.gather(root, root, target)
        if len(first) >= target - k:
            assert sorted(pool) == sorted(first | second | back)
            widened += bool(second)
    assert widened > 100


@pytest.mark.parametrize(("degree", "k", "target"), [(1100, 2, 6), (2100, 3, 8)])
def test_a_large_pool_is_peeled(degree, k, target):
    """It stops when a round gains little: after one round at least, and at the core at most."""
    count = degree + 400
    graph = nx.gnm_random_graph(count, 3 * count, seed=degree)
    graph.add_edges_from(nx.circulant_graph(degree - 40, range(1, 2)).edges)
    graph.add_edges_from((count, v) for v in range(degree))
    adjacency = {v: frozenset(graph[v]) for v in graph}
    pool = set().union(*two_hops(adjacency, k, count, count, target))
    state = State(adjacency, k, (), tuple(pool))
    once = state.without(reductions.hopeless_by_degree(state, target - 1))
    core = twins.core(once, target - 1)
    assert len(pool) > max(1024, len(once.candidates))
    for isa in kplex_fast.instruction_sets():
        peeled = set(Kernel(adjacency, k, isa).gather(count, count, target))
        assert set(core.candidates) <= peeled <= set(once.candidates)


def check_nearby(rng, isa):
    """The kernel gives up on a pool of more than `4 * target + 256` vertices."""
    k, end = rng.randint(3, 7), 400
    graph = nx.gnm_random_graph(end + 20, rng.choice((400, 500, 800)), seed=rng.randrange(2**32))
    adjacency = {v: frozenset(graph[v]) for v in graph}
    target, member = rng.randint(k + 1, min(k + 5, 2 * k - 2)), end + 1
    state = State(adjacency, k, (member,), tuple(range(end)))
    near = {member, *range(end)} - reductions.hopeless_by_connectivity(state)
    pool = Kernel(adjacency, k, isa, connected=True).gather(member, end, target)
    if len(near) > 4 * target + 256:
        assert pool is None
        yield "too many"
    else:
        assert sorted(pool) == sorted(near)
        yield "pooled" if len(near) > 1 else "alone"


@on_every_build
def test_connectivity_rule_on_lists(isa):
    draw_until({"too many", "pooled"}, check_nearby, Random(0), isa, draws=12)


def check_branches(state, need, paths_matter, branches):
    """Returns which rule gave the branches. Their order is the kernel's to choose."""
    assert len(set(branches)) == len(branches)
    short = [v for v in state.partial if state.slack(v) < need]
    if not short:
        expected = branching.adjacent_candidates(state) if paths_matter else state.candidates
        assert set(branches) == set(expected)
        return "adjacent" if paths_matter else "anywhere"
    member = min(short, key=lambda v: reductions.reach(state, v))
    ones = {v: int(v in short) for v in state.partial + state.candidates}
    costs = sorted(weights.cost(state, need, ones, v) for v in state.candidates)
    price = (costs + need * [len(short)])[need - 1]  # as if more candidates missed them all
    if weights.spare_budget(state, need, ones, price) < 0:
        assert not branches
        return "over budget"
    hopeless = weights.hopeless_by_weights(state, need, ones, price)
    others = tuple(v for v in state.candidates if v not in branches)
    left = replace(state, candidates=(*branches, *others)).without(hopeless)
    assert tuple(branches) == branching.candidates_for_short_member(left, need, member)
    return "hopeless by weights" if branches and hopeless & state.neighbors(member) else "short"


def walk(kernel, members, barred, end, target, *, connected, enumerating):
    """Check a level and all below it, and yield the rule of each. Returns the target after it.

    On lists a candidate need only have slack. If a member cannot bear it, the next level is empty.
    """
    adjacency, k = kernel.adjacency, kernel.k
    state = State(adjacency, k, tuple(members), ())
    free = tuple(v for v in range(end) if v not in barred and state.slack(v) > 0)
    paths_matter, alive = connected and target < 2 * k - 1, is_kplex(adjacency, members, k)
    found = set()
    if alive and len(members) >= target:
        if not (paths_matter and reductions.hopeless_by_connectivity(state)):
            found, target = set(members), target if enumerating else len(members) + 1
        alive = not enumerating
    partial, branches = kernel.level()
    assert (partial, kernel.found, kernel.target) == (members, found, target)
    if alive:
        need = max(1, target - len(members))
        yield check_branches(replace(state, candidates=free), need, paths_matter, branches)
    else:
        assert not branches
        yield "closed"
    for vertex in branches:
        barred = barred | {vertex}
        kernel.probe.step()
        target = yield from walk(
            kernel, [*members, vertex], barred, end, target,
            connected=connected, enumerating=enumerating,
        )  # fmt: skip
    kernel.probe.step()
    return target


def check_walk(rng, isa):
    count, k = rng.randint(8, 30), rng.randint(1, 6)
    adjacency = adjacency_of(random_edges(rng, count, rng.choice((0.1, 0.2, 0.4, 0.7))))
    members, end = rng.sample(range(count), rng.choice((1, 1, 2))), count - rng.randint(0, 3)
    target = len(members) + rng.randint(0, k + 4)
    mode = {"connected": rng.random() < 0.4, "enumerating": rng.random() < 0.5}
    kernel = Kernel(adjacency, k, isa, **mode)
    kernel.start(members, target=target, end=end)
    return set(islice(walk(kernel, members, set(members), end, target, **mode), 40))


@on_every_build
def test_the_search_on_lists(isa):
    events = {"adjacent", "anywhere", "over budget", "hopeless by weights", "short", "closed"}
    draw_until(events, check_walk, Random(0), isa, draws=150)
