"""Runs on the workers of a Dask cluster, which need kplex and nothing else of ours."""

import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from kplex.bench import machine
from kplex.bench.campaign import Task
from kplex.bench.records import Run
from kplex.bench.runners import Runner
from kplex.bench.slots import Slots
from kplex.cluster import connect
from kplex.cluster.connection import cause
from kplex.errors import ClusterError, KplexError
from kplex.graph import Graph

T = TypeVar("T")

# Enough submitted runs that no thread waits, and few enough that few graphs are held at once.
_RUNS_A_THREAD = 4
_LEAST_ROOM = 64
_RECOUNT_SECONDS = 5.0
_worker_slots = Slots()


class _Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._graph: Graph | None = None
        self._shared: Any = None
        self._room, self._recount_at = _LEAST_ROOM, 0.0
        self.pending: set[Any] = set()

    def ask(self, question: Callable[[], T]) -> T:
        answer: T = _result(self._client.submit(question, pure=False))
        return answer

    def room(self) -> int:
        if time.monotonic() >= self._recount_at:  # Workers come and go.
            threads = sum(self._client.nthreads().values())
            self._room = max(_LEAST_ROOM, _RUNS_A_THREAD * threads)
            self._recount_at = time.monotonic() + _RECOUNT_SECONDS
        return self._room

    def submit(self, task: Task, graph: Graph) -> Any:
        if graph is not self._graph:
            # A task, which the scheduler can make again. Scattered data dies with its worker.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                shared = self._client.submit(_graph, graph.offsets, graph.neighbors, pure=False)
            self._graph, self._shared = graph, shared
        future = self._client.submit(_bench_run, task, self._shared, pure=False)
        self.pending.add(future)
        return future

    def result(self, future: Any) -> Run:
        try:
            run: Run = _result(future)
        finally:
            self.pending.discard(future)
        return run


@contextmanager
def cluster_runner(scheduler: Any, say: Callable[[str], None]) -> Iterator[Runner]:
    """Runs that have not ended with the context are cancelled, and their processes killed."""
    with connect(scheduler) as client:
        if not client.nthreads():
            say("the cluster has no worker yet; waiting for one")
        runner = _Cluster(client)
        try:
            yield runner
        finally:
            with suppress(Exception):  # The scheduler may be what has failed.
                if client.status == "running":
                    client.cancel(list(runner.pending))
                    client.run(_close_idle_slots, on_error="ignore")


def _result(future: Any) -> Any:
    try:
        return future.result()
    except KplexError:
        raise
    except Exception as error:
        raise ClusterError(f"the cluster failed: {cause(error)}") from error


def _graph(offsets: Any, neighbors: Any) -> Graph:
    return Graph(labels=range(len(offsets) - 1), offsets=offsets, neighbors=neighbors)


def _bench_run(task: Task, graph: Graph) -> Run:
    from distributed import get_worker

    worker = get_worker()
    if task.solver.configuration.build != machine.kplex_build():
        raise ClusterError(
            f"the worker {worker.address} has another build of kplex than the first: "
            "install one wheel on all"
        )
    # Dask cannot interrupt a task, but marks it when its client cancels it or has gone.
    state = worker.state.tasks[worker.get_current_task()]
    return _worker_slots.perform(task, graph, lambda: state.state != "cancelled")


def _close_idle_slots() -> None:
    _worker_slots.close()
