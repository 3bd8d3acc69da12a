"""Between a campaign and its results file: what is still to run, and telling how it goes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from kplex.bench.campaign import PlannedRun
from kplex.bench.results.records import Instance, Run, RunStatus
from kplex.bench.results.store import Store
from kplex.bench.results.summary import failed_checks, line_of
from kplex.bench.running.solvers import is_experiment
from kplex.errors import InputError
from kplex.graph import Graph

_LONG_SECONDS = 10


@dataclass(frozen=True)
class GraphRuns:
    """A graph that has not been read yet, and the runs to make on it."""

    name: str
    read: Callable[[], Graph]
    tasks: Callable[[Graph], Iterable[PlannedRun]]


class Recorder:
    def __init__(self, store: Store, say: Callable[[str], None]) -> None:
        self._store, self._say = store, say
        self._left: Counter[Instance] = Counter()
        self._told: set[str] = set()
        self.skipped = False

    def missing(self, sources: Iterable[GraphRuns]) -> Iterator[tuple[PlannedRun, Graph]]:
        """The runs that the store lacks. One unreadable graph must not end a long campaign."""
        for source in sources:
            try:
                graph = source.read()
            except (InputError, OSError) as error:
                self._say(f"skipped {source.name}: {error}")
                self.skipped = True
                continue
            tasks = list(source.tasks(graph))
            waiting = [task for task in tasks if not task.is_done(self._store.results)]
            if stored := len(tasks) - len(waiting):
                self._say(f"{source.name}: {stored} of {len(tasks)} runs are stored")
            self._left.update(task.instance for task in waiting)
            yield from ((task, graph) for task in waiting)

    def keep(self, run: Run) -> None:
        self._store.append(run)
        self._left[run.instance] -= 1
        line = line_of(run.instance, self._store.results)
        routine = run.outcome.status in (RunStatus.SOLVED, RunStatus.TIMEOUT)
        if not is_experiment(run) or not routine or run.seconds >= _LONG_SECONDS:
            self._say(f"{line.title}, {_progress(run)}")
        if is_experiment(run) and not self._left[run.instance]:
            done = sum(entry.solved for entry in line.entries.values())
            size = "" if line.verdict.size is None else f", size {line.verdict.size}"
            self._say(f"{line.title}: {done} of {len(line.entries)} runs finished in time{size}")
        for failure in failed_checks([line]):
            if failure not in self._told:
                self._told.add(failure)
                self._say(f"CHECK FAILED: {failure}")


def _progress(run: Run) -> str:
    outcome = run.outcome
    solved = outcome.status is RunStatus.SOLVED and outcome.size is not None
    what = f"size {outcome.size}" if solved else outcome.status
    detail = f" ({outcome.detail})" if outcome.detail else ""
    return f"{run.configuration.name}: {what} after {run.seconds:.2f} s{detail}"
