"""Making one run on the machine at hand, which may be a cluster's worker."""

from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from numpy.typing import NDArray

import kplex_fast
from kplex.bench.results.records import Run, RunOutcome, RunStatus
from kplex.bench.running import machine, supervisor
from kplex.bench.running.inputs import Inputs
from kplex.bench.running.planned import PlannedRun
from kplex.bench.running.process import Supervisor, Wanted, measure
from kplex.bench.running.solvers import Call
from kplex.bench.running.supervisor import Finished, Limits
from kplex.common.version import installed_version
from kplex.formats import read
from kplex.graph import Graph

# A call stops itself at the time limit, with its best size. It is killed this much later.
_GRACE_SECONDS = 2.0
_GRACE_SHARE = 0.05
_graph: Graph  # Only a supervisor has one, which its forks inherit.


class _Slot:
    """Makes one run at a time, and keeps for the next what is slow to set up."""

    _inputs: Inputs  # in `_scratch`

    def __init__(self) -> None:
        self._supervisor: Supervisor | None = None
        self._scratch = ExitStack()
        self._loaded = self._written = ""  # the checksums of the graphs in those two

    def perform(self, planned: PlannedRun, graph: Graph, wanted: Wanted) -> Run:
        solver, limits, instance = planned.solver, planned.limits, planned.instance
        date = datetime.now(UTC).isoformat(timespec="seconds")
        if isinstance(solver, Call):
            caps = replace(limits, seconds=limits.seconds * (1 + _GRACE_SHARE) + _GRACE_SECONDS)
            self._supervisor = self._supervisor or Supervisor()
            if self._loaded != instance.checksum:
                self._supervisor.ask(partial(_load, graph.offsets, graph.neighbors), wanted)
                self._loaded = instance.checksum
            answer = partial(_answer, solver, instance.k, limits.seconds)
            finished = self._supervisor.ask(partial(supervisor.fork, answer, caps), wanted)
        else:
            if self._written != instance.checksum:
                self._scratch.close()
                folder = self._scratch.enter_context(TemporaryDirectory(prefix="kplex-graph-"))
                self._inputs, self._written = Inputs(graph, Path(folder)), instance.checksum
            caps, command = limits, solver.command(self._inputs.file(solver.format), instance.k)
            finished = measure(command, caps, solver.environment, wanted)
        return Run(
            instance=instance,
            configuration=solver.configuration,
            repeat=planned.repeat,
            time_limit=limits.seconds,
            memory_limit=limits.memory_bytes,
            version=installed_version(),
            cpu=machine.cpu(),
            date=date,
            seconds=finished.seconds,
            cpu_seconds=finished.cpu_seconds,
            peak_bytes=finished.peak_bytes,
            outcome=_failure(finished, caps) or solver.outcome(finished.stdout, graph, instance.k),
            published=planned.published,
        )

    def close(self) -> None:
        if self._supervisor:
            self._supervisor.close()
        self._scratch.close()


class Slots:
    """As many slots as there are threads that make runs at once."""

    def __init__(self) -> None:
        self._idle: list[_Slot] = []

    def perform(self, planned: PlannedRun, graph: Graph, wanted: Wanted) -> Run:
        try:
            slot = self._idle.pop()
        except IndexError:
            slot = _Slot()
        try:
            run = slot.perform(planned, graph, wanted)
        except BaseException:
            slot.close()
            raise
        self._idle.append(slot)
        return run

    def close(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()


def _load(offsets: NDArray[Any], neighbors: NDArray[Any]) -> None:
    """Keep the graph, and solve a ring so that no fork has anything left to import."""
    global _graph
    _graph = Graph(labels=range(len(offsets) - 1), offsets=offsets, neighbors=neighbors)
    ring = read([(vertex, (vertex + 1) % 5) for vertex in range(5)])
    for host in (None, *kplex_fast.HOSTS):
        kplex_fast.maximum_kplex(ring.offsets, ring.neighbors, 1, host=host)


def _answer(solver: Call, k: int, seconds: float) -> object:
    return solver.answer(_graph, k, seconds)


def _failure(finished: Finished, caps: Limits) -> RunOutcome | None:
    if finished.peak_bytes > caps.memory_bytes:
        return RunOutcome(RunStatus.MEMORY)
    if finished.seconds >= caps.seconds:
        return RunOutcome(RunStatus.TIMEOUT)
    return RunOutcome(RunStatus.CRASH, detail=finished.ending()) if finished.code else None
