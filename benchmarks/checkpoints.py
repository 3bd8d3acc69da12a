"""What a checkpoint costs: python benchmarks/checkpoints.py GRAPH K [SECONDS].

Searches on one thread for up to SECONDS, and times each save. If the search finishes, it is
repeated in runs of a tenth of its time, to count the nodes that stopping and resuming add.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import kplex
from kplex_fast.running.snapshot import Saver


def main(graph_file, k, seconds="5"):
    graph, k, saves, save = kplex.read(graph_file), int(k), [], Saver.save

    def timed_save(saver):
        start = time.thread_time()
        save(saver)
        saves.append(time.thread_time() - start)

    Saver.save = timed_save
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "checkpoint"
        sizes = [0]
        whole = kplex.solve(
            graph,
            k,
            threads=1,
            time_limit=float(seconds),
            checkpoint=path,
            progress=lambda _: path.exists() and sizes.append(path.stat().st_size),
        )
        print(f"{len(saves)} saves, median {1000 * statistics.median(saves):.1f} ms of CPU time")
        print(f"largest file {max(sizes):,} bytes")
        if whole.optimal:
            path.unlink()
            runs, limit = [], whole.seconds / 10
            while not runs or not runs[-1].optimal:
                runs.append(kplex.solve(graph, k, threads=1, time_limit=limit, checkpoint=path))
            print(f"size {whole.size}, {whole.nodes:,} nodes in one run")
            print(f"size {runs[-1].size}, {sum(r.nodes for r in runs):,} nodes in {len(runs)} runs")


if __name__ == "__main__":
    main(*sys.argv[1:])
