"""The GRAPH argument and the flags that say how to read it, shared by the commands."""

import argparse
import sys

from kplex.common.text import printable
from kplex.formats import FORMATS, read
from kplex.formats.reading import SIDES
from kplex.graph import Graph

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help="a graph file, or - for standard input")
    add = parser.add_argument_group("reading the graph").add_argument
    add(
        "--format",
        choices=FORMATS,
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: told from the content)",
    )
    add("--mutual", action="store_true", help="keep only edges that are listed in both directions")
    add("--min-weight", type=float, metavar="W", help="keep only edges of weight W or more")
    add("--weight", metavar="COLUMN", help="the column or attribute that holds the weights")
    add(
        "--columns",
        nargs=2,
        metavar=("FROM", "TO"),
        help="the columns that hold the two ends, by title or counting from 1",
    )
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row of a table is a header",
    )
    add("--missing", action="append", metavar="WORD", help="a word that stands for no vertex")
    add("--no-missing", action="store_true", help="read NA, - and the like as vertices")
    add(
        "--two-mode",
        choices=SIDES,
        help="of people by events: join the rows or the columns that have something in common, "
        "or keep both as a bipartite graph",
    )
    add("--delimiter", metavar="CHAR", help="what separates columns: a character, tab or space")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1251 or shift_jis")
    add("--pick", metavar="NAME", help="which of a file's graphs, by name or counting from 1")


def read_graph(args: argparse.Namespace) -> Graph:
    """Read the graph, and print its notices as one line on standard error."""
    graph = read(
        args.graph,
        format=args.format,
        mutual=args.mutual,
        min_weight=args.min_weight,
        weight=args.weight,
        columns=args.columns,
        header=args.header,
        missing=args.missing or (() if args.no_missing else None),
        two_mode=args.two_mode,
        delimiter=_DELIMITERS.get(args.delimiter, args.delimiter),
        encoding=args.encoding,
        pick=args.pick,
        threads=getattr(args, "threads", None),
    )
    if graph.notices:
        print(f"kplex: note: {printable('; '.join(graph.notices))}", file=sys.stderr)
    return graph
