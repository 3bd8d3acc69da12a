"""The command, stopped for real."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import kplex
from tests.checkpoints.model import Checkpoint
from tests.cluster.support import PATIENCE, eventually

# It saves often and pauses after each slice, so that it is under way when the signal comes.
SLOW_KPLEX = """
import sys, time
from kplex.cli import main
from kplex_fast.running import crew, snapshot

share_out = crew.Crew._share_out
crew.Crew._share_out = lambda *arguments: (time.sleep(0.2), share_out(*arguments))
snapshot.SAVE_SECONDS, snapshot.SAVING_SHARE, crew._ANSWER_SECONDS = 0, 1, 1
sys.exit(main())
"""
SOLVE = "solve dense.txt -k 3 --checkpoint saved --json"


def saved_tasks():
    return Checkpoint.read("saved").tasks if Path("saved").exists() else []


def stop_with(number, threads):
    """Waits for a checkpoint in which the search has moved on."""
    before = saved_tasks()
    line = [sys.executable, "-c", SLOW_KPLEX, *SOLVE.split(), "--threads", str(threads)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        try:
            eventually(lambda: len(tasks := saved_tasks()) > 1 and tasks != before)
            process.send_signal(number)
            out, _ = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    return process.returncode, out


def test_kill_and_ctrl_c_and_then_the_optimum(command):
    graph = nx.gnp_random_graph(100, 0.65, seed=2)
    nx.write_edgelist(graph, "dense.txt", data=False)
    assert stop_with(signal.SIGKILL, threads=2) == (-signal.SIGKILL, "")
    assert stop_with(signal.SIGKILL, threads=3) == (-signal.SIGKILL, "")
    status, out = stop_with(signal.SIGINT, threads=2)
    assert (status, json.loads(out)["size"]) == (130, len(Checkpoint.read("saved").best))
    last = command(f"{SOLVE} --threads 1 --verbose")
    assert "resuming from saved" in last.err
    assert (last.json["size"], last.json["optimal"]) == (kplex.solve(graph, 3).size, True)


@pytest.mark.usefixtures("hard_file")
def test_runs_with_a_time_limit_never_fall_back(command):
    line = "solve hard.txt -k 5 --checkpoint saved --json --time-limit"
    first, second = command(f"{line} 0.3").json, command(f"{line} 0.001").json
    assert first["size"] <= second["size"] < second["upper_bound"] <= first["upper_bound"]
