"""The process that starts runs, holds them to their caps, and says what they used.

It outlives a campaign that is killed: its channel then closes, and it kills the run. Each run is
a process group of its own, so a crash, a hang or a leak ends with it.
"""

import json
import os
import resource
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import chdir, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO, NamedTuple

import psutil

from kplex.errors import KplexError

POLL_SECONDS = 0.05
_OUTPUT_BYTES = 64 << 20
_LONGEST_ALARM = 10**8
_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Limits:
    """Caps on wall-clock time and on resident memory."""

    seconds: float
    memory_bytes: int


class Finished(NamedTuple):
    """What a process used and printed. A negative `code` is the signal that ended it."""

    seconds: float
    cpu_seconds: float
    peak_bytes: int
    code: int
    stdout: str
    stderr: str

    def ending(self) -> str:
        """How the process ended, and its last words."""
        how = f"exit status {self.code}"
        if self.code < 0:
            how = signal.strsignal(-self.code) or f"signal {-self.code}"
        return ": ".join([how, *self.stderr.strip().splitlines()[-1:]])[:200]


def serve() -> None:
    """Call each function that arrives on standard input, and send back what it returns."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # To be terminated is to lose the channel, so that the run is killed first.
    signal.signal(signal.SIGTERM, lambda *_: os.dup2(os.open(os.devnull, os.O_RDONLY), 0))
    with suppress(EOFError, OSError), Connection(0) as channel:  # The campaign has gone.
        while True:
            request = channel.recv()
            try:
                reply = request()
            except OSError as error:
                reply = KplexError(f"cannot start {error.filename or 'a run'}: {error.strerror}")
            channel.send(reply)


def launch(command: list[str], environment: dict[str, str], limits: Limits) -> Finished:
    """Run a program in an empty scratch folder."""

    def start(stdout: int, stderr: int) -> int:
        files = [(os.POSIX_SPAWN_DUP2, stdout, 1), (os.POSIX_SPAWN_DUP2, stderr, 2)]
        return os.posix_spawnp(
            command[0],
            command,
            environment,
            file_actions=[(os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0), *files],
            setpgroup=0,
            setsigdef=[signal.SIGPIPE, signal.SIGXFSZ],  # Python ignores these.
        )

    with TemporaryDirectory(prefix="kplex-run-") as scratch, chdir(scratch):
        return _measure(start, limits)


def fork(function: Callable[[], object], limits: Limits) -> Finished:
    """Call `function` in a fork. What it returns is the standard output, as JSON."""

    def start(stdout: int, stderr: int) -> int:
        child = os.fork()
        with suppress(OSError):  # Both do this, since either may come first.
            os.setpgid(child, child)
        if child:
            return child
        try:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.alarm(int(min(limits.seconds, _LONGEST_ALARM)) + 2)  # in case we are killed
            for inherited in (0, 1, 2):
                os.dup2(stderr, inherited)
            with os.fdopen(stdout, "w") as output:
                json.dump(function(), output)
            os._exit(0)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)

    return _measure(start, limits)


def _measure(start: Callable[[int, int], int], limits: Limits) -> Finished:
    """A thread watches the caps, so that this one sees the end of the run at once."""
    ended, peak = threading.Event(), 0

    def watch() -> None:
        nonlocal peak
        while peak <= limits.memory_bytes and not wait([0], 0):  # or the channel closes
            left = began + limits.seconds - time.perf_counter()
            if left <= 0 or ended.wait(min(left, POLL_SECONDS)):
                break
            peak = max(peak, _resident_bytes(child))
        with suppress(ProcessLookupError, PermissionError):  # Nothing is left of it.
            os.killpg(child, signal.SIGKILL)

    with TemporaryFile() as stdout, TemporaryFile() as stderr:
        watcher = threading.Thread(target=watch)
        began = time.perf_counter()
        child = start(stdout.fileno(), stderr.fileno())
        watcher.start()
        _, status, usage = os.wait4(child, 0)
        seconds = time.perf_counter() - began
        ended.set()
        watcher.join()
        peak = max(peak, usage.ru_maxrss * _MAXRSS_BYTES)
        cpu_seconds, code = usage.ru_utime + usage.ru_stime, os.waitstatus_to_exitcode(status)
        return Finished(seconds, cpu_seconds, peak, code, _tail(stdout), _tail(stderr))


def _resident_bytes(group: int) -> int:
    """The cap is on resident memory: many solvers reserve far more than they touch."""
    total = 0
    for process in psutil.pids():
        with suppress(OSError, psutil.Error):  # It has just ended.
            if os.getpgid(process) == group:
                total += psutil.Process(process).memory_info().rss
    return total


def _tail(file: IO[bytes]) -> str:
    file.seek(max(0, file.seek(0, os.SEEK_END) - _OUTPUT_BYTES))
    return file.read().decode(errors="replace")
