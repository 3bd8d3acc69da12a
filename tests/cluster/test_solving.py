"""Searches on two worker processes."""

import sys
import threading

import networkx as nx
import pytest

import kplex
from kplex.cluster import crew
from tests.cluster.support import DENSE, HARD, assert_falls_idle, busy_workers, eventually, kill
from tests.support import holds

SPARSE = nx.powerlaw_cluster_graph(1500, 12, 0.3, seed=3)
# Its k-plexes are too small for two-hop subproblems, so it is searched on adjacency lists.
THIN = nx.random_regular_graph(4, 3000, seed=4)


@pytest.mark.usefixtures("brief_calls")
@pytest.mark.parametrize(
    ("graph", "k", "options"),
    [
        (DENSE, 2, {}),
        (DENSE, 2, {"include": [5], "threads": 1}),
        (DENSE, 2, {"exclude": range(0, 40, 2), "include": [5]}),
        (SPARSE, 3, {}),
        (THIN, 4, {}),
        (THIN, 5, {"include": [0], "connected": True}),
        (nx.disjoint_union_all([nx.complete_graph(4)] * 5), 6, {"connected": True}),
        (nx.karate_club_graph(), 4, {"densest": True}),
        (nx.empty_graph(0), 2, {}),
    ],
)
def test_the_answer_is_that_of_one_machine(client, graph, k, options):
    alone = kplex.solve(graph, k, **options)
    result = kplex.solve(graph, k, scheduler=client, **options)
    assert (result.size, result.optimal, result.densest) == (alone.size, True, alone.densest)
    assert client.status == "running"
    assert_falls_idle(client)


def test_the_workers_use_symmetry(client):
    cube = nx.convert_node_labels_to_integers(nx.complement(nx.hypercube_graph(6)))
    result = kplex.solve(cube, 3, scheduler=client)
    assert (result.size, result.optimal) == (32, True)
    assert result.nodes < 20_000


def test_a_dense_graph_is_sent_once_and_spreads_over_the_workers(client, monkeypatch):
    send, sent, busy, shares = crew.RemoteCore, [], set(), []
    monkeypatch.setattr(crew, "RemoteCore", lambda *a, **k: sent.append(1) or send(*a, **k))

    def until_both_work(progress):
        shares.append(progress.share_done)
        busy.update(busy_workers(client))
        if len(busy) == 2 and progress.share_done:
            raise KeyboardInterrupt

    with pytest.raises(kplex.Interrupted) as caught:
        kplex.solve(HARD, 5, scheduler=client, progress=until_both_work, time_limit=120)
    result = caught.value.result
    assert len(sent) == 1
    assert all(0 <= share < 1 for share in shares)
    assert result.nodes
    assert result.size < result.upper_bound
    assert holds(HARD, result.vertices, 5)
    assert_falls_idle(client)


def test_each_call_gets_the_best_size_and_threads_cap_the_calls(client, monkeypatch, brief_calls):
    start, seen = crew.ClusterCrew._start, []

    def note(self, batch, restartable):
        seen.append((batch.target, len(self._calls)))
        start(self, batch, restartable)

    monkeypatch.setattr(crew.ClusterCrew, "_start", note)
    result = kplex.solve(DENSE, 2, scheduler=client, threads=2)
    targets, others = zip(*seen, strict=True)
    assert targets[0] < targets[-1] == result.size + 1
    assert max(others) == 1


def test_a_time_limit_leaves_a_valid_bound_and_an_idle_cluster(client):
    result = kplex.solve(HARD, 5, scheduler=client, time_limit=0.5)
    assert not result.optimal
    assert result.upper_bound > kplex.solve(HARD, 5, time_limit=0.1, threads=1).size
    assert_falls_idle(client)


def test_ctrl_c_stops_a_call_that_would_never_end(client, monkeypatch):
    monkeypatch.setattr(crew, "HURRIED_SECONDS", 10**6)
    monkeypatch.setattr(
        crew, "Batch", lambda tasks, _, seconds, new=crew.Batch: new(tasks, 55, seconds)
    )

    def once_it_runs(_progress):
        running = client.run(lambda dask_worker: list(dask_worker.active_threads.values()))
        if "kplex-search" in str(running):
            raise KeyboardInterrupt

    with pytest.raises(kplex.Interrupted):
        kplex.solve(HARD, 5, scheduler=client, progress=once_it_runs)
    assert_falls_idle(client)


def test_the_answer_of_a_cluster_can_be_certified(client, tmp_path):
    graph = nx.gnp_random_graph(40, 0.5, seed=5)
    result = kplex.solve(graph, 2, scheduler=client, certificate=tmp_path / "proof")
    assert result.nodes
    assert kplex.verify(graph, tmp_path / "proof").vertices == result.vertices


def test_the_command_takes_an_address(client, command):
    nx.write_edgelist(DENSE, "dense.txt", data=False)
    records = command("solve dense.txt -k 1-2 --json --scheduler", client.scheduler.address).json
    assert [(r["size"], r["optimal"]) for r in records] == [
        (kplex.solve(DENSE, k).size, True) for k in (1, 2)
    ]
    eventually(lambda: len(client.cluster.scheduler.clients) == 2)  # ours, and Dask's own


def test_a_worker_that_cannot_import_kplex_is_an_error_and_no_hang(client, in_mid_search):
    def hide():
        # kplex_fast stays, or a call that is under way would send its tasks back as a new class.
        sys.hidden = {n: m for n, m in sys.modules.items() if n.partition(".")[0] == "kplex"}
        sys.modules.update(dict.fromkeys([*sys.hidden, "kplex"]))

    def restore():
        del sys.modules["kplex"]
        sys.modules.update(sys.hidden)

    victim = list(client.nthreads())[-1:]
    in_mid_search(lambda: client.run(hide, workers=victim))
    try:
        with pytest.raises(kplex.ClusterError, match=f"failed .* {victim[0]} has no kplex"):
            kplex.solve(HARD, 5, scheduler=client, time_limit=120)
    finally:
        client.run(restore, workers=victim)
    assert_falls_idle(client)


def hold_next_call(dask_worker):
    """On a worker: the next call blocks for good, with its subproblems in hand."""
    from kplex.cluster.batch import Shift

    def block(_shift):
        dask_worker.is_held = True
        threading.Event().wait()

    Shift.run = block


@pytest.mark.usefixtures("brief_calls")
@pytest.mark.parametrize("count", [1, 2], ids=["one", "all that hold the graph"])
def test_workers_killed_with_subproblems_in_hand_change_nothing(client, in_mid_search, count):
    best = kplex.solve(DENSE, 3).size
    victims = list(client.nthreads())[:count]
    holding = in_mid_search(lambda: client.run(hold_next_call, workers=victims))
    steps = []

    def kill_the_held(progress):
        steps.append(progress)
        if holding and victims:
            held = client.run(lambda dask_worker: hasattr(dask_worker, "is_held"), workers=victims)
            if any(held.values()):
                kill(client, victims)
                victims.clear()

    result = kplex.solve(DENSE, 3, scheduler=client, progress=kill_the_held)
    assert not victims
    assert (result.size, result.optimal) == (best, True)
    assert all(step.size <= best <= step.upper_bound for step in steps)
    assert_falls_idle(client)
