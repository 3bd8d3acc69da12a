"""The part of a graph that can hold a large k-plex, and the tasks that cover it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from kplex_fast.arrays import Flag, Vertices
from kplex_fast.bounds import bound_parts
from kplex_fast.dispatch import engine
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.prepare.ordering import component_sizes, induced_subgraph
from kplex_fast.symmetry.worker import OrbitalWorker, Splitter

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

QUICK_BOUND_VERTICES = 2048


class Task(NamedTuple):
    """Either `roots`, or the state that extends `partial` by `candidates` or by all below `end`."""

    ceiling: int  # no k-plex in it is larger
    share: float  # of the whole search, as a guess
    roots: Vertices | None = None
    scouting: bool = False  # if so, a hard root is put off
    partial: Sequence[int] = ()
    end: int = 0
    candidates: Sequence[int] | None = None
    branch_count: int = 0  # if not 0, other tasks cover what holds none of the last candidates
    excluded: Sequence[int] = ()  # other tasks cover what holds any of these

    def assign_to(self, worker: Worker) -> None:
        if self.roots is None:
            worker.assign_state(self.partial, self.end, self.candidates, self.branch_count)
            if len(self.excluded):
                worker.exclude(self.excluded)
        else:
            worker.assign_roots(self.roots, self.scouting)


def _samples_first(roots: Vertices) -> Vertices:
    """A large k-plex has many roots that beat a poor best size, so a sample will meet one.

    The first sample starts with the sparse roots, which are cheap even while that size is poor.
    """
    others = np.delete(roots, np.s_[::8])
    return np.concatenate([roots[::32][::-1], np.delete(roots[::8], np.s_[::4]), others])


class Core:
    """The vertices that survive core reduction for `target`, numbered densest first."""

    def __init__(
        self, degeneracy: Degeneracy, target: int, stop: Flag, *, orbital: bool = False
    ) -> None:
        """If `orbital`, its workers use symmetry, and so find only one of the largest k-plexes."""
        count = degeneracy.core_end(target)
        self._degeneracy, self.k = degeneracy, degeneracy.k
        self.target, self._stop = target, stop
        self._quick_ceiling: int | None = None
        self.originals = degeneracy.order[:count]
        self.ceilings = degeneracy.ceilings(count)
        self.offsets, self.neighbors = induced_subgraph(*degeneracy.graph, self.originals, stop)
        self._component_sizes = cache(partial(component_sizes, self.offsets, self.neighbors))
        splits = self.offsets[:-1] + degeneracy.earlier[:count]
        # All that a worker needs, in the order of its arguments.
        self.arrays = self.offsets, self.neighbors, splits, degeneracy.core_numbers[:count], self.k
        self.splitter = Splitter(self.offsets, self.neighbors, self.k, stop) if orbital else None

    def new_worker(self, isa: str | None, **options: object) -> Worker:
        compiled = partial(engine(isa).Worker, *self.arrays, stop=self._stop, **options)
        return OrbitalWorker(compiled, self.splitter) if self.splitter else compiled()

    def original_numbers(self, vertices: list[int]) -> list[int]:
        numbers: list[int] = self.originals[vertices].tolist()
        return sorted(numbers)

    def quick_ceiling(self, isa: str) -> int:
        """A bound on the whole graph: RelaxPUB of the core, if that is small enough to be quick."""
        if self._quick_ceiling is None:
            self._quick_ceiling = len(self.originals)
            if len(self.originals) <= QUICK_BOUND_VERTICES:
                graph, vertices = (self.offsets, self.neighbors), range(len(self.originals))
                parts = bound_parts(*graph, self.k, (), vertices, "relaxpub", isa=isa)
                self._quick_ceiling = sum(capacity for _, capacity, _ in parts)
        return max(self._quick_ceiling, self.target - 1)

    def ceiling_by_components(self, ceiling: int, stop: Flag) -> int:
        """Lower `ceiling` to just below a size that the components of its core cannot make up.

        Twin: `kplex_ref.reductions.most_by_components`.
        """
        for size in range(max(self.target, self.k + 1), min(ceiling, 2 * self.k - 2) + 1):
            if stop[0]:
                break
            if self.last_useful_component(size) is not None:
                return size - 1
        return ceiling

    def last_useful_component(self, size: int) -> int | None:
        """None unless the components that a k-plex of `size` can meet are too small for it.

        Then it is the size of the last of those, largest first, or 0 if the core has fewer.
        """
        if not self.k < size < 2 * self.k - 1:
            return None
        most = size // (size - self.k + 1)
        sizes = self._component_sizes(self._degeneracy.core_end(size))[:most]
        if sizes.sum() >= size:
            return None
        return int(sizes[-1]) if len(sizes) == most else 0

    def root_task(self, roots: Vertices, share: float, *, scouting: bool) -> Task:
        return Task(int(self.ceilings[roots].max()), share, roots, scouting)

    def tasks(self, target: int, include: Sequence[int], *, scouting: bool) -> list[Task]:
        """Tasks that hold each k-plex of `target` or more with `include` exactly once."""
        end = self._degeneracy.core_end(target)
        if end < max(target, 1):
            return []
        if include:
            members = np.flatnonzero(np.isin(self.originals[:end], include)).tolist()
            if len(members) < len(include):
                return []
            return [Task(int(self.ceilings.max()), 1.0, partial=members[::-1], end=end)]
        shared = self._degeneracy.shared(target)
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
