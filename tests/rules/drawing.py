"""States of an exact size, on both sides of each boundary at which the kernels change their code.

A matrix has rows of one to four words and counters of one byte. It is *wide* from 257 vertices
on, or when its largest counter, the candidates plus the largest slack, would pass 255.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from kplex_ref import State
from tests.rules.kernel import WIDE

MOST_DRAWS = 400


class Shape(NamedTuple):
    members: int
    candidates: int
    k: tuple[int, ...]  # to choose from
    width: int

    def __str__(self):
        return f"{self.members}+{self.candidates}, k up to {max(self.k)}"


SMALL_K = (1, 2, 3, 3, 4, 5, 7, 10)
ROW_SHAPES = [
    Shape(3, 27, SMALL_K, 1),
    Shape(4, 60, SMALL_K, 1),
    Shape(4, 61, SMALL_K, 2),
    Shape(5, 123, SMALL_K, 2),
    Shape(5, 124, SMALL_K, 3),
    Shape(6, 186, SMALL_K, 3),
    Shape(6, 187, SMALL_K, 4),
    Shape(11, 245, SMALL_K, 4),
    Shape(12, 245, SMALL_K, WIDE),
    Shape(4, 317, SMALL_K, WIDE),
]
# The largest counter is 255, then 256. In the last pair the slacks are capped: 255, then 257.
BYTE_SHAPES = [
    Shape(3, 250, (5,), 4),
    Shape(3, 250, (6,), WIDE),
    Shape(40, 215, (40,), 4),
    Shape(40, 216, (40,), WIDE),
    Shape(30, 150, (105,), 3),
    Shape(30, 150, (106,), WIDE),
    Shape(0, 128, (127,), 2),
    Shape(0, 128, (128,), WIDE),
    Shape(20, 127, (135, 256, 70_000), 3),
    Shape(20, 128, (135, 256, 70_000), WIDE),
]
SHAPES = ROW_SHAPES + BYTE_SHAPES


def draw_until(events, check, rng, *arguments, draws=3):
    """Run `check` until each of `events` is among those that it has returned. Counts them."""
    counts = Counter()
    while counts["draws"] < draws or not set(events) <= set(counts):
        assert counts["draws"] < MOST_DRAWS, f"vacuous: no {set(events) - set(counts)} in {counts}"
        counts.update(["draws", *check(rng, *arguments)])
    return counts


def random_edges(rng, count, density):
    """A symmetric matrix of truth values, in which some vertices have more edges than others."""
    numbers = np.random.default_rng(rng.randrange(2**32))
    spread = 1 + rng.choice((0, 0.3, 1)) * numbers.uniform(-1, 1, count)
    rare = numbers.random((count, count)) < min(density, 1 - density) * np.outer(spread, spread)
    upper = np.triu(rare if density < 0.5 else ~rare, 1)
    return upper | upper.T


def adjacency_of(edges):
    return {v: frozenset(np.flatnonzero(row).tolist()) for v, row in enumerate(edges)}


def drawn_state(rng, shape, density=None):
    """Every candidate can join. The graph has three more vertices, which no rule may count."""
    k, size = rng.choice(shape.k), shape.members + shape.candidates
    if density is None:
        few = min(k / size, 0.5)
        density = rng.choice((2 / size, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - few, 1 - few / 2, 1 - few / 8))
    edges = random_edges(rng, size + 3, density)
    vertices = rng.sample(range(size + 3), size)
    partial, candidates = vertices[: shape.members], vertices[shape.members :]
    _attach_members(rng, edges, k, partial, candidates)
    for _ in range(rng.choice((0, 2, 6))):
        _copy_neighbors(rng, edges, k, partial, *rng.sample(candidates, 2))
    if rng.random() < 0.3:
        edges[candidates[-1], :] = edges[:, candidates[-1]] = True
    np.fill_diagonal(edges, False)
    return State(adjacency_of(edges), k, tuple(partial), tuple(candidates))


def _attach_members(rng, edges, k, partial, candidates):
    """The first member misses nothing, so it has the largest counter that there can be."""
    edges[partial, :] = edges[:, partial] = True
    missed = Counter()
    share, most = rng.choice((0.02, 0.1, 0.3, 0.8)), rng.choice((1, 3, k))
    for vertex in partial[1:] + candidates:
        for member in rng.sample(partial[1:], min(most, len(partial[1:]))):
            inside = vertex in partial
            room = missed[vertex] + inside < k - 1 and missed[member] + inside < k - 1
            if room and member != vertex and edges[vertex, member] and rng.random() < share:
                edges[vertex, member] = edges[member, vertex] = False
                missed.update([vertex, member] if inside else [vertex])


def _copy_neighbors(rng, edges, k, partial, original, copy):
    """The copy dominates the original, or misses that by one edge or by one in slack."""
    edges[copy, :] = edges[:, copy] = edges[original]
    edges[copy, original] = edges[original, copy] = rng.random() < 0.5
    lost, gained = rng.choices([v for v in range(len(edges)) if v not in partial], k=2)
    if rng.random() < 0.3:
        edges[copy, lost] = edges[lost, copy] = False
    if rng.random() < 0.5:
        edges[copy, gained] = edges[gained, copy] = True
    room = np.count_nonzero(~edges[copy, partial]) < k - 1
    if room and partial and rng.random() < 0.5:
        member = rng.choice(partial)
        edges[copy, member] = edges[member, copy] = False
