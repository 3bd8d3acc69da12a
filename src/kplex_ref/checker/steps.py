"""The steps of a proof, one function each. None loses the last goal of the open frames.

Each checks its rule on the present frame, applies it, and returns the frame that the next step
acts on. The theorems named are in docs/proofs/coq, and `check_sound` there puts them together for
this checker's proved twin. Proof: docs/proofs/certificate.md.
"""

from collections import Counter, defaultdict

from kplex_ref.checker.frame import Budget, Frame, Invalid
from kplex_ref.checker.sets import VertexSet, component_sizes, reached, survivors, without
from kplex_ref.state import Vertex


def core(state: Frame) -> Frame:
    """Degree rule, for as long as it drops a candidate, and then on the members.

    Proof: docs/proofs/degree.md. Coq: `core_step`.
    """
    sets = state.sets
    least = sets.count(state.partial) + state.need - state.k
    state.candidates = sets.pack(
        survivors(sets, sets.unpack(state.candidates), state.partial, least)
    )
    state.refuted = any(state.reach(member) < state.need for member in sets.unpack(state.partial))
    # Most first hops end here, so masks for one are not made sooner.
    return state.compact() if state.first_hop_of is not None and not state.parts else state


def branch(state: Frame, vertex: Vertex, *dominating: Vertex) -> Frame:
    """A goal holds `vertex`, and is one of the new frame, or else is left to this one.

    The new frame also takes `dominating`. A goal that lacks one of them can hold it in place of
    `vertex`, and is then left to this frame (docs/proofs/dominance.md).

    Proof: docs/proofs/branching.md. Coq: `branch_step` and `dominance_step`.
    """
    if dominating:
        _refuse_if_paths_matter(state)
        state.named([vertex, *dominating])
        for other in dominating:
            if not _dominates(state, other, vertex):
                raise Invalid(f"{other} does not dominate {vertex}")
        state.budget = None
    state.remove(state.named([vertex]))
    child = Frame(state.sets, state.k, state.need, state.candidates, state)
    child.partial = state.partial
    child.admit(vertex)
    child.take_all(dominating)
    return child.compact()


def root(state: Frame, vertex: Vertex) -> Frame:
    """First-hop lemma: the neighbors of `vertex` in a goal are a k-plex, smaller by k at most.

    Proof: docs/proofs/first-hop.md. Coq: `root_step`.
    """
    if state.partial or state.need < 2 * state.k - 1:
        raise Invalid("it needs an empty partial solution and a target of 2k - 1 or more")
    state.remove(state.named([vertex]))
    neighbors = state.sets.neighbors[vertex] & state.candidates
    first_hop = Frame(state.sets, state.k, state.need - state.k, neighbors, state)
    first_hop.first_hop_of = vertex
    return first_hop


def widen(first_hop: Frame) -> Frame:
    """Common-neighbor rule: what the root misses in a goal has many neighbors in the first hop.

    Proof: docs/proofs/common-neighbors.md. Coq: `widen_step`.
    """
    state, vertex = first_hop.parent, first_hop.first_hop_of
    if state is None or vertex is None:
        raise Invalid("this is not a first hop")
    sets, hop = state.sets, first_hop.sets.unpack(first_hop.candidates)
    child = Frame(
        sets, state.k, state.need, sets.pack(hop) | _second_hop(state, vertex, hop), state
    )
    child.admit(vertex)
    return child.compact()


def cover(state: Frame) -> Frame:
    """Start again with no parts.

    Proof: docs/proofs/heredity.md. Coq: `cover_step`.
    """
    state.forget_parts()
    return state


def peel(state: Frame, capacity: int, *vertices: Vertex) -> Frame:
    """Peeling lemma: a new part, of which no more than `capacity` survive peeling.

    Proof: docs/proofs/peeling.md. Coq: `peel_step`.
    """
    part = state.named(vertices)
    if part & state.covered:
        raise Invalid(f"{min(state.sets.unpack(part & state.covered))} is in a part already")
    least = state.sets.count(state.partial) + capacity + 1 - state.k
    if (left := len(survivors(state.sets, vertices, state.partial, least))) > capacity:
        raise Invalid(f"{left} survive peeling, which is above the capacity of {capacity}")
    state.add_part(part, capacity)
    return state


def miss(state: Frame, member: Vertex) -> Frame:
    """Partition lemma: a new part, of the candidates left that `member` misses.

    Proof: docs/proofs/partition.md. Coq: `miss_step`.
    """
    state.require_member(member)
    uncovered = without(state.candidates, state.covered)
    state.add_part(without(uncovered, state.sets.neighbors[member]), state.slack(member))
    return state


