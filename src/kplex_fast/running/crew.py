"""Threads that work through tasks together, sharing the best k-plex found."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Protocol

from kplex_fast.arrays import Flag
from kplex_fast.prepare.core import Core, Task
from kplex_fast.running.snapshot import OpenWork, remains

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

# Work between two looks at the other threads and the stop flag: a few milliseconds.
SLICE = 2_000_000
# Shorter while a thread waits for something to do.
HURRIED_SLICE = SLICE // 8
# How long a snapshot waits for a thread to end its slice, before it makes do with older news.
_ANSWER_SECONDS = 0.1


class Best:
    """The largest k-plex found so far, in the graph's own numbers."""

    def __init__(self, vertices: list[int], floor: int) -> None:
        self.vertices = vertices
        self.floor = floor  # smaller k-plexes are of no interest for now
        self._lock = threading.Lock()

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def target(self) -> int:
        return max(self.floor, self.size + 1)

    def offer(self, vertices: list[int]) -> None:
        with self._lock:
            if len(vertices) > self.size:
                self.vertices = vertices


class AnyCrew(Protocol):
    """What a pipeline needs of those who do its tasks. Other threads may read it as it runs."""

    deferred: list[int]  # the roots that scouts have put off

    @property
    def nodes(self) -> int: ...
    def ceiling(self) -> int: ...
    def share_left(self) -> float: ...
    def open_work(self) -> OpenWork:
        """What is in none of it has been searched, and what that held is in the best by now."""

    def add(self, tasks: Iterable[Task], deferred: Iterable[int] = ()) -> None:
        """Between runs. In the same step, `deferred` replaces the roots that were put off."""

    def run(self) -> bool: ...
    def close(self) -> None: ...


CrewFactory = Callable[[Core, Best, Flag], AnyCrew]


def spare_task(worker: Worker, task: Task) -> Task | None:
    """Take a part of `task` off the `worker` that has it, if it has one to give."""
    if (spare := worker.give_away()) is None:
        return None
    partial, candidates, branch_count, share = spare
    given = Task(task.ceiling, task.share * share, partial=partial)
    return given._replace(candidates=candidates, branch_count=branch_count)


class Crew:
    """Runs batches of tasks. A task is always queued, in `active`, or wholly searched."""

    def __init__(
        self,
        new_worker: Callable[[], Worker],
        original_numbers: Callable[[list[int]], list[int]],
        best: Best,
        threads: int,
        stop: Flag,
        between_slices: Callable[[], None] = lambda: None,
    ) -> None:
        self._between_slices = between_slices
        self._new_worker, self._threads, self._stop = new_worker, threads, stop
        self._original_numbers, self._best = original_numbers, best
        self._changed = threading.Condition()
        self._queue: deque[Task] = deque()
        self._active: dict[Worker, Task] = {}
        self._share_left: dict[Worker, float] = {}
        # What each active worker last said was left. It only shrinks, so old news loses nothing.
        self._remains: dict[Worker, OpenWork] = {}
        self._asked: set[Worker] = set()
        self._is_asking = False
        self._halted: set[Worker] = set()  # stopped between two slices, so any thread may look
        self._workers = [new_worker()]
        self._helpers: list[threading.Thread] = []
        self._errors: list[BaseException] = []
        self.deferred: list[int] = []

    @property
    def nodes(self) -> int:
        return sum(worker.nodes for worker in self._workers)

    def ceiling(self) -> int:
        """No k-plex in a task still open is larger."""
        with self._changed:
            return max((task.ceiling for task in (*self._queue, *self._active.values())), default=0)

    def share_left(self) -> float:
        with self._changed:
            return sum(task.share for task in self._queue) + sum(self._share_left.values())

    def open_work(self) -> OpenWork:
        with self._changed:
            self._asked = set(self._active) - self._halted
            self._is_asking = True
        deadline = time.monotonic() + _ANSWER_SECONDS
        while self._asked and not self._errors and time.monotonic() < deadline:
            time.sleep(0.001)
        with self._changed:
            self._is_asking = False
            for worker in self._halted:
                self._remains[worker] = remains(worker, self._active[worker])
            parts = [*self._remains.values(), OpenWork(list(self._queue), self.deferred)]
            return OpenWork(
                [task for part in parts for task in part.tasks],
                [root for part in parts for root in part.deferred],
            )

    def add(self, tasks: Iterable[Task], deferred: Iterable[int] = ()) -> None:
        with self._changed:
            self._queue.extend(tasks)
            self.deferred = list(deferred)

    def run(self) -> bool:
        """Work on the calling thread, and on others if it takes long. False if stopped."""
        self._work(self._workers[0])
        while self._helpers:
            self._helpers.pop().join()
        if self._errors:
            raise self._errors[0]
        return not self._stop[0]

    def close(self) -> None:
        """Nothing is held but memory."""

    def _work(self, worker: Worker) -> None:
        try:
            while (task := self._next_task(worker)) is not None:
                task.assign_to(worker)
                self._search(worker, task)
        except BaseException as error:
            self._errors.append(error)
            self._stop[0] = True
        with self._changed:
            self._changed.notify_all()

    def _next_task(self, worker: Worker) -> Task | None:
        with self._changed:
            while not self._queue and self._active and not self._stop[0]:
                self._changed.wait()
            if not self._queue or self._stop[0]:
                return None
            task = self._active[worker] = self._queue.popleft()
            self._share_left[worker], self._remains[worker] = task.share, OpenWork([task], [])
            return task

    def _search(self, worker: Worker, task: Task) -> None:
        finished = False
        while not finished and (target := self._best.target) <= task.ceiling:
            if self._stop[0]:
                with self._changed:
                    self._halted.add(worker)
                    self._asked.discard(worker)
                return
            hurried = not self._queue and len(self._active) < self._threads
            found, finished = worker.advance(target, HURRIED_SLICE if hurried else SLICE)
            if found is not None:
                self._best.offer(self._original_numbers(found))
            elif self._threads > 1 and (self._queue or not finished):
                self._share_out(worker, task)
            self._share_left[worker] = task.share * worker.share_left
            if worker in self._asked:
                self._answer(worker, task)
            self._between_slices()
        with self._changed:
            self.deferred += worker.deferred_roots()
            del self._active[worker], self._share_left[worker], self._remains[worker]
            self._asked.discard(worker)

    def _answer(self, worker: Worker, task: Task) -> None:
        left = remains(worker, task)
        with self._changed:
            self._remains[worker] = left
            self._asked.discard(worker)

    def _share_out(self, worker: Worker, task: Task) -> None:
        """Keep a task ready for whoever finishes next, and start a thread if one is waiting."""
        with self._changed:
            # A task given away after its giver has answered would be in the snapshot twice.
            if not (self._queue or self._is_asking) and (spare := spare_task(worker, task)):
                self._queue.append(spare)
                self._changed.notify()
            if self._queue and len(self._active) == len(self._helpers) + 1 < self._threads:
                self._start_helper()

    def _start_helper(self) -> None:
        number = len(self._helpers) + 1
        if number == len(self._workers):
            self._workers.append(self._new_worker())
        helper = threading.Thread(target=self._work, args=[self._workers[number]], daemon=True)
        try:
            helper.start()
        except RuntimeError:  # the system has no more threads to give
            self._threads = number
        else:
            self._helpers.append(helper)
