"""Real clusters on loopback, and graphs that keep them busy."""

import os
import signal
import time
from contextlib import contextmanager

import networkx as nx
import numpy as np
from distributed import Client, LocalCluster

from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import Degeneracy

PATIENCE = 120  # seconds; only so that a hang fails
# Proving its maximum 5-plex takes far longer than any test waits.
HARD = nx.gnp_random_graph(200, 0.8, seed=1)
# One subproblem at k = 3, which takes many calls.
DENSE = nx.gnp_random_graph(100, 0.65, seed=2)


@contextmanager
def loopback_client(workers, *, processes=True):
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=processes,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


def core_of(graph, k, target):
    never = np.zeros(1, np.uint8)
    return Core(Degeneracy((graph.offsets, graph.neighbors), k, never), target, never)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def assert_falls_idle(client):
    """No task is known to the scheduler, and no worker runs or holds anything."""

    def load(dask_worker):
        return len(dask_worker.active_threads) + len(dask_worker.data)

    eventually(lambda: not client.cluster.scheduler.tasks and not any(client.run(load).values()))


def kill(client, addresses):
    for pid in client.run(os.getpid, workers=addresses).values():
        os.kill(pid, signal.SIGKILL)


def busy_workers(client):
    return [address for address, keys in client.processing().items() if keys]
