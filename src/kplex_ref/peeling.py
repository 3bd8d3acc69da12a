"""One lemma that justifies every part of GCB, TISUB, Rule 1 and Rule 2."""

from collections.abc import Set

from kplex_ref.state import State, Vertex


def peel(state: State, vertices: Set[Vertex], capacity: int) -> frozenset[Vertex]:
    """Delete, while there is one, a vertex whose neighbors left and slack fit in `capacity`."""
    left = frozenset(vertices)
    while weak := {v for v in left if len(state.neighbors(v) & left) + state.slack(v) <= capacity}:
        left -= weak
    return left


def fits_by_peeling(state: State, vertices: Set[Vertex], capacity: int) -> bool:
    """Peeling lemma: if at most `capacity` vertices survive `peel`, no more can be provided.

    None of `capacity + 1` vertices that join together is ever deleted.
    Proof: docs/proofs/peeling.md.
    """
    return len(peel(state, vertices, capacity)) <= capacity
