"""A crew whose tasks run on a Dask cluster. Dask places the calls, and reruns those it loses."""

from __future__ import annotations

import concurrent.futures
import threading
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from distributed import Client, Future

from kplex.cluster.batch import HURRIED_SECONDS, Account, Batch
from kplex.cluster.connection import ask, named_errors, shielded
from kplex.cluster.remote import RemoteCore
from kplex.cluster.workers import Census
from kplex_fast.arrays import Flag
from kplex_fast.prepare.core import Core, Task
from kplex_fast.running.crew import Best
from kplex_fast.running.snapshot import OpenWork

# The length of a call: long beside Dask's cost for it, and short enough to share news soon.
CALL_SECONDS = 0.5
_MOST_TASKS_A_CALL = 256
_POLL_SECONDS = 0.05
_FAILED = "a subproblem failed on the cluster"

_Reply = concurrent.futures.Future[Account]


class _Call(NamedTuple):
    batch: Batch
    future: Future
    restartable: bool  # It may run for long, and would start afresh on a higher target anyway.


class ClusterCrew:
    """A task is always queued, in a call, or wholly searched. A call ends only by its account."""

    def __init__(
        self,
        core: Core,
        best: Best,
        stop: Flag,
        *,
        client: Client,
        connected: bool,
        threads: int | None,
    ) -> None:
        self._core, self._best, self._stop = core, best, stop
        self._client, self._connected, self._threads = client, connected, threads
        self._lock = threading.Lock()
        self._queue: deque[Task] = deque()
        self._indivisible: deque[Task] = deque()
        self._calls: dict[_Reply, _Call] = {}
        self._remote: RemoteCore | None = None
        self.nodes = 0
        self.deferred: list[int] = []

    def ceiling(self) -> int:
        return max((task.ceiling for task in self.open_work().tasks), default=0)

    def share_left(self) -> float:
        return sum(task.share for task in self.open_work().tasks)

    def open_work(self) -> OpenWork:
        with self._lock:
            running = (task for call in self._calls.values() for task in call.batch.tasks)
            return OpenWork([*running, *self._queue, *self._indivisible], list(self.deferred))

    def add(self, tasks: Iterable[Task], deferred: Iterable[int] = ()) -> None:
        with self._lock:
            self._queue.extend(tasks)
            self.deferred = list(deferred)

    def run(self) -> bool:
        """False if stopped. After that, or a `ClusterError`, the open tasks still count."""
        census = Census(self._client)
        try:
            while (self._queue or self._indivisible or self._calls) and not self._stop[0]:
                self._hand_out(census.threads())
                for reply in self._replies():
                    self._settle(reply)
                self._recall_outdated()
                self._recall_stranded(census.stranded)
        finally:
            census.close()
            for reply, call in self._calls.items():
                _let_go(reply, call)
        return not self._stop[0]

    def close(self) -> None:
        """Free the cluster's memory."""
        if self._remote is not None:
            self._remote.release()
            self._remote = None

    def _hand_out(self, cluster_threads: int) -> None:
        """Keep one call waiting behind each that runs. More would only hold stale targets."""
        most_calls = 2 * max(1, cluster_threads)
        most_calls = min(most_calls, self._threads or most_calls)
        while len(self._calls) < most_calls and (self._indivisible or self._queue):
            restartable = bool(self._indivisible)
            source = self._indivisible or self._queue
            count = 1 if restartable else min(len(source) // most_calls, _MOST_TASKS_A_CALL)
            seconds = CALL_SECONDS if count else HURRIED_SECONDS
            tasks = [source[position] for position in range(max(1, count))]
            batch = Batch(tasks, self._best.target, seconds)
            if batch.target <= batch.ceiling:
                self._start(batch, restartable)
            with self._lock:  # only now, so that a failure leaves them open
                for _ in tasks:
                    source.popleft()

    def _start(self, batch: Batch, restartable: bool) -> None:
        with named_errors(self._client, _FAILED):
            if self._remote is None:
                self._remote = RemoteCore(self._client, self._core, connected=self._connected)
            future = self._remote.submit(batch)
            reply = ask(self._client, lambda: shielded(future.result()))
        with self._lock:
            self._calls[reply] = _Call(batch, future, restartable)

    def _replies(self) -> set[_Reply]:
        return concurrent.futures.wait(self._calls, _POLL_SECONDS, "FIRST_COMPLETED").done

    def _settle(self, reply: _Reply) -> None:
        with named_errors(self._client, _FAILED):
            account = reply.result()
        # First, so that no reader sees the tasks closed but not what they held.
        self._best.offer(self._core.original_numbers(account.found))
        with self._lock:
            self._calls.pop(reply).future.release()
            self._queue.extendleft(reversed(account.left))
            self._indivisible += account.indivisible
            self.deferred += account.deferred
            self.nodes += account.nodes

    def _recall_outdated(self) -> None:
        target = self._best.target
        with self._lock:
            for reply, call in list(self._calls.items()):
                if call.restartable and call.batch.target < target:
                    _let_go(reply, self._calls.pop(reply))
                    self._indivisible += call.batch.tasks

    def _recall_stranded(self, keys: frozenset[str]) -> None:
        """Take back what waits on a paused worker. If that is the core, every call waits for it."""
        core_is_stranded = self._remote is not None and self._remote.key in keys
        with self._lock:
            for reply, call in list(self._calls.items()):
                if core_is_stranded or call.future.key in keys:
                    _let_go(reply, self._calls.pop(reply))
                    source = self._indivisible if call.restartable else self._queue
                    source.extendleft(reversed(call.batch.tasks))
        if core_is_stranded:
            self.close()


def _let_go(reply: _Reply, call: _Call) -> None:
    reply.cancel()
    call.future.release()
