"""Time writing certificates, and checking them with kplex-check, against a plain solve."""

import argparse
import json
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import kplex
from kplex.bench.running import machine
from kplex.bench.running.process import measure
from kplex.bench.running.supervisor import Finished, Limits
from kplex.bench.suites.suite import Row, find_graphs, in_groups, read_suite
from kplex.certificates.proved import find_program

ENOUGH_SECONDS = 10  # An instance that has taken this long in all is not repeated.
TITLES = ["Graph", "k", "Size", "Solve", "Certify", "Check", "Certify / solve", "Check / solve"]
TITLES += ["File MB", "Checker's MB"]
OTHER_TITLES = ["File / other's", "Other's check"]


class Figures(NamedTuple):
    size: int
    solve: float
    certify: float
    check: float
    file_bytes: int
    checker_bytes: int


class Other(NamedTuple):
    """What another release needs for the same instance."""

    file_bytes: int
    check: str


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def run(*command: object, seconds: float = 24 * 3600) -> Finished:
    return measure(list(map(str, command)), Limits(seconds, machine.memory_bytes()))


def measured(dimacs: Path, k: int, checker: str, threads: int, repeats: int) -> Figures:
    """The three are timed in turn, so that a change in the machine's pace falls on all of them."""
    proof = dimacs.with_suffix(".cert")
    solve = partial(kplex.solve, kplex.read(dimacs), k, threads=threads)
    times: list[tuple[float, float, float]] = []
    while len(times) < repeats and sum(map(sum, times)) < ENOUGH_SECONDS:
        proof.unlink(missing_ok=True)
        plain, certifying = seconds_of(solve), seconds_of(partial(solve, certificate=proof))
        check = run(checker, "--json", "--jobs", threads, dimacs, proof)
        if check.code or not json.loads(check.stdout)["optimal"]:
            sys.exit(f"kplex-check does not confirm an optimum: {check.ending()}")
        times.append((plain, certifying, check.seconds))
    plain, certifying, checking = map(statistics.median, zip(*times, strict=True))
    size = json.loads(check.stdout)["size"]
    return Figures(size, plain, certifying, checking, proof.stat().st_size, check.peak_bytes)


def measured_other(command: Path, dimacs: Path, k: int, our_check: float) -> Other:
    proof = dimacs.with_suffix(".other")
    if (written := run(command, "solve", dimacs, "-k", k, "--certificate", proof)).code:
        sys.exit(f"{command}: {written.ending()}")
    patience = our_check + 1  # enough to show which is faster
    check = run(command, "verify", dimacs, proof, seconds=patience)
    if check.code and check.seconds < patience:
        sys.exit(f"{command}: {check.ending()}")
    shown = f"> {figure(patience)}" if check.code else figure(check.seconds)
    return Other(proof.stat().st_size, shown)


def figure(value: float) -> str:
    """Three significant digits, or a whole number."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def table_line(cells: Sequence[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def group_lines(
    rows: Sequence[Row], figures_of: Callable[[Row], tuple[Figures, Other | None]]
) -> Iterator[str]:
    ratios = []
    for row in rows:
        ours, other = figures_of(row)
        pace = [ours.certify / ours.solve, ours.check / ours.solve]
        shrinking = [ours.file_bytes / other.file_bytes] if other else []
        ratios.append(pace + shrinking)
        megabytes = ours.file_bytes / 1e6, ours.checker_bytes / 1e6
        values = map(figure, [ours.solve, ours.certify, ours.check, *pace, *megabytes, *shrinking])
        yield table_line([row.graph, row.k, ours.size, *values, *([other.check] if other else [])])
    means = [f"**{figure(statistics.geometric_mean(r))}**" for r in zip(*ratios, strict=True)]
    title = ", ".join(filter(None, [rows[0].group, "geometric mean"]))
    last = [*means[2:], ""] if means[2:] else []
    yield table_line([f"**{title}**", *[""] * 5, *means[:2], "", "", *last])


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path, help="the instances, as for kplex bench")
    parser.add_argument("folder", type=Path, help="searched for the graphs, with its subfolders")
    parser.add_argument("--group", action="append", default=[], help="only this group of the suite")
    parser.add_argument("--threads", type=int, default=1, help="for all three (default: 1)")
    parser.add_argument("--repeats", type=int, default=3, help="the median counts (default: 3)")
    parser.add_argument("--other", type=Path, help="the kplex command of a release to compare with")
    args = parser.parse_args(argv)
    if min(args.repeats, args.threads) < 1:
        parser.error("--repeats and --threads must be at least 1")
    checker = find_program() or parser.error("kplex-check is missing: run `make checker`")
    if machine.is_editable():
        print(machine.EDITABLE_NOTICE, file=sys.stderr)
    try:
        rows = read_suite(args.suite)
        rows = in_groups(rows, args.group) if args.group else rows
        paths = find_graphs(args.folder.resolve(), [row.graph for row in rows], ignore=())
    except (kplex.KplexError, OSError) as error:
        parser.error(str(error))
    if missing := [row.graph for row in rows if row.graph not in paths]:
        parser.error(f"{args.folder} has no graph {missing[0]!r}")

    titles = TITLES + OTHER_TITLES * bool(args.other)
    print(f"{machine.cpu()}. Certifying includes solving.\n")
    print(table_line(titles), "|---|" + "--:|" * (len(titles) - 1), sep="\n")
    with tempfile.TemporaryDirectory() as scratch:
        dimacs = Path(scratch, "graph.clq")
        kplex.solve([(0, 1)], 1, certificate=Path(scratch, "first"))  # so no row pays for imports

        def figures_of(row: Row) -> tuple[Figures, Other | None]:
            dimacs.unlink(missing_ok=True)
            convert = [Path(sysconfig.get_path("scripts"), "kplex"), "convert"]
            subprocess.run([*convert, paths[row.graph], dimacs], check=True, capture_output=True)
            ours = measured(dimacs, row.k, checker, args.threads, args.repeats)
            if row.size not in (None, ours.size):
                sys.exit(f"{row.graph} at k = {row.k} has size {row.size}, not {ours.size}")
            return ours, args.other and measured_other(args.other, dimacs, row.k, ours.check)

        for group in dict.fromkeys(row.group for row in rows):
            for line in group_lines([row for row in rows if row.group == group], figures_of):
                print(line, flush=True)


if __name__ == "__main__":
    main()
