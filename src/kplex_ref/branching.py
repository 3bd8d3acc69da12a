"""How the fast solver divides a search so that no goal is lost.

*Goal* and `need` are as in `kplex_ref.reductions`.
"""

from collections.abc import Iterator, Sequence

from kplex_ref.state import Part, State, Vertex


def branches(state: State, vertices: Sequence[Vertex]) -> Iterator[State]:
    """One branch for each of these distinct candidates, each without those before it.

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


def candidates_for_short_member(state: State, need: int, member: Vertex) -> tuple[Vertex, ...]:
    """Candidates of which every goal holds one: all but `lacks - 1` of a member's neighbors.

    A member that lacks no neighbors narrows nothing. Proof: docs/proofs/branching.md.
    """
    options = tuple(v for v in state.candidates if v in state.neighbors(member))
    lacks = need - state.slack(member)
    return options[: max(0, len(options) - lacks + 1)] if lacks > 0 else state.candidates


def adjacent_candidates(state: State) -> frozenset[Vertex]:
    """Candidates of which every *connected* goal holds one: the members' neighbors.

    Without members, that narrows nothing. Proof: docs/proofs/connected.md.
    """
    adjacent = (v for v in state.candidates if state.neighbors(v).intersection(state.partial))
    return frozenset(adjacent if state.partial else state.candidates)
