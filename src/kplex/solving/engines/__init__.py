"""The three engines behind one interface. Vertices are indices here, never labels."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from typing import NamedTuple, Protocol, cast

from kplex.graph import Graph
from kplex.result import Progress
from kplex.solving.method import Method

_REPORT_EVERY = 0.1  # seconds


class Question(NamedTuple):
    """Which k-plexes count: those that hold `include` and, if so asked, are connected."""

    graph: Graph
    k: int
    include: tuple[int, ...]
    connected: bool


class Answer(NamedTuple):
    """What an engine knows. An upper bound of 0 means that no k-plex counts."""

    vertices: Sequence[int]
    upper_bound: int
    nodes: int = 0
    share_done: float | None = None
    percent: float | None = None

    @property
    def proved(self) -> bool:
        return len(self.vertices) == self.upper_bound


class OutOfTime(Exception):
    """Unwinds an engine at the time limit."""


class Monitor:
    """The clock of one search, and its latest answer, which outlives the time limit or Ctrl-C."""

    def __init__(
        self, answer: Answer, seconds: float, progress: Callable[[Progress], object] | None
    ) -> None:
        self.answer = answer
        self.listed = 0
        self.certifying = False
        self._progress = progress
        self._start = time.monotonic()
        self._deadline = self._start + seconds
        self._next_report = self._start

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def remaining(self) -> float | None:
        return None if self._deadline == math.inf else max(0.0, self._deadline - time.monotonic())

    def extend(self, seconds: float) -> None:
        """Put off the time limit, counting from now if it has passed."""
        self._deadline = max(self._deadline, time.monotonic()) + seconds

    def record(self, answer: Answer) -> None:
        """Take the engine's news, but never trade a k-plex for a smaller one."""
        self.answer = answer._replace(vertices=max(answer.vertices, self.answer.vertices, key=len))

    def tick(self) -> None:
        """Report if a report is due, and raise `OutOfTime` at the time limit."""
        now = time.monotonic()
        if now >= self._next_report:
            self.report()
        if now >= self._deadline:
            raise OutOfTime

    def report(self) -> None:
        self._next_report = time.monotonic() + _REPORT_EVERY
        if self._progress is not None:
            searching = not (self.listed or self.certifying)
            self._progress(
                Progress(
                    size=len(self.answer.vertices),
                    upper_bound=self.answer.upper_bound,
                    share_done=self.answer.share_done if searching else None,
                    listed=self.listed,
                    certifying=self.certifying,
                    seconds=self.elapsed,
                )
            )


class Engine(Protocol):
    """A module of this package. Both functions may raise `OutOfTime` or KeyboardInterrupt."""

    def search(self, question: Question, monitor: Monitor, method: Method) -> None:
        """Look for a largest k-plex, and record the answer in `monitor`."""

    def ties(self, question: Question, monitor: Monitor, method: Method) -> Iterator[Sequence[int]]:
        """Each k-plex as large as the proved answer in `monitor`, once."""


def load(name: str) -> Engine:
    return cast(Engine, import_module(f"kplex.solving.engines.{name}"))
