"""What is stored about a run. These fields are a file format: add to them, never change them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

OUR_PREFIX = "kplex-"  # of kplex's own columns in a suite


class RunStatus(StrEnum):
    SOLVED = "solved"  # The solver claims an optimum; `objections` checks it.
    TIMEOUT = "timeout"
    MEMORY = "memory"
    CRASH = "crash"
    INVALID = "invalid"  # Our answer failed the check against the graph.


@dataclass(frozen=True)
class Instance:
    """A question, with the optimum that the suite gives for it."""

    graph: str
    k: int
    checksum: str
    vertex_count: int
    edge_count: int
    group: str = ""
    size: int | None = None


@dataclass(frozen=True)
class Configuration:
    """A solver as it was run. `name` heads its column; `options` is open to new keys."""

    name: str
    peer: bool
    build: str
    options: dict[str, Any]


@dataclass(frozen=True)
class RunOutcome:
    """What a run answered. `statistics` is open to new keys."""

    status: RunStatus
    size: int | None = None
    detail: str = ""
    statistics: dict[str, int | float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not all(isinstance(value, int | float) for value in self.statistics.values()):
            raise ValueError("statistics must be numbers")


@dataclass(frozen=True)
class Published:
    """What the paper's Table 1 gives for a run: nothing if it met the paper's cut-off."""

    nodes: int | None = None
    seconds: float | None = None
    percent: float | None = None


@dataclass(frozen=True)
class Run:
    """One line of a results file."""

    instance: Instance
    configuration: Configuration
    repeat: int
    time_limit: float
    memory_limit: int
    version: str
    cpu: str
    date: str
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    outcome: RunOutcome
    published: Published | None = None

    def __post_init__(self) -> None:
        if not (0 < self.seconds < math.inf and 0 < self.time_limit < math.inf):
            raise ValueError("times must be positive")

    @property
    def is_experiment(self) -> bool:
        """Is it a run of the paper's experiments or of a comparison, rather than of a suite?"""
        return not (self.configuration.peer or self.configuration.name.startswith(OUR_PREFIX))

    @property
    def is_comparison(self) -> bool:
        return self.is_experiment and "comparison" in self.configuration.options


class Results:
    """The runs that count, by instance, solver and repeat.

    A run replaces an earlier one of the same repeat. If its instance or its configuration has
    changed under the same name, it replaces all that were made with the old one.
    """

    def __init__(self, runs: Iterable[Run] = ()) -> None:
        self._instances: dict[tuple[str, int], Instance] = {}
        self._runs: dict[Instance, dict[str, dict[int, Run]]] = {}
        for run in runs:
            self.add(run)

    def add(self, run: Run) -> None:
        name = run.instance.graph, run.instance.k
        if self._instances.get(name, run.instance) != run.instance:
            del self._runs[self._instances[name]]
        self._instances[name] = run.instance
        solvers = self._runs.setdefault(run.instance, {})
        repeats = solvers.setdefault(run.configuration.name, {})
        if any(other.configuration != run.configuration for other in repeats.values()):
            repeats.clear()
        repeats[run.repeat] = run

    def instances(self) -> list[Instance]:
        return list(self._instances.values())

    def runs(self, instance: Instance) -> list[Run]:
        return [run for runs in self._runs.get(instance, {}).values() for run in runs.values()]

    def find(self, instance: Instance, configuration: Configuration, repeat: int) -> Run | None:
        run = self._runs.get(instance, {}).get(configuration.name, {}).get(repeat)
        return run if run and run.configuration == configuration else None
