"""`kplex audit`: search for a state on which a bound is too low."""

import argparse
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from types import ModuleType

from kplex.arguments import positive_integer
from kplex.auditing import audit
from kplex.errors import InputError
from kplex_ref import BOUNDS, State


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "bound",
        metavar="FILE.py:FUNCTION",
        help="a function from a State to an integer, or the name of a built-in bound",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument(
        "--time-limit", type=float, default=30.0, metavar="S", help="seconds (default: 30)"
    )
    parser.add_argument("--max-states", type=int, metavar="N", help="stop after N states")


def run(args: argparse.Namespace) -> int:
    if args.max_states is not None:
        positive_integer("--max-states", args.max_states)
    with redirect_stdout(sys.stderr):  # what the bound prints stays out of the report
        bound = BOUNDS.get(args.bound) or _load(args.bound)
        if sys.stderr.isatty():
            print("Searching for a counterexample...")
        report = audit(
            bound, seed=args.seed, time_limit=args.time_limit, max_states=args.max_states
        )
    print(report)
    return 0 if report.passed else 1


def _load(target: str) -> Callable[[State], object]:
    """Run the file as a module that can import its neighbors, and pick the function out of it."""
    file, _, name = target.rpartition(":")
    if not (file and name):
        raise InputError(f"{target!r} is neither FILE.py:FUNCTION nor one of {', '.join(BOUNDS)}")
    path = Path(file)
    source = path.read_bytes()
    # Under its own name the file could displace a module that we need, such as `random`.
    module = sys.modules["kplex_audited"] = ModuleType("kplex_audited")
    module.__file__ = file
    sys.path.append(str(path.resolve().parent))
    try:
        exec(compile(source, file, "exec"), vars(module))
    except SyntaxError as error:
        place = f"{error.filename or file}, line {error.lineno or 1}"
        raise InputError(f"{place}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == file]
        raise InputError(f"{file}{''.join(lines[-1:])}: {type(error).__name__}: {error}") from None

    bound: Callable[[State], object] | None = vars(module).get(name)
    if not callable(bound):
        own = [
            key
            for key, value in vars(module).items()
            if callable(value) and getattr(value, "__module__", None) == module.__name__
        ]
        raise InputError(f"{file} has no function {name!r} (it has: {', '.join(own) or 'none'})")
    named = partial(bound)  # The report uses the name that was asked for, also for a lambda.
    vars(named)["__name__"] = name
    return named
