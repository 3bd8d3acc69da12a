"""Graphs that need no download: three families of the DIMACS benchmark, and random ones."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from kplex.graph import Graph

Matrix = NDArray[np.bool_]


def from_matrix(adjacent: Matrix) -> Graph:
    """The graph of a square matrix's upper triangle."""
    upper = np.triu(adjacent, 1)
    tails, heads = np.nonzero(upper | upper.T)
    offsets = np.searchsorted(tails, np.arange(len(upper) + 1)).astype(np.int64)
    return Graph(labels=range(len(upper)), offsets=offsets, neighbors=heads.astype(np.int32))


def hamming(length: int, distance: int) -> Graph:
    """Binary words, adjacent if they differ in at least `distance` places."""
    return _far_apart(np.array(list(product((0, 1), repeat=length))), distance)


def johnson(length: int, weight: int, distance: int) -> Graph:
    """The same, on the words with `weight` ones."""
    places = range(length)
    words = [[place in ones for place in places] for ones in combinations(places, weight)]
    return _far_apart(np.array(words), distance)


def _far_apart(words: NDArray[np.generic], distance: int) -> Graph:
    return from_matrix((words[:, None] != words).sum(axis=2) >= distance)


def keller(dimension: int) -> Graph:
    """As in DIMACS, the neighbors of one vertex of the Keller graph.

    Words over 0 to 3 are adjacent if they differ in two places or more, and in one of them by 2.
    """
    words = np.array(list(product(range(4), repeat=dimension)))
    gaps = (words[:, None] - words) % 4
    adjacent = (gaps == 2).any(axis=2) & ((gaps != 0).sum(axis=2) >= 2)
    return from_matrix(adjacent[np.ix_(adjacent[0], adjacent[0])])


def random_graph(count: int, density: float, planted: int = 0) -> Graph:
    """Each edge with probability `density`, and a 2-plex on `planted` of the vertices."""
    random = np.random.RandomState(count)  # Unlike NumPy's newer streams, this one never changes.
    adjacent = random.random_sample((count, count)) < density
    members = np.sort(random.permutation(count)[:planted])
    adjacent[np.ix_(members, members)] = True
    adjacent[members[:-1:2], members[1::2]] = False
    return from_matrix(adjacent)


GRAPHS: dict[str, Callable[[], Graph]] = {
    "hamming6-4": partial(hamming, 6, 4),
    "hamming5-2": partial(hamming, 5, 2),
    "johnson8-2-4": partial(johnson, 8, 2, 4),
    "johnson7-3-4": partial(johnson, 7, 3, 4),
    "keller3": partial(keller, 3),
    "random100-0.3": partial(random_graph, 100, 0.3),
    "random70-0.5": partial(random_graph, 70, 0.5),
    "random60-0.7": partial(random_graph, 60, 0.7),
    "random50-0.9": partial(random_graph, 50, 0.9),
    "planted100-0.5": partial(random_graph, 100, 0.5, 24),
    "random100-0.1": partial(random_graph, 100, 0.1),
    "random300-0.05": partial(random_graph, 300, 0.05),
    "planted200-0.12": partial(random_graph, 200, 0.12, 12),
    "planted1000-0.02": partial(random_graph, 1000, 0.02, 14),
}
