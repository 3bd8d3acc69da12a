"""Run the paper's experiments, or time kplex and other solvers on a suite. Check every answer."""

import argparse
import logging
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar

import kplex_fast
from kplex._extras import require
from kplex.bench.campaign import Campaign
from kplex.bench.paper import findings, plan, published
from kplex.bench.recorder import GraphRuns, Recorder
from kplex.bench.results.records import Results
from kplex.bench.results.store import open_store, read_results
from kplex.bench.results.summary import Line, failed_checks, summarize
from kplex.bench.running import machine
from kplex.bench.running.process import Limits
from kplex.bench.running.runners import Runner, local_runner, perform_all
from kplex.bench.running.solvers import Ours, is_experiment
from kplex.bench.suites import timings
from kplex.bench.suites.peers import Peer, read_peers
from kplex.bench.suites.suite import Row, find_graphs, in_groups, read_suite
from kplex.cli import BAD_INPUT, INTERRUPTED
from kplex.cli.flags import Once
from kplex.cluster import connect
from kplex.destination import Destination
from kplex.engines import ENGINES
from kplex.engines.fast import own_errors
from kplex.errors import InputError, MissingExtraError
from kplex.formats import read
from kplex.text import printable

T = TypeVar("T")
Sources = Callable[[Runner], list[GraphRuns]]  # They name the build, which only the runner knows.

