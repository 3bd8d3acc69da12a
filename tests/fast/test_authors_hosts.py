"""The hosts that follow the authors' programs: exact, and as their twins say."""

from dataclasses import replace
from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st

import kplex
import kplex_fast
from kplex_fast.callback import Callback
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.running.host_pipeline import HostCore
from kplex_fast.running.hosts import AUTHORS_HOSTS, HOSTS
from kplex_ref import BOUNDS, State, branch_and_bound
from kplex_ref.branching import branches
from kplex_ref.search import coloring_order, part_within_need
from tests.checks import arrays
from tests.fast.bare import bare_search
from tests.fast.test_hosts import ISAS, first_state, searched
from tests.fast.test_pruning import planted
from tests.oracle.instances import hard_graph
from tests.property.lemma import lemma
from tests.property.strategies import states


def test_every_configuration_is_exact():
    rng = Random(9)
    for _ in range(25):
        adjacency, k = hard_graph(rng, rng.randint(12, 24)), rng.choice([1, 2, 3, 4, 5, 7, 10])
        size = len(kplex_fast.maximum_kplex(*arrays(adjacency), k).vertices)
        for (name, bound), floor in product(product(AUTHORS_HOSTS, BOUNDS), (0, size)):
            host = AUTHORS_HOSTS[name]._replace(bound=bound)
            assert searched(adjacency, k, host, floor=floor).best.size == size, host
        for host in AUTHORS_HOSTS.values():
            host = host._replace(bound="relaxpub")
            assert len(next(bare_search(adjacency, k, size, split=True, host=host))) == size


@pytest.mark.parametrize("name", AUTHORS_HOSTS)
@pytest.mark.parametrize(
    ("vertices", "density", "size", "k"), [(120, 0.4, 16, 2), (400, 0.1, 14, 3)]
)
def test_a_planted_kplex_is_found_on_wider_rows(name, vertices, density, size, k):
    graph = planted(Random(vertices), vertices, density, size, k)
    for isa in ISAS:
        host = AUTHORS_HOSTS[name]._replace(bound="relaxpub")
        assert searched(graph, k, host, floor=size, isa=isa).best.size >= size


@lemma(state=states(), spare=st.integers(1, 4))
def test_a_part_within_the_need_is_valid(state, spare):
    if not state.candidates:
        return {"is cut short": False}
    part = part_within_need(state, spare)
    alone = replace(state, candidates=tuple(part.vertices))
    most = branch_and_bound(alone, lambda s: len(s.partial) + len(s.candidates)).upper_bound
    assert most - len(state.partial) <= part.capacity <= spare
    return {"is cut short": BOUNDS["relaxpub"](state).parts[0].capacity > spare}


def test_the_kernels_match_their_twins():
    rng, pruned = Random(2), set()
    host = AUTHORS_HOSTS["disemkp"]._replace(bound="relaxpub", inprocessing=False, core_order=False)
    for seed in range(150):
        graph = nx.gnp_random_graph(rng.choice([20, 30, 80]), rng.uniform(0.2, 0.8), seed=seed)
        k = rng.randint(1, 6)
        state = State.of(graph, k, range(rng.randint(0, k)))
        if len(state.candidates) <= k:  # The kernel caps a slack above their number.
            continue
        spare = rng.randint(1, min(12, len(state.candidates) - 1))
        worker, ((_, order),) = first_state(state, len(state.partial) + spare + 1, host)
        assert order == coloring_order(state)
        rest, reasons = replace(state, candidates=order), []
        while 0 < spare < len(rest.candidates):
            part = part_within_need(rest, spare)
            rest, spare = rest.without(part.vertices), spare - part.capacity
            reasons.append(part.reason)
        assert worker.extractions == (len(reasons), len(reasons) - reasons.count("partition"))
        assert (worker.nodes == 1) == (len(rest.candidates) <= spare)
        pruned.add(worker.nodes == 1)
    assert pruned == {True, False}


