"""The GRAPH argument and the flags that say how to read it, shared by the commands."""

import argparse
import sys

from kplex.formats import read
from kplex.graph import Graph


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help="a graph file")


def read_graph(args: argparse.Namespace) -> Graph:
    graph = read(args.graph)
    if graph.notices:
        print(f"kplex: note: {'; '.join(graph.notices)}", file=sys.stderr)
    return graph
