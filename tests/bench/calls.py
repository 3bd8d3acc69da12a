"""Mock solvers that run in a fork, and so must be importable by the fork server."""

import json
import os
import signal
import threading
from dataclasses import dataclass
from pathlib import Path

from kplex.bench.results.records import Configuration, Instance
from kplex.bench.results.records import RunOutcome as Outcome
from kplex.bench.results.records import RunStatus as Status
from kplex.bench.running import machine
from kplex.bench.running.planned import PlannedRun as Task
from kplex.bench.running.solvers import Call
from kplex.bench.running.supervisor import Limits

ROOT = str(Path(__file__).resolve().parents[2])
AMPLE = Limits(600, 10**10)
calls = []


@dataclass(frozen=True)
class Mock(Call):
    """Does its `deed`, and answers with where it ran and what it saw."""

    deed: str = "answer"
    path: str = ""
    build: str = machine.kplex_build()

    @property
    def configuration(self):
        return Configuration(self.deed, False, self.build, {})

    def answer(self, graph, k, seconds):
        print("noise")
        calls.append(k)
        if self.deed == "segfault":
            os.kill(os.getpid(), signal.SIGSEGV)
        elif self.deed == "raise":
            raise ValueError("oh no")
        elif self.deed in ("hang", "hog"):
            calls.append(b"x" * 300_000_000 * (self.deed == "hog"))
            threading.Event().wait()
        elif self.deed == "hang once" and not Path(f"{self.path}.seen").exists():
            Path(f"{self.path}.seen").touch()
            with Path(self.path).open("w") as pipe:  # It closes when this process has gone.
                print(os.getppid(), file=pipe, flush=True)
                threading.Event().wait()
        return {"server": os.getppid(), "calls": len(calls), "edges": graph.edge_count}

    def outcome(self, output, graph, k):
        return Outcome(Status.SOLVED, statistics=json.loads(output))


def task(solver, k=2, limits=AMPLE, checksum="c"):
    return Task(Instance("g", k, checksum, 0, 0), solver, 0, limits)
