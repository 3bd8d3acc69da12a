"""The `kplex` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import kplex
from kplex.errors import InputError, KplexError
from kplex.text import printable

BAD_INPUT = 2
INTERRUPTED = 130

COMMANDS = {
    "solve": "find a maximum k-plex",
    "info": "show how a graph file is read",
    "bound": "show the eight upper bounds side by side, part by part",
    "audit": "search for a state on which a bound is too low",
    "bench": "run the paper's experiments and the speed suite",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if "numpy" not in sys.modules:
        # OpenBLAS starts a spinning thread for each core when NumPy loads, and we never use it.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label outside the locale's alphabet
    try:
        try:
            return _run(list(sys.argv[1:] if argv is None else argv))
        finally:
            _flush_output()
    except KeyboardInterrupt:
        print("kplex: interrupted", file=sys.stderr)
        return INTERRUPTED
    except (KplexError, OSError, MemoryError) as error:
        print(f"kplex: error: {printable(_cause(error))}", file=sys.stderr)
        return BAD_INPUT


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _run(argv: list[str]) -> int:
    if argv and argv[0] in COMMANDS:
        name = argv[0]
        command = import_module(f"kplex.cli.{name}")
        summary = COMMANDS[name]
        parser = _Parser(
            prog=f"kplex {name}",
            description=f"{summary[0].upper()}{summary[1:]}.",
            allow_abbrev=False,  # or each new flag could break a script
        )
        command.add_arguments(parser)
        status: int = command.run(parser.parse_args(argv[1:]))
        return status
    return _run_without_command(argv)


def _run_without_command(argv: list[str]) -> int:
    parser = _Parser(
        prog="kplex",
        description="Exact maximum k-plex solver. In a k-plex, each member has an edge to all "
        "but at most k - 1 of the others.",
        epilog="Start with: kplex solve GRAPH -k 2",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if parser.parse_args(argv).version:
        print(f"kplex {kplex.__version__}")
        return 0
    parser.print_help(sys.stderr)
    return BAD_INPUT


def _flush_output() -> None:
    """Meet a closed pipe or a full disk here, and not again while Python shuts down."""
    try:
        print(end="", flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, BrokenPipeError):
        return "the pipe was closed before all the output was written"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
