"""Deciding which runs are still to be made, and making them."""

import tempfile
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from kplex.bench import machine
from kplex.bench.inputs import Inputs, checksum
from kplex.bench.process import Limits, measure
from kplex.bench.records import Instance, Outcome, Results, Run, Status
from kplex.bench.solvers import Solver
from kplex.bench.suite import Row
from kplex.graph import Graph


@dataclass(frozen=True)
class Task:
    """A run to be made. It pickles, and `perform` needs nothing else but the graph."""

    instance: Instance
    solver: Solver
    repeat: int
    limits: Limits

    def is_done(self, results: Results) -> bool:
        """Is it stored? A run that met a cap is made again once that cap has been raised."""
        run = results.find(self.instance, self.solver.configuration, self.repeat)
        if run is None:
            return False
        if run.outcome.status is Status.TIMEOUT:
            return run.time_limit >= self.limits.seconds
        if run.outcome.status is Status.MEMORY:
            return run.memory_limit >= self.limits.memory_bytes
        return True


@dataclass(frozen=True)
class Campaign:
    """How each row of a suite is to be run."""

    solvers: Sequence[Solver]
    limits: Limits
    repeats: int = 1
    named_peer: bool = False

    def tasks(self, graph: Graph, rows: Sequence[Row]) -> Iterator[Task]:
        """The runs of rows that share `graph`. Solvers take turns, so drift hits all alike."""
        facts = checksum(graph), graph.vertex_count, graph.edge_count
        for row in rows:
            instance = Instance(row.graph, row.k, *facts, group=row.group, size=row.size)
            for repeat in range(self.repeats):
                for solver in self.solvers:
                    who = solver.configuration
                    if not (self.named_peer and who.peer and who.name != row.peer):
                        yield Task(instance, solver, repeat, self.limits)


def perform_all(tasks: Sequence[Task], graph: Graph) -> Generator[Run, None, None]:
    """Make runs on one graph, one at a time."""
    with tempfile.TemporaryDirectory(prefix="kplex-graph-") as scratch:
        inputs = Inputs(graph, Path(scratch))
        for task in tasks:
            yield perform(task, inputs)


def perform(task: Task, inputs: Inputs) -> Run:
    solver, limits, k = task.solver, task.limits, task.instance.k
    date = datetime.now(UTC).isoformat(timespec="seconds")
    finished = measure(solver.command(inputs.file(solver.format), k), limits, solver.environment)
    if finished.peak_bytes > limits.memory_bytes:
        outcome = Outcome(Status.MEMORY)
    elif finished.seconds >= limits.seconds:
        outcome = Outcome(Status.TIMEOUT)
    elif finished.code:
        outcome = Outcome(Status.CRASH, detail=finished.ending())
    else:
        outcome = solver.outcome(finished.stdout, inputs.graph, k)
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
        outcome=outcome,
    )
