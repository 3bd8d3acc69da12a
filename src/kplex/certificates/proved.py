"""Running `kplex-check`, the checker that is extracted from Coq."""

import gzip
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zlib
from collections.abc import Callable
from contextlib import suppress
from io import BufferedReader
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from kplex.certificates.processes import least_position, running
from kplex.errors import KplexError
from kplex.graph import Graph
from kplex.lines import dimacs_text
from kplex_ref.checker import Rejected, Statement
from kplex_ref.checker.text import unzipped

PROGRAM = "kplex-check"
MOST_VERTICES = 4_194_303
_MOST_JOBS = 256
_ACCEPTED, _REJECTED, _BEYOND_LIMITS = 0, 1, 3
_REPORT_SECONDS = 0.25


class BeyondLimitsError(KplexError):
    """The proved checker can neither accept nor reject this."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"this is beyond the limits of the proved checker ({cause})")


def find_program() -> str | None:
    """Beside this Python's scripts, as its environment need not be active, or else on PATH."""
    beside = os.pathsep.join([sysconfig.get_path("scripts"), str(Path(sys.executable).parent)])
    return shutil.which(PROGRAM, path=beside) or shutil.which(PROGRAM)


def check(
    program: str, graph: Graph, file: BufferedReader, threads: int, say: Callable[[str], object]
) -> Statement:
    """What `file` proves, or else `Rejected`. Now and then, `say` gets the progress."""
    if graph.vertex_count > MOST_VERTICES:  # known before the graph is written or a pipe is read
        raise BeyondLimitsError(f"more than {MOST_VERTICES:,} vertices")
    path = _path_of(file)
    # These files have no names, so not even a killed process leaves them behind.
    with TemporaryFile() as dimacs, TemporaryFile() as out, TemporaryFile() as err:
        dimacs.writelines(dimacs_text(graph))
        dimacs.seek(0)
        jobs = min(threads, _MOST_JOBS) if path else 1
        with running(
            [program, "--json", "--jobs", str(jobs), f"/dev/fd/{dimacs.fileno()}", path or "-"],
            stdin=subprocess.DEVNULL if path else subprocess.PIPE,
            stdout=out,
            stderr=err,
            pass_fds=[dimacs.fileno()],
        ) as process:
            intact = process.stdin is None or _feed(file, process.stdin, say)
            _wait(process, path, say)
        out.seek(0)
        err.seek(0)
        verdict = _verdict(process.returncode, out.read(), err.read(300), graph.vertex_count)
    if not intact:
        line = verdict.line if isinstance(verdict, Rejected) else 1
        raise Rejected(line, "the gzip data are damaged or cut short")
    if isinstance(verdict, Rejected):
        raise verdict
    return verdict


def _path_of(file: BufferedReader) -> str | None:
    """A name by which other processes can open it, unless it is a pipe or the like."""
    with suppress(OSError):
        path = Path(file.name).resolve()
        if path.is_file() and os.path.samestat(path.stat(), os.fstat(file.fileno())):
            return str(path)
    return None


def _feed(file: BufferedReader, pipe: IO[bytes], say: Callable[[str], object]) -> bool:
    """Copy `file` without its compression. False if that is damaged."""
    source = unzipped(file)
    copied = 0
    with suppress(BrokenPipeError), pipe:  # The checker stops reading at a bad step.
        try:
            while chunk := source.read1(1 << 16):
                copied += pipe.write(chunk)
                say(f"{copied // 10**6:,} MB")
        except (gzip.BadGzipFile, EOFError, zlib.error):
            return False
    return True


def _wait(process: subprocess.Popen[bytes], path: str | None, say: Callable[[str], object]) -> None:
    size = Path(path).stat().st_size if path else 0
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_REPORT_SECONDS)
            return
        if path and (position := least_position(process.pid, path)):
            say(f"{100 * position // max(position, size)}% done")


def _verdict(status: int, out: bytes, err: bytes, vertex_count: int) -> Statement | Rejected:
    """Only a whole answer that agrees with the exit status is a verdict."""
    message = " ".join(err.decode(errors="replace").split()).removeprefix(f"{PROGRAM}: ")
    if status == _BEYOND_LIMITS:
        raise BeyondLimitsError(message)
    answer = None
    with suppress(ValueError, RecursionError):
        answer = json.loads(out)
    match answer:
        case {"verified": False, "line": int(line), "reason": str(reason)} if status == _REJECTED:
            return Rejected(line, reason)
        case {"verified": True} if status == _ACCEPTED:
            if statement := _statement(answer, vertex_count):
                return statement
    ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    raise KplexError(
        f"{PROGRAM} {ending} and gave no verdict{f' ({message})' if message else ''}. "
        "Build it again with `make checker`, or choose the checker 'python'"
    )


def _statement(answer: object, vertex_count: int) -> Statement | None:
    match answer:
        case {
            "k": int(k),
            "size": int(size),
            "upper_bound": int(bound),
            "vertices": list(vertices),
            "include": list(include),
            "connected": bool(connected),
        } if (
            all(type(v) is int and 1 <= v <= vertex_count for v in vertices + include)
            and len(vertices) == len(set(vertices)) == size <= bound
        ):
            members, included = (tuple(v - 1 for v in each) for each in (vertices, include))
            return Statement(k, members, bound, included, connected)
    return None
