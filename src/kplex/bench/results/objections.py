"""Checking the sizes claimed for one instance against the suite and against each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from kplex.bench.results.records import Instance, Run, RunStatus


@dataclass(frozen=True)
class Objection:
    """Why a solver does not count as having solved an instance."""

    mark: str
    reason: str
    fails: bool  # Whether it puts an answer of ours in doubt.


@dataclass(frozen=True)
class Agreement:
    """The optimum if it is agreed on, and the objections by solver."""

    size: int | None
    objections: dict[str, Objection]


def agreement_of(instance: Instance, runs: Sequence[Run]) -> Agreement:
    # Only our sizes come with vertices that were checked, so only they prove a lower bound.
    reached = max((run.outcome.size or 0 for run in runs if not run.configuration.peer), default=0)
    known = instance.size if instance.size is not None and instance.size >= reached else None
    objections = {}
    standing = []
    for run in runs:
        if reason := _refutation(run, reached, known):
            wrong = Objection("wrong", reason, not run.configuration.peer)
            objections[run.configuration.name] = wrong
        elif run.outcome.status is RunStatus.SOLVED and run.outcome.size is not None:
            standing.append(run)
    sizes = {run.outcome.size or 0 for run in standing}
    if instance.size is not None and known is None:
        reason = f"it gives size {instance.size}, but a k-plex of {reached} was found and checked"
        objections["the suite"] = Objection("wrong", reason, fails=True)
    if len(sizes) <= 1:
        return Agreement(next(iter(sizes), known), objections)
    for run in standing:
        others = ", ".join(map(str, sorted(sizes - {run.outcome.size})))
        reason = f"it claims size {run.outcome.size}, others {others}, and the suite gives none"
        disputed = Objection("disputed", reason, not run.configuration.peer)
        objections.setdefault(run.configuration.name, disputed)
    return Agreement(None, objections)


def _refutation(run: Run, reached: int, known: int | None) -> str:
    size = run.outcome.size
    if run.outcome.status is RunStatus.INVALID:
        return run.outcome.detail or "its answer is not a k-plex"
    if (upper_bound := run.outcome.statistics.get("upper_bound", reached)) < reached:
        return f"it proves at most {upper_bound}, but a k-plex of {reached} was found and checked"
    if run.outcome.status is not RunStatus.SOLVED or size is None:
        return ""
    if known is not None and size != known:
        return f"it claims size {size}, but the suite gives {known}"
    if size < reached:
        return f"it claims size {size}, but a k-plex of {reached} was found and checked"
    if size > run.instance.vertex_count:
        return f"it claims size {size} in a graph of {run.instance.vertex_count} vertices"
    return ""
