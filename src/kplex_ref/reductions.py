"""The rules by which the fast solver drops or takes a candidate without branching.

The solver seeks a *goal*: the partial solution plus `need` or more candidates, forming a
k-plex, with `need >= 1`. A vertex that a rule calls hopeless is in no goal. If it is a
member of the partial solution, the state has no goal at all.
"""

from collections.abc import Callable, Sequence

from kplex_ref.state import Part, State, Vertex


def reach(state: State, vertex: Vertex) -> int:
    """The most candidates in a goal that holds `vertex`: its neighbors plus its slack."""
    return len(state.neighbors(vertex).intersection(state.candidates)) + state.slack(vertex)


def hopeless_by_degree(state: State, need: int) -> frozenset[Vertex]:
    """Degree rule: a vertex whose reach is below `need` is in no goal.

    Repeated on an empty partial solution, this is core reduction.
    Proof: docs/proofs/degree.md.
    """
    return frozenset(v for v in state.partial + state.candidates if reach(state, v) < need)


def forced_by_degree(state: State, need: int) -> frozenset[Vertex]:
    """A member whose reach is just `need` has all its neighbors in every goal.

    Proof: docs/proofs/degree.md.
    """
    tight = [member for member in state.partial if reach(state, member) == need]
    return frozenset(v for v in state.candidates if state.neighbors(v).intersection(tight))


def hopeless_by_common_neighbors(state: State, need: int, member: Vertex) -> frozenset[Vertex]:
    """Common-neighbor rule: a goal's other candidates are missed by one of a pair, or shared.

    With one member and a goal of `2k - 1` or more, only candidates within two hops remain.
    Proof: docs/proofs/common-neighbors.md.
    """

    def pair_reach(vertex: Vertex) -> int:
        shared = state.neighbors(vertex) & state.neighbors(member) & set(state.candidates)
        counted_twice = vertex not in state.neighbors(member)
        return len(shared) + state.slack(vertex) + state.slack(member) - counted_twice

    return frozenset(v for v in state.candidates if pair_reach(v) < need)


def hopeless_edges(state: State, need: int) -> frozenset[frozenset[Vertex]]:
    """Edge form of the common-neighbor rule: adjacent candidates that share no goal.

    Deleting such an edge keeps every goal and makes none. Repeated on an empty partial
    solution, this is truss reduction. Proof: docs/proofs/common-neighbors.md.
    """
    around = {v: state.neighbors(v).intersection(state.candidates) for v in state.candidates}
    return frozenset(
        frozenset((one, other))
        for one in state.candidates
        for other in around[one]
        if len(around[one] & around[other]) + state.slack(one) + state.slack(other) < need
    )


def hopeless_in_first_hop(
    state: State, need: int, member: Vertex, rule: Callable[[State, int], frozenset[Vertex]]
) -> frozenset[Vertex]:
    """A goal's candidates next to `member` are a k-plex, short of `need` by its slack at most.

    So what any `rule` finds hopeless in that smaller search is hopeless here.
    Proof: docs/proofs/first-hop.md.
    """
    neighbors = tuple(v for v in state.candidates if v in state.neighbors(member))
    lacks = need - state.slack(member)
    return rule(State(state.adjacency, state.k, (), neighbors), lacks) if lacks > 0 else frozenset()


def hopeless_by_surplus(state: State, need: int, parts: Sequence[Part]) -> frozenset[Vertex]:
    """Surplus rule: reach counts more of a part than its capacity allows, so deduct the rest.

    `parts` are valid and disjoint, and need not cover the candidates.
    Proof: docs/proofs/surplus.md.
    """

    def surplus(vertex: Vertex) -> int:
        counted = state.neighbors(vertex) | {vertex}
        return sum(max(0, len(counted & part.vertices) - part.capacity) for part in parts)

    vertices = state.partial + state.candidates
    return frozenset(v for v in vertices if reach(state, v) - surplus(v) < need)


def harmless_candidates(state: State) -> frozenset[Vertex]:
    """Candidates that can join any k-plex of the state, so every largest one holds them.

    A vertex is safe if it could bear all the candidates. A candidate is harmless if all
    that it misses, itself included, are safe. Proof: docs/proofs/harmless.md.
    """
    vertices = state.partial + state.candidates
    unsafe = {v for v in vertices if reach(state, v) < len(state.candidates)}
    return frozenset(v for v in state.candidates if unsafe <= state.neighbors(v))


def dominating_candidates(state: State, vertex: Vertex) -> frozenset[Vertex]:
    """Candidates that can stand in for the candidate `vertex` in any k-plex of the state.

    So a branch that takes `vertex` may take them too: what it misses, the branch without
    `vertex` matches in size. Members that are safe do not mind the swap.
    Proof: docs/proofs/dominance.md.
    """
    unsafe = {v for v in state.partial if reach(state, v) < len(state.candidates)}
    must_keep = state.neighbors(vertex) & unsafe.union(state.candidates)
    return frozenset(
        v
        for v in set(state.candidates) - {vertex}
        if state.slack(v) >= state.slack(vertex) and must_keep - {v} <= state.neighbors(v)
    )


def most_by_components(state: State, size: int) -> int:
    """Component rule: if this is below `size`, no `size` candidates form a k-plex.

    Each would have `size - k` neighbors among them, so they would lie in few components.
    Proof: docs/proofs/components.md.
    """
    unreached, sizes = set(state.candidates), []
    while unreached:
        component = {unreached.pop()}
        while joined := {v for v in unreached if state.neighbors(v) & component}:
            component |= joined
            unreached -= joined
        sizes.append(len(component))
    return sum(sorted(sizes, reverse=True)[: size // max(1, size - state.k + 1)])


def hopeless_by_connectivity(state: State) -> frozenset[Vertex]:
    """What is more than `k` steps from the first member is in no *connected* goal.

    That member misses itself and a vertex at each distance from 2 on.
    Proof: docs/proofs/connected.md.
    """
    vertices = frozenset(state.partial + state.candidates)
    reached = frozenset(state.partial[:1])
    for _ in range(min(state.k, len(vertices))):
        reached |= {v for v in vertices if state.neighbors(v) & reached}
    return vertices - reached if state.partial else frozenset()
