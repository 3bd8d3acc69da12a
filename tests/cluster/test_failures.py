"""A cluster that cannot be reached, cannot be used, or is lost."""

import socket
import sys
from pathlib import Path

import networkx as nx
import pytest

import kplex
from kplex.cluster import connect, connection, remote, workers
from tests.cluster.support import HARD, loopback_client
from tests.support import holds

EDGE = [(1, 2)]


@pytest.fixture
def client():
    """One worker in this process, so that a test can patch it."""
    with loopback_client(1, processes=False) as client:
        yield client


def failure(client, cause, **options):
    """Solve until the cluster fails, and check that the best so far is kept."""
    with pytest.raises(kplex.ClusterError, match=cause) as caught:
        kplex.solve(HARD, 5, scheduler=client, **options)
    result = caught.value.result
    assert 5 < result.size < result.upper_bound
    assert holds(HARD, result.vertices, 5)
    return result


@pytest.mark.parametrize("listening", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler_is_refused_before_reading(command, monkeypatch, listening):
    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.3)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        run = command("solve absent.txt -k 2 --scheduler", address)
    run.assert_refused(f"cannot reach the scheduler {address}")


@pytest.mark.parametrize("scheduler", ["", " ", 8786, True])
def test_what_is_no_address_starts_no_cluster(scheduler):
    with pytest.raises(kplex.InputError, match="must be an address"):
        kplex.solve(EDGE, 2, scheduler=scheduler)


def test_a_malformed_address(command):
    command("solve kite.txt -k 2 --scheduler tcp://127.0.0.1:port").assert_refused("cannot reach")


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(kplex.MissingExtraError, match=r"\[cluster\]"):
        kplex.solve(EDGE, 2, scheduler="tcp://127.0.0.1:1")


def test_connect_closes_only_a_client_of_its_own(client):
    with connect(client.scheduler.address) as own, connect(client) as given:
        assert (own.status, given) == ("running", client)
    assert (own.status, client.status) == ("closed", "running")
    with pytest.raises(kplex.ClusterError, match="client is closed"):
        kplex.solve(EDGE, 2, scheduler=own)


def test_no_workers(monkeypatch):
    monkeypatch.setattr(workers, "FIRST_WORKER_SECONDS", 0)
    with loopback_client(0) as client, pytest.raises(kplex.ClusterError, match="no workers"):
        kplex.solve(EDGE, 2, scheduler=client)


def test_a_worker_without_kplex_is_named(client, monkeypatch):
    monkeypatch.setitem(sys.modules, "kplex", None)
    with pytest.raises(kplex.ClusterError, match=r"worker tcp://.* has no kplex"):
        workers.check_workers(client)


def test_the_last_worker_leaves(client, in_mid_search, monkeypatch):
    def dismiss():
        client.cluster.scale(0)
        monkeypatch.setattr(workers.Census, "_patience", property(lambda _: 0), raising=False)

    in_mid_search(dismiss)
    assert failure(client, "no workers").nodes


def test_the_client_is_closed_under_the_search(client, in_mid_search):
    in_mid_search(client.close)
    assert failure(client, "connection to the scheduler was lost").nodes


def test_the_command_prints_and_saves_the_best_so_far(client, in_mid_search, command, monkeypatch):
    def break_the_worker():
        monkeypatch.setattr(remote, "Shift", lambda *_: bytearray(-1))

    nx.write_edgelist(HARD, "hard.txt", data=False)
    in_mid_search(break_the_worker)
    run = command(
        "solve hard.txt -k 5-6 --json --output out.json --scheduler", client.scheduler.address
    )
    assert run.status == 2
    assert run.err.endswith("kplex: error: a subproblem failed on the cluster: negative count\n")
    (record,) = run.json
    assert (record["optimal"], record["interrupted"]) == (False, False)
    assert holds(HARD, record["vertices"], 5)
    assert Path("out.json").read_text().strip() == run.out.strip()
