"""The crew's books, with workers in this process that use no local search and few matrices."""

import asyncio
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import kplex
from kplex.cluster import batch, remote
from kplex.cluster.crew import ClusterCrew
from kplex.formats import read
from kplex_fast.dispatch import engine
from kplex_fast.prepare.core import Task
from kplex_fast.running.crew import Best
from tests.cluster.support import HARD, PATIENCE, core_of, eventually, loopback_client


@pytest.fixture(scope="module")
def client():
    with loopback_client(2, processes=False) as client:
        yield client


@pytest.fixture
def matrices_up_to(monkeypatch):
    def arrange(size):
        worker = partial(engine(None).Worker, climbing=False, max_matrix=size)
        monkeypatch.setattr(remote, "engine", lambda _isa: SimpleNamespace(Worker=worker))

    return arrange


@pytest.mark.usefixtures("brief_calls")
@pytest.mark.parametrize("seed", range(12))
def test_every_bound_on_the_way_is_valid(client, matrices_up_to, monkeypatch, seed):
    pick = random.Random(seed)
    vertices, density, matrix = pick.choice([(50, 0.6, 99), (200, 0.12, 99), (50, 0.15, 4)])
    graph, k = nx.gnp_random_graph(vertices, density, seed=seed), pick.randint(1, 4)
    options = {"include": pick.choice([[], [], [0]]), "connected": pick.random() < 0.3}
    best = kplex.solve(graph, k, threads=1, **options).size
    matrices_up_to(matrix)
    monkeypatch.setattr(remote, "Shift", partial(batch.Shift, work=1000))
    monkeypatch.setattr("kplex_fast.running.supervision.TICK_SECONDS", 0.005)
    steps = []
    result = kplex.solve(graph, k, scheduler=client, progress=steps.append, **options)
    assert (result.size, result.optimal) == (best, True)
    assert all(step.size <= best <= step.upper_bound for step in steps)


@pytest.mark.usefixtures("brief_calls")
def test_an_indivisible_task_starts_again_when_the_best_size_rises(
    client, matrices_up_to, monkeypatch
):
    """These two tasks would run for ever at the first target, and are closed by the second."""
    matrices_up_to(4)
    best, stop = Best([], floor=55), np.zeros(1, np.uint8)
    core = core_of(read(HARD), 5, best.target)
    crew = ClusterCrew(core, best, stop, client=client, connected=False, threads=1)
    crew.add(Task(60, 0.5, partial=[root], end=root) for root in (199, 198))
    with ThreadPoolExecutor(1) as thread:
        finished = thread.submit(crew.run)
        try:
            eventually(lambda: any(call.restartable for call in list(crew._calls.values())))
            assert (crew.ceiling(), crew.share_left() >= 1) == (60, True)
            best.offer(list(range(60)))
            assert finished.result(PATIENCE)
        finally:
            stop[0] = True
    assert crew.ceiling() == 0


def test_the_roots_that_scouts_put_off_come_back_once_each(client):
    best, never = Best([], floor=55), np.zeros(1, np.uint8)
    core = core_of(read(HARD), 5, best.target)
    roots = np.arange(190, 200, dtype=np.int32)
    crew = ClusterCrew(core, best, never, client=client, connected=False, threads=None)
    crew.add(core.root_task(half, 0.5, scouting=True) for half in np.split(roots, 2))
    assert crew.run()
    assert sorted(crew.deferred) == roots.tolist()


def test_a_search_that_stops_while_a_result_is_fetched_leaves_the_client_usable(
    client, monkeypatch
):
    best, stop = Best([], floor=55), np.zeros(1, np.uint8)
    crew = ClusterCrew(
        core_of(read(HARD), 5, 55), best, stop, client=client, connected=False, threads=1
    )
    crew.add([Task(60, 1.0, partial=[60], end=60)])
    gather, ended = client._gather_remote, threading.Event()

    async def gather_late(*arguments):
        stop[0] = True
        while not ended.is_set():
            await asyncio.sleep(0.01)
        return await gather(*arguments)

    monkeypatch.setattr(client, "_gather_remote", gather_late)
    assert not crew.run()
    client.sync(asyncio.sleep, 0.01)  # by now the crew's cancellations have been carried out
    ended.set()
    assert kplex.solve(nx.gnp_random_graph(40, 0.5, seed=1), 2, scheduler=client).optimal
