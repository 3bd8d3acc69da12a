"""Measuring one process, by way of a `supervisor` that starts it."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from functools import partial
from multiprocessing import Pipe
from typing import TypeVar

from kplex.bench.running import supervisor
from kplex.bench.running.supervisor import POLL_SECONDS, Finished, Limits
from kplex.errors import KplexError

T = TypeVar("T")
Wanted = Callable[[], bool]  # Whether anyone still waits for a run.


class AbandonedError(KplexError):
    """A run was ended because its campaign has stopped."""


class Supervisor:
    """Makes one run at a time. It is of no use once `ask` has raised."""

    def __init__(self) -> None:
        self._channel, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-Pc", f"from {supervisor.__name__} import serve; serve()"],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # No thread may live at a fork.
                start_new_session=True,  # Ctrl-C must not look like a crash of the run.
            )

    def ask(self, request: Callable[[], T], wanted: Wanted) -> T:
        """What `request` returns in the supervisor's process."""
        try:
            self._channel.send(request)
            while not self._channel.poll(POLL_SECONDS):
                if not wanted():
                    raise AbandonedError("the campaign has stopped")
            reply: T | KplexError = self._channel.recv()
        except (OSError, EOFError) as error:
            raise KplexError("the process that starts the runs has died") from error
        if isinstance(reply, KplexError):
            raise reply
        return reply

    def close(self) -> None:
        self._channel.close()
        self._process.wait()


def measure(
    command: Sequence[str],
    limits: Limits,
    environment: Mapping[str, str] | None = None,
    wanted: Wanted = lambda: True,
) -> Finished:
    """Run `command`. Its peak memory starts from its parent's, so the supervisor is a new one."""
    variables = {**os.environ, **(environment or {})}
    with closing(Supervisor()) as fresh:
        return fresh.ask(partial(supervisor.launch, list(command), variables, limits), wanted)
