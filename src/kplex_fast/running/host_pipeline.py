"""A host's stages: the same order and first solution, then its own reduction and subproblems."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from kplex_fast.arrays import MAX_MATRIX, Flag, Offsets, Vertices
from kplex_fast.callback import Abandoned, Callback, run_or_abandon
from kplex_fast.prepare.core import Core, Task
from kplex_fast.prepare.degeneracy import Degeneracy, SavedOrder
from kplex_fast.prepare.truss import Truss
from kplex_fast.running.crew import AnyCrew
from kplex_fast.running.hosts import SELECTING_BOUNDS, Host
from kplex_fast.running.pipeline import Pipeline

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Worker

_MANY_STEPS = 10**10  # several seconds


class HostCore(Core):
    """The graph that `host` searches for a k-plex of `target`. Its workers go in `hired`."""

    def __init__(
        self, degeneracy: Degeneracy, target: int, stop: Flag, host: Host, hired: list[Worker]
    ) -> None:
        super().__init__(degeneracy, target, stop)
        self._hired = hired
        self.first_solution: list[int] = []  # from the order of what the truss reduction leaves
        if host.truss and not stop[0] and self._may_lose_edges():
            self._reduce_to_truss(stop, keep_order=host.core_order)
        self._host = host.for_core(self.k, has_shrunk=len(self.originals) < len(degeneracy.order))

    def _reduce_to_truss(self, stop: Flag, *, keep_order: bool) -> None:
        originals, truss = self.originals, Truss(self.offsets, self.neighbors, self.k, stop)
        truss.prune(self.target)
        if stop[0]:
            return
        graph = truss.remaining()
        if keep_order:
            left = np.flatnonzero(np.diff(graph[0])).astype(np.int32)
            reduced: Degeneracy = SavedOrder(graph, self.k, left, stop)
        else:
            reduced = Degeneracy(graph, self.k, stop)
        if not stop[0]:
            self.first_solution = originals[reduced.kplex_prefix()].tolist()
            super().__init__(reduced, self.target, stop)
            self.originals = originals[self.originals]

    def is_worth_a_truss(self) -> bool:
        """Not if it would take long to count triangles, only to find that no edge can go."""
        steps = len(self.neighbors) ** 2 // len(self.originals)
        return steps < _MANY_STEPS or self._may_lose_edges()

    def _may_lose_edges(self) -> bool:
        return self._fewest_shared() < self.target - 2 * self.k

    def _fewest_shared(self) -> int:
        """Any two vertices share this many neighbors, so a very dense graph needs no count."""
        degrees = np.diff(self.offsets)
        return max(0, 2 * int(degrees.min(initial=len(degrees))) - len(degrees))

    def connect(self, fail: Callable[[BaseException], None]) -> None:
        """Let the host's functions see the graph's own numbers, and report errors to `fail`."""
        for setting, function in self._host.functions.items():
            callback: Any = Callback(function, self.originals.tolist(), fail)
            self._host = self._host._replace(**{setting: callback})

    def new_worker(self, isa: str | None, **options: object) -> Worker:
        worker = super().new_worker(isa, **{**options, "climbing": False, "host": self._host})
        self._hired.append(worker)
        return worker

    def one_search(self) -> list[Task]:
        """What does not fit in one matrix is searched root by root."""
        count, shared = len(self.originals), min(len(self.originals), MAX_MATRIX)
        whole = Task(int(self.ceilings.max()), shared / count, end=shared)
        return [whole, *self.roots_from(shared)]

    def roots_from(self, first: int) -> list[Task]:
        """In degeneracy order: the vertex that peeling removes first comes first."""
        count = len(self.originals)
        roots = np.arange(first, count, dtype=np.int32)[::-1].copy()
        chunks = np.array_split(roots, min(len(roots), 256)) if len(roots) else []
        return [self.root_task(chunk, len(chunk) / count, scouting=False) for chunk in chunks]


class HostPipeline(Pipeline):
    """One solve by a host."""

    def __init__(
        self, graph: tuple[Offsets, Vertices], k: int, host: Host, *, threads: int, isa: str
    ) -> None:
        threads = 1 if host.functions else threads  # Python would run one call at a time anyway.
        super().__init__(graph, k, (), connected=False, threads=threads, isa=isa)
        self._host = host
        self._hired: list[Worker] = []
        self._errors: list[BaseException] = []

    def run(self) -> None:
        if not self._host.functions:
            super().run()
            return
        run_or_abandon(super().run, self.stop, self._fail)
        if self._errors:
            raise self._errors[0]

    def _fail(self, error: BaseException) -> None:
        if not isinstance(error, Abandoned):
            self._errors.append(error)
        self.stop[0] = True

    @property
    def percent(self) -> float | None:
        counts = [worker.extractions for worker in self._hired]
        total = sum(extractions for extractions, _ in counts)
        if not total or self._host.bound not in SELECTING_BOUNDS or self._host.extra_bound:
            return None
        return 100 * sum(colorings for _, colorings in counts) / total

    def _floors(self, degeneracy: Degeneracy) -> list[int]:
        """Two-hop subproblems settle the sizes from 2k - 1 up, and one search the rest."""
        two_hop_floor = 2 * self._k - 1
        if self._host.subproblems and two_hop_floor > self.best.target:
            return [two_hop_floor, self.best.floor]
        return [self.best.floor]

    def _search(self, degeneracy: Degeneracy, share: float, later: tuple[int, float]) -> bool:
        target = self.best.target
        core = HostCore(degeneracy, target, self.stop, self._host, self._hired)
        if self._host.subproblems:  # The published programs seek one in every subproblem.
            self._seed_from(core.first_solution)
        if self.stop[0] or len(core.originals) < target:
            return not self.stop[0]
        core.connect(self._fail)
        crew = self._start_crew(core)
        subproblems = self._host.subproblems if target >= 2 * self._k - 1 else None
        if subproblems == "least degree" and core.is_worth_a_truss():
            return self._search_by_least_degree(core, crew, share, later[1])
        tasks = core.roots_from(0) if subproblems else core.one_search()
        return self._run(crew, [task._replace(share=task.share * share) for task in tasks], later)

    def _search_by_least_degree(
        self, core: Core, crew: AnyCrew, share: float, later: float
    ) -> bool:
        """Search around a vertex of least degree, delete it, and prune the graph again."""
        truss = Truss(core.offsets, core.neighbors, self._k, self.stop)
        count = len(core.originals)
        for searched in range(1, count + 1):
            truss.prune(self.best.target)
            if self.stop[0] or (root := truss.weakest()) is None:
                break
            pool = truss.two_hops(root)
            if len(pool) + 1 >= self.best.target:
                candidates = pool.tolist() if len(pool) < MAX_MATRIX else None
                task = Task(self._ceiling, share / count, None, False, [root], count, candidates)
                self._run(crew, [task], (self._ceiling, later + share * (1 - searched / count)))
            truss.delete(root)
        return not self.stop[0]
