"""`kplex solve`: find a maximum k-plex."""

import argparse
import json
import time

from kplex.cli import reading
from kplex.engines import ENGINES
from kplex.solving import solve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    reading.add_arguments(parser)
    parser.add_argument("-k", type=int, required=True)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--time-limit", type=float)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--engine", choices=ENGINES, default="fast")


def run(args: argparse.Namespace) -> int:
    start = time.perf_counter()
    graph = reading.read_graph(args)
    read_seconds = time.perf_counter() - start
    result = solve(
        graph, args.k, time_limit=args.time_limit, threads=args.threads, engine=args.engine
    )
    keys = ("k", "size", "vertices", "upper_bound", "optimal", "nodes")
    record = {key: getattr(result, key) for key in keys}
    record |= {"read_seconds": read_seconds, "solve_seconds": result.seconds}
    print(json.dumps(record, default=str) if args.json else result)
    return 0
