"""One measured process."""

import json
import os
import selectors
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from kplex.errors import KplexError

_SUPERVISOR = Path(__file__).with_name("supervisor.py")
_OUTPUT_BYTES = 64 << 20
_POLL_SECONDS = 0.1

Wanted = Callable[[], bool]  # Whether anyone still waits for a run.


class AbandonedError(KplexError):
    """A run was ended because its campaign has stopped."""


@dataclass(frozen=True)
class Limits:
    """Caps on wall-clock time and on resident memory."""

    seconds: float
    memory_bytes: int


@dataclass(frozen=True)
class Finished:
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
        last_lines = self.stderr.strip().splitlines()[-1:]
        return ": ".join([how, *last_lines])[:200]


def measure(
    command: Sequence[str],
    limits: Limits,
    environment: Mapping[str, str] | None = None,
    wanted: Wanted = lambda: True,
) -> Finished:
    """Run `command` in an empty scratch folder. Its process group never outlives the call."""
    with tempfile.TemporaryDirectory(prefix="kplex-run-") as scratch:
        stdout, stderr, folder = (Path(scratch, name) for name in ("stdout", "stderr", "work"))
        folder.mkdir()
        settings = map(str, (limits.seconds, limits.memory_bytes, stdout, stderr))
        with subprocess.Popen(
            [sys.executable, "-I", "-S", str(_SUPERVISOR), *settings, *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=folder,
            env={**os.environ, **(environment or {})},
            start_new_session=True,  # Ctrl-C must not look like a crash of the command.
            text=True,
        ) as supervisor:
            assert supervisor.stdin
            assert supervisor.stdout
            try:
                await_output(supervisor.stdout, wanted)
                report = supervisor.stdout.read()
            finally:
                supervisor.stdin.close()
                supervisor.wait()
        if supervisor.returncode:
            cause = report.strip().splitlines() or [f"the run of {command[0]} was killed"]
            raise KplexError(cause[-1])
        return Finished(**json.loads(report), stdout=_tail(stdout), stderr=_tail(stderr))


def await_output(pipe: IO[Any], wanted: Wanted) -> None:
    """Return when `pipe` has something to read, or has closed."""
    with selectors.DefaultSelector() as selector:
        selector.register(pipe, selectors.EVENT_READ)
        while not selector.select(_POLL_SECONDS):
            if not wanted():
                raise AbandonedError("the campaign has stopped")


def _tail(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _OUTPUT_BYTES))
        return file.read().decode(errors="replace")
