"""The two ways to time kplex: as a whole program, like a peer, or as a call in a fork."""

import json
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from kplex.bench.results.records import OUR_PREFIX, Configuration, RunOutcome, RunStatus
from kplex.bench.running import machine
from kplex.graph import Graph

KPLEX = (sys.executable, "-m", "kplex")


class Call(ABC):
    """A solver that is called in a fork of a process which already holds the graph."""

    @property
    @abstractmethod
    def configuration(self) -> Configuration: ...

    @abstractmethod
    def answer(self, graph: Graph, k: int, seconds: float) -> dict[str, Any]:
        """Runs in the fork, which is killed soon after `seconds`. The answer travels as JSON."""

    @abstractmethod
    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        """Read and check the answer, outside the fork."""


@dataclass(frozen=True)
class Ours:
    """`kplex solve`, from the installation that runs the benchmark."""

    engine: str
    isa: str | None  # Only the fast engine has one.
    threads: int
    build: str = field(default_factory=machine.kplex_build)
    format = "bin"

    @property
    def configuration(self) -> Configuration:
        options = {"engine": self.engine, "isa": self.isa, "threads": self.threads}
        name = f"{OUR_PREFIX}{self.isa or self.engine}-t{self.threads}"
        return Configuration(name, peer=False, build=self.build, options=options)

    @property
    def environment(self) -> Mapping[str, str]:
        return {"KPLEX_ISA": self.isa} if self.isa else {}

    def command(self, file: Path, k: int) -> list[str]:
        options = ["-k", str(k), "--engine", self.engine, "--threads", str(self.threads)]
        return [*KPLEX, "solve", str(file), *options, "--json"]

    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        try:
            answer = json.loads(output)
            vertices = [int(label) for label in answer["vertices"]]  # A bin file counts from 0.
            size, upper_bound, optimal = answer["size"], answer["upper_bound"], answer["optimal"]
            statistics = {key: answer[key] for key in ("nodes", "read_seconds", "solve_seconds")}
        except (ValueError, TypeError, KeyError):
            return RunOutcome(RunStatus.CRASH, detail="its output is not an answer")
        fault = kplex_fault(graph, vertices, k)
        if size != len(vertices):
            fault = f"it gives size {size} for {len(vertices)} vertices"
        elif optimal and upper_bound != size:
            fault = f"it calls size {size} optimal with an upper bound of {upper_bound}"
        if fault:
            return RunOutcome(RunStatus.INVALID, detail=fault)
        if not optimal:
            return RunOutcome(RunStatus.CRASH, size, "it stopped without a proof", statistics)
        return RunOutcome(RunStatus.SOLVED, size, statistics=statistics)


def kplex_fault(graph: Graph, vertices: Sequence[int], k: int) -> str:
    """Why `vertices` are not a k-plex, if they are not. Shares no code with the solver."""
    if len(set(vertices)) < len(vertices):
        return "a vertex is listed twice"
    if not all(0 <= vertex < graph.vertex_count for vertex in vertices):
        return "a vertex is not in the graph"
    chosen = np.zeros(graph.vertex_count, dtype=bool)
    chosen[list(vertices)] = True
    for vertex in vertices:
        neighbors = graph.neighbors[graph.offsets[vertex] : graph.offsets[vertex + 1]]
        inside = int(chosen[neighbors].sum())
        if inside < len(vertices) - k:
            return f"vertex {graph.labels[vertex]!r} has {inside} neighbors among {len(vertices)}"
    return ""
