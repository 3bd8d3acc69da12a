"""`kplex info`: show how a graph file is read."""

import argparse
import json

import numpy as np

from kplex.cli import graph_input
from kplex.common.text import listing, printable

_LABELS_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    graph_input.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    graph = graph_input.read_graph(args)
    degrees = np.diff(graph.offsets)
    counts = {
        "vertices": graph.vertex_count,
        "edges": graph.edge_count,
        "isolated": int(np.count_nonzero(degrees == 0)),
        "max_degree": int(degrees.max(initial=0)),
    }
    first_labels = list(graph.labels[:_LABELS_SHOWN])
    if args.json:
        rest = {"first_labels": first_labels, "details": graph.details, "notices": graph.notices}
        print(json.dumps({"format": graph.format, **counts, **rest}))
        return 0
    more = ", ..." if graph.vertex_count > _LABELS_SHOWN else ""
    lines = {
        "format": str(graph.format),
        **{key: printable(value) for key, value in graph.details.items()},
        **{key.replace("_", " "): f"{count:,}" for key, count in counts.items()},
        "first labels": listing(first_labels) + more,
    }
    for key, value in lines.items():
        print(f"{key:<14}{value}".rstrip())
    return 0
