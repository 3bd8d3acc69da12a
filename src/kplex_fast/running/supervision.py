"""Running compiled work on another thread, so that this one can watch the clock and Ctrl-C."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import TypeVar

from kplex_fast.arrays import Flag

Answer = TypeVar("Answer")
TICK_SECONDS = 0.1


def supervised(
    job: Callable[[], Answer],
    stop: Flag | None = None,
    tick: Callable[[], object] = lambda: None,
    seconds: float | None = None,
) -> Answer:
    """Run `job`, which must end soon after `stop` is set, and call `tick` while it runs.

    When the `seconds` are up, or an exception lands here, `stop` is set and the job waited for.
    A job with no `stop` is left to finish unheeded, and must be given no `seconds`.
    """
    deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
    answers: list[Answer] = []
    errors: list[BaseException] = []
    ended = threading.Event()

    def run() -> None:
        try:
            answers.append(job())
        except BaseException as error:
            errors.append(error)
        ended.set()

    thread = threading.Thread(target=run, name="kplex", daemon=True)
    try:
        start_thread(thread)
        while (left := deadline - time.monotonic()) > 0 and not ended.wait(min(left, TICK_SECONDS)):
            tick()
    finally:
        if stop is not None and not ended.is_set():
            stop[0] = True
            if thread.ident is not None:
                ended.wait()
    if errors:
        raise errors[0]
    return answers[0]


def side_by_side(jobs: Sequence[Callable[[], object]]) -> None:
    """Run the last job here and each other on a thread, and wait for all of them."""
    errors: list[BaseException] = []

    def run(job: Callable[[], object]) -> None:
        try:
            job()
        except BaseException as error:
            errors.append(error)

    threads = [threading.Thread(target=run, args=[job], daemon=True) for job in jobs[:-1]]
    for thread in threads:
        start_thread(thread)
    run(jobs[-1])
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]


def start_thread(thread: threading.Thread) -> None:
    try:
        thread.start()
    except RuntimeError as error:
        raise MemoryError("no room to start a thread") from error
