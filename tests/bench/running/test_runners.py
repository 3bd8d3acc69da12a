"""Forked runs, here and on a real cluster on loopback."""

import json
import os
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from kplex.bench.paper.generated import hamming
from kplex.bench.running import machine, slots
from kplex.bench.running.inputs import checksum
from kplex.bench.running.runners import local_runner, perform_all
from kplex.bench.running.spreading import cluster_runner
from kplex.cli import main
from kplex.cluster import connect, connection
from kplex.errors import ClusterError, KplexError
from tests.bench.calls import AMPLE, ROOT, Mock, task
from tests.bench.mocks import SQUARE
from tests.cluster.support import loopback_client

SMALL, LARGER = hamming(2, 1), hamming(3, 1)


@pytest.fixture(scope="module", autouse=True)
def importable_mocks():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", ROOT, prepend=os.pathsep)
        yield


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "alive")
    return tmp_path / "alive"


def performed(runner, tasks):
    runs = []
    with runner as opened:
        perform_all(((task, SMALL) for task in tasks), opened, runs.append)
    return runs


def test_runs_share_a_server_and_nothing_else():
    runs = []
    with local_runner(1) as runner:
        work = [
            (task(Mock(), checksum=checksum(one)), one) for one in (SMALL, SMALL, LARGER, SMALL)
        ]
        perform_all(work, runner, runs.append)
    seen = [run.outcome.statistics for run in runs]
    assert [(own["edges"], own["calls"]) for own in seen] == [(6, 1), (6, 1), (28, 1), (6, 1)]
    (server,) = {own["server"] for own in seen}
    with pytest.raises(ProcessLookupError):
        os.kill(server, 0)


def test_a_crash_or_a_hang_ends_with_its_run(monkeypatch):
    monkeypatch.setattr(slots, "_GRACE_SECONDS", 0)
    tasks = [task(Mock("segfault")), task(Mock("raise"))]
    tasks.append(task(Mock("hang"), limits=replace(AMPLE, seconds=0.05)))
    tasks.append(task(Mock("hog"), limits=replace(AMPLE, memory_bytes=250_000_000)))
    outcomes = [run.outcome for run in performed(local_runner(1), [*tasks, task(Mock())])]
    assert [own.status for own in outcomes] == ["crash", "crash", "timeout", "memory", "solved"]
    assert "Segmentation fault" in outcomes[0].detail
    assert outcomes[1].detail == "exit status 1: ValueError: oh no"


def fail_beside_a_hung_run(runner, pipe):
    """The second run can end only if it is made beside the first, which must then be killed."""

    def work():
        yield task(Mock("hang once", str(pipe))), SMALL
        alive.append(pipe.open())
        yield task(Mock()), SMALL

    def keep(run):
        raise OSError("the disk is full")

    alive = []
    with pytest.raises(OSError, match="disk is full"), runner as opened:
        perform_all(work(), opened, keep)
    with alive[0] as until_it_has_gone:
        return until_it_has_gone.read()


def test_jobs_run_side_by_side_and_stop_with_the_campaign(pipe):
    assert fail_beside_a_hung_run(local_runner(2), pipe).strip().isdecimal()


def test_a_dead_server_is_an_error_and_no_record():
    runs = []

    def keep(run):
        runs.append(run)
        os.kill(run.outcome.statistics["server"], signal.SIGKILL)

    with pytest.raises(KplexError, match="has died"), local_runner(1) as runner:
        perform_all([(task(Mock()), SMALL)] * 2, runner, keep)
    assert len(runs) == 1


def test_a_closed_port_is_one_line_and_no_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert main(["bench", "--scheduler", f"tcp://127.0.0.1:{closed.getsockname()[1]}"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "cannot reach the scheduler" in line
    assert not list(tmp_path.iterdir())


def rename_cpu():
    machine.cpu = lambda: "a worker's CPU"


@pytest.fixture(scope="module")
def client():
    with loopback_client(2) as client:
        yield client


class TestOnACluster:
    @pytest.fixture(autouse=True)
    def both_workers(self, client):
        client.wait_for_workers(2, timeout=300)

    def test_workers_get_the_graph_and_name_their_cpu(self, client, tmp_path, monkeypatch):
        client.run(rename_cpu)
        monkeypatch.chdir(tmp_path)  # The workers stay behind, where these paths lead nowhere.
        Path("graphs").mkdir()
        Path("graphs/square.txt").write_text(SQUARE)
        Path("suite.tsv").write_text("graph\tk\nsquare\t2\n")
        where = ["--scheduler", client.scheduler.address]
        for _ in range(2):
            assert main(["bench", "graphs", "-k", "2", "--experiment", "table1", *where]) == 0
        assert main(["bench", "suite.tsv", *where]) == 0
        text = Path("experiments.jsonl").read_text() + Path("suite.jsonl").read_text()
        runs = [json.loads(line) for line in text.splitlines()]
        assert [(run["cpu"], run["outcome"]["size"]) for run in runs] == [("a worker's CPU", 4)] * 9

    def test_a_worker_with_another_build_is_refused(self, client):
        with pytest.raises(KplexError, match="another build of kplex"):
            performed(cluster_runner(client), [task(Mock(build="other"))])

    def test_a_stopped_campaign_frees_its_workers(self, client, pipe):
        assert fail_beside_a_hung_run(cluster_runner(client), pipe).strip().isdecimal()

    @pytest.mark.parametrize("how", ["restarted", "killed"])
    def test_a_lost_worker_loses_no_run_and_repeats_none(self, client, pipe, how):
        tasks = [task(Mock("hang once", str(pipe)), 1), *(task(Mock(), k) for k in range(2, 12))]
        addresses = {pid: address for address, pid in client.run(os.getpid).items()}

        def end_its_worker():
            with pipe.open() as alive:
                worker = psutil.Process(int(alive.readline())).parent()
                if how == "killed":
                    worker.kill()
                else:
                    client.restart_workers([addresses[worker.pid]], timeout=300)
                return alive.read()

        with ThreadPoolExecutor(1) as thread:
            ended = thread.submit(end_its_worker)
            runs = performed(cluster_runner(client), tasks)
        assert ended.result() == ""
        assert sorted(run.instance.k for run in runs) == list(range(1, 12))
        assert {run.outcome.status for run in runs} == {"solved"}


def test_a_lost_scheduler_ends_the_campaign(pipe):
    def work():
        yield task(Mock("hang once", str(pipe))), SMALL
        with pipe.open() as alive:
            client.cluster.close()
            alive.read()

    with (
        loopback_client(1, processes=False) as client,
        pytest.raises(ClusterError),
        connect(client.scheduler.address) as own,
        cluster_runner(own) as runner,
    ):
        perform_all(work(), runner, print)
