"""How far each bound is above the exact value on sampled states, and what a call costs."""

import json
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import kplex_fast
from kplex.bench.paper.generated import Matrix, from_matrix
from kplex.bench.results.records import Configuration, RunOutcome, RunStatus
from kplex.bench.running.solvers import Call
from kplex.graph import Graph
from kplex.members import row
from kplex_fast.bounds import bound_value
from kplex_ref import BOUNDS

NAME = "tightness"
STATES = 16
POOL = 48  # vertices; few enough that the exact value is quick to find at any k
_CALLS = 200
_TIMINGS = 3


class Sample(NamedTuple):
    """A state on a graph of its own: the first `members` vertices, and the rest as candidates."""

    graph: Graph
    members: int


@dataclass(frozen=True)
class Tightness(Call):
    """Its statistics are sums over the states: `exact`, and three for each bound."""

    build: str

    @property
    def configuration(self) -> Configuration:
        options = {"states": STATES, "pool": POOL}
        return Configuration(NAME, peer=False, build=self.build, options=options)

    def answer(self, graph: Graph, k: int, seconds: float) -> dict[str, Any]:
        sums: dict[str, float] = defaultdict(int, states=0)
        for sample in samples(graph, k):
            exact = exact_gain(sample, k)
            sums["states"] += 1
            sums["exact"] += exact
            for bound in BOUNDS:
                gain, cost = _gain_and_cost(sample, k, bound)
                if gain < exact:
                    return {"fault": f"{bound} allows {gain} candidates where {exact} can join"}
                sums[f"{bound}.value"] += gain
                sums[f"{bound}.tight"] += gain == exact
                sums[f"{bound}.seconds"] += cost
        return sums

    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        answer = json.loads(output)
        if "fault" in answer:
            return RunOutcome(RunStatus.INVALID, detail=answer["fault"])
        return RunOutcome(RunStatus.SOLVED, statistics=answer)


def samples(graph: Graph, k: int) -> Iterator[Sample]:
    """States such as a search meets, the same on every machine. A graph with no edge has none."""
    random = np.random.RandomState(k % 2**32)
    for _ in range(STATES if graph.edge_count else 0):
        start = int(graph.neighbors[random.randint(len(graph.neighbors))])
        adjacent = _surroundings(graph, start, random)
        states = list(_dive(adjacent, k, random))
        if not states:
            continue
        members, candidates = states[random.randint(len(states))]
        # The order in which a search colors: high degree first.
        degrees = adjacent[np.ix_(candidates, candidates)].sum(axis=1)
        order = [*members, *np.array(candidates)[np.argsort(-degrees, kind="stable")]]
        yield Sample(from_matrix(adjacent[np.ix_(order, order)]), len(members))


def _surroundings(graph: Graph, start: int, random: np.random.RandomState) -> Matrix:
    """`start`, then the vertices with the most neighbors among it and its neighbors."""
    near = [start, *row(graph, start).tolist()]
    reached = np.concatenate([row(graph, vertex) for vertex in near])
    counts = np.bincount(reached)
    counts[start] = 0
    others = np.flatnonzero(counts)
    ranks = np.lexsort((random.random_sample(len(others)), -counts[others]))
    pool = np.array([start, *others[ranks[: POOL - 1]]])
    return np.array([np.isin(pool, row(graph, vertex)) for vertex in pool])


def _dive(
    adjacent: Matrix, k: int, random: np.random.RandomState
) -> Iterator[tuple[list[int], list[int]]]:
    """From vertex 0, add random candidates. Each state that has any, as members and candidates."""
    members = [0]
    while True:
        missed = (~adjacent[members]).sum(axis=0)
        saturated = [member for member in members if missed[member] == k]
        can_join = (missed < k) & adjacent[saturated].all(axis=0)
        can_join[members] = False
        candidates = np.flatnonzero(can_join).tolist()
        if not candidates:
            return
        yield members, candidates
        members = [*members, candidates[random.randint(len(candidates))]]


def exact_gain(sample: Sample, k: int) -> int:
    """The most candidates that can join the partial solution together."""
    graph, members = sample
    found = kplex_fast.maximum_kplex(graph.offsets, graph.neighbors, k, include=range(members))
    return len(found.vertices) - members


def _gain_and_cost(sample: Sample, k: int, bound: str) -> tuple[int, float]:
    """The candidates that `bound` allows, and the seconds of a call without loading the state."""
    graph, members = sample
    state = range(members), range(members, graph.vertex_count)
    evaluate = partial(bound_value, graph.offsets, graph.neighbors, k, *state, bound)

    def seconds(repeats: int) -> float:
        start = time.perf_counter()
        evaluate(repeats=repeats)
        return time.perf_counter() - start

    once, many = (min(seconds(calls) for _ in range(_TIMINGS)) for calls in (1, 1 + _CALLS))
    return evaluate() - members, max(0.0, many - once) / _CALLS
