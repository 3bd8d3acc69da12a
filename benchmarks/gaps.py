"""The gap between the size and the upper bound at a time limit, on one thread.

It needs only the public interface, so any version of kplex can run it. The limit is in seconds of
processor time, which other work on the machine disturbs less.
"""

import argparse
import csv
import os
import statistics
import time
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path)
    parser.add_argument("graphs", type=Path)
    parser.add_argument("--time-limit", type=float, default=2.0)
    parser.add_argument("--rows", default=":", help="a slice of the suite, such as ::5")
    args = parser.parse_args()
    chosen = slice(*(int(end) if end else None for end in args.rows.split(":")))
    rows = list(csv.DictReader(args.suite.read_text().splitlines(), delimiter="\t"))[chosen]

    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the command does
    import kplex

    time.monotonic = time.process_time
    print("graph\tk\tsize\tupper_bound\tseconds")
    gaps = []
    for row in rows:
        graph = kplex.read(next(args.graphs.rglob(f"{row['graph']}.*")))
        result = kplex.solve(graph, int(row["k"]), threads=1, time_limit=args.time_limit)
        gaps.append(result.upper_bound / result.size - 1)
        cells = row["graph"], row["k"], result.size, result.upper_bound, f"{result.seconds:.2f}"
        print(*cells, sep="\t", flush=True)
    print(f"# mean of (upper bound - size) / size over {len(gaps)}: {statistics.mean(gaps):.3f}")


if __name__ == "__main__":
    main()