_SUITE_SECONDS = 60.0
_SUITE_FLAGS = ("graphs", "group", "peers", "named_peer", "engine", "threads", "isa", "repeats")
_EXPERIMENT_FLAGS = ("experiment", "k", "only", "published")
_RUN_FLAGS = ("time_limit", "memory_limit", "results", "jobs", "scheduler")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "source",
        nargs="?",
        type=Path,
        metavar="FOLDER|SUITE",
        help="a folder of graphs for the paper's experiments (default: small generated graphs), "
        "or a TSV file of instances to time, with columns graph and k",
    )
    add("--table", type=Path, metavar="FILE", help="run nothing: report on a results file")

    add = parser.add_argument_group("how to run").add_argument
    limits = f"{plan.PAPER_SECONDS:g} on a folder, {_SUITE_SECONDS:g} on a suite"
    limits += f", else {plan.GENERATED_SECONDS:g}"
    add("--time-limit", type=_amount, metavar="S", help=f"a run's cap (default: {limits})")
    add("--memory-limit", type=_amount, metavar="GB", help="a run's cap (default: half / jobs)")
    add(
        "--results",
        action=Once,
        type=Path,
        metavar="FILE",
        help="keeps the runs (default: ./NAME.jsonl)",
    )
    add("--jobs", type=_count, metavar="N", help="runs at a time on this machine (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="make the runs on this Dask cluster")

    add = parser.add_argument_group("the experiments").add_argument
    names = ", ".join(plan.EXPERIMENTS)
    add("--experiment", type=_list_of(_experiment), metavar="NAME,...", help=f"of {names}")
    add("-k", type=_list_of(_count), metavar="K,...", help="(default on a folder: the paper's)")
    add("--only", type=_list_of(str), metavar="NAME,...", help="these graphs; * matches any text")
    add("--published", type=Path, metavar="FILE", help="the paper's Table 1 (default: table1.tsv)")
    add(
        "--plots",
        action=Once,
        type=Path,
        metavar="FOLDER",
        help="for the figures (default: ./NAME-plots)",
    )

    add = parser.add_argument_group("a suite").add_argument
    add("--graphs", type=Path, metavar="FOLDER", help="where graphs are (default: by the suite)")
    add("--group", type=_list_of(str), metavar="NAME,...", help="only the rows of these groups")
    add("--peers", type=Path, metavar="FILE", help="a TOML file of other solvers to time")
    add("--named-peer", action="store_true", help="only the peer that each row names")
    add("--engine", choices=ENGINES, help="kplex's engine (default: fast)")
    add("--threads", type=_list_of(_count), metavar="N,...", help="(default: 1)")
    add("--isa", type=_list_of(str), metavar="NAME,...", help="instruction sets (default: best)")
    add("--repeats", type=_count, metavar="N", help="runs of each solver (default: 1)")
    add("--peer-within", type=_amount, metavar="S", help="show those that a peer solves in S s")
    add("--kplex-over", type=_amount, metavar="S", help="show those where kplex takes over S s")


def run(args: argparse.Namespace) -> int:
    if args.table:
        _refuse(args, _SUITE_FLAGS + _EXPERIMENT_FLAGS + _RUN_FLAGS, "--table runs nothing")
        return _report(args.table, args, args.plots)
    if args.scheduler is not None:
        _refuse(args, ["jobs"], "a cluster's workers set how many runs are made at once")
        _refuse(args, ["peers"], "a cluster's workers do not have the peers' programs")
    is_suite = args.source is not None and not args.source.is_dir()
    if is_suite:
        path = args.results or Path(args.source.stem + ".jsonl")
        sources, plots = _suite(args, path), None
    else:
        path = args.results or Path("experiments.jsonl" if args.source else "generated.jsonl")
        sources, plots = _experiments(args, path), _plot_folder(args.plots, path)
    with _runner(args) as runner:
        waiting = sources(runner)
        with open_store(path) as store:
            if is_suite and runner.ask(machine.is_editable):
                _say(machine.EDITABLE_NOTICE)
            _say(f"runs are kept in {path}")
            recorder = Recorder(store, _say)
            try:
                perform_all(recorder.missing(waiting), runner, recorder.keep)
                interrupted = False
            except KeyboardInterrupt:
                interrupted = True
    if interrupted:
        _report(path, args, plots=None)
        _say("interrupted; the same command resumes")
        return INTERRUPTED
    return _report(path, args, plots) or (BAD_INPUT if recorder.skipped else 0)


def _refuse(args: argparse.Namespace, flags: Sequence[str], why: str) -> None:
    for flag in flags:
        if getattr(args, flag) not in (None, False):
            name = "-k" if flag == "k" else f"--{flag.replace('_', '-')}"
            raise InputError(f"{name} does not apply: {why}")


@contextmanager
def _runner(args: argparse.Namespace) -> Iterator[Runner]:
    if args.scheduler is None:
        with local_runner(args.jobs or 1) as runner:
            yield runner
        return
    logging.disable()  # Dask logs a traceback for each failure that we name in a line.
    try:
        with connect(args.scheduler) as client:
            from kplex.bench.running.spreading import cluster_runner  # It imports Dask.

            with cluster_runner(client) as runner:
                yield runner
    finally:
        logging.disable(logging.NOTSET)


def _limits(args: argparse.Namespace, seconds: float) -> Limits:
    share = machine.memory_bytes() // 2 // (args.jobs or 1)
    memory = int(args.memory_limit * 1e9) if args.memory_limit else share
    return Limits(args.time_limit or seconds, memory)


def _experiments(args: argparse.Namespace, results: Path) -> Sources:
    _refuse(args, (*_SUITE_FLAGS, "peer_within", "kplex_over"), "it is for a suite file")
    figures = {}
    if folder := args.source:
        file = args.published or folder / published.FILE_NAME
        if args.published or file.exists():
            figures = published.read_published(file)
        subjects = plan.subjects_in(folder, figures, ignore=[file, results])
        ks, seconds = plan.PAPER_KS, plan.PAPER_SECONDS
    else:
        _refuse(args, ["published"], "the paper's Table 1 needs a folder with its graphs")
        subjects = plan.generated_subjects()
        ks, seconds = plan.GENERATED_KS, plan.GENERATED_SECONDS
    whole = plan.Plan(
        plan.matching(subjects, args.only or ["*"]),
        args.experiment or plan.EXPERIMENTS,
        args.k,
        ks,
        _limits(args, seconds),
        has_table=bool(figures),
    )
    if not any(map(whole.wanted, whole.subjects)):
        raise InputError("the paper's Table 1 has no row for these graphs and values of k")
    rows = sum(map(len, figures.values()))
    found = sum(len(subject.published) for subject in subjects)
    if "table1" in whole.experiments and found < rows:
        _say(f"{folder} has the graphs for {found} of the {rows} rows of the paper's Table 1")
    return lambda runner: whole.sources(runner.ask(machine.kplex_build))


def _plot_folder(wanted: Path | None, results: Path) -> Path | None:
    """Only plots that were asked for are worth an error, which comes before any run."""
    try:
        require("matplotlib", extra="plot", purpose="drawing the figures")
    except MissingExtraError as error:
        if wanted:
            raise
        _say(f"tables only: {error}")
        return None
    folder = wanted or results.with_name(f"{results.stem}-plots")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is not a folder, so the plots cannot go there")
    return folder


def _suite(args: argparse.Namespace, results: Path) -> Sources:
    rows = read_suite(args.source)
    _refuse(args, (*_EXPERIMENT_FLAGS, "plots"), "it is for the experiments, not for a suite file")
    if args.group:
        rows = in_groups(rows, args.group)
    peers = read_peers(args.peers) if args.peers else []
    if args.named_peer:
        _check_named_peers(rows, peers)
    graphs = _graphs(args.graphs or args.source.parent, rows, ignore=[args.source, results])
    engine, limits = args.engine or "fast", _limits(args, _SUITE_SECONDS)

    def sources(runner: Runner) -> list[GraphRuns]:
        build = runner.ask(machine.kplex_build)
        ours = [
            Ours(engine, isa, threads, build)
            for isa in _instruction_sets(engine, args.isa, runner)
            for threads in args.threads or [1]
        ]
        campaign = Campaign([*ours, *peers], limits, args.repeats or 1, args.named_peer)
        return [
            GraphRuns(own[0].graph, partial(read, file), partial(campaign.tasks, rows=own))
            for file, own in graphs.items()
        ]

    return sources


def _instruction_sets(
    engine: str, wanted: list[str] | None, runner: Runner
) -> Sequence[str | None]:
    if engine != "fast":
        if wanted:
            raise InputError("--isa is only for the fast engine")
        return [None]
    available = runner.ask(kplex_fast.instruction_sets)
    for name in wanted or ():
        if name not in available:
            raise InputError(f"--isa: this CPU runs {', '.join(available)}, not {name!r}")
    with own_errors():
        return wanted or [runner.ask(kplex_fast.instruction_set)]


def _check_named_peers(rows: list[Row], peers: list[Peer]) -> None:
    named = {row.peer for row in rows} - {""}
    if not named:
        raise InputError("--named-peer needs a suite with a peer column")
    if unknown := named - {peer.configuration.name for peer in peers}:
        raise InputError(f"the suite names peers that --peers does not give: {sorted(unknown)}")


def _graphs(folder: Path, rows: list[Row], ignore: list[Path]) -> dict[Path, list[Row]]:
    """The rows of each graph file. Rows without one are reported."""
    files = find_graphs(folder, (row.graph for row in rows), ignore)
    if not files:
        raise InputError(f"no graph of the suite is below {folder}; --graphs gives their folder")
    graphs: dict[Path, list[Row]] = {}
    for row in rows:
        if row.graph in files:
            graphs.setdefault(files[row.graph], []).append(row)
        else:
            _say(f"skipped {row.graph} at k = {row.k}: no such graph below {folder}")
    return graphs


def _report(path: Path, args: argparse.Namespace, plots: Path | None) -> int:
    """Print the tables. A failed check counts even if they leave out its instance."""
    results = read_results(path)
    lines = summarize(results)
    runs = [run for line in lines for run in line.runs]
    experiments = summarize(Results(run for run in runs if is_experiment(run)))
    shown = [
        line
        for line in summarize(Results(run for run in runs if not is_experiment(run)))
        if (not args.peer_within or line.peer_solves_within(args.peer_within))
        and (not args.kplex_over or line.kplex_takes_over(args.kplex_over))
    ]
    failures = failed_checks(lines)
    texts = [findings.markdown(experiments, failures)] if experiments else []
    texts += [timings.markdown(shown)] if shown or not texts else []
    print("\n".join(texts), end="")
    for failure in failures:
        _say(f"check failed: {failure}")
    if plots:
        _draw(experiments, plots)
    return 1 if failures else 0


def _draw(lines: Sequence[Line], folder: Path) -> None:
    require("matplotlib", extra="plot", purpose="drawing the figures")
    from kplex.bench.paper.plots import images

    files = images(lines)
    for name, content in files.items():
        folder.mkdir(parents=True, exist_ok=True)
        Destination(str(folder / name), source="").write(content)
    _say(f"plots are in {folder}: {', '.join(files)}" if files else "no figure has runs to plot")


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _list_of(item: Callable[[str], T]) -> Callable[[str], list[T]]:
    return lambda text: list(dict.fromkeys(map(item, text.split(","))))


def _experiment(text: str) -> str:
    if text not in plan.EXPERIMENTS:
        raise argparse.ArgumentTypeError(f"{text!r} is not one of {', '.join(plan.EXPERIMENTS)}")
    return text


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive integer")
    return int(text)


def _amount(text: str) -> float:
    try:
        if 0 < float(text) * 1e9 < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")
