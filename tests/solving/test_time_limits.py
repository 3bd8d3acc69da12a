"""What an engine has found outlives the limit, and little is left to do after it.

No test here waits for a real limit: each moves the clock, or sets the flag, at a chosen moment.
"""

import subprocess
import sys
import time
import tracemalloc
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import kplex
from kplex.members import Members
from kplex.solving import engines, oracle
from kplex_fast import HOSTS
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.prepare.truss import Truss
from kplex_fast.running import host_pipeline
from kplex_ref import BOUNDS
from tests.checks import arrays
from tests.support import holds

HOUR = 3600


@pytest.fixture
def run_out_of_time(monkeypatch):
    """Call it, and an hour has passed for the search."""
    hours = []
    clock = SimpleNamespace(monotonic=lambda: time.monotonic() + HOUR * len(hours))
    monkeypatch.setattr(engines, "time", clock)
    return lambda: hours.append(1)


def test_cpsat_returns_what_it_has_at_the_limit(run_out_of_time, monkeypatch):
    graph, solve, sizes = nx.gnp_random_graph(30, 0.8, seed=1), oracle._solve_until_interrupted, []

    def until_the_limit(solver, model):
        solver.parameters.stop_after_first_solution = True
        model.add(model.get_int_var_from_proto_index(len(graph)) >= 6)  # the size
        outcome = solve(solver, model)
        sizes.append(solver.objective_value)
        run_out_of_time()
        return outcome

    monkeypatch.setattr(oracle, "_solve_until_interrupted", until_the_limit)
    result = kplex.solve(graph, 3, engine="cpsat", threads=1, time_limit=HOUR)
    assert [result.size] == sizes
    assert holds(graph, result.vertices, 3)
    assert not result.optimal


@pytest.mark.parametrize(("vertices", "presolved"), [(100, True), (2000, False)])
def test_cpsat_skips_the_presolve_that_cannot_be_stopped(monkeypatch, vertices, presolved):
    solve, seen = oracle._solve_until_interrupted, []

    def at_once(solver, model):
        seen.append(solver.parameters.cp_model_presolve)
        solver.parameters.max_time_in_seconds = 0
        return solve(solver, model)

    monkeypatch.setattr(oracle, "_solve_until_interrupted", at_once)
    kplex.solve(nx.path_graph(vertices), 2, engine="cpsat", threads=1)
    assert seen == [presolved]


def test_cpsat_is_loaded_before_the_clock_starts():
    script = "import sys, kplex.solving.engines.cpsat; sys.modules['ortools.sat.python.cp_model']"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_reference_keeps_the_find_of_its_last_node(run_out_of_time, monkeypatch, hard_graph):
    def bound(state, relaxpub=BOUNDS["relaxpub"]):
        if len(state.partial) == 4:
            run_out_of_time()
        return relaxpub(state)

    monkeypatch.setitem(BOUNDS, "relaxpub", bound)
    assert kplex.solve(hard_graph, 5, engine="reference", time_limit=HOUR).size == 4


def first_slice(graph, k, target, work, *, stopped, **options):
    """What a worker finds in one slice, and whether that is the end of the search."""
    stop = np.zeros(1, np.uint8)
    core = Core(Degeneracy(arrays(graph), k, stop), target, stop)
    worker = core.new_worker(None, **options)
    (task,) = core.tasks(target, (), scouting=False)
    task.assign_to(worker)
    stop[0] = stopped
    return worker.advance(target, work), worker.nodes


def test_the_stop_flag_ends_a_climb(hard_graph):
    """Only local search can find 30 vertices in fewer than 10 nodes."""

    def climbs_to_the_target(stopped):
        (found, _), nodes = first_slice(hard_graph, 5, 30, 10**6, stopped=stopped)
        return found is not None and nodes < 10

    assert climbs_to_the_target(stopped=False)
    assert not climbs_to_the_target(stopped=True)


def test_the_stop_flag_ends_a_hosts_pass_over_the_edges():
    """That pass refutes this size with no branching."""
    question = nx.gnp_random_graph(100, 0.5, seed=1), 2, 36, 10**9
    options = {"host": HOSTS["disemkp"]._replace(bound="pub"), "climbing": False}
    assert first_slice(*question, stopped=False, **options) == ((None, True), 1)
    answer, nodes = first_slice(*question, stopped=True, **options)
    assert answer == (None, True)
    assert nodes > 1


def test_the_stop_flag_ends_the_deletion_of_a_vertex():
    stop = np.zeros(1, np.uint8)
    truss = Truss(*arrays(nx.complete_graph(30)), 2, stop)
    stop[0] = True
    truss.delete(0)
    assert len(truss.remaining()[1]) == 30 * 29


def test_a_host_does_not_copy_what_a_stopped_truss_leaves(monkeypatch):
    stop, copies = np.zeros(1, np.uint8), []
    graph = arrays(nx.gnp_random_graph(100, 0.3, seed=1))
    truss = SimpleNamespace(
        prune=lambda _target: stop.fill(True), remaining=lambda: copies.append(1) or graph
    )
    monkeypatch.setattr(host_pipeline, "Truss", lambda *_: truss)
    host_pipeline.HostCore(Degeneracy(graph, 2, stop), 10, stop, HOSTS["maplex"], [])
    assert (stop[0], copies) == (True, [])


def test_a_large_answer_is_checked_without_a_list_of_its_edges():
    adjacent = np.triu(np.random.default_rng(1).random((1000, 1000)) < 0.95, 1)
    adjacent |= adjacent.T
    offsets = np.concatenate([[0], np.cumsum(adjacent.sum(axis=1))])
    neighbors = np.nonzero(adjacent)[1].astype(np.int32)
    graph = kplex.Graph(labels=range(1000), offsets=offsets, neighbors=neighbors)
    tracemalloc.start()
    try:
        members = Members(graph, range(200, 1000))
        facts = members.most_missed, members.edge_count, members.connected
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    degrees = adjacent[200:, 200:].sum(axis=1)
    assert facts == (800 - degrees.min(), degrees.sum() // 2, True)
    assert members.degrees.tolist() == degrees.tolist()
    assert peak < members.edge_count
