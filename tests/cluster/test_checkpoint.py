"""A search moves between threads and a cluster, neither of which has a local search."""

from functools import partial
from random import Random
from types import SimpleNamespace

import networkx as nx
import pytest

import kplex
from kplex.cluster import batch, crew, remote
from kplex_fast.dispatch import engine
from kplex_fast.prepare import degeneracy
from tests.checkpoints.hobbled import Hobbles
from tests.checkpoints.model import Checkpoint
from tests.checkpoints.test_resuming import assert_sound
from tests.cluster.support import DENSE, loopback_client


@pytest.fixture(scope="module")
def in_process():
    with loopback_client(2, processes=False) as client:
        yield client


@pytest.mark.usefixtures("brief_calls")
@pytest.mark.parametrize(
    ("density", "dense", "max_matrix", "include"),
    [(0.6, 0.2, 99, []), (0.6, 9, 99, []), (0.3, 9, 0, []), (0.4, 9, 0, [0])],
    ids=["one matrix", "by roots", "on lists", "one walk"],
)
def test_turn_and_turn_about(
    in_process, monkeypatch, tmp_path, density, dense, max_matrix, include
):
    graph, path, pick = nx.gnp_random_graph(44, density, seed=3), tmp_path / "c", Random(1)
    optima = list(kplex.all_maximum(graph, 3, include=include))
    hobbles = Hobbles(monkeypatch)
    hobbles.max_matrix, hobbles.work, hobbles.impatient = max_matrix, 1000, True
    worker = partial(engine(None).Worker, climbing=False, max_matrix=max_matrix)
    monkeypatch.setattr(degeneracy, "DENSE", dense)
    monkeypatch.setattr(remote, "engine", lambda _isa: SimpleNamespace(Worker=worker))
    monkeypatch.setattr(remote, "Shift", partial(batch.Shift, work=1000))
    settle = crew.ClusterCrew._settle

    def settle_and_stop(self, reply):
        settle(self, reply)
        hobbles.slices -= 1
        self._stop[0] |= hobbles.slices <= 0

    monkeypatch.setattr(crew.ClusterCrew, "_settle", settle_and_stop)
    optimal = []
    for turn, slices in enumerate([*(pick.randint(1, 4) for _ in range(7)), 10**9]):
        hobbles.slices, hobbles.tie_breaks = slices, turn
        scheduler = in_process if turn % 2 else None
        result = kplex.solve(graph, 3, include=include, checkpoint=path, scheduler=scheduler)
        assert_sound(Checkpoint.read(path), optima)
        optimal.append(result.optimal)
    assert (any(optimal[:2]), optimal[-1], result.size) == (False, True, len(optima[0]))


@pytest.mark.usefixtures("brief_calls")
def test_a_search_outlives_the_failure_of_its_cluster(client, in_mid_search, tmp_path):
    def fail():
        raise kplex.ClusterError("lost")

    path = tmp_path / "c"
    in_mid_search(fail)
    with pytest.raises(kplex.ClusterError, match="lost"):
        kplex.solve(DENSE, 3, scheduler=client, checkpoint=path)
    assert len(Checkpoint.read(path).tasks) > 1
    result = kplex.solve(DENSE, 3, checkpoint=path)
    assert (result.size, result.optimal) == (kplex.solve(DENSE, 3).size, True)
