"""Checks that both the quick tests and the deep run apply, each to its own supply of states."""

from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np

import kplex_fast
from kplex.solving import oracle
from kplex_ref import BOUNDS, Bound, Part, State
from tests import brute_force


def arrays(adjacency):
    """The graph on `0..n-1` as the fast path takes it."""
    rows = [sorted(adjacency[vertex]) for vertex in range(len(adjacency))]
    offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    return offsets, np.array([vertex for row in rows for vertex in row], dtype=np.int32)


def fast_bounds(state, isa):
    question = (*arrays(state.adjacency), state.k, state.partial, state.candidates)

    def bound(name):
        parts = kplex_fast.bound_parts(*question, name, isa=isa)
        assert all(len(set(vertices)) == len(vertices) for vertices, _, _ in parts)
        return Bound(len(state.partial), tuple(Part(frozenset(p[0]), *p[1:]) for p in parts))

    return {name: bound(name) for name in BOUNDS}


def check_fast_parts(state, bounds, instruction_sets=None):
    """On every instruction set, the fast path returns just the parts of these `bounds`."""
    for isa in instruction_sets or kplex_fast.instruction_sets():
        for name, bound in fast_bounds(state, isa).items():
            assert bound == bounds[name], f"{name} on {isa}: {state}"


def reference_bounds(state):
    return {name: bound(state) for name, bound in BOUNDS.items()}


def check_valid(state, bounds, most_provided):
    """No part and no total is below its exact value. Returns the names of the tight bounds.

    `most_provided` takes a frozenset of candidates.
    """
    exact = cache(most_provided)
    best = len(state.partial) + exact(frozenset(state.candidates))
    for name, bound in bounds.items():
        covered = [vertex for part in bound.parts for vertex in part.vertices]
        assert sorted(covered) == sorted(state.candidates), f"{name}: {state}"
        for part in bound.parts:
            trivial = part.capacity >= len(part.vertices)
            assert trivial or part.capacity >= exact(part.vertices), f"{name}, {part}: {state}"
        assert bound.value >= best, f"{name}: {state}"
    return [name for name, bound in bounds.items() if bound.value == best]


def check_fast_solver(rng, adjacency):
    """The fast solver equals CP-SAT on a random question. Returns the nodes that it searched."""
    k = rng.choice((1, 2, 2, 3, 3, 4, 5, 6, 8, 10))
    include = rng.sample(sorted(adjacency), min(k, rng.choice((0, 0, 0, 1, 2))))
    question = {"include": include, "connected": rng.random() < 0.3}
    answer = oracle.maximum_kplex(adjacency, k, **question)
    assert answer.optimal
    for turn, isa in enumerate(kplex_fast.instruction_sets()):
        threads = 1 + 2 * (turn == 0)
        found = kplex_fast.maximum_kplex(
            *arrays(adjacency), k, threads=threads, isa=isa, **question
        )
        context = f"{k = }, {question}, {isa}, {threads = }, {adjacency}"
        assert len(found.vertices) == found.upper_bound == len(answer.vertices), context
        assert brute_force.is_kplex(adjacency, found.vertices, k), context
        assert not found.vertices or set(include) <= set(found.vertices), context
        if question["connected"]:
            assert brute_force.is_connected(adjacency, found.vertices), context
    return found.nodes


def atlas_states(size, share=slice(None)):
    """Every graph of `size` vertices up to isomorphism, each partial solution, and k = 1 to 4.

    Yields each state with its exact `most_provided`, from a list of all the graph's k-plexes.
    """
    subsets = [frozenset(c) for n in range(size, -1, -1) for c in combinations(range(size), n)]
    for graph in nx.graph_atlas_g()[share]:
        if len(graph) == size:
            adjacency = {vertex: frozenset(graph[vertex]) for vertex in graph}
            for k in range(1, 5):
                plexes = [plex for plex in subsets if brute_force.is_kplex(adjacency, plex, k)]
                for partial in plexes:
                    added = [plex - partial for plex in plexes if partial <= plex]
                    yield State.of(adjacency, k, sorted(partial)), _largest_within(added)


def _largest_within(largest_first):
    return lambda pool: next(len(added) for added in largest_first if added <= pool)
