"""Time and peak memory of `kplex solve` on power-law graphs with a planted k-plex."""

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from kplex.bench.running import machine
from kplex.bench.running.inputs import edge_lines
from kplex.bench.running.process import measure
from kplex.bench.running.solvers import KPLEX
from kplex.bench.running.supervisor import Finished, Limits
from kplex.solving.method import ENGINES

MEAN_DEGREE = 20
CHUNK = 1 << 18

# Each prints the seconds spent reading, imports left out, and the number of edges read.
READ = """
import sys, time
from {module} import {function}
start = time.perf_counter()
count = {count}
print(time.perf_counter() - start, count)
"""
OUR_READ = READ.format(
    module="kplex", function="read", count="read(sys.argv[1], threads=int(sys.argv[2])).edge_count"
)
LOADTXT = READ.format(module="numpy", function="loadtxt", count="len(loadtxt(sys.argv[1], int))")


@dataclass(frozen=True)
class PlantedGraph:
    """A Chung-Lu graph with degree exponent 2.5, plus a k-plex on vertices chosen at random."""

    edge_count: int  # Pairs drawn; a few are loops or repeats.
    planted: int
    k: int
    seed: int

    @property
    def vertex_count(self) -> int:
        return 2 * self.edge_count // MEAN_DEGREE

    def pairs(self) -> Iterator[NDArray[np.int64]]:
        """The same edges at every call, a chunk at a time, in no useful order."""
        random = np.random.default_rng(self.seed)
        count = self.vertex_count
        labels = random.permutation(count)
        members = random.choice(count, self.planted, replace=False)
        yield members[planted_pairs(self.planted, self.k)]
        # The vertex of rank i has weight (i + shift)^(-2/3). The shift keeps the largest degree
        # near the square root of twice the edges, above which most of a hub's pairs are repeats.
        shift = (2 * self.edge_count) ** 0.75 / math.sqrt(27 * count)
        low, high = math.cbrt(shift), math.cbrt(shift + count)
        for start in range(0, self.edge_count, CHUNK):
            roots = random.uniform(low, high, (min(CHUNK, self.edge_count - start), 2))
            yield labels[(roots * roots * roots - shift).astype(np.int64).clip(0, count - 1)]

    def file_in(self, folder: Path) -> Path:
        path = folder / f"planted-{self.edge_count}-{self.planted}-{self.k}-{self.seed}.txt"
        if not path.exists():
            unfinished = path.with_suffix(".part")
            with unfinished.open("wb") as file:
                file.writelines(map(edge_lines, self.pairs()))
            unfinished.rename(path)
        return path

    def accepts(self, vertices: Sequence[int]) -> bool:
        """Is it a k-plex, and as large as the planted one? Uses no reader and no solver."""
        chosen = np.zeros(self.vertex_count, dtype=bool)
        chosen[list(vertices)] = True
        neighbors: dict[int, set[int]] = {vertex: set() for vertex in vertices}
        for pairs in self.pairs():
            for u, v in pairs[chosen[pairs].all(axis=1)].tolist():
                neighbors[u].add(v)
                neighbors[v].add(u)
        degrees = (len(others - {vertex}) for vertex, others in neighbors.items())
        size = len(vertices)
        return len(neighbors) == size >= self.planted and min(degrees) >= size - self.k


def planted_pairs(size: int, k: int) -> NDArray[np.int64]:
    """The edges of a k-plex whose members miss just their own block of k."""
    blocks = np.arange(size) // k
    return np.argwhere(blocks[:, None] < blocks)


@dataclass(frozen=True)
class Measurement:
    edges: int
    size: int
    solve: Finished
    read_seconds: float
    loadtxt_seconds: float


def run(name: str, command: list[str], limits: Limits) -> Finished:
    finished = measure(command, limits)
    if finished.code:
        used = f"{finished.seconds:.1f} s, {finished.peak_bytes / 1e9:.2f} GB"
        sys.exit(f"{name} failed after {used}: {finished.ending()}")
    return finished


def measure_graph(graph: PlantedGraph, folder: Path, args: argparse.Namespace) -> Measurement:
    file = str(graph.file_in(folder))
    limits = Limits(args.time_limit, machine.memory_bytes() * 3 // 4)
    loadtxt, _ = run("loadtxt", [sys.executable, "-c", LOADTXT, file], limits).stdout.split()
    reader = [sys.executable, "-c", OUR_READ, file, str(args.threads)]
    read, edges = run("kplex.read", reader, limits).stdout.split()
    options = ["-k", str(graph.k), "--threads", str(args.threads), "--engine", args.engine]
    solve = run("kplex solve", [*KPLEX, "solve", file, *options, "--json"], limits)
    answer = json.loads(solve.stdout)
    if not (answer["optimal"] and graph.accepts(answer["vertices"])):
        sys.exit(f"wrong or unproved answer for {file}: {solve.stdout}")
    return Measurement(int(edges), len(answer["vertices"]), solve, float(read), float(loadtxt))


def cells(now: Measurement, before: Measurement | None) -> dict[str, str]:
    seconds, peak = now.solve.seconds, now.solve.peak_bytes
    return {
        "edges": f"{now.edges:,}",
        "size": str(now.size),
        "seconds": f"{seconds:.2f}",
        "times the row above": f"{seconds / before.solve.seconds:.1f}" if before else "",
        "peak bytes an edge": f"{peak / now.edges:.1f}",
        "memory, times the row above": f"{peak / before.solve.peak_bytes:.1f}" if before else "",
        "kplex.read seconds": f"{now.read_seconds:.3f}",
        "loadtxt seconds": f"{now.loadtxt_seconds:.3f}",
        "loadtxt over kplex.read": f"{now.loadtxt_seconds / now.read_seconds:.2f}",
    }


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("millions", type=float, nargs="*", default=[10, 100], help="of edges (default: 10 100)")
    add("-k", type=int, default=3)
    add("--planted", type=int, default=60, help="the planted k-plex's size (default: 60)")
    add("--seed", type=int, default=1)
    add("--threads", type=int, default=1, help="for reading and solving (default: 1)")
    add("--engine", choices=ENGINES, default="fast")
    add("--time-limit", type=float, default=1800, help="seconds a process (default: 1800)")
    add("--folder", type=Path, help="keep the graphs here, and use them again")
    args = parser.parse_args()
    if not 1 <= args.k < args.planted <= 2e6 * min(args.millions) / MEAN_DEGREE:
        parser.error("--planted must be above k and at most a tenth of the edges, and k at least 1")
    return args


def main() -> None:
    args = arguments()
    if machine.is_editable():
        print(machine.EDITABLE_NOTICE, file=sys.stderr)
    print(f"{machine.cpu()}; k = {args.k}, {args.planted} planted, threads: {args.threads}\n")
    before = None
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(args.folder or scratch).absolute()
        folder.mkdir(parents=True, exist_ok=True)
        for millions in args.millions:
            graph = PlantedGraph(round(millions * 1e6), args.planted, args.k, args.seed)
            now = measure_graph(graph, folder, args)
            row = cells(now, before)
            if before is None:
                print(f"| {' | '.join(row)} |\n|{' --: |' * len(row)}")
            print(f"| {' | '.join(row.values())} |", flush=True)
            before = now


if __name__ == "__main__":
    main()
