"""What only a terminal gets: wrapped lines and a live status."""

import io
import os
import stat
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, suppress
from typing import TextIO

from kplex.result import Progress
from kplex.text import quoted

_QUIET_SECONDS = 0.5  # Work that ends sooner shows no status.
_REDRAW_SECONDS = 0.1
_ERASE_LINE = "\r\x1b[K"


def width_of(stream: TextIO | None) -> int | None:
    """The columns of the terminal behind `stream`, if there is one."""
    if stream is None or not stream.isatty():
        return None
    return os.get_terminal_size(stream.fileno()).columns or 80


def hanging(start: str, labels: Sequence[object]) -> str:
    """`start`, then all of `labels`. On a terminal, lines break between labels and stay aligned."""
    names = list(map(quoted, labels))
    width = width_of(sys.stdout)
    if width is None:
        return (start + ", ".join(names)).rstrip()
    lines: list[list[str]] = [[]]
    used = len(start)
    for name in names:
        if lines[-1] and used + _cells(name) >= width:
            lines.append([])
            used = len(start)
        lines[-1].append(name)
        used += _cells(name) + 2
    return start + f",\n{' ' * len(start)}".join(map(", ".join, lines))


def _cells(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


class Status:
    """One line on standard error that says how the work is going, and leaves no trace.

    A thread draws it, so the clock also runs while a file is read or an engine is silent.
    """

    def __init__(self) -> None:
        self._stream = sys.stderr
        self._lock = threading.RLock()
        self._task = self._text = ""
        self._drawn = False
        capable = width_of(self._stream) is not None and os.environ.get("TERM") != "dumb"
        self._wanted = capable and not _output_is_piped()

    @contextmanager
    def showing(self, task: str) -> Iterator[None]:
        """Show the line during `task`. Other words on standard error wait until it ends."""
        if not self._wanted:
            yield
            return
        self._task = self._text = task
        done, held = threading.Event(), io.StringIO()
        try:
            with suppress(RuntimeError):  # no room for a thread
                threading.Thread(target=self._draw_until, args=[done], daemon=True).start()
            with redirect_stderr(held):
                yield
        finally:
            done.set()
            self.erase()
            self._stream.write(held.getvalue())

    def update(self, progress: Progress) -> None:
        parts = [f"best {progress.size:,}", f"upper bound {progress.upper_bound:,}"]
        if progress.certifying:
            parts = [f"size {progress.size:,} is optimal", "writing the certificate"]
        elif progress.listed:
            parts = [f"size {progress.size:,} is optimal", f"{progress.listed:,} seen"]
        elif progress.share_done is not None:
            parts.append(f"{int(progress.share_done * 1000) / 10}% done")
        self.say(", ".join(parts))

    def say(self, text: str) -> None:
        self._text = f"{self._task}: {text}"

    def erase(self) -> None:
        with self._lock, suppress(OSError):
            if self._drawn:
                self._drawn = False
                print(_ERASE_LINE, end="", file=self._stream, flush=True)

    def print(self, text: str) -> None:
        """Write a result to standard output, on a clean line."""
        with self._lock:
            self.erase()
            print(f"{text}\n", end="", flush=True)  # one write, which `head` cannot cut in two

    def _draw_until(self, done: threading.Event) -> None:
        start = time.monotonic()
        done.wait(_QUIET_SECONDS)
        with suppress(OSError):  # The search can outlive its terminal.
            while not done.wait(_REDRAW_SECONDS):
                line = f"{self._text}, {time.monotonic() - start:,.1f} s"
                fitted = line[: (width_of(self._stream) or 80) - 1]
                with self._lock:
                    if not done.is_set():
                        self._drawn = True
                        print(_ERASE_LINE + fitted, end="", file=self._stream, flush=True)


def _output_is_piped() -> bool:
    """The other end of a pipe may be writing to the same terminal."""
    try:
        return stat.S_ISFIFO(os.fstat(1).st_mode)
    except OSError:
        return False
