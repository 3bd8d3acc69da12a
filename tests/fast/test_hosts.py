"""Each host is exact with each bound, and each of its settings has its effect."""

from dataclasses import replace
from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st

import kplex_fast
from kplex.solving import oracle
from kplex_fast import HOSTS
from kplex_fast.callback import Callback
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.running.host_pipeline import HostCore, HostPipeline
from kplex_fast.running.hosts import EVERY_HOST, SELECTING_BOUNDS
from kplex_ref import BOUNDS, State, reductions
from tests import brute_force
from tests.checks import arrays
from tests.fast.bare import bare_search
from tests.fast.test_pruning import planted
from tests.oracle.instances import hard_graph
from tests.property.lemma import lemma
from tests.property.strategies import graphs, states

ISAS = kplex_fast.instruction_sets()
CONFIGURATIONS = [HOSTS[host]._replace(bound=bound) for host, bound in product(HOSTS, BOUNDS)]


class Unseeded(HostPipeline):
    """With no first solution, which would often be optimal and so hide a bad rule."""

    def _seed_from(self, prefix):
        pass


def searched(graph, k, host, *, floor=0, isa=ISAS[-1], threads=1):
    pipeline = Unseeded(arrays(graph), k, host, threads=threads, isa=isa)
    pipeline.best.floor = floor
    pipeline.run()
    assert pipeline.finished
    assert brute_force.is_kplex(graph, pipeline.best.vertices, k)
    return pipeline


def check_exact(adjacency, k):
    size = len(oracle.maximum_kplex(adjacency, k).vertices)
    for turn, host in enumerate(CONFIGURATIONS):
        for floor in (0, size):
            found = searched(adjacency, k, host, floor=floor, isa=ISAS[turn % len(ISAS)])
            assert found.best.size == size, host
    return size


@lemma(effort=0.6, adjacency=graphs(12), k=st.integers(1, 6))
def test_every_configuration_against_the_oracle(adjacency, k):
    size = check_exact(adjacency, min(k, len(adjacency) + 1))
    return {"below 2k - 1": k < size < 2 * k - 1, "truss applies": size > 2 * k}


def test_every_configuration_on_graphs_that_need_a_search():
    rng = Random(6)
    for _ in range(30):
        check_exact(hard_graph(rng, rng.randint(16, 26)), rng.randint(1, 7))


@pytest.mark.parametrize("name", HOSTS)
@pytest.mark.parametrize(
    ("vertices", "density", "size", "k"),
    [(64, 0.6, 22, 3), (120, 0.4, 16, 2), (190, 0.3, 20, 4), (250, 0.2, 12, 2), (400, 0.1, 14, 3)],
)
def test_a_planted_kplex_is_found_at_every_width(name, vertices, density, size, k):
    graph = planted(Random(vertices), vertices, density, size, k)
    for isa, bound in zip(ISAS * 3, (HOSTS[name].bound, "relaxgcb", "relaxpub"), strict=False):
        host = HOSTS[name]._replace(bound=bound)
        assert searched(graph, k, host, floor=size, isa=isa).best.size >= size


@pytest.mark.parametrize("name", HOSTS)
def test_work_given_to_other_threads_loses_nothing(name):
    rng = Random(7)
    for _ in range(40):
        adjacency, k = hard_graph(rng, rng.randint(14, 24)), rng.randint(1, 4)
        size = len(kplex_fast.maximum_kplex(*arrays(adjacency), k).vertices)
        host = HOSTS[name]._replace(bound=rng.choice(list(BOUNDS)))
        assert len(next(bare_search(adjacency, k, size, split=True, host=host))) == size


@pytest.mark.parametrize("name", [*HOSTS, "disemkp-authors"])
def test_a_graph_too_large_for_one_matrix(name, monkeypatch):
    monkeypatch.setattr("kplex_fast.running.host_pipeline.MAX_MATRIX", 8)
    rng = Random(8)
    for _ in range(40):
        adjacency, k = hard_graph(rng, rng.randint(12, 20)), rng.randint(1, 5)
        size = len(kplex_fast.maximum_kplex(*arrays(adjacency), k).vertices)
        assert searched(adjacency, k, EVERY_HOST[name], floor=size).best.size == size


@lemma(state=states(), bound=st.sampled_from(sorted(BOUNDS)))
def test_the_timed_bound_is_the_references(state, bound):
    graph = arrays(state.adjacency)
    value = kplex_fast.bounds.bound_value(
        *graph, state.k, state.partial, state.candidates, bound, repeats=3
    )
    assert value == BOUNDS[bound](state).value
    return {"cuts": value < len(state.partial) + len(state.candidates)}


@lemma(adjacency=graphs(12), k=st.integers(1, 3), bound=st.sampled_from(sorted(BOUNDS)))
def test_a_host_prunes_by_its_bound_and_by_no_other(adjacency, k, bound):
    """The first state is a leaf if the target is above the bound, and only then."""
    offsets, neighbors = arrays(adjacency)
    value, count = BOUNDS[bound](State.of(adjacency, k)).value, len(adjacency)
    host = HOSTS["maplex"]._replace(bound=bound)
    for target in range(1, count + 1):
        worker = kplex_fast.dispatch.engine(None).Worker(
            offsets, neighbors, offsets[1:], np.full(count, count, np.int32), k, host=host
        )
        worker.assign_state([], count, None, 0)
        worker.advance(target, 10**9)
        assert (worker.nodes == 1) == (target > value)
    return {"cuts": value < count}


