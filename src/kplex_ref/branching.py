"""How the fast solver divides a search so that no goal is lost.

*Goal* and `need` are as in `kplex_ref.reductions`.
"""

from collections.abc import Iterator, Sequence

from kplex_ref.state import Part, State, Vertex


def branches(state: State, vertices: Sequence[Vertex]) -> Iterator[State]:
    """One branch a vertex, each without those before it.

    A k-plex that holds any of `vertices` lies in exactly one branch. The subproblems are the
    branches on all vertices in degeneracy order. Proof: docs/proofs/branching.md.
    """
    for position, vertex in enumerate(vertices):
        yield state.without(vertices[:position]).adding(vertex)


def uncovered_candidates(state: State, need: int, parts: Sequence[Part]) -> frozenset[Vertex]:
    """Candidates of which every goal holds one: those outside valid parts that provide too few.

    Parts are taken in order for as long as their capacities stay below `need`.
    Proof: docs/proofs/branching.md.
    """
    for part in parts:
        if part.capacity >= need:
            break
        need -= part.capacity
        state = state.without(part.vertices)
    return frozenset(state.candidates)
