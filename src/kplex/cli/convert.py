"""`kplex convert`: write a graph as it was read, in another format."""

import argparse
import sys
from collections.abc import Iterable

from kplex.cli import graph_input
from kplex.cli.terminal import Status
from kplex.common.destination import Destination
from kplex.common.text import printable
from kplex.output.graphs import EXTENSIONS, FORMATS, format_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH FILE [options]"
    graph_input.add_arguments(parser)
    parser.add_argument(
        "file",
        metavar="FILE",
        help=f"the file to write ({', '.join(EXTENSIONS)}), or - for standard output",
    )
    parser.add_argument(
        "--to",
        choices=FORMATS,
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: told from the extension of FILE)",
    )


def run(args: argparse.Namespace) -> int:
    convert = FORMATS[args.to or format_of(args.file)]
    destination = None if args.file == "-" else Destination(args.file, source=args.graph)
    status = Status()
    with status.showing("reading"):
        graph = graph_input.read_graph(args)
    chunks, notices = convert(graph)
    if destination is None:
        _print(chunks)
    else:
        with status.showing("writing"):
            destination.write_chunks(chunks)
    if notices:
        print(f"kplex: note: {printable('; '.join(notices))}", file=sys.stderr)
    return 0


def _print(chunks: Iterable[bytes]) -> None:
    if sys.stdout is None:
        raise OSError("standard output is closed")
    sys.stdout.buffer.writelines(chunks)
    sys.stdout.buffer.flush()
