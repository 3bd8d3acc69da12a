"""The processor time that one thread takes to find each size of a suite, proved or not."""

import argparse
import csv
import re
import subprocess
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

import kplex

try:
    from kplex_fast.running.crew import Best
except ImportError:  # version 0.1.0
    from kplex_fast.crew import Best

SUITE = Path(__file__).parent / "suites" / "records.tsv"
SHORTEST = 0.001  # in a mean, no run counts as quicker than this


class Enough(Exception):
    """The size is reached, or the time is up."""


def run_kplex(graph: kplex.Graph, k: int, size: int, limit: int) -> tuple[int, float]:
    """The size found, and when. Progress reports are too rare to tell, so this watches `Best`."""
    offer, found, start = Best.offer, (0, 0.0), time.process_time()

    def watch(best: Best, vertices: list[int]) -> None:
        nonlocal found
        offer(best, vertices)
        if best.size > found[0]:
            found = best.size, time.process_time() - start
        if best.size >= size:
            raise Enough

    def keep_limit(_: object) -> None:
        if time.process_time() - start > limit:
            raise Enough

    with patch.object(Best, "offer", watch), suppress(Enough):
        kplex.solve(graph, k, threads=1, progress=keep_limit)
    return found


def run_nukplex(
    program: str, graph: kplex.Graph, k: int, size: int, limit: int
) -> tuple[int, float]:
    """Likewise, by its own clock, which starts once it has read the graph."""
    offsets, neighbors = graph.offsets.tolist(), graph.neighbors.tolist()
    vertices = range(len(offsets) - 1)
    edges = [(u, v) for u in vertices for v in neighbors[offsets[u] : offsets[u + 1]] if u < v]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "graph.clq")
        lines = "".join(f"e {u + 1} {v + 1}\n" for u, v in edges)
        file.write_text(f"p edge {len(vertices)} {len(edges)}\n{lines}")
        command = [program, "-f", file, "-s", k, "-t", limit, "-o", size, "-c", 1]
        output = subprocess.check_output(list(map(str, command)), text=True)
    found, seconds = re.findall(r"best solution (?:size|time): (\S+)", output)
    return int(found), float(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="the folder that holds the graphs")
    parser.add_argument("--suite", type=Path, default=SUITE)
    parser.add_argument("--group", help="run only the rows of this group")
    parser.add_argument("--limit", type=int, default=10, help="seconds of processor time")
    parser.add_argument("--nukplex", metavar="PROGRAM", help="run that in place of kplex")
    args = parser.parse_args()
    with args.suite.open(encoding="utf-8") as file:
        rows = [r for r in csv.DictReader(file, delimiter="\t") if args.group in (None, r["group"])]
    if args.nukplex:  # it aborts at k = 1
        rows = [row for row in rows if row["k"] != "1"]
    if not rows:
        parser.error(f"the suite has no group {args.group!r}")

    run = partial(run_nukplex, args.nukplex) if args.nukplex else run_kplex
    kplex.solve([(0, 1)], 1)  # so that no row pays for the imports
    times = []
    for row in rows:
        path = next(args.graphs.rglob(f"{row['graph']}.*"), None)
        if path is None:
            parser.error(f"{args.graphs} has no graph {row['graph']}")
        found, seconds = run(kplex.read(path), int(row["k"]), int(row["size"]), args.limit)
        print(row["graph"], row["k"], row["size"], found, f"{seconds:.4f}", sep="\t", flush=True)
        times.append(min(seconds, args.limit) if found >= int(row["size"]) else args.limit)
    mean = geometric_mean(max(seconds, SHORTEST) for seconds in times)
    reached = sum(seconds < args.limit for seconds in times)
    print(f"{reached} of {len(rows)} reached; geometric mean {mean:.3g} s, a miss at the limit")


if __name__ == "__main__":
    main()
