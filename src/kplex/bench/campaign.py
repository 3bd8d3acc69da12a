"""Making the runs that a results file lacks, and telling how it goes."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from kplex.bench.comparison.plan import ComparisonPlan
from kplex.bench.paper.plan import Plan
from kplex.bench.results.records import Instance, Run, RunStatus
from kplex.bench.results.store import Store, open_store
from kplex.bench.results.summary import failed_checks, headline, line_of
from kplex.bench.running import machine
from kplex.bench.running.planned import GraphRuns, PlannedRun
from kplex.bench.running.runners import Runner, local_runner, perform_all
from kplex.bench.suites.plan import SuitePlan
from kplex.cluster import connect
from kplex.common.text import counted
from kplex.errors import InputError
from kplex.graph import Graph

_LONG_SECONDS = 10  # An experiment's run that takes this long gets a line of its own.


class Campaign:
    """The runs of one command, which are kept in the file `path`."""

    _store: Store

    def __init__(self, path: Path, say: Callable[[str], None]) -> None:
        self._path, self._say = path, say
        self._left: Counter[Instance] = Counter()
        self._told: set[str] = set()
        self.skipped = self.interrupted = False

    def run(
        self, plan: Plan | SuitePlan | ComparisonPlan, jobs: int, scheduler: str | None
    ) -> None:
        with local_runner(jobs) if scheduler is None else _cluster(scheduler) as runner:
            graphs = plan.graphs(runner)  # Only the runner knows the build and the CPU.
            with open_store(self._path) as self._store:
                if isinstance(plan, SuitePlan) and runner.ask(machine.is_editable):
                    self._say(machine.EDITABLE_NOTICE)
                self._say(f"runs are kept in {self._path}")
                try:
                    perform_all(self._missing(graphs), runner, self._keep)
                except KeyboardInterrupt:
                    self.interrupted = True

    def _missing(self, graphs: Iterable[GraphRuns]) -> Iterator[tuple[PlannedRun, Graph]]:
        """One unreadable graph must not end a long campaign."""
        for name, read, runs_on in graphs:
            try:
                graph = read()
            except (InputError, OSError) as error:
                self._say(f"skipped {name}: {error}")
                self.skipped = True
                continue
            runs = list(runs_on(graph))
            waiting = [planned for planned in runs if not planned.is_done(self._store.results)]
            if stored := len(runs) - len(waiting):
                self._say(f"{name}: {stored} of {len(runs)} runs are stored")
            if outdated := sum(planned.is_outdated(self._store.results) for planned in waiting):
                self._say(f"{name}: making {counted(outdated, 'run')} of another build again")
            self._left.update(planned.instance for planned in waiting)
            yield from ((planned, graph) for planned in waiting)

    def _keep(self, run: Run) -> None:
        self._store.append(run)
        self._left[run.instance] -= 1
        line = line_of(run.instance, self._store.results)
        routine = run.outcome.status in (RunStatus.SOLVED, RunStatus.TIMEOUT)
        if not run.is_experiment or not routine or run.seconds >= _LONG_SECONDS:
            self._say(f"{line.title}, {_progress(run)}")
        if run.is_experiment and not self._left[run.instance]:
            done = sum(entry.solved for entry in line.entries.values())
            size = "" if line.agreement.size is None else f", size {line.agreement.size}"
            self._say(f"{line.title}: {done} of {len(line.entries)} runs finished in time{size}")
        for failure in failed_checks([line]):
            if failure not in self._told:
                self._told.add(failure)
                self._say(f"CHECK FAILED: {headline(failure)}")


@contextmanager
def _cluster(scheduler: str) -> Iterator[Runner]:
    logging.disable()  # Dask logs a traceback for each failure that we name in a line.
    try:
        with connect(scheduler) as client:
            from kplex.bench.running.spreading import cluster_runner  # It imports Dask.

            with cluster_runner(client) as runner:
                yield runner
    finally:
        logging.disable(logging.NOTSET)


def _progress(run: Run) -> str:
    outcome = run.outcome
    solved = outcome.status is RunStatus.SOLVED and outcome.size is not None
    what = f"size {outcome.size}" if solved else outcome.status
    detail = f" ({headline(outcome.detail)})" if outcome.detail else ""
    return f"{run.configuration.name}: {what} after {run.seconds:.2f} s{detail}"
