"""The checker accepts what the compiled prover writes, whichever way it searches."""

from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest

import kplex_fast
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.running.proof import steps_on
from kplex_ref.checker import Claim
from tests.certificates.support import adjacency_of, text_of, verdict, whole
from tests.checks import arrays
from tests.oracle.instances import hard_graph

ISAS = kplex_fast.instruction_sets()
# How many vertices share the last matrix, and the most that a root's matrix may have.
WAYS = {"one matrix": (10**6, 10**4), "by roots": (0, 10**4), "on lists": (0, 0), "mixed": (6, 13)}
ON_A_MATRIX = {"core", "branch", "cover", "peel", "miss", "drop", "force", "close"}
BY_WEIGHTS = {"weights", "dear", "cheap"}


def steps(adjacency, k, size, way, isa=None):
    never = np.zeros(1, np.uint8)
    core = Core(Degeneracy(arrays(adjacency), k, never), size + 1, never)
    shared, max_matrix = WAYS[way]
    return b"".join(steps_on(core, size + 1, shared, lambda: None, isa, max_matrix=max_matrix))


def steps_used(adjacency, k, write):
    vertices = kplex_fast.maximum_kplex(*arrays(adjacency), k).vertices
    body = write(len(vertices))
    claim = verdict(adjacency, text_of(whole(adjacency, k, vertices, [])[:-1]) + body + b"end\n")
    assert isinstance(claim, Claim), claim
    return {line.split()[0] for line in body.decode().splitlines()}


def check(adjacency, k, way, isa=None):
    return steps_used(adjacency, k, lambda size: steps(adjacency, k, size, way, isa))


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        ("one matrix", ON_A_MATRIX),
        ("by roots", ON_A_MATRIX | {"root", "widen"}),
        ("on lists", {"branch", "weights", "dear", "drop"}),
        ("mixed", {"root", "widen", "weights", "miss"}),
    ],
)
def test_each_way_of_proving(way, expected):
    rng, used = Random(1), Counter()
    for turn in range(150):
        adjacency = hard_graph(rng, rng.randint(8, 18 if way == "on lists" else 26))
        used.update(check(adjacency, rng.randint(1, 6), way, ISAS[turn % len(ISAS)]))
    assert all(used[step] >= 3 for step in expected), used


@pytest.mark.parametrize("isa", ISAS)
def test_weights_are_written_as_they_were_applied(isa):
    rng, used = Random(2), Counter()
    for turn in range(12):
        graph = nx.gnp_random_graph(rng.randint(34, 44), rng.uniform(0.75, 0.9), seed=turn)
        used.update(check(adjacency_of(graph), rng.randint(4, 9), "one matrix", isa))
    assert all(used[step] >= 3 for step in BY_WEIGHTS), used


@pytest.mark.parametrize("way", ["one matrix", "by roots"])
@pytest.mark.parametrize(
    ("vertices", "density", "k"), [(70, 0.5, 2), (140, 0.2, 3), (230, 0.2, 2), (330, 0.05, 3)]
)
def test_every_width(way, vertices, density, k):
    graph = nx.gnp_random_graph(vertices, density, seed=1)
    assert {"peel", "miss"} & check(adjacency_of(graph), k, way)


@pytest.mark.parametrize(
    ("graph", "k"),
    [
        (nx.cycle_graph(40_000), 4),
        (nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30)), 4),
        (nx.wheel_graph(3000), 2),
        (nx.complete_bipartite_graph(3, 2500), 3),
    ],
    ids=["too long for a matrix", "grid", "hub", "large second hop"],
)
def test_large_sparse_graphs(graph, k):
    adjacency = adjacency_of(graph)
    graph = arrays(adjacency)
    assert steps_used(adjacency, k, lambda size: b"".join(kplex_fast.proof_steps(*graph, k, size)))


@pytest.mark.parametrize("way", WAYS)
def test_a_size_below_the_optimum_is_never_proved(way):
    rng = Random(3)
    for _ in range(150):
        adjacency, k = hard_graph(rng, rng.randint(8, 24)), rng.randint(1, 6)
        size = len(kplex_fast.maximum_kplex(*arrays(adjacency), k).vertices)
        if size > k:
            with pytest.raises(kplex_fast.LargerKplexError):
                steps(adjacency, k, size - 1, way)
        with pytest.raises(kplex_fast.LargerKplexError):
            list(kplex_fast.proof_steps(*arrays(adjacency), k, size - 1))
