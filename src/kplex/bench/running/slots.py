"""Making one run on the machine at hand, which may be a cluster's worker."""

import tempfile
from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from kplex.bench.campaign import PlannedRun
from kplex.bench.results.records import Run, RunOutcome, RunStatus
from kplex.bench.running import machine
from kplex.bench.running.forks import ForkServer
from kplex.bench.running.inputs import Inputs
from kplex.bench.running.process import Finished, Limits, Wanted, measure
from kplex.bench.running.solvers import Call
from kplex.graph import Graph

# A call stops itself at the time limit, with its best size. It is killed this much later.
_GRACE_SECONDS = 2.0
_GRACE_SHARE = 0.05


class Slot:
    """Makes one run at a time, and keeps for the next what is slow to set up."""

    def __init__(self) -> None:
        self._server: ForkServer | None = None
        self._graphs: dict[str, Graph] = {}
        self._inputs: Inputs | None = None
        self._scratch = ExitStack()

    def perform(self, task: PlannedRun, graph: Graph, wanted: Wanted) -> Run:
        solver, limits, k = task.solver, task.limits, task.instance.k
        # A cluster hands over a new object each time. The last one is already loaded and written.
        graph = self._graphs.get(task.instance.checksum, graph)
        self._graphs = {task.instance.checksum: graph}
        date = datetime.now(UTC).isoformat(timespec="seconds")
        if isinstance(solver, Call):
            caps = replace(limits, seconds=limits.seconds * (1 + _GRACE_SHARE) + _GRACE_SECONDS)
            self._server = self._server or ForkServer()
            job = partial(solver.answer, k=k, seconds=limits.seconds)
            finished = self._server.measure(job, graph, caps, wanted)
        else:
            caps = limits
            command = solver.command(self._files_of(graph).file(solver.format), k)
            finished = measure(command, caps, solver.environment, wanted)
        return Run(
            instance=task.instance,
            configuration=solver.configuration,
            repeat=task.repeat,
            time_limit=limits.seconds,
            memory_limit=limits.memory_bytes,
            version=machine.kplex_version(),
            cpu=machine.cpu(),
            date=date,
            seconds=finished.seconds,
            cpu_seconds=finished.cpu_seconds,
            peak_bytes=finished.peak_bytes,
            outcome=_failure(finished, caps) or solver.outcome(finished.stdout, graph, k),
            published=task.published,
        )

    def close(self) -> None:
        if self._server:
            self._server.close()
        self._scratch.close()

    def _files_of(self, graph: Graph) -> Inputs:
        if self._inputs is None or self._inputs.graph is not graph:
            self._scratch.close()
            folder = self._scratch.enter_context(tempfile.TemporaryDirectory(prefix="kplex-graph-"))
            self._inputs = Inputs(graph, Path(folder))
        return self._inputs


class Slots:
    """As many slots as there are threads that make runs at once."""

    def __init__(self) -> None:
        self._idle: list[Slot] = []

    def perform(self, task: PlannedRun, graph: Graph, wanted: Wanted) -> Run:
        try:
            slot = self._idle.pop()
        except IndexError:
            slot = Slot()
        try:
            run = slot.perform(task, graph, wanted)
        except BaseException:
            slot.close()
            raise
        self._idle.append(slot)
        return run

    def close(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()


def _failure(finished: Finished, caps: Limits) -> RunOutcome | None:
    if finished.peak_bytes > caps.memory_bytes:
        return RunOutcome(RunStatus.MEMORY)
    if finished.seconds >= caps.seconds:
        return RunOutcome(RunStatus.TIMEOUT)
    return RunOutcome(RunStatus.CRASH, detail=finished.ending()) if finished.code else None
