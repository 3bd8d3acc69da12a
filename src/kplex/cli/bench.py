"""`kplex bench`: run the paper's experiments, compare a bound, or time solvers on a suite."""

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import TypeVar

from kplex.bench.campaign import Campaign
from kplex.bench.comparison.contender import Contender
from kplex.bench.comparison.plan import COMPARISON_SECONDS, ComparisonPlan
from kplex.bench.overview import Overview
from kplex.bench.paper.plan import EXPERIMENTS, GENERATED_SECONDS, PAPER_SECONDS, Plan, paper_plan
from kplex.bench.results.summary import headline
from kplex.bench.running import machine
from kplex.bench.running.peers import read_peers
from kplex.bench.running.supervisor import Limits
from kplex.bench.suites.plan import SUITE_SECONDS, SuitePlan, check_named_peers, rows_by_file
from kplex.bench.suites.suite import Row, in_groups, read_suite
from kplex.cli import BAD_INPUT, INTERRUPTED
from kplex.cli.flags import Once
from kplex.common.arguments import one_of
from kplex.common.extras import require
from kplex.common.text import printable
from kplex.errors import InputError, MissingExtraError
from kplex.formats import read
from kplex.graph import Graph
from kplex.solving.method import ENGINES, HOST_OF_OWN_BOUND
from kplex_fast import EVERY_HOST

T = TypeVar("T")

_TIMING_FLAGS = ("peers", "named_peer", "engine", "threads", "isa", "repeats")
_SUITE_FLAGS = ("graphs", "group", *_TIMING_FLAGS)
_FILTER_FLAGS = ("peer_within", "kplex_over")
_EXPERIMENT_FLAGS = ("experiment", "k", "only", "published")
_RUN_FLAGS = ("time_limit", "memory_limit", "results", "jobs", "scheduler", "bound", "host")
_require_matplotlib = partial(require, "matplotlib", extra="plot", purpose="drawing the figures")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "source",
        nargs="?",
        type=Path,
        metavar="FOLDER|SUITE",
        help="a folder of graphs for the paper's experiments (default: small generated graphs), "
        "or a TSV file with columns graph and k: the instances to time, or those for --experiment",
    )
    either.add_argument(
        "--table", type=Path, metavar="FILE", help="run nothing: print a results file's tables"
    )

    def add(flag: str, kind: Callable[[str], object], text: str) -> None:
        name, metavar = flag.split()
        action = Once if name in ("--results", "--plots", "--bound") else "store"
        group.add_argument(name, action=action, type=kind, metavar=metavar, help=text)

    names, counts = _list_of(str), _list_of(_count)
    group = parser.add_argument_group("how to run")
    seconds = f"{PAPER_SECONDS:g} on a folder, {SUITE_SECONDS:g} on a suite"
    seconds += f", {COMPARISON_SECONDS:g} with --bound, else {GENERATED_SECONDS:g}"
    add("--time-limit S", _amount, f"stop a run after S seconds (default: {seconds})")
    add("--memory-limit GB", _amount, "stop a run that holds more (default: half the RAM / jobs)")
    add("--results FILE", Path, "keep the runs here, and resume from it (default: ./NAME.jsonl)")
    add("--jobs N", _count, "make N runs at a time on this machine (default: 1)")
    add("--scheduler ADDRESS", str, "make the runs on this Dask cluster")

    group = parser.add_argument_group("the experiments")
    add("--experiment NAME,...", _list_of(_experiment), f"run some of {', '.join(EXPERIMENTS)}")
    add("-k K,...", counts, "run only these values of k (default on a folder: the paper's)")
    add("--only NAME,...", names, "run only these graphs; * matches any text")
    add("--published FILE", Path, "the paper's Table 1 (default: table1.tsv in the folder)")
    add("--plots FOLDER", Path, "write the figures here (default: ./NAME-plots)")

    group = parser.add_argument_group("a bound of your own")
    add("--bound FILE.py:FUNCTION", str, "compare it with the built-in bounds on these instances")
    add("--host NAME,...", names, f"compare them in these hosts (default: {HOST_OF_OWN_BOUND})")

    group = parser.add_argument_group("a suite")
    add("--graphs FOLDER", Path, "look for the graphs here (default: the suite's folder)")
    add("--group NAME,...", names, "run only the rows of these groups")
    add("--peers FILE", Path, "also time the other solvers that this TOML file describes")
    group.add_argument("--named-peer", action="store_true", help="run only the peer a row names")
    group.add_argument("--engine", choices=ENGINES, help="time this engine (default: fast)")
    add("--threads N,...", counts, "time kplex with each number of threads (default: 1)")
    add("--isa NAME,...", names, "time kplex with each instruction set (default: the CPU's best)")
    add("--repeats N", _count, "run each solver N times and show the median (default: 1)")
    add("--peer-within S", _amount, "show only instances that a peer solves within S seconds")
    add("--kplex-over S", _amount, "show only instances on which kplex takes over S seconds")


def run(args: argparse.Namespace) -> int:
    if args.table:
        _refuse(args, _SUITE_FLAGS + _EXPERIMENT_FLAGS + _RUN_FLAGS, "--table runs nothing")
        return _show(args.table, args, args.plots)
    if args.scheduler is not None:
        _refuse(args, ["jobs"], "a cluster's workers set how many runs are made at once")
        _refuse(args, ["peers"], "a cluster's workers do not have the peers' programs")
    plan: Plan | SuitePlan | ComparisonPlan
    if args.bound is None:
        _refuse(args, ["host"], "it is for --bound")
    if args.bound is not None:
        path = args.results or Path("comparison.jsonl")
        plan, plots = _comparison(args, path), _plot_folder(args.plots, path)
    elif _is_suite(args.source) and not args.experiment:
        path = args.results or Path(args.source.stem + ".jsonl")
        plan, plots = _suite(args, path), None
    else:
        path = args.results or Path("experiments.jsonl" if args.source else "generated.jsonl")
        plan, plots = _experiments(args, path), _plot_folder(args.plots, path)
    campaign = Campaign(path, _say)
    campaign.run(plan, args.jobs or 1, args.scheduler)
    if campaign.interrupted:
        _show(path, args, plots=None)
        _say("interrupted; the same command resumes")
        return INTERRUPTED
    return _show(path, args, plots) or (BAD_INPUT if campaign.skipped else 0)


