"""A solve as its caller sees it: a time limit, progress reports and Ctrl-C."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from kplex_fast.arrays import Offsets, Vertices, checked_k
from kplex_fast.dispatch import instruction_set
from kplex_fast.pipeline import Pipeline

REPORT_SECONDS = 0.1


class Outcome(NamedTuple):
    """The best k-plex found, and a size that none exceeds."""

    vertices: list[int]
    upper_bound: int
    nodes: int
    share_done: float
    interrupted: bool


def maximum_kplex(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    *,
    include: Sequence[int] = (),
    connected: bool = False,
    threads: int = 1,
    time_limit: float | None = None,
    progress: Callable[[Outcome], object] | None = None,
    isa: str | None = None,
) -> Outcome:
    """Find a largest k-plex that holds `include`, itself a k-plex.

    The work runs on other threads, so that Ctrl-C can only land here, where it ends the search
    in good order. If no `connected` k-plex holds `include`, the vertices are empty.
    """
    deadline = time.monotonic() + (float("inf") if time_limit is None else time_limit)
    pipeline = Pipeline(
        (offsets, neighbors),
        checked_k(offsets, k, include),
        list(include),
        connected=connected,
        threads=threads,
        isa=instruction_set(isa),
    )
    errors: list[BaseException] = []
    ended = threading.Event()

    def run() -> None:
        try:
            pipeline.run()
        except BaseException as error:
            errors.append(error)
        ended.set()

    interrupted = False
    try:
        threading.Thread(target=run, name="kplex", daemon=True).start()
    except RuntimeError as error:
        raise MemoryError("no room to start a thread") from error
    try:
        while (left := deadline - time.monotonic()) > 0:
            if ended.wait(min(left, REPORT_SECONDS)):
                break
            if progress:
                progress(_outcome(pipeline, interrupted=False))
    except KeyboardInterrupt:
        interrupted = True
    finally:
        pipeline.stop[0] = True
        ended.wait()
    if errors:
        raise errors[0]
    return _outcome(pipeline, interrupted=interrupted)


def _outcome(pipeline: Pipeline, *, interrupted: bool) -> Outcome:
    upper_bound, best = pipeline.upper_bound(), sorted(pipeline.best.vertices)
    return Outcome(best, upper_bound, pipeline.nodes, pipeline.share_done(), interrupted)