@pytest.mark.parametrize(("count", "k"), [(60, 12), (120, 40), (300, 3), (300, 90)])
def test_the_order_is_the_twins_where_slacks_vary_widely(count, k):
    state = State.of(nx.gnp_random_graph(count, 0.5, seed=k), k, range(k - 1))
    _, ((_, order),) = first_state(state, k + 1, AUTHORS_HOSTS["maplex"])
    assert order == coloring_order(state)


def test_disemkp_takes_the_roots_from_the_first_to_the_last():
    """With a target of k, no rule removes a vertex."""
    graph, target, shown = nx.complete_multipartite_graph(*[4] * 5), 4, []

    def prune(_rows, partial, candidates):
        shown.append((partial, set(candidates)))
        return 0, None

    count, state = len(graph), State.of(graph, 4)
    bound = Callback(prune, list(range(count)), pytest.fail)
    offsets, neighbors = arrays(graph)
    worker = kplex_fast.dispatch.engine(None).Worker(
        offsets,
        neighbors,
        offsets[1:],
        np.full(count, count, np.int32),
        state.k,
        host=AUTHORS_HOSTS["disemkp"]._replace(bound=bound),
    )
    worker.assign_state([], count, None, 0)
    assert worker.advance(target, 10**9) == (None, True)
    twins = list(branches(state, range(count - 1, target - 2, -1)))
    assert shown == [(twin.partial, set(twin.candidates)) for twin in reversed(twins)]


@pytest.mark.parametrize(("name", "kept"), [("disemkp", True), ("maplex", False)])
def test_only_disemkp_keeps_the_order_from_before_the_truss_reduction(name, kept):
    never = np.zeros(1, np.uint8)
    degeneracy = Degeneracy(arrays(nx.powerlaw_cluster_graph(200, 12, 0.5, seed=1)), 2, never)
    left = HostCore(degeneracy, 8, never, AUTHORS_HOSTS[name], []).originals.tolist()
    assert 8 < len(left) < 200
    assert (left == [v for v in degeneracy.order if v in left]) == kept


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("kplex", {"sole_branch": False}),
        ("disemkp", {"pairing_members": None}),
        ("disemkp", {"plain_partitions": False}),
    ],
)
def test_each_habit_of_the_programs_changes_the_search(name, change):
    graph, host = nx.gnp_random_graph(40, 0.5, seed=1), AUTHORS_HOSTS[name]
    having, lacking = (searched(graph, 4, each) for each in (host, host._replace(**change)))
    assert having.best.size == lacking.best.size
    assert having.nodes != lacking.nodes


@pytest.mark.parametrize("name", HOSTS)
def test_solve_takes_them_by_name(name):
    graph = nx.gnp_random_graph(40, 0.6, seed=1)
    ours, theirs = (
        kplex.solve(graph, 3, host=host, bound="relaxpub", threads=1)
        for host in (name, f"{name}-authors")
    )
    assert ours.size == theirs.size
    assert ours.nodes != theirs.nodes


def test_a_first_solution_is_sought_again_after_the_truss_reduction():
    """The bipartite graph has the higher core numbers, and no large 2-plex."""
    graph = nx.disjoint_union(nx.complete_bipartite_graph(12, 12), nx.complete_graph(9))
    graph.add_edges_from([(0, 1), (1, 2), (0, 2)])
    found = kplex_fast.maximum_kplex(*arrays(graph), 2, host="kplex")
    assert (len(found.vertices), found.nodes) == (9, 0)


def test_kplexs_without_a_count_of_triangles(monkeypatch):
    monkeypatch.setattr("kplex_fast.running.host_pipeline._MANY_STEPS", 0)
    monkeypatch.delattr("kplex_fast.running.host_pipeline.Truss")
    graph = nx.complement(nx.random_regular_graph(3, 30, seed=1))
    assert kplex.solve(graph, 2, host="kplexs").size == kplex.solve(graph, 2).size
