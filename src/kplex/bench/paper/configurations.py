"""The paper's 21 configurations, each a host with a bound."""

import json
import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import kplex_fast
from kplex.bench.paper.generated import johnson
from kplex.bench.results.records import Configuration, RunOutcome, RunStatus
from kplex.bench.running.solvers import Call, kplex_fault
from kplex.graph import Graph
from kplex_fast.running.hosts import AUTHORS_HOSTS, Host


class Pair(NamedTuple):
    host: str
    bound: str

    def __str__(self) -> str:
        return f"{self.host}+{self.bound}"


OWN = {name: Pair(name, str(host.bound)) for name, host in kplex_fast.HOSTS.items()}

# Each ablation goes from the host's own bound to the paper's, one idea at a time.
ABLATIONS = {
    "maplex": ("gcb", "relaxgcb-norules", "relaxgcb"),
    "kplexs": ("pub", "disepub", "gcbpub", "relaxpub-norules", "relaxpub"),
    "disemkp": ("disepub", "gcbpub", "relaxpub-norules", "relaxpub"),
    "kplex": ("pub", "disepub", "gcbpub", "relaxpub-norules", "relaxpub"),
}
NEW_BOUNDS = ("relaxgcb", "relaxpub")
COMPARISONS = {host: (own.bound, *NEW_BOUNDS) for host, own in OWN.items()}
TABLE_1 = tuple(pair for host, own in OWN.items() for pair in (Pair(host, "relaxpub"), own))
ALL = tuple(
    Pair(host, bound)
    for host in OWN
    for bound in dict.fromkeys((*ABLATIONS[host], *COMPARISONS[host]))
)

# A fork faults in each page that it first touches, which takes longer than a small search.
_WARM_UP = johnson(5, 2, 4)


@dataclass(frozen=True)
class Hosted(Call):
    """One configuration of an authors' variant on one thread, timed from arrays to answer."""

    pair: Pair
    build: str

    @property
    def configuration(self) -> Configuration:
        options = self.pair._asdict() | {"variant": "authors"}
        return Configuration(str(self.pair), peer=False, build=self.build, options=options)

    def answer(self, graph: Graph, k: int, seconds: float) -> dict[str, Any]:
        host = AUTHORS_HOSTS[self.pair.host]._replace(bound=self.pair.bound)
        kplex_fast.maximum_kplex(_WARM_UP.offsets, _WARM_UP.neighbors, 2, host=host)
        return search_answer(graph, k, host, seconds)

    def outcome(self, output: str, graph: Graph, k: int) -> RunOutcome:
        return search_outcome(output, graph, k)


def search_answer(graph: Graph, k: int, host: Host, seconds: float) -> dict[str, Any]:
    start = time.perf_counter()
    found = kplex_fast.maximum_kplex(
        graph.offsets, graph.neighbors, k, host=host, time_limit=seconds
    )
    taken = time.perf_counter() - start
    return {
        # A stopped search gets its upper bound from RelaxPUB, not from the bound under test.
        "solved": taken < seconds and found.upper_bound <= len(found.vertices),
        "solve_seconds": taken,
        "vertices": found.vertices,
        "upper_bound": found.upper_bound,
        "nodes": found.nodes,
        "percent": found.percent,
    }


def search_outcome(output: str, graph: Graph, k: int) -> RunOutcome:
    answer = json.loads(output)
    vertices = answer.pop("vertices")
    if fault := kplex_fault(graph, vertices, k):
        return RunOutcome(RunStatus.INVALID, detail=fault)
    status = RunStatus.SOLVED if answer.pop("solved") else RunStatus.TIMEOUT
    statistics = {name: value for name, value in answer.items() if value is not None}
    return RunOutcome(status, len(vertices), statistics=statistics)
