"""Runs that are still to be made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from kplex.bench.results.records import Instance, Published, Results, RunStatus
from kplex.bench.running.peers import Peer
from kplex.bench.running.solvers import Call, Ours
from kplex.bench.running.supervisor import Limits
from kplex.graph import Graph


@dataclass(frozen=True)
class PlannedRun:
    """A run to be made. It pickles, and a slot needs nothing else but the graph."""

    instance: Instance
    solver: Ours | Peer | Call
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

    def is_outdated(self, results: Results) -> bool:
        """Would it replace a run that another build of its solver has made?"""
        wanted = self.solver.configuration
        stored = (run.configuration for run in results.runs(self.instance))
        return any(old.name == wanted.name and old.build != wanted.build for old in stored)


class GraphRuns(NamedTuple):
    """A graph that has not been read yet, and the runs to make on it."""

    name: str
    read: Callable[[], Graph]
    runs_on: Callable[[Graph], Iterable[PlannedRun]]
