"""Which runs a suite needs."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import kplex_fast
from kplex.bench.results.records import Instance
from kplex.bench.running import machine
from kplex.bench.running.inputs import checksum
from kplex.bench.running.peers import Peer
from kplex.bench.running.planned import GraphRuns, PlannedRun
from kplex.bench.running.runners import Runner
from kplex.bench.running.solvers import Ours
from kplex.bench.running.supervisor import Limits
from kplex.bench.suites.suite import Row, find_graphs
from kplex.errors import InputError
from kplex.formats import read
from kplex.graph import Graph
from kplex.solving.engines.fast import own_errors

SUITE_SECONDS = 60.0


def files_of_rows(
    folder: Path, rows: Sequence[Row], ignore: Collection[Path], say: Callable[[str], None]
) -> dict[Row, Path]:
    files = find_graphs(folder, (row.graph for row in rows), ignore)
    if not files:
        raise InputError(f"no graph of the suite is below {folder}; --graphs gives their folder")
    for row in rows:
        if row.graph not in files:
            say(f"skipped {row.graph} at k = {row.k}: no such graph below {folder}")
    return {row: files[row.graph] for row in rows if row.graph in files}


def rows_by_file(
    folder: Path, rows: Sequence[Row], ignore: Collection[Path], say: Callable[[str], None]
) -> dict[Path, list[Row]]:
    graphs: dict[Path, list[Row]] = {}
    for row, file in files_of_rows(folder, rows, ignore, say).items():
        graphs.setdefault(file, []).append(row)
    return graphs


def check_named_peers(rows: Sequence[Row], peers: Sequence[Peer]) -> None:
    named = {row.peer for row in rows} - {""}
    if not named:
        raise InputError("--named-peer needs a suite with a peer column")
    if unknown := named - {peer.configuration.name for peer in peers}:
        raise InputError(f"the suite names peers that --peers does not give: {sorted(unknown)}")


@dataclass(frozen=True, kw_only=True)
class SuitePlan:
    """kplex runs with each of `isas` and each of `threads`. Without `isas`, it picks one."""

    rows: dict[Path, list[Row]]
    peers: Sequence[Peer]
    named_peer: bool
    engine: str
    isas: Sequence[str]
    threads: Sequence[int]
    repeats: int
    limits: Limits

    def graphs(self, runner: Runner) -> list[GraphRuns]:
        build, isas = runner.ask(machine.kplex_build), self._instruction_sets(runner)
        ours = [Ours(self.engine, isa, count, build) for isa in isas for count in self.threads]
        return [
            GraphRuns(rows[0].graph, partial(read, file), partial(self._runs, ours, rows))
            for file, rows in self.rows.items()
        ]

    def _instruction_sets(self, runner: Runner) -> Sequence[str | None]:
        if self.engine != "fast":
            if self.isas:
                raise InputError("--isa is only for the fast engine")
            return [None]
        available = runner.ask(kplex_fast.instruction_sets)
        for name in self.isas:
            if name not in available:
                runs = f"this CPU runs {', '.join(available)}"
                raise InputError(f"--isa: of the installed builds, {runs}, not {name!r}")
        with own_errors():
            return self.isas or [runner.ask(kplex_fast.instruction_set)]

    def _runs(self, ours: list[Ours], rows: list[Row], graph: Graph) -> Iterator[PlannedRun]:
        """Solvers take turns, so that a drift in the machine's speed hits all alike."""
        facts = checksum(graph), graph.vertex_count, graph.edge_count
        solvers: list[Ours | Peer] = [*ours, *self.peers]
        for row in rows:
            instance = Instance(row.graph, row.k, *facts, group=row.group, size=row.size)
            for repeat in range(self.repeats):
                for solver in solvers:
                    who = solver.configuration
                    if not (self.named_peer and who.peer and who.name != row.peer):
                        yield PlannedRun(instance, solver, repeat, self.limits)
