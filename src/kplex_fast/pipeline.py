"""The solver's stages: order, first solution, core reduction, then rounds of search."""

import threading
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from kplex_fast import seeds
from kplex_fast.arrays import Offsets, Vertices
from kplex_fast.bounds import bound_parts
from kplex_fast.core import Core, Task, root_ceilings
from kplex_fast.crew import Best, Crew
from kplex_fast.ordering import degeneracy_order

SCOUTING_SHARE = 0.1  # a guess, for progress reports
QUICK_BOUND_VERTICES = 2048


class Pipeline:
    """One solve. One thread runs it, and any other may read its progress or set `stop`."""

    def __init__(
        self,
        graph: tuple[Offsets, Vertices],
        k: int,
        include: Sequence[int],
        *,
        connected: bool,
        threads: int,
        isa: str,
    ) -> None:
        self._graph, self._k, self._include = graph, k, include
        self._connected, self._threads, self._isa = connected, threads, isa
        self._lock = threading.Lock()
        self._core: Core | None = None
        self._crew: Crew | None = None
        offsets, count = graph[0], len(graph[0]) - 1
        self._ceiling = min([count, *(int(offsets[v + 1] - offsets[v]) + k for v in include)])
        # What the crew has not been given: its bound, and its share of the search.
        self._held_back = (self._ceiling, 1.0)
        self.stop = np.zeros(1, np.uint8)
        self.best = Best([] if connected else seeds.padded(include, count, k), len(include))
        self.finished = False

    @property
    def nodes(self) -> int:
        return self._crew.nodes if self._crew else 0

    def upper_bound(self) -> int:
        if self.finished:
            return self.best.size
        with self._lock:
            ceiling = max(self._held_back[0], self._crew.ceiling() if self._crew else 0)
        ceiling = min(ceiling, self._ceiling, self._relaxpub if self._core else ceiling)
        # Read last: what a task that closed meanwhile found is in it by now.
        return max(ceiling, self.best.size)

    def share_done(self) -> float:
        left = self._held_back[1] + (self._crew.share_left() if self._crew else 0)
        return 1.0 if self.finished else max(0.0, 1 - left)

    def run(self) -> None:
        self.finished = self._solve() and not self.stop[0]

    def _solve(self) -> bool:
        if self._connected and not self._seed_connected(self._include):
            return True
        ordering = degeneracy_order(*self._graph, self.stop)
        if self.stop[0]:
            return False
        self._ceiling = min(self._ceiling, int(root_ceilings(ordering[1], self._k).max(initial=0)))
        self._seed_from(*ordering)
        if self.best.target > self._ceiling:
            return True
        core = Core(self._graph, ordering, self._k, self.best.target, self.stop)
        if self.stop[0]:
            return False
        self._core = core
        crew = self._crew = Crew(
            partial(core.new_worker, self._isa, connected=self._connected, enumerating=False),
            core.original_numbers,
            self.best,
            self._threads,
            self.stop,
        )
        return self._search_large_first(core, crew)

    def _seed_connected(self, vertices: Sequence[int]) -> bool:
        """False if no connected k-plex can hold `vertices`."""
        joined = seeds.joined_by_paths(self._graph, vertices, self._k, self.stop)
        self.best.offer(seeds.connected_seed(self._graph, joined or set(), self._k, self.stop))
        return joined is not None

    def _seed_from(self, order: Vertices, earlier: Vertices) -> None:
        prefix = seeds.densest_prefix(order, earlier, self._k)
        surely_connected = len(prefix) >= 2 * self._k - 1
        if set(self._include) <= set(prefix) and (surely_connected or not self._connected):
            self.best.offer(prefix)
        elif not self._include:
            self._seed_connected(prefix[:1])

    def _search_large_first(self, core: Core, crew: Crew) -> bool:
        """Sizes from 2k - 1 up come first: two-hop subproblems make them cheap to settle."""
        two_hop_size, floor = 2 * self._k - 1, self.best.floor
        if self.best.target >= two_hop_size or core.is_dense(core.end_for(self.best.target)):
            return self._search(core, crew, 1.0, (0, 0.0))
        self.best.floor = two_hop_size
        if not self._search(core, crew, 0.5, (two_hop_size - 1, 0.5)):
            return False
        self.best.floor = floor
        self._ceiling = min(self._ceiling, max(two_hop_size - 1, self.best.size))
        return self.best.target > self._ceiling or self._search(core, crew, 0.5, (0, 0.0))

    def _search(self, core: Core, crew: Crew, share: float, later: tuple[int, float]) -> bool:
        """Scout every root, then return to the hard ones with the best size found anywhere."""
        tasks = core.tasks(self.best.target, self._include, scouting=True)
        scouted = max((task.ceiling for task in tasks if task.scouting), default=0)
        hard_share = share * (1 - SCOUTING_SHARE) * sum(t.share for t in tasks if t.scouting)
        tasks = [
            task._replace(share=task.share * share * (SCOUTING_SHARE if task.scouting else 1))
            for task in tasks
        ]
        if not self._run(crew, tasks, (max(later[0], scouted), later[1] + hard_share)):
            return False
        hard, crew.deferred = np.array(sorted(crew.deferred), np.int32), []
        tasks = [
            core.root_task(root, hard_share / len(hard), scouting=False) for root in hard[:, None]
        ]
        return self._run(crew, tasks, later)

    def _run(self, crew: Crew, tasks: list[Task], held_back: tuple[int, float]) -> bool:
        with self._lock:
            crew.add(task._replace(ceiling=min(task.ceiling, self._ceiling)) for task in tasks)
            self._held_back = held_back
        return crew.run()

    @cached_property
    def _relaxpub(self) -> int:
        """RelaxPUB of the core, where that is quick: on a dense graph it beats the degrees."""
        core = self._core
        if core is None or len(core.originals) > QUICK_BOUND_VERTICES:
            return self._ceiling
        vertices = range(len(core.originals))
        parts = bound_parts(
            core.offsets, core.neighbors, self._k, (), vertices, "relaxpub", isa=self._isa
        )
        return sum(capacity for _, capacity, _ in parts)
