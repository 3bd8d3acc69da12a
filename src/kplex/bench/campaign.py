"""Deciding which runs are still to be made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from kplex.bench.results.records import Instance, Published, Results, RunStatus
from kplex.bench.running.inputs import checksum
from kplex.bench.running.process import Limits
from kplex.bench.running.solvers import Solver
from kplex.bench.suites.suite import Row
from kplex.graph import Graph


@dataclass(frozen=True)
class PlannedRun:
    """A run to be made. It pickles, and a `Slot` needs nothing else but the graph."""

    instance: Instance
    solver: Solver
    repeat: int
    limits: Limits
    published: Published | None = None

    def is_done(self, results: Results) -> bool:
        """Is it stored? A run that met a cap is made again once that cap has been raised."""
        run = results.find(self.instance, self.solver.configuration, self.repeat)
        if run is None or self.published not in (None, run.published):
            return False
        if run.outcome.status is RunStatus.TIMEOUT:
            return run.time_limit >= self.limits.seconds
        if run.outcome.status is RunStatus.MEMORY:
            return run.memory_limit >= self.limits.memory_bytes
        return True


@dataclass(frozen=True)
class Campaign:
    """How each row of a suite is to be run."""

    solvers: Sequence[Solver]
    limits: Limits
    repeats: int = 1
    named_peer: bool = False

    def tasks(self, graph: Graph, rows: Sequence[Row]) -> Iterator[PlannedRun]:
        """The runs of rows that share `graph`. Solvers take turns, so drift hits all alike."""
        facts = checksum(graph), graph.vertex_count, graph.edge_count
        for row in rows:
            instance = Instance(row.graph, row.k, *facts, group=row.group, size=row.size)
            for repeat in range(self.repeats):
                for solver in self.solvers:
                    who = solver.configuration
                    if not (self.named_peer and who.peer and who.name != row.peer):
                        yield PlannedRun(instance, solver, repeat, self.limits)