def first_state(state, target, host):
    """A worker that has planned `state` and taken at most one branch, and what its bound saw."""
    offsets, neighbors = arrays(state.adjacency)
    count, shown = len(state.adjacency), []

    def watch(rows, _partial, candidates):
        shown.append((rows, candidates))
        return 0

    host = host._replace(watcher=Callback(watch, list(range(count)), pytest.fail))
    cores = np.full(count, count + state.k, np.int32)
    worker = kplex_fast.dispatch.engine(None).Worker(
        offsets, neighbors, offsets[1:], cores, state.k, host=host
    )
    worker.assign_state(state.partial, count, state.candidates, 0)
    finished = False
    while not shown and not finished:
        _, finished = worker.advance(target, 10**6)  # A call of the watcher uses that up.
    return worker, shown


def reduced_by_twins(state, need):
    """The state once no rule of `kplexs` fires, or None if they leave no goal."""
    while len(state.candidates) >= need:
        hopeless = reductions.hopeless_by_degree(state, need)
        if hopeless & set(state.partial):
            break
        for member in state.partial:
            hopeless |= reductions.hopeless_by_common_neighbors(state, need, member)
        if hopeless:
            state = state.without(hopeless)
        elif edges := reductions.hopeless_edges(state, need):
            rows = {
                v: frozenset(u for u in row if frozenset((u, v)) not in edges)
                for v, row in state.adjacency.items()
            }
            state = replace(state, adjacency=rows)
        else:
            return state
    return None


def test_kplexs_deletes_what_the_twins_do_and_no_less():
    rng, outcomes = Random(3), set()
    for seed, count in enumerate([12, 16, 24] * 40 + [70, 140, 200, 300, 300, 300]):
        density = rng.uniform(0.5, 0.9) if count < 64 else 12 / count
        graph, k = nx.gnp_random_graph(count, density, seed=seed), rng.randint(2, 4)
        state = State.of(graph, k, range(rng.randint(0, k - 1)))
        for need in range(k + 1, count):
            _, shown = first_state(state, len(state.partial) + need, HOSTS["kplexs"])
            expected = reduced_by_twins(state, need)
            if expected is None:
                assert not shown
                break
            ((rows, candidates),) = shown
            assert set(candidates) == set(expected.candidates)
            assert rows == {v: expected.neighbors(v) & set(rows) for v in rows}
            outcomes.add((expected.adjacency != state.adjacency, count > 256))
    assert len(outcomes) == 4


@pytest.fixture(scope="module")
def dense():
    return nx.gnp_random_graph(70, 0.6, seed=1)


def test_no_configuration_is_another_in_disguise(dense):
    nodes = {host: searched(dense, 3, host).nodes for host in CONFIGURATIONS}
    assert len(set(nodes.values())) == len(CONFIGURATIONS)
    for host in HOSTS.values():
        assert nodes[host._replace(bound="relaxpub")] < nodes[host]


@pytest.mark.parametrize("name", ["kplexs", "disemkp"])
def test_a_part_that_saves_nothing_does_not_choose_the_branches(name):
    """In a near-clique such parts would cover the weak vertices and leave the strong to branch."""
    rng, graph = Random(1), nx.empty_graph(50)
    graph.add_edges_from((u, v) for u in graph for v in range(u) if rng.random() > u * v / 5000)
    own, relaxed = (
        kplex_fast.maximum_kplex(*arrays(graph), 3, host=name, bound=bound).nodes
        for bound in (None, "relaxpub")
    )
    assert relaxed < own


@pytest.mark.parametrize(
    ("name", "setting"),
    [("kplexs", "second_order"), ("kplex", "degree_rule"), ("disemkp", "inprocessing")],
)
def test_each_reduction_saves_nodes(name, setting):
    graph = nx.powerlaw_cluster_graph(200, 12, 0.5, seed=1)
    without = HOSTS[name]._replace(**{setting: False})
    assert searched(graph, 3, HOSTS[name]).nodes < searched(graph, 3, without).nodes


@pytest.mark.parametrize(("truss", "left"), [(True, 8), (False, 28)])
@pytest.mark.parametrize("name", HOSTS)
def test_every_host_reduces_by_truss(name, truss, left):
    graph = nx.disjoint_union(nx.complete_bipartite_graph(10, 10), nx.complete_graph(8))
    never = np.zeros(1, np.uint8)
    host = HOSTS[name] if truss else HOSTS[name]._replace(truss=False)
    core = HostCore(Degeneracy(arrays(graph), 2, never), 7, never, host, [])
    assert len(core.originals) == left
    assert set(range(20, 28)) <= set(core.originals.tolist())


@pytest.mark.parametrize("bound", BOUNDS)
def test_percent_is_given_where_selectub_chooses(dense, bound):
    outcome = kplex_fast.maximum_kplex(*arrays(dense), 2, host="disemkp", bound=bound)
    assert 0 < outcome.percent < 100 if bound in SELECTING_BOUNDS else outcome.percent is None


def test_percent_is_100_where_no_member_misses_a_candidate(dense):
    outcome = kplex_fast.maximum_kplex(*arrays(dense), 1, host="maplex", bound="relaxpub")
    assert outcome.percent == 100


@pytest.mark.parametrize("name", HOSTS)
def test_a_host_that_is_stopped_claims_nothing(name):
    graph = arrays(nx.gnp_random_graph(300, 0.9, seed=1))
    for seconds in (0, 0.2):
        outcome = kplex_fast.maximum_kplex(*graph, 3, host=name, time_limit=seconds, threads=2)
        assert outcome.upper_bound > len(outcome.vertices)
