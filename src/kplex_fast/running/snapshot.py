"""What a search has yet to do, in a form from which any other can go on."""

from __future__ import annotations

import time
from array import array
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from kplex_fast.arrays import Vertices
from kplex_fast.prepare.core import Task

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

SAVE_SECONDS = 1.0
# A slow save is repeated less often, so that saving takes no more than this share of the time.
SAVING_SHARE = 0.05


class OpenWork(NamedTuple):
    tasks: list[Task]
    deferred: list[int]  # the roots that scouts have put off


class Round(NamedTuple):
    """If a maximum k-plex has `floor` vertices or more and beats the best, `work` holds one."""

    floor: int
    order: Vertices  # the graph's own numbers of the core; `work` names positions in this
    work: OpenWork
    deferred_share: float  # of the whole search, kept for the roots that are put off


class Snapshot(NamedTuple):
    best: list[int]
    upper_bound: int
    round: Round | None  # without one, nothing up to the upper bound has been searched


def remains(worker: Worker, task: Task) -> OpenWork:
    """What is left of the `task` that `worker` has, between two slices. The worker keeps it."""
    states, opened = worker.open_states(), worker.roots_opened
    if states is None:
        if task.roots is None:
            return OpenWork([task], [])
        states, opened = [], opened - 1
    end = task.end
    if task.roots is not None and states:
        end = int(task.roots[opened - 1])
    each = task.share / (1 if task.roots is None else len(task.roots))
    tasks = []
    for partial, candidates, branch_count, excluded, share in reversed(states):  # deepest first
        left = Task(task.ceiling, each * share, partial=_vertices(partial))
        if candidates is None:
            left = left._replace(end=end, excluded=[*task.excluded, *_vertices(excluded)])
        else:
            left = left._replace(candidates=_vertices(candidates), branch_count=branch_count)
        tasks.append(left)
    if task.roots is not None and len(unopened := task.roots[opened:]):
        tasks.append(task._replace(roots=unopened, share=each * len(unopened)))
    return OpenWork(tasks, worker.deferred_roots())


def _vertices(packed: bytes) -> Sequence[int]:
    return array("i", packed)


class Saver:
    """Hands snapshots to `save`, at a pace that the search does not notice."""

    def __init__(self, take: Callable[[], Snapshot], save: Callable[[Snapshot], object]) -> None:
        self._take, self._save = take, save
        self._due = time.monotonic() + SAVE_SECONDS

    def save_if_due(self) -> None:
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        snapshot = self._take()
        start = time.monotonic()
        self._save(snapshot)
        self._due = start + max(SAVE_SECONDS, (time.monotonic() - start) / SAVING_SHARE)
