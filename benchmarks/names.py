"""Time `kplex.read` on an edge list of names, beside pandas' `read_csv` and `factorize`."""

import argparse
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

# Each prints the seconds spent, imports left out, and the number of vertices that it found.
PROGRAM = """
import sys, time
{imports}
start = time.perf_counter()
{work}
print(time.perf_counter() - start, len(names))
"""
READERS = {
    "kplex.read": PROGRAM.format(
        imports="from kplex import read", work="names = read(sys.argv[1], threads=1).labels"
    ),
    "pandas": PROGRAM.format(
        imports="import pandas as pd",
        work="frame = pd.read_csv(sys.argv[1])\n"
        "codes, names = pd.factorize(pd.concat([frame.source, frame.target]))",
    ),
}
MEAN_DEGREE = 20
CHUNK = 1 << 18


def write_graph(path: Path, edge_count: int) -> None:
    """Random pairs of names of 6 to 16 letters."""
    random = np.random.default_rng(1)
    letters = random.integers(ord("a"), ord("z") + 1, (2 * edge_count // MEAN_DEGREE, 16), np.uint8)
    lengths = random.integers(6, 17, len(letters))
    names = [row[:n].tobytes().title() for row, n in zip(letters, lengths, strict=True)]
    with path.open("wb") as file:
        file.write(b"source,target\n")
        for start in range(0, edge_count, CHUNK):
            pairs = random.integers(0, len(names), (min(CHUNK, edge_count - start), 2)).tolist()
            file.writelines(b"%s,%s\n" % (names[u], names[v]) for u, v in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "millions", type=float, nargs="?", default=10, help="of edges (default: 10)"
    )
    parser.add_argument("--repeats", type=int, default=3, help="of each reader (default: 3)")
    args = parser.parse_args()
    seconds: dict[str, list[float]] = {name: [] for name in READERS}
    counts = set()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "names.csv")
        write_graph(path, round(args.millions * 1e6))
        for name, program in list(READERS.items()) * args.repeats:
            took, count = subprocess.check_output([sys.executable, "-c", program, path]).split()
            seconds[name].append(float(took))
            counts.add(int(count))
    if len(counts) > 1:
        sys.exit(f"the readers disagree on the number of vertices: {sorted(counts)}")
    print(f"{args.millions:g} million edges, {counts.pop():,} names, medians of {args.repeats}")
    for name, times in seconds.items():
        print(f"{name}: {statistics.median(times):.2f} s")


if __name__ == "__main__":
    main()
