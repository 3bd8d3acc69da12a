"""The vector bound: vectors that point away from each other cannot be many.

Any vectors, and any weights that are not negative, give a valid bound. The fast solver looks for
good ones. At k = 1 the best give Schrijver's form of Lovász's theta.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations

from kplex_ref.state import Adjacency, Vertex
from kplex_ref.weights import Weights

Vectors = Mapping[Vertex, Sequence[int]]


def product(vectors: Vectors, u: Vertex, v: Vertex) -> int:
    """The inner product of the vectors of `u` and `v`."""
    return sum(a * b for a, b in zip(vectors[u], vectors[v], strict=True))


def repulsion(
    adjacency: Adjacency, vectors: Vectors, weights: Weights, u: Vertex, v: Vertex
) -> int:
    """How far two vectors point apart. Weights make up for it if the vertices are not adjacent."""
    return (0 if v in adjacency[u] else weights[u] + weights[v]) - product(vectors, u, v)


def load(k: int, vectors: Vectors, weights: Weights, vertex: Vertex) -> int:
    """The squared length of a vector, and its weight twice for each other member it may miss."""
    return product(vectors, vertex, vertex) + 2 * (k - 1) * weights[vertex]


def most_by_vectors(adjacency: Adjacency, k: int, vectors: Vectors, weights: Weights) -> int:
    """Vector bound: no k-plex has more vertices than this.

    Proof: docs/proofs/vectors.md.
    """
    pairs = combinations(adjacency, 2)
    least = min((repulsion(adjacency, vectors, weights, u, v) for u, v in pairs), default=0)
    if least <= 0:
        return len(adjacency)
    return min(len(adjacency), 1 + max(load(k, vectors, weights, v) for v in adjacency) // least)
