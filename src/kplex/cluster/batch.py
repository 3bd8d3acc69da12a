"""What one call on a cluster's worker does: search some tasks for a while, and account for all.

A call keeps no state and tells nobody but its caller, so Dask may run it again at any time.
"""

import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from kplex_fast.prepare.core import Task
from kplex_fast.running.crew import HURRIED_SLICE, spare_task

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

# How long a call goes on when others wait for its tasks, or for the k-plex that it has found.
HURRIED_SECONDS = 0.05
# Scouts give nothing away, so they take this many roots at a time: some tens of milliseconds.
_SCOUTED_AT_ONCE = 64
# A task that has nothing to give after this many slices is on adjacency lists, and never will.
_SLICES_TO_DIVIDE = 64


class Batch(NamedTuple):
    tasks: Sequence[Task]
    target: int
    seconds: float

    @property
    def ceiling(self) -> int:
        return max(task.ceiling for task in self.tasks)


@dataclass
class Account:
    """Each k-plex of the batch that reaches its target and beats `found` is in what is left.

    That is the tasks `left`, those that are `indivisible`, and the `deferred` roots.
    """

    found: list[int] = field(default_factory=list)
    nodes: int = 0
    left: list[Task] = field(default_factory=list)
    indivisible: list[Task] = field(default_factory=list)
    deferred: list[int] = field(default_factory=list)


class Shift:
    """A new `worker` on one batch. Only a lone, indivisible task runs well past the time."""

    def __init__(
        self,
        worker: "Worker",
        batch: Batch,
        is_wanted: Callable[[], bool],
        work: int = HURRIED_SLICE,
    ) -> None:
        self._worker, self._batch, self.is_wanted, self._work = worker, batch, is_wanted, work
        self._deadline = time.monotonic() + batch.seconds
        self._target = batch.target
        self._waiting = deque(batch.tasks)
        self._account = Account()

    def run(self) -> Account:
        while self._waiting:
            self._search(self._next_task())
            if self._is_overdue() or not self.is_wanted():
                break
        self._account.left += self._waiting
        self._account.nodes = self._worker.nodes
        return self._account

    def _is_overdue(self) -> bool:
        return time.monotonic() >= self._deadline

    def _next_task(self) -> Task:
        task = self._waiting.popleft()
        count = _SCOUTED_AT_ONCE if task.scouting else 1
        if task.roots is None or len(task.roots) <= count:
            return task
        share = task.share * count / len(task.roots)
        self._waiting.appendleft(task._replace(roots=task.roots[count:], share=task.share - share))
        return task._replace(roots=task.roots[:count], share=share)

    def _search(self, task: Task) -> None:
        """Once overdue, give away the shallowest state after each slice, until none is open."""
        task.assign_to(self._worker)
        account, fruitless, finished = self._account, 0, False
        while not finished and self._target <= task.ceiling:
            holds_up_others = account.found or len(self._batch.tasks) > 1
            if not self.is_wanted() or (fruitless > _SLICES_TO_DIVIDE and holds_up_others):
                account.indivisible.append(task)
                return
            finished = self._advance()
            if self._is_overdue() and not task.scouting:
                spare = spare_task(self._worker, task)
                fruitless = 0 if spare else fruitless + 1
                if spare:
                    account.left.insert(0, spare)  # deepest first, which keeps the queue short
        account.deferred += self._worker.deferred_roots()

    def _advance(self) -> bool:
        found, finished = self._worker.advance(self._target, self._work)
        if found is not None:
            self._account.found, self._target = found, len(found) + 1
            self._deadline = min(self._deadline, time.monotonic() + HURRIED_SECONDS)
        return finished
