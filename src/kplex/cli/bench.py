"""Time kplex and other solvers on a suite of instances, and check every answer."""

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import TypeVar

import kplex_fast
from kplex.bench import machine
from kplex.bench.campaign import Campaign, perform_all
from kplex.bench.peers import Peer, read_peers
from kplex.bench.process import Limits
from kplex.bench.records import Run
from kplex.bench.solvers import Ours
from kplex.bench.store import Store, open_store, read_results
from kplex.bench.suite import Row, find_graphs, in_groups, read_suite
from kplex.bench.summary import failed_checks, summarize
from kplex.bench.table import markdown
from kplex.cli import BAD_INPUT, INTERRUPTED
from kplex.engines import ENGINES
from kplex.engines.fast import own_errors
from kplex.errors import InputError
from kplex.formats import read
from kplex.text import printable

T = TypeVar("T")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("suite", nargs="?", type=Path, metavar="SUITE", help="a TSV file with columns graph and k")
    add("--table", type=Path, metavar="FILE", help="run nothing: print a results file's table")

    add = parser.add_argument_group("what to run").add_argument
    add("--graphs", type=Path, metavar="FOLDER", help="where graphs are (default: by the suite)")
    add("--group", type=_list_of(str), metavar="NAME,...", help="only the rows of these groups")
    add("--peers", type=Path, metavar="FILE", help="a TOML file of other solvers to time")
    add("--named-peer", action="store_true", help="only the peer that each row names")
    add("--engine", choices=ENGINES, default="fast", help="kplex's engine (default: fast)")
    add("--threads", type=_list_of(_count), default=[1], metavar="N,...", help="(default: 1)")
    add("--isa", type=_list_of(str), metavar="NAME,...", help="instruction sets (default: best)")
    add("--repeats", type=_count, default=1, metavar="N", help="runs of each solver (default: 1)")
    add("--time-limit", type=_amount, default=60.0, metavar="S", help="a run's cap (default: 60)")
    add("--memory-limit", type=_amount, metavar="GB", help="a run's cap (default: half of all)")
    add("--results", type=Path, metavar="FILE", help="keeps the runs (default: ./SUITE.jsonl)")

    add = parser.add_argument_group("which instances the table shows").add_argument
    add("--peer-within", type=_amount, metavar="S", help="those that a peer solves in S seconds")
    add("--kplex-over", type=_amount, metavar="S", help="those where kplex takes over S seconds")


def run(args: argparse.Namespace) -> int:
    if args.table:
        return _report(args.table, args)
    rows = read_suite(args.suite)
    if args.group:
        rows = in_groups(rows, args.group)
    campaign = _campaign(args, rows)
    path = args.results or Path(args.suite.stem + ".jsonl")
    graphs = _graphs(args.graphs or args.suite.parent, rows, ignore=[args.suite, path])
    with open_store(path) as store:
        if machine.is_editable():
            _say(machine.EDITABLE_NOTICE)
        _say(f"runs are kept in {path}")
        try:
            readable = [_run_graph(file, own, campaign, store) for file, own in graphs.items()]
        except KeyboardInterrupt:
            _report(path, args)
            _say("interrupted; the same command resumes")
            return INTERRUPTED
    return _report(path, args) or (0 if all(readable) else BAD_INPUT)


def _campaign(args: argparse.Namespace, rows: list[Row]) -> Campaign:
    ours = [
        Ours(args.engine, isa, threads)
        for isa in _instruction_sets(args.engine, args.isa)
        for threads in args.threads
    ]
    peers = read_peers(args.peers) if args.peers else []
    if args.named_peer:
        _check_named_peers(rows, peers)
    memory = int(args.memory_limit * 1e9) if args.memory_limit else machine.memory_bytes() // 2
    return Campaign([*ours, *peers], Limits(args.time_limit, memory), args.repeats, args.named_peer)


def _instruction_sets(engine: str, wanted: list[str] | None) -> Sequence[str | None]:
    if engine != "fast":
        if wanted:
            raise InputError("--isa is only for the fast engine")
        return [None]
    available = kplex_fast.instruction_sets()
    for name in wanted or ():
        if name not in available:
            raise InputError(f"--isa: this CPU runs {', '.join(available)}, not {name!r}")
    with own_errors():
        return wanted or [kplex_fast.instruction_set()]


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


def _run_graph(file: Path, rows: list[Row], campaign: Campaign, store: Store) -> bool:
    """Make the runs that the store lacks. One unreadable graph must not end a long campaign."""
    try:
        graph = read(file)
    except (InputError, OSError) as error:
        _say(f"skipped {rows[0].graph}: {error}")
        return False
    tasks = list(campaign.tasks(graph, rows))
    waiting = [task for task in tasks if not task.is_done(store.results)]
    if len(waiting) < len(tasks):
        _say(f"{rows[0].graph}: {len(tasks) - len(waiting)} of {len(tasks)} runs are stored")
    with closing(perform_all(waiting, graph)) as runs:
        for finished in runs:
            store.append(finished)
            _say(_progress(finished))
    return True


def _progress(run: Run) -> str:
    outcome = run.outcome
    what = outcome.status if outcome.size is None else f"size {outcome.size}"
    who = f"{run.instance.graph} at k = {run.instance.k}, {run.configuration.name}"
    detail = f" ({outcome.detail})" if outcome.detail else ""
    return f"{who}: {what} after {run.seconds:.2f} s{detail}"


def _report(path: Path, args: argparse.Namespace) -> int:
    """Print the table. A failed check counts even if the table leaves out its instance."""
    lines = summarize(read_results(path))
    shown = [
        line
        for line in lines
        if (not args.peer_within or line.peer_solves_within(args.peer_within))
        and (not args.kplex_over or line.kplex_takes_over(args.kplex_over))
    ]
    print(markdown(shown), end="")
    failures = failed_checks(lines)
    for failure in failures:
        _say(f"check failed: {failure}")
    return 1 if failures else 0


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _list_of(item: Callable[[str], T]) -> Callable[[str], list[T]]:
    return lambda text: list(dict.fromkeys(map(item, text.split(","))))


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
