"""A program and the processes that it starts."""

import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from kplex.errors import KplexError


@contextmanager
def running(command: Sequence[str], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """None of its processes outlives the block.

    They stay in our process group, so that a hang-up, Ctrl-Z or `timeout` reaches them too.
    """
    try:
        process = subprocess.Popen(command, **options)
    except OSError as error:
        raise KplexError(f"cannot run {command[0]}: {error.strerror}") from error
    try:
        yield process
    finally:
        if process.poll() is None:
            _kill(process.pid)
            process.wait()


def least_position(pid: int, path: str) -> int:
    """How far the slowest of these processes has read in a file. Only Linux tells; else it is 0."""
    import psutil

    with suppress(psutil.Error, OSError):  # A process may end at any moment.
        first = psutil.Process(pid)
        files = [file for p in [first, *first.children(recursive=True)] for file in p.open_files()]
        positions = [getattr(file, "position", 0) for file in files if file.path == path]
        return min(filter(None, positions), default=0)
    return 0


def _kill(pid: int) -> None:
    import psutil

    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(pid)
        process.suspend()  # so that it starts no more
        for child in process.children():
            _kill(child.pid)
        process.kill()
