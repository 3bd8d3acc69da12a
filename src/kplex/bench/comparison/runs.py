"""The two kinds of run in a comparison: a search with one bound, and all bounds on a sample."""

import json
import time
from collections import Counter
from dataclasses import dataclass
from typing import Any

import kplex_fast
from kplex.bench.comparison import sampling
from kplex.bench.comparison.contender import Contender
from kplex.bench.paper.configurations import search_answer, search_outcome
from kplex.bench.results.records import Configuration, RunOutcome, RunStatus
from kplex.bench.results.summary import BEFORE_STATE
from kplex.bench.running.solvers import Call
from kplex.errors import BoundError
from kplex.graph import Graph
from kplex.solving.engines.hosting import host_with
from kplex.solving.own_bound import OwnBound
from kplex_fast.bounds import bound_value
from kplex_ref import BOUNDS, State

OWN = "own"  # stands for the contender among the names of the built-in bounds
_SECONDS_FOR_AN_OPTIMUM = 2.0


def search_name(host: str, bound: str, *, steers: bool) -> str:
    """A built-in bound has two sets of runs, one for each kind of contender."""
    return f"{host}/{bound}" if steers or bound not in BOUNDS else f"{host}/{bound} unsteered"


def sample_name(host: str, contender: str) -> str:
    return f"{host}/{contender} sampled"


@dataclass(frozen=True)
class Search(Call):
    """`bound` is built in, or `OWN`. Either way the host orders and branches by the same rules."""

    contender: Contender
    host: str
    bound: str
    build: str

    @property
    def configuration(self) -> Configuration:
        own, steers = self.contender, self.contender.steers
        bound = own.name if self.bound == OWN else self.bound
        options = {"comparison": "search", "host": self.host, "bound": bound, "steers": steers}
        options |= {"checksum": own.checksum} if self.bound == OWN else {}
        return Configuration(
            search_name(self.host, bound, steers=steers), False, self.build, options
        )

    def answer(self, graph: Graph, k: int, seconds: float) -> dict[str, Any]:
        steers = self.contender.steers
        if self.bound == OWN:
            host = host_with(self.contender.load(), self.host, k, steering=steers)
        else:
            host = kplex_fast.EVERY_HOST[self.host]
            host = host._replace(within_need=False, plain_partitions=False)  # as yours
            host = host._replace(bound=self.bound, steering=steers, reordering=True)
        try:
            return search_answer(graph, k, host, seconds)
        except BoundError as error:
            return _fault(error)

    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        return _failure(output) or search_outcome(output, graph, k)


@dataclass(frozen=True)
class Sampled(Call):
    """Its statistics are sums over the states: how many, and four for each bound."""

    contender: Contender
    host: str
    build: str

    @property
    def configuration(self) -> Configuration:
        own = self.contender
        options = {"comparison": "sample", "host": self.host, "bound": own.name}
        options |= {"checksum": own.checksum}
        return Configuration(sample_name(self.host, own.name), False, self.build, options)

    def answer(self, graph: Graph, k: int, seconds: float) -> dict[str, Any]:
        deadline, own = time.monotonic() + 0.8 * seconds, self.contender.load()
        sums = Counter(states=0)
        try:
            for state in sampling.searched_states(graph, k, self.host, seconds / 3):
                if time.monotonic() < deadline:
                    sums.update(_measures(own, state))
        except BoundError as error:
            return _fault(error)
        return sums

    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        return _failure(output) or RunOutcome(RunStatus.SOLVED, statistics=json.loads(output))


def _measures(own: OwnBound, state: State) -> dict[str, int]:
    """Nothing if the state's optimum takes too long to prove."""
    graph, size = sampling.graph_of(state), len(state.partial)
    arrays, members = (graph.offsets, graph.neighbors, state.k), range(size)
    best = kplex_fast.maximum_kplex(*arrays, include=members, time_limit=_SECONDS_FOR_AN_OPTIMUM)
    value, exact = own.claim(state).value, len(best.vertices)
    if value < exact:
        vertices = state.partial + state.candidates
        why = f"it returned {value} on a state with a {state.k}-plex of {exact}"
        raise own.too_low(why, state, [vertices[number] for number in best.vertices])
    if best.upper_bound > exact:
        return {}
    candidates = range(size, graph.vertex_count)
    values = {OWN: value} | {
        name: bound_value(*arrays, members, candidates, name) for name in BOUNDS
    }
    measures = {"states": 1}
    for name, other in values.items():
        measures |= {f"{name}.gap": other - exact, f"{name}.tight": other == exact}
        measures |= {f"{name}.lower": value < other, f"{name}.higher": value > other}
    return measures


def _fault(error: BoundError) -> dict[str, str]:
    """The error and its state in one line."""
    rows = "\n".join(getattr(error, "__notes__", ())).replace("\n" + " " * 14, " ").splitlines()
    state = "; ".join(" ".join(row.split()) for row in rows)
    return {"fault": BEFORE_STATE.join(filter(None, [str(error), state]))}


def _failure(output: str) -> RunOutcome | None:
    fault = json.loads(output).get("fault")
    return RunOutcome(RunStatus.INVALID, detail=fault) if fault else None
