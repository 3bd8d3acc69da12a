"""Which runs the experiments make, on a folder, a suite or the generated graphs."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from kplex.bench.paper import generated
from kplex.bench.paper.configurations import ALL, TABLE_1, Hosted
from kplex.bench.paper.published import FILE_NAME, Figures, read_published
from kplex.bench.paper.tightness import Tightness
from kplex.bench.results.records import Instance
from kplex.bench.running import machine
from kplex.bench.running.inputs import checksum
from kplex.bench.running.planned import GraphRuns, PlannedRun
from kplex.bench.running.runners import Runner
from kplex.bench.running.supervisor import Limits
from kplex.bench.suites.plan import files_of_rows
from kplex.bench.suites.suite import Row, files_below, find_graphs, names_of
from kplex.errors import InputError
from kplex.formats import read
from kplex.graph import Graph

EXPERIMENTS = ("table1", "figures", "tightness")
PAPER_KS: Sequence[int] = (2, 3, 4, 5, 6, 7, 10, 15)
PAPER_SECONDS = 1800.0
GENERATED_KS: Sequence[int] = (2, 3, 4, 6, 10)
GENERATED_SECONDS = 0.2

_TIGHTNESS_SECONDS = 60.0  # It is no search, so a short cut-off must not thin out its sample.
_NOT_GRAPHS = (
    ".*",
    "readme*",
    "licen[cs]e*",
    "*.md",
    "*.jsonl",
    "*.jsonl.*",
    "*.toml",
    "*.png",
    "*.pdf",
    "*.py",
    "*.pyc",
)


@dataclass(frozen=True)
class Subject:
    """A graph of the experiments, with its rows of the paper's Table 1 by k."""

    name: str
    read: Callable[[], Graph]
    published: Mapping[int, Figures] = field(default_factory=dict)
    k: int | None = None  # if it stands for one row of a suite


def subjects_in(
    folder: Path, published: Mapping[str, Mapping[int, Figures]], ignore: Collection[Path]
) -> dict[Path, Subject]:
    """Every graph below `folder`, named by its file, or by its path where two would clash."""
    files = [path for path in files_below(folder, ignore) if _is_graph(path)]
    if not files:
        raise InputError(f"there is no graph below {folder}")
    short = {path: min(names_of(path, folder), key=len) for path in files}
    uses = Counter(short.values())
    rows: dict[Path, dict[int, Figures]] = {path: {} for path in files}
    for name, path in find_graphs(folder, published, ignore).items():
        rows.get(path, {}).update(published[name])
    return {
        path: Subject(
            name if uses[name] == 1 else path.relative_to(folder).as_posix(),
            partial(read, path),
            rows[path],
        )
        for path, name in short.items()
    }


def _in_order_of(
    suite: Sequence[Row], folder: Path, subjects: Mapping[Path, Subject], say: Callable[[str], None]
) -> list[Subject]:
    """Each keeps the folder's name for it, so that a row shares its runs with Table 1."""
    others = [path for path in files_below(folder, ()) if path not in subjects]
    files = files_of_rows(folder, suite, others, say)
    return [replace(subjects[file], k=row.k) for row, file in files.items()]


def _is_graph(path: Path) -> bool:
    """Not a note, a result, or a table about the graphs, such as a suite."""
    if not path.is_file() or any(fnmatchcase(path.name.lower(), name) for name in _NOT_GRAPHS):
        return False
    if path.suffix != ".tsv":
        return True
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return "graph" not in file.readline(1000).split()


@dataclass(frozen=True)
class Plan:
    """`ks` is None where each experiment has its own: `usual_ks`, or the rows of Table 1."""

    subjects: Sequence[Subject]
    experiments: Collection[str]
    ks: Sequence[int] | None
    usual_ks: Sequence[int]
    limits: Limits
    has_table: bool

    def graphs(self, runner: Runner) -> list[GraphRuns]:
        build = runner.ask(machine.kplex_build)
        return [
            GraphRuns(subject.name, subject.read, partial(self._runs, subject, build))
            for subject in self.subjects
            if self.wanted(subject)
        ]

    def wanted(self, subject: Subject) -> dict[int, set[str]]:
        """The experiments at each k."""
        wanted: dict[int, set[str]] = {}
        chosen = [subject.k] if subject.k else self.ks
        for experiment in self.experiments:
            ks = chosen or self.usual_ks
            if experiment == "table1" and self.has_table:
                ks = [k for k in subject.published if not chosen or k in chosen]
            for k in ks:
                wanted.setdefault(k, set()).add(experiment)
        return wanted

    def _runs(self, subject: Subject, build: str, graph: Graph) -> Iterator[PlannedRun]:
        facts = checksum(graph), graph.vertex_count, graph.edge_count
        for k, wanted in sorted(self.wanted(subject).items()):
            instance = Instance(subject.name, k, *facts)
            published = subject.published.get(k, {})
            for pair in ALL if "figures" in wanted else TABLE_1 if "table1" in wanted else ():
                yield PlannedRun(instance, Hosted(pair, build), 0, self.limits, published.get(pair))
            if "tightness" in wanted:
                seconds = max(self.limits.seconds, _TIGHTNESS_SECONDS)
                yield PlannedRun(
                    instance, Tightness(build), 0, replace(self.limits, seconds=seconds)
                )


def paper_plan(
    folder: Path | None,
    *,
    suite: Sequence[Row],
    table: Path | None,
    results: Path,
    only: Sequence[str],
    experiments: Collection[str],
    ks: Sequence[int] | None,
    limits: Limits,
    say: Callable[[str], None],
) -> Plan:
    """The plan for the graphs below `folder`, or for the generated ones, that match `only`.

    A `suite` narrows the folder to its rows, in their order.
    """
    published, found = {}, 0
    if folder:
        file = table or folder / FILE_NAME
        published = read_published(file) if table or file.exists() else {}
        by_file = subjects_in(folder, published, ignore=[file, results])
        found = sum(len(subject.published) for subject in by_file.values())
        subjects = _in_order_of(suite, folder, by_file, say) if suite else [*by_file.values()]
    else:
        subjects = [Subject(name, make) for name, make in generated.GRAPHS.items()]
    for pattern in only:
        if not any(fnmatchcase(subject.name, pattern) for subject in subjects):
            raise InputError(f"--only: no graph is named {pattern!r}")
    chosen = [one for one in subjects if any(fnmatchcase(one.name, name) for name in only)]
    usual_ks = PAPER_KS if folder else GENERATED_KS
    plan = Plan(chosen, experiments, ks, usual_ks, limits, has_table=bool(published))
    if not any(map(plan.wanted, chosen)):
        raise InputError("the paper's Table 1 has no row for these graphs and values of k")
    rows = sum(map(len, published.values()))
    if "table1" in experiments and found < rows:
        say(f"{folder} has the graphs for {found} of the {rows} rows of the paper's Table 1")
    return plan
