"""Keeping several runs going at once, and storing each as soon as it ends."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, closing, suppress
from queue import Empty, SimpleQueue
from typing import Protocol, TypeVar

from kplex.bench.results.records import Run
from kplex.bench.running.planned import PlannedRun
from kplex.bench.running.slots import Slots
from kplex.graph import Graph

T = TypeVar("T")
RECOUNT_SECONDS = 1.0  # between two looks at a runner's room


class Runner(Protocol):
    """Where runs are made: here, or on a cluster."""

    def ask(self, question: Callable[[], T]) -> T:
        """What `question` returns where the runs are made."""

    def room(self) -> int:
        """How many runs may be submitted and not yet ended. Raises if none can end."""

    def submit(self, planned: PlannedRun, graph: Graph) -> Future[Run]: ...


class _Local:
    def __init__(self, jobs: int) -> None:
        self._jobs, self._threads, self._slots = jobs, ThreadPoolExecutor(jobs), Slots()
        self._wanted = True

    def ask(self, question: Callable[[], T]) -> T:
        return question()

    def room(self) -> int:
        return self._jobs

    def submit(self, planned: PlannedRun, graph: Graph) -> Future[Run]:
        return self._threads.submit(self._slots.perform, planned, graph, lambda: self._wanted)

    def close(self) -> None:
        self._wanted = False
        self._threads.shutdown()
        self._slots.close()


def local_runner(jobs: int) -> AbstractContextManager[Runner]:
    """`jobs` processes at a time on this machine. None outlives the context."""
    return closing(_Local(jobs))


def perform_all(
    work: Iterable[tuple[PlannedRun, Graph]], runner: Runner, keep: Callable[[Run], None]
) -> None:
    """Make every run, and call `keep` once for each, one call at a time.

    `work` is advanced only when there is room, so no graph is read beside a full set of timed
    runs. `keep` is called by the futures' threads: it need not wait while a graph is read, and
    Ctrl-C cannot land between the end of a run and its line.
    """
    ended: SimpleQueue[BaseException | None] = SimpleQueue()
    lock, stopped = threading.Lock(), threading.Event()
    pending = 0

    def collect(future: Future[Run]) -> None:
        try:
            run = future.result()
            with lock:
                if not stopped.is_set():
                    keep(run)
        except BaseException as error:
            ended.put(error)
        else:
            ended.put(None)

    def wait(*, for_all: bool) -> None:
        """Until there is room for another run, or until all have ended."""
        nonlocal pending
        while pending >= runner.room() or (for_all and pending) or not ended.empty():
            with suppress(Empty):
                if error := ended.get(timeout=RECOUNT_SECONDS):
                    raise error
                pending -= 1

    try:
        for planned, graph in work:
            runner.submit(planned, graph).add_done_callback(collect)
            pending += 1
            wait(for_all=False)
        wait(for_all=True)
    finally:
        with lock:
            stopped.set()
