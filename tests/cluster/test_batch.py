"""A call accounts for all of its batch. No cluster is needed to see that."""

import random

import networkx as nx
import numpy as np
import pytest

import kplex
import kplex_fast
from kplex.cluster.batch import Batch, Shift
from kplex.formats import read
from kplex_fast.prepare.core import Task
from tests.cluster.support import core_of


def overdue(worker, tasks, target, *, is_wanted=lambda: True):
    return Shift(worker, Batch(tasks, target, 0), is_wanted, work=1).run()


class Collector:
    """A worker that keeps its finds to itself, so that the target stays and every tie is met."""

    def __init__(self, core, finds, **options):
        self._worker = core.new_worker(None, enumerating=True, **options)
        self._core, self._finds = core, finds

    def __getattr__(self, name):
        return getattr(self._worker, name)

    def advance(self, target, work):
        found, finished = self._worker.advance(target, work)
        if found is not None:
            self._finds.add(tuple(self._core.original_numbers(found)))
        return None, finished


@pytest.mark.parametrize(
    ("vertices", "density", "k", "options"),
    [(70, 0.6, 2, {}), (45, 0.6, 4, {}), (400, 0.08, 2, {}), (60, 0.1, 3, {"max_matrix": 4})],
)
@pytest.mark.parametrize("seed", range(3))
def test_dividing_at_every_chance_loses_no_maximum(vertices, density, k, options, seed):
    graph = read(nx.gnp_random_graph(vertices, density, seed=seed))
    size = kplex.solve(graph, k, threads=1).size
    core, finds, calls = core_of(graph, k, size), set(), 0
    pick = random.Random(seed)
    batches = [core.tasks(size, (), scouting=True)]
    while batches:
        account = overdue(Collector(core, finds, **options), batches.pop(), size)
        calls += 1
        cut = pick.randint(0, len(account.left))
        batches += filter(None, [account.left[:cut], account.left[cut:]])
        batches += [[task] for task in account.indivisible]
        if account.deferred:
            batches.append(
                [core.root_task(np.array(account.deferred, np.int32), 1, scouting=False)]
            )
    ties = kplex_fast.kplexes_of_size(graph.offsets, graph.neighbors, k, size)
    assert finds == set(map(tuple, ties))
    assert calls > 1 or options


@pytest.fixture(scope="module")
def on_lists():
    """A core, its optimum, and a long task that `max_matrix=4` keeps on adjacency lists."""
    graph = read(nx.gnp_random_graph(60, 0.3, seed=0))
    size = kplex.solve(graph, 3, include=[0], threads=1).size
    core = core_of(graph, 3, 3)
    (task,) = core.tasks(3, [0], scouting=False)
    return lambda: core.new_worker(None, max_matrix=4), task, size


def test_an_indivisible_task_runs_to_its_end_only_when_alone(on_lists):
    new_worker, task, size = on_lists
    alone = overdue(new_worker(), [task], size + 1)
    assert (alone.left, alone.indivisible, alone.found) == ([], [], [])
    other = Task(task.ceiling, 0.5, end=9)
    together = overdue(new_worker(), [task, other], size + 1)
    assert (together.indivisible, together.left) == ([task], [other])
    assert together.nodes < alone.nodes


def test_an_indivisible_task_is_put_down_to_tell_of_a_find(on_lists):
    new_worker, task, _ = on_lists
    account = overdue(new_worker(), [task], 3)
    assert len(account.found) >= 3
    assert account.indivisible == [task]


def test_a_call_that_is_no_longer_wanted_stops_and_closes_nothing(on_lists):
    new_worker, task, size = on_lists
    account = overdue(new_worker(), [task, task], size + 1, is_wanted=lambda: False)
    assert (account.nodes, account.indivisible + account.left) == (0, [task, task])