def _is_suite(source: Path | None) -> bool:
    return source is not None and not source.is_dir()


def _experiments(args: argparse.Namespace, results: Path) -> Plan:
    folder, suite = args.source, []
    if _is_suite(args.source):
        folder, suite = args.graphs or args.source.parent, _suite_rows(args)
        _refuse(args, ["k", "only"], "the suite lists the instances")
        _refuse(args, (*_TIMING_FLAGS, *_FILTER_FLAGS), "it is for timing a suite")
    else:
        _refuse(args, (*_SUITE_FLAGS, *_FILTER_FLAGS), "it is for a suite file")
    if not folder:
        _refuse(args, ["published"], "the paper's Table 1 needs a folder with its graphs")
    return paper_plan(
        folder,
        suite=suite,
        table=args.published,
        results=results,
        only=args.only or ["*"],
        experiments=args.experiment or EXPERIMENTS,
        ks=args.k,
        limits=_limits(args, PAPER_SECONDS if args.source else GENERATED_SECONDS),
        say=_say,
    )


def _suite(args: argparse.Namespace, results: Path) -> SuitePlan:
    rows = _suite_rows(args)
    _refuse(
        args, (*_EXPERIMENT_FLAGS, "plots"), "it is for the experiments, not for timing a suite"
    )
    peers = read_peers(args.peers) if args.peers else []
    if args.named_peer:
        check_named_peers(rows, peers)
    return SuitePlan(
        rows=rows_by_file(args.graphs or args.source.parent, rows, [args.source, results], _say),
        peers=peers,
        named_peer=args.named_peer,
        engine=args.engine or "fast",
        isas=args.isa or [],
        threads=args.threads or [1],
        repeats=args.repeats or 1,
        limits=_limits(args, SUITE_SECONDS),
    )


def _comparison(args: argparse.Namespace, results: Path) -> ComparisonPlan:
    others = (*_TIMING_FLAGS, *_FILTER_FLAGS, "experiment", "published")
    _refuse(args, others, "--bound compares bounds, and does nothing else")
    _refuse(args, ["scheduler"], "a cluster's workers do not have the file of your bound")
    hosts = [one_of("host", name, EVERY_HOST) for name in args.host or [HOST_OF_OWN_BOUND]]
    subjects: list[tuple[Callable[[], Graph], list[Row]]]
    if _is_suite(args.source):
        _refuse(args, ["k", "only"], "the suite lists the instances")
        subjects = [(partial(read, file), rows) for file, rows in _rows(args, results).items()]
    else:
        args.experiment = ["tightness"]  # which has a run for each graph at each k
        plan = _experiments(args, results)
        subjects = [
            (one.read, [Row(one.name, k) for k in sorted(plan.wanted(one))])
            for one in plan.subjects
        ]
    with redirect_stdout(sys.stderr):  # what the bound prints
        contender = Contender.of(args.bound)
    return ComparisonPlan(contender, hosts, subjects, _limits(args, COMPARISON_SECONDS))


def _suite_rows(args: argparse.Namespace) -> list[Row]:
    rows = read_suite(args.source)
    return in_groups(rows, args.group) if args.group else rows


def _rows(args: argparse.Namespace, results: Path) -> dict[Path, list[Row]]:
    rows = _suite_rows(args)
    return rows_by_file(args.graphs or args.source.parent, rows, [args.source, results], _say)


def _refuse(args: argparse.Namespace, flags: Sequence[str], why: str) -> None:
    for flag in flags:
        if getattr(args, flag) not in (None, False):
            name = "-k" if flag == "k" else f"--{flag.replace('_', '-')}"
            raise InputError(f"{name} does not apply: {why}")


def _limits(args: argparse.Namespace, seconds: float) -> Limits:
    share = machine.memory_bytes() // 2 // (args.jobs or 1)
    memory = int(args.memory_limit * 1e9) if args.memory_limit else share
    return Limits(args.time_limit or seconds, memory)


def _plot_folder(wanted: Path | None, results: Path) -> Path | None:
    """Only plots that were asked for are worth an error, which comes before any run."""
    try:
        _require_matplotlib()
    except MissingExtraError as error:
        if wanted:
            raise
        _say(f"tables only: {error}")
        return None
    folder = wanted or results.with_name(f"{results.stem}-plots")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is not a folder, so the plots cannot go there")
    return folder


def _show(path: Path, args: argparse.Namespace, plots: Path | None) -> int:
    overview = Overview(path)
    print(overview.markdown(args.peer_within, args.kplex_over), end="")
    for failure in overview.failures:
        _say(f"check failed: {headline(failure)}")
    if plots:
        _require_matplotlib()
        files = ", ".join(overview.draw(plots))
        _say(f"plots are in {plots}: {files}" if files else "no figure has runs to plot")
    return 1 if overview.failures else 0


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _list_of(item: Callable[[str], T]) -> Callable[[str], list[T]]:
    return lambda text: list(dict.fromkeys(map(item, text.split(","))))


def _experiment(text: str) -> str:
    if text not in EXPERIMENTS:
        raise argparse.ArgumentTypeError(f"{text!r} is not one of {', '.join(EXPERIMENTS)}")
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
