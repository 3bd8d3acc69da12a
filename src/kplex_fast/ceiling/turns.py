"""When the search gives way to work on the upper bound, and to which."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

SHARE = 0.05  # of one thread's time
GRACE_SECONDS = 0.2  # a solve that ends within these pays nothing
# The end of a time limit goes to the bound. A search that finishes before then has not paid for it.
LAST_STRETCH = 0.25
TURN_SECONDS = 0.05


class Job(Protocol):
    step_seconds: float  # the most that one step is expected to take

    @property
    def priority(self) -> float: ...
    def steps(self) -> Iterator[None]: ...


@dataclass
class Running:
    job: Job
    steps: Iterator[None]
    charged: float = 0.0


class Turns:
    """Runs jobs a step at a time, on whichever thread calls `take`."""

    def __init__(self, time_limit: float | None, is_over: Callable[[], bool]) -> None:
        limit = math.inf if time_limit is None else time_limit
        self._start, self._is_over = time.monotonic(), is_over
        self._deadline = self._start + limit
        self._last_stretch = self._start + max(GRACE_SECONDS, limit * (1 - LAST_STRETCH))
        self.seconds_in_all = limit * (SHARE + LAST_STRETCH)  # roughly
        self._spent = 0.0
        self._new_jobs: Callable[[], Sequence[Job]] | None = None
        self._running: list[Running] = []
        self._lock = threading.Lock()

    def replace_jobs(self, new_jobs: Callable[[], Sequence[Job]]) -> None:
        """They are made at the next turn, which a short solve never reaches."""
        with self._lock:
            self._new_jobs, self._running = new_jobs, []

    def take(self) -> None:
        """Work for a moment, if that is due and no other thread is doing so."""
        now = time.monotonic()
        if self._allows(now, 0) and self._lock.acquire(blocking=False):
            try:
                if self._new_jobs:
                    self._running = [Running(job, job.steps()) for job in self._new_jobs()]
                    self._new_jobs = None
                while self._step() and time.monotonic() < now + TURN_SECONDS:
                    pass
            finally:
                self._lock.release()

    def _allows(self, now: float, seconds: float) -> bool:
        if now >= self._last_stretch:
            return now + seconds < self._deadline
        return self._spent + seconds < SHARE * (now - self._start - GRACE_SECONDS)

    def _step(self) -> bool:
        began = time.monotonic()
        in_time = [r for r in self._running if began + r.job.step_seconds < self._deadline]
        running = min(in_time, key=lambda r: r.charged, default=None)
        if not running or self._is_over() or not self._allows(began, running.job.step_seconds):
            return False
        try:
            next(running.steps)
        except (StopIteration, MemoryError):  # The search can do without the job.
            self._running.remove(running)
        seconds = time.monotonic() - began
        self._spent += seconds
        running.charged += seconds / running.job.priority
        return True
