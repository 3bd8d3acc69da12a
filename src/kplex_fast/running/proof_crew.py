"""Threads that write one proof together, as one stream in order.

The tasks stand in a list in the order of the file, and a free thread takes the earliest that
waits. After a slice of work, a task hands back what is still open, as new tasks in its
place. So all threads work near the front, and few steps wait in memory for earlier ones.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from kplex_fast.running.crew import SLICE
from kplex_fast.running.supervision import start_thread

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Prover

# A thread waits while this many bytes, up to the end of its own, have yet to be read.
MOST_WAITING_BYTES = 1 << 26
PAUSE_SECONDS = 0.01


class LargerKplexError(Exception):
    """The size that was to be proved an upper bound is not."""


class FirstState(NamedTuple):
    """What is left of it: its candidates are all the other vertices below `end`."""

    members: Sequence[int]
    end: int


@dataclass(eq=False)
class _Task:
    subject: object  # a falling range of roots, a `FirstState`, or a state that was handed back
    is_single_step: bool = False
    chunks: list[bytes] = field(default_factory=list)
    size: int = 0  # of those chunks
    begun: bool = False
    finished: bool = False

    def assign_to(self, prover: Prover) -> None:
        if isinstance(self.subject, range):
            prover.assign_roots(
                np.arange(self.subject.start, self.subject.stop, -1, dtype=np.int32)
            )
        elif isinstance(self.subject, FirstState):
            prover.assign_first_state(*self.subject)
        else:
            prover.assign_open_state(self.subject)

    def successors(self, states: list[object], roots_left: int) -> list[_Task]:
        """The outermost state has proved long. From now on, each of its branches is a task."""
        tasks = [_Task(state, is_single_step=state is states[-1]) for state in states]
        if roots_left and isinstance(self.subject, range):
            roots, half = self.subject[-roots_left:], roots_left // 2
            tasks += [_Task(part) for part in (roots[:half], roots[half:]) if part]
        return tasks


class ProofCrew:
    """The steps are the same for any number of `threads` above one. Tests shorten the `work`."""

    def __init__(self, new_prover: Callable[[], Prover], threads: int, work: int = SLICE) -> None:
        self._new_prover, self._most_threads, self._work = new_prover, threads, work
        self._shares_out = threads > 1
        self._changed = threading.Condition()
        self._threads: list[threading.Thread] = []
        self._tasks: list[_Task] = []
        # Ctrl-C can land anywhere in the reading thread, so that one shares no lock with the rest.
        self._ready: SimpleQueue[bytes | BaseException | None] = SimpleQueue()
        self._bytes_made_ready = self._bytes_read = 0
        self._stopped = False

    def chunks(
        self, subjects: Iterable[range | FirstState], poll: Callable[[], object]
    ) -> Generator[bytes]:
        """The steps for these `subjects` in turn. Closing the generator ends the threads."""
        self._tasks = [_Task(subject) for subject in subjects]
        try:
            self._add_thread()
            while (chunk := self._next_chunk(poll)) is not None:
                self._bytes_read += len(chunk)
                yield chunk
        finally:
            self._stopped = True
            for thread in self._threads:
                if thread.ident is not None:
                    thread.join()

    def _next_chunk(self, poll: Callable[[], object]) -> bytes | None:
        while True:
            poll()
            try:
                news = self._ready.get(timeout=PAUSE_SECONDS)
            except Empty:
                continue
            if isinstance(news, BaseException):
                raise news
            return news

    def _add_thread(self) -> None:
        thread = threading.Thread(target=self._run, name="kplex", daemon=True)
        self._threads.append(thread)
        start_thread(thread)

    def _run(self) -> None:
        try:
            prover = self._new_prover()
            while task := self._next_task():
                self._prove(prover, task)
        except BaseException as error:
            self._stopped = True
            self._ready.put(error)

    def _next_task(self) -> _Task | None:
        with self._changed:
            while self._tasks and not self._stopped:
                task = next((task for task in self._tasks if not task.begun), None)
                if task and not self._is_too_far_ahead(task):
                    task.begun = True
                    return task
                self._changed.wait(PAUSE_SECONDS)
        return None

    def _is_too_far_ahead(self, task: _Task) -> bool:
        held = sum(earlier.size for earlier in self._tasks[: self._tasks.index(task) + 1])
        return held + self._bytes_made_ready - self._bytes_read > MOST_WAITING_BYTES

    def _prove(self, prover: Prover, task: _Task) -> None:
        task.assign_to(prover)
        while not (task.finished or self._stopped):
            chunk, finished = prover.advance(1 if task.is_single_step else self._work)
            if chunk is None:
                raise LargerKplexError
            left = prover.hand_back() if self._shares_out and not finished else None
            with self._changed:
                task.chunks.append(chunk)
                task.size += len(chunk)
                task.finished = finished or left is not None
                if left is not None:
                    after = self._tasks.index(task) + 1
                    self._tasks[after:after] = task.successors(*left)
                self._release_front()
                if not finished:
                    self._call_for_help()
                while not (task.finished or self._stopped) and self._is_too_far_ahead(task):
                    self._changed.wait(PAUSE_SECONDS)

    def _release_front(self) -> None:
        while self._tasks:
            first = self._tasks[0]
            if first.size:
                self._bytes_made_ready += first.size
                self._ready.put(b"".join(first.chunks))
            first.chunks, first.size = [], 0
            if not first.finished:
                return
            del self._tasks[0]
        self._ready.put(None)
        self._changed.notify_all()

    def _call_for_help(self) -> None:
        self._changed.notify_all()
        if len(self._threads) < self._most_threads and not all(t.begun for t in self._tasks):
            try:
                self._add_thread()
            except MemoryError:  # the system has no more threads to give
                self._most_threads = len(self._threads)
