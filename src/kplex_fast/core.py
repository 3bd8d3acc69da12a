"""The part of a graph that can hold a large k-plex, and the tasks that cover it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from kplex_fast.arrays import MAX_MATRIX, Flag, Offsets, Vertices
from kplex_fast.dispatch import engine
from kplex_fast.ordering import induced_subgraph

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

# Above this share of all pairs, two hops reach nearly everything, so one matrix serves better.
DENSE = 0.2


class Task(NamedTuple):
    """Either `roots`, or the state that extends `partial` by `candidates` or by all below `end`."""

    ceiling: int  # no k-plex in it is larger
    share: float  # of the whole search, as a guess
    roots: Vertices | None = None
    scouting: bool = False  # if so, a hard root is put off
    partial: Sequence[int] = ()
    end: int = 0
    candidates: Sequence[int] | None = None

    def assign_to(self, worker: Worker) -> None:
        if self.roots is None:
            worker.assign_state(self.partial, self.end, self.candidates)
        else:
            worker.assign_roots(self.roots, self.scouting)


def root_ceilings(earlier: Vertices, k: int) -> Offsets:
    """For each vertex, a bound on the k-plexes in which it comes last: the degree rule."""
    return np.minimum(earlier.astype(np.int64) + k, np.arange(1, len(earlier) + 1))


def _samples_first(roots: Vertices) -> Vertices:
    """A large k-plex has many roots that beat a poor best size, so a sample will meet one."""
    position = np.arange(len(roots))
    round_number = (position % 32 > 0).astype(np.uint8) + (position % 8 > 0)
    return roots[np.argsort(round_number, kind="stable")]


class Core:
    """The vertices that survive core reduction for `target`, numbered densest first."""

    def __init__(
        self,
        graph: tuple[Offsets, Vertices],
        ordering: tuple[Vertices, Vertices],
        k: int,
        target: int,
        stop: Flag,
    ) -> None:
        order, earlier = ordering
        self.k = k
        self.core_numbers = np.ascontiguousarray(np.maximum.accumulate(earlier[::-1])[::-1])
        count = self.end_for(target)
        self.originals = order[:count]
        self.ceilings = root_ceilings(earlier[:count], k)
        self.offsets, self.neighbors = induced_subgraph(*graph, self.originals, stop)
        self._earlier = earlier
        self._splits = self.offsets[:-1] + earlier[:count]

    def end_for(self, target: int) -> int:
        """How many vertices have a core number high enough for a k-plex of `target`."""
        return int(np.count_nonzero(self.core_numbers >= target - self.k))

    def new_worker(self, isa: str | None, **options: int) -> Worker:
        return engine(isa).Worker(
            self.offsets, self.neighbors, self._splits, self.core_numbers, self.k, **options
        )

    def original_numbers(self, vertices: list[int]) -> list[int]:
        numbers: list[int] = self.originals[vertices].tolist()
        return sorted(numbers)

    def dense_prefix(self, end: int) -> int:
        """The most vertices, up to `end`, that are dense enough to share one matrix."""
        degrees = 2 * np.cumsum(self._earlier[: min(end, MAX_MATRIX)], dtype=np.int64)
        dense = np.flatnonzero(degrees >= DENSE * np.arange(len(degrees)) ** 2)
        return int(dense.max(initial=-1)) + 1

    def is_dense(self, end: int) -> bool:
        return self.dense_prefix(end) == end

    def root_task(self, roots: Vertices, share: float, *, scouting: bool) -> Task:
        return Task(int(self.ceilings[roots].max()), share, roots, scouting)

    def tasks(self, target: int, include: Sequence[int], *, scouting: bool) -> list[Task]:
        """Tasks that hold each k-plex of `target` or more with `include` exactly once."""
        end = self.end_for(target)
        if end < max(target, 1):
            return []
        if include:
            partial = np.flatnonzero(np.isin(self.originals[:end], include)).tolist()
            if len(partial) < len(include):
                return []
            return [Task(int(self.ceilings.max()), 1.0, partial=partial[::-1], end=end)]
        shared = self.dense_prefix(end) if target < 2 * self.k - 1 else end * self.is_dense(end)
        roots = shared + np.flatnonzero(self.ceilings[shared:end] >= target).astype(np.int32)
        if scouting:
            roots = _samples_first(roots)
        total, step = shared + len(roots), max(64, len(roots) // 64)
        tasks = (
            [Task(int(self.ceilings[:shared].max()), shared / total, end=shared)] if shared else []
        )
        for first in range(0, len(roots), step):
            chunk = roots[first : first + step]
            tasks.append(self.root_task(chunk, len(chunk) / total, scouting=scouting))
        return tasks
