"""Time `kplex solve` on the karate club against starting Python and importing NumPy."""

import argparse
import statistics
import sys
import sysconfig
import tempfile
from pathlib import Path

import networkx as nx

from kplex.bench.running import machine
from kplex.bench.running.process import measure
from kplex.bench.running.supervisor import Limits
from kplex.solving.method import ENGINES


def seconds(command: list[str]) -> float:
    finished = measure(command, Limits(60, machine.memory_bytes()))
    if finished.code:
        sys.exit(f"{' '.join(command)}: {finished.ending()}")
    return finished.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=30)
    parser.add_argument("--engine", choices=ENGINES, default="fast")
    args = parser.parse_args()
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    if machine.is_editable():
        print(machine.EDITABLE_NOTICE, file=sys.stderr)

    with tempfile.TemporaryDirectory() as folder:
        karate = Path(folder, "karate.txt")
        nx.write_edgelist(nx.karate_club_graph(), karate, data=False)
        script = str(Path(sysconfig.get_path("scripts"), "kplex"))
        commands = (
            [sys.executable, "-c", "import numpy"],
            [script, "solve", str(karate), "-k", "2", "--engine", args.engine],
        )
        # The two take turns, so drift hits both alike. The first round only warms the caches.
        rounds = [[seconds(command) for command in commands] for _ in range(args.repeats + 1)]
    baseline, ours = map(statistics.median, zip(*rounds[1:], strict=True))
    print(f"{machine.cpu()}, median of {args.repeats}")
    print(f'python -c "import numpy"  {baseline * 1000:6.1f} ms')
    print(f"kplex solve karate -k 2   {ours * 1000:6.1f} ms, {ours / baseline:.2f} times as long")


if __name__ == "__main__":
    main()