def drop(state: Frame, *vertices: Vertex) -> Frame:
    """Surplus rule, on each in turn. A member that is in no goal refutes the state.

    Proof: docs/proofs/surplus.md. Coq: `drop_step`.
    """
    count, single, neighbors = state.sets.count, state.sets.single, state.sets.neighbors
    partial, need = state.partial, state.need
    named = state.named(vertices, or_members=True)
    if named & partial:
        if named & partial != single(vertices[-1]):
            raise Invalid("only the last may be a member")
        state.refuted = True
    state.removed |= without(named, partial)
    least_slack = state.k - count(partial)
    for vertex in vertices:  # Most of the time goes here, so `reach` and `remove` are spelled out.
        near, itself = neighbors[vertex] & state.candidates, single(vertex) & state.candidates
        most = least_slack + count(neighbors[vertex] & partial) + count(near)
        if most >= need and (most := most - state.surplus(near | itself)) >= need:
            raise Invalid(f"{vertex} leaves room for {most} candidates, and {need} suffice")
        state.candidates -= itself
    return state


def force(state: Frame, member: Vertex) -> Frame:
    """Degree rule: a member with no reach to spare has all its neighbors in every goal.

    Proof: docs/proofs/degree.md. Coq: `force_step`.
    """
    state.require_member(member)
    if state.reach(member) > state.need:
        raise Invalid(f"{member} can do without one of its neighbors")
    state.take_all(sorted(state.sets.unpack(state.sets.neighbors[member] & state.candidates)))
    return state


def weights(state: Frame, price: int, *pairs: int) -> Frame:
    """Budget lemma: work out each candidate's cost, and what there is to spare.

    Proof: docs/proofs/weights.md. Coq: `weights_step`.
    """
    if len(pairs) % 2:
        raise Invalid("the last vertex has no weight")
    state.named(pairs[::2], or_members=True)
    sets, size = state.sets, state.sets.count(state.candidates)
    budget, usual = 0, -price
    beyond_usual: dict[Vertex, int] = defaultdict(int)
    for vertex, weight in zip(pairs[::2], pairs[1::2], strict=True):
        unmissed = (sets.neighbors[vertex] | sets.single(vertex)) & state.candidates
        missed, limit = size - sets.count(unmissed), state.slack(vertex)
        if sets.single(vertex) & state.candidates:
            excess = max(0, min(missed, state.need) - (limit - 1))
            beyond_usual[vertex] += weight * excess
            limit += excess - 1
        budget += weight * limit
        if 2 * missed <= size:
            for candidate in sets.unpack(state.candidates - unmissed):
                beyond_usual[candidate] += weight
        else:  # It is less work to charge all, and pay back those that are not missed.
            usual += weight
            for candidate in sets.unpack(unmissed):
                beyond_usual[candidate] -= weight
    discounts = sum(max(0, -usual - beyond) for beyond in beyond_usual.values())
    discounts += (size - len(beyond_usual)) * max(0, -usual)
    state.budget = Budget(budget - state.need * price + discounts, usual, beyond_usual)
    state.refuted = state.budget.spare < 0
    return state


def dear(state: Frame, *vertices: Vertex) -> Frame:
    """A candidate whose surcharge exceeds the spare budget is in no goal.

    Proof: docs/proofs/weights.md. Coq: `dear_step`.
    """
    budget, hopeless = _last_budget(state), state.named(vertices)
    for vertex in vertices:
        if budget.surcharge(vertex) <= budget.spare:
            raise Invalid(f"the surcharge of {vertex} is within the spare budget")
    state.remove(hopeless)
    return state


def cheap(state: Frame, *vertices: Vertex) -> Frame:
    """A candidate whose discount exceeds the spare budget is in every goal.

    Proof: docs/proofs/weights.md. Coq: `cheap_step`.
    """
    budget = _last_budget(state)
    state.named(vertices)
    for vertex in vertices:
        if -budget.surcharge(vertex) <= budget.spare:
            raise Invalid(f"the discount of {vertex} is within the spare budget")
    state.take_all(vertices)
    return state


def harmless(state: Frame, *vertices: Vertex) -> Frame:
    """A candidate that misses only safe vertices can be added to any goal.

    Proof: docs/proofs/harmless.md. Coq: `harmless_step`.
    """
    _refuse_if_paths_matter(state)
    state.named(vertices)
    for vertex in vertices:
        missed = without(state.partial | state.candidates, state.sets.neighbors[vertex])
        if unsafe := [v for v in state.sets.unpack(missed) if not state.is_safe(v)]:
            raise Invalid(f"{vertex} misses {min(unsafe)}, which is not safe")
        state.take_all([vertex])
    return state


