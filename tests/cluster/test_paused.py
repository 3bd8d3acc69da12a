"""Workers that Dask has paused for lack of memory."""

import warnings

import networkx as nx
import pytest
from distributed.worker_state_machine import PauseEvent

import kplex
from kplex.cluster import workers
from tests.cluster.support import DENSE, HARD, PATIENCE, eventually, loopback_client
from tests.support import holds


@pytest.fixture
def client():
    with loopback_client(1, processes=False) as client:
        yield client


def pause(client):
    """Leave every worker no memory to spare, and return the address of the first."""

    def allow_nothing(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = 0.0

    address, *_ = client.run(allow_nothing)
    eventually(lambda: not client.cluster.scheduler.running)
    return address


def test_a_cluster_that_is_all_paused_is_refused(client, monkeypatch):
    monkeypatch.setattr(workers, "FIRST_WORKER_SECONDS", 0)
    address = pause(client)
    with pytest.raises(kplex.ClusterError, match=f"paused {address} for lack of memory"):
        kplex.solve(DENSE, 2, scheduler=client, time_limit=PATIENCE)


def test_the_command_tells_of_a_pause_and_then_gives_up(
    client, in_mid_search, command, monkeypatch
):
    monkeypatch.setattr(workers, "PATIENCE_SECONDS", 3)
    nx.write_edgelist(HARD, "hard.txt", data=False)
    paused = in_mid_search(lambda: pause(client))
    line = f"solve hard.txt -k 5 --json --time-limit {PATIENCE} --scheduler"
    run = command(line, client.scheduler.address)
    note, error = run.err.splitlines()
    assert note.startswith(f"kplex: note: Dask has paused {paused[0]} for lack of memory")
    assert error.startswith("kplex: error: no worker has run for 3 s, as Dask has paused")
    assert (run.status, run.json["optimal"]) == (2, False)
    assert holds(HARD, run.json["vertices"], 5)


@pytest.mark.usefixtures("brief_calls")
@pytest.mark.parametrize("held", ["core", "search"])
def test_what_waits_on_a_paused_worker_goes_to_another(client, in_mid_search, held):
    """The first worker takes on a task and never starts it, and only then a second one comes."""

    def start_nothing():
        client.run(lambda dask_worker: dask_worker.handle_stimulus(PauseEvent(stimulus_id="test")))

    def holds_one(dask_worker):
        return any(held in task.key for task in dask_worker.state.ready)

    def pause_once_it_holds_one(_progress):
        if not paused and any(client.run(holds_one).values()):
            paused.append(pause(client))
            client.cluster.scale(2)

    paused = []
    start_nothing() if held == "core" else in_mid_search(start_nothing)
    options = {"threads": 1, "progress": pause_once_it_holds_one, "time_limit": PATIENCE}
    with warnings.catch_warnings(record=True, action="always") as told:
        result = kplex.solve(DENSE, 2, scheduler=client, **options)
    assert (result.size, result.optimal) == (kplex.solve(DENSE, 2).size, True)
    assert sum(f"paused {paused[0]}" in str(warning.message) for warning in told) == 1
