"""Draw the instances on which the paper's claims are tested, and print them as a suite.

No host is run. An instance is fit if the default solver finds it neither trivial nor hopeless.
Each round draws one fit instance at random for each k, dense and sparse in turn, so a campaign
that stops early still has a fair sample. The families of graphs take turns, or the one with the
most fit members would decide every verdict.
"""

import argparse
import re
import time
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

import kplex_fast
from kplex.bench.paper.plan import PAPER_KS, subjects_in
from kplex.bench.paper.trials import GROUPS, group_of
from kplex.graph import Graph

SEED = 1
ROUNDS = 4
LEAST_NODES, MOST_NODES = 75, 100_000  # With a least of 100, too few sparse graphs fit at k = 2.
MOST_CPU_SECONDS = 3.0  # On a few graphs, reaching MOST_NODES would take many minutes.


class Drawn(NamedTuple):
    graph: str
    k: int
    group: str
    nodes: int


class _HopelessError(Exception):
    """Ends the search."""


def nodes_if_fit(graph: Graph, k: int) -> int | None:
    deadline = time.process_time() + MOST_CPU_SECONDS

    def give_up(standing: kplex_fast.Standing) -> None:
        if standing.nodes > MOST_NODES or time.process_time() > deadline:
            raise _HopelessError

    try:
        # As for a certificate: without symmetry, which no host uses, and with nothing timed.
        nodes = kplex_fast.maximum_kplex(
            graph.offsets, graph.neighbors, k, progress=give_up, certifiable=True
        ).nodes
    except _HopelessError:
        return None
    return nodes if LEAST_NODES <= nodes <= MOST_NODES else None


def family(name: str) -> str:
    """The letters that a name begins with, such as `san` or `socfb`."""
    return re.split("[^a-z]", name.lower())[0]


def in_turns(families: Sequence[Iterator[Drawn]]) -> Iterator[Drawn]:
    waiting = deque(families)
    while waiting:
        if row := next(own := waiting.popleft(), None):
            yield row
            waiting.append(own)


def draw(graphs: dict[str, Graph]) -> Iterator[Drawn]:
    random = np.random.RandomState(SEED)  # Unlike NumPy's newer streams, this one never changes.

    def fit(names: Sequence[str], group: str, k: int) -> Iterator[Drawn]:
        for name in names:
            graph = graphs[name]
            in_group = group_of(graph.vertex_count, graph.edge_count) == group
            if in_group and (nodes := nodes_if_fit(graph, k)):
                yield Drawn(name, k, group, nodes)

    def stratum(group: str, k: int) -> Iterator[Drawn]:
        shuffled = [random.permutation(names).tolist() for names in families]
        return in_turns([fit(shuffled[i], group, k) for i in random.permutation(len(shuffled))])

    by_family = sorted(graphs, key=lambda name: (family(name), name))
    families = [list(names) for _, names in groupby(by_family, family)]
    strata = {(group, k): stratum(group, k) for group in GROUPS for k in PAPER_KS}
    for _ in range(ROUNDS):
        for k in random.permutation(PAPER_KS).tolist():
            yield from filter(None, (next(strata[group, k], None) for group in GROUPS))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="the folder of graphs to draw from")
    subjects = subjects_in(parser.parse_args(arguments).graphs, {}, []).values()
    print(*Drawn._fields, sep="\t")
    for row in draw({subject.name: subject.read() for subject in subjects}):
        print(*row, sep="\t", flush=True)


if __name__ == "__main__":
    main()
