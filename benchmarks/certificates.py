"""Time writing and checking certificates against a plain solve, all on one thread."""

import argparse
import gzip
import shutil
import statistics
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import kplex
from kplex.bench.running import machine
from kplex.bench.running.process import measure
from kplex.bench.running.supervisor import Limits
from kplex.bench.suites.suite import find_graphs

ENOUGH_SECONDS = 20  # Work that has taken this long in all is not repeated.


class Times(NamedTuple):
    solve: float
    certify: float
    check: float


class Row(NamedTuple):
    name: str
    k: int
    size: int
    in_process: Times
    commands: Times
    plain_bytes: int
    gzipped_bytes: int


def item(text: str) -> tuple[str, int]:
    name, _, k = text.rpartition(":")
    if not name or not k.isdigit() or int(k) < 1:
        raise argparse.ArgumentTypeError(f"expected GRAPH:K, such as keller4:2, not {text!r}")
    return name, int(k)


def median_of(repeats: int, timed: Callable[[], float]) -> float:
    times = [timed()]
    while len(times) < repeats and sum(times) < ENOUGH_SECONDS:
        times.append(timed())
    return statistics.median(times)


def call_seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def command_seconds(*arguments: object) -> float:
    command = [str(Path(sysconfig.get_path("scripts"), "kplex")), *map(str, arguments)]
    finished = measure(command, Limits(24 * 3600, machine.memory_bytes()))
    if finished.code:
        sys.exit(f"{' '.join(command)}: {finished.ending()}")
    return finished.seconds


def measured(name: str, path: Path, k: int, repeats: int, scratch: Path) -> Row:
    graph, proof = kplex.read(path), scratch / "proof"
    size = kplex.solve(graph, k, threads=1).size
    solve = ("solve", path, "-k", k, "--threads", 1)

    def certify_in_process() -> float:
        proof.unlink(missing_ok=True)
        return call_seconds(lambda: kplex.solve(graph, k, threads=1, certificate=proof))

    def certify_by_command() -> float:
        proof.unlink()
        return command_seconds(*solve, "--certificate", proof)

    def check() -> None:
        if kplex.verify(graph, proof).size != size:
            sys.exit(f"{name}: the certificate is not for size {size}")

    in_process = Times(
        median_of(repeats, lambda: call_seconds(lambda: kplex.solve(graph, k, threads=1))),
        median_of(repeats, certify_in_process),
        median_of(repeats, lambda: call_seconds(check)),
    )
    commands = Times(
        median_of(repeats, lambda: command_seconds(*solve)),
        median_of(repeats, certify_by_command),
        median_of(repeats, lambda: command_seconds("verify", path, proof)),
    )
    zipped = scratch / "proof.gz"
    with proof.open("rb") as plain, gzip.open(zipped, "wb", compresslevel=1) as file:
        shutil.copyfileobj(plain, file)
    return Row(name, k, size, in_process, commands, proof.stat().st_size, zipped.stat().st_size)


def figure(value: float) -> str:
    """Three significant digits, or a whole number."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def table(rows: Sequence[Row], times: Sequence[Times], *, with_sizes: bool) -> str:
    ratios = [(t.certify / t.solve, t.check / t.certify) for t in times]
    means = [f"**{figure(statistics.geometric_mean(r))}**" for r in zip(*ratios, strict=True)]
    titles = ["graph", "k", "size", "solve", "certify", "check", "certify / solve"]
    titles += ["check / certify", *(["kB", "gzipped kB"] if with_sizes else [])]
    lines = []
    for row, seconds, pair in zip(rows, times, ratios, strict=True):
        sizes = (row.plain_bytes / 1000, row.gzipped_bytes / 1000) if with_sizes else ()
        lines.append([row.name, row.k, row.size, *map(figure, (*seconds, *pair, *sizes))])
    lines.append(["**geometric mean**", *[""] * 5, *means, *[""] * (len(titles) - 8)])
    heading, *body = (f"| {' | '.join(map(str, cells))} |" for cells in (titles, *lines))
    return "\n".join([heading, "|---|" + "--:|" * (len(titles) - 1), *body])


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="searched for the graphs, with its subfolders")
    parser.add_argument("items", nargs="+", type=item, metavar="GRAPH:K")
    parser.add_argument("--repeats", type=int, default=5, help="the median counts (default: 5)")
    args = parser.parse_args(argv)
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    if machine.is_editable():
        print(machine.EDITABLE_NOTICE, file=sys.stderr)
    try:
        paths = find_graphs(args.folder.resolve(), [name for name, _ in args.items], ignore=())
    except kplex.KplexError as error:
        parser.error(str(error))
    if missing := [name for name, _ in args.items if name not in paths]:
        parser.error(f"{args.folder} has no graph {missing[0]!r}")

    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        first = Path(scratch, "first")  # so that no row pays for imports
        kplex.solve([(0, 1)], 1, certificate=first)
        kplex.verify([(0, 1)], first)
        for name, k in args.items:
            print(f"{name} at k = {k}", file=sys.stderr)
            rows.append(measured(name, paths[name], k, args.repeats, Path(scratch)))
    print(f"{machine.cpu()}. Certifying includes solving.\n")
    print("Seconds within a process that has read the graph:\n")
    print(table(rows, [row.in_process for row in rows], with_sizes=True))
    print("\nSeconds of whole commands:\n")
    print(table(rows, [row.commands for row in rows], with_sizes=False))


if __name__ == "__main__":
    main()
