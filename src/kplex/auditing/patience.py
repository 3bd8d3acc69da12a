"""Cut short a call that does not return."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Overdue(BaseException):
    """Not an `Exception`, so that the function being cut short is unlikely to swallow it."""


def _raise_overdue(*_: object) -> None:
    raise Overdue


@contextmanager
def cpu_limit(seconds: float) -> Iterator[None]:
    """Raise `Overdue` in the block once the process has spent `seconds` of CPU time there.

    CPU time, so that a busy machine makes no function look slow, and so that the wall-clock
    alarm stays free for a test runner. It does nothing on Windows or off the main thread.
    """
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not (on_main_thread and hasattr(signal, "setitimer")):
        yield
        return
    handler = signal.signal(signal.SIGVTALRM, _raise_overdue)
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds / 10)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, handler or signal.SIG_DFL)