def near(state: Frame, member: Vertex) -> Frame:
    """Common-neighbor rule: what `member` misses in a goal shares many neighbors with it.

    Proof: docs/proofs/common-neighbors.md. Coq: `near_step`.
    """
    _refuse_if_paths_matter(state)
    state.require_member(member)
    if state.sets.count(state.partial) + state.need < 2 * state.k - 1:
        raise Invalid("it needs a target of 2k - 1 or more")
    neighbors = state.sets.neighbors[member]
    hop = state.sets.unpack(neighbors & state.partial | neighbors & state.candidates)
    state.candidates = neighbors & state.candidates | _second_hop(state, member, hop)
    return state


def stray(state: Frame, member: Vertex) -> Frame:
    """Connectivity rule: a connected goal lies within k edges of `member`.

    Proof: docs/proofs/connected.md. Coq: `stray_step`.
    """
    if not state.paths_matter:
        raise Invalid("it needs a connected claim and a target below 2k - 1")
    state.require_member(member)
    nearby = reached(state.sets, member, state.k, state.partial, state.candidates)
    state.candidates = state.candidates & nearby
    state.refuted = bool(without(state.partial, nearby))
    return state


def scatter(state: Frame, size: int) -> Frame:
    """Component rule: a goal lies in few components, and those are too small.

    Each has at most `size` vertices, plus what it has beyond that.

    Proof: docs/proofs/components.md. Coq: `scatter_step`.
    """
    if state.partial:
        raise Invalid("it needs an empty partial solution")
    few = state.need // max(1, state.need - state.k + 1)
    beyond = sum(max(0, n - size) for n in component_sizes(state.sets, state.candidates))
    if (most := few * size + beyond) >= state.need:
        raise Invalid(f"the components leave room for {most} candidates, and {state.need} suffice")
    state.refuted = True
    return state


def focus(state: Frame, *vertices: Vertex) -> Frame:
    """New names for `vertices`, which hold all the candidates. `binary.decode` keeps the names.

    Proof: docs/proofs/certificate.md. Coq: `focus_step`.
    """
    if len(set(vertices)) < len(vertices):
        raise Invalid("a vertex is named twice")
    if unnamed := without(state.candidates, state.sets.pack(vertices)):
        raise Invalid(f"the candidate {min(state.sets.unpack(unnamed))} is left out")
    state.budget = None
    return state if state.parts else state.compact()


def piece(state: Frame, _bytes: int, _steps: int) -> Frame:
    """No effect. It says where the proof of this frame ends, which `binary.decode` checks.

    Proof: docs/proofs/certificate.md. Coq: `piece_step`.
    """
    return state


def close(state: Frame) -> Frame | None:
    """Sum of parts: a state whose candidates provide too few has no goal. Back to its parent.

    Proof: docs/proofs/heredity.md. Coq: `close_step`.
    """
    most = state.sets.count(state.candidates) - state.surplus(state.candidates)
    if most >= state.need and not state.refuted:
        raise Invalid(f"the parts leave room for {most} candidates, and {state.need} suffice")
    state.restore_parent()
    return state.parent


def _last_budget(state: Frame) -> Budget:
    if state.budget is None:
        raise Invalid("no weights are in force")
    return state.budget


def _refuse_if_paths_matter(state: Frame) -> None:
    if state.paths_matter:
        raise Invalid("not allowed for a connected claim with a target below 2k - 1")


def _dominates(state: Frame, other: Vertex, vertex: Vertex) -> bool:
    sets = state.sets
    lost = without(sets.neighbors[vertex], sets.neighbors[other])
    return (
        (state.slack(other) >= state.slack(vertex) or state.is_safe(other))
        and not without(lost & state.candidates, sets.single(other))
        and all(map(state.is_safe, sets.unpack(lost & state.partial)))
    )


def _second_hop(state: Frame, vertex: Vertex, hop: list[Vertex]) -> VertexSet:
    """The candidates that `vertex` misses, and that have enough neighbors in its first `hop`."""
    sets = state.sets
    shared: Counter[Vertex] = Counter()
    for neighbor in hop:
        shared.update(sets.unpack(sets.neighbors[neighbor] & state.candidates))
    least = sets.count(state.partial) + state.need - 2 * state.k + 2
    return without(sets.pack(v for v, n in shared.items() if n >= least), sets.neighbors[vertex])
