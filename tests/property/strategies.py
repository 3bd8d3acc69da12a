"""Hypothesis strategies that build states directly. None of them filters.

A state starts as a clique and loses each edge it is asked to lose, unless that would break it.
So every draw is valid, and draws shrink toward few vertices, small `k` and few missing edges.
"""

from dataclasses import replace
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from kplex.auditing.cases.planting import planted_case
from kplex_ref import State


def dice(count):
    """That many bytes in one draw, which costs Hypothesis far less than a draw each."""
    return st.binary(min_size=count, max_size=count)


def chosen(items, rolls, share):
    return [item for item, roll in zip(items, rolls, strict=False) if roll >= 256 * (1 - share)]


def shares(items, share):
    """About this share of `items`, in their order."""
    items = list(items)
    return dice(len(items)).map(lambda rolls: chosen(items, rolls, share))


def subsets(items):
    return shares(items, 0.5)


def rewired(state, *, add=(), remove=()):
    """The state with other edges among its candidates, which leaves it a state."""
    adjacency = {vertex: set(row) for vertex, row in state.adjacency.items()}
    for pairs, change in ((remove, set.discard), (add, set.add)):
        for one, other in pairs:
            change(adjacency[one], other)
            change(adjacency[other], one)
    return replace(state, adjacency=adjacency)


@st.composite
def chosen_slacks(draw, missing, *, planted=False):
    """Candidates of chosen slack, with a share `missing` of the edges between them absent.

    With `planted`, the members and some of the candidates remain a k-plex.
    """
    k = draw(st.sampled_from((1, 2, 2, 2, 3, 3, 3, 4, 4, 5)))
    member_count = draw(st.integers(0, 5))
    candidate_count = draw(st.sampled_from((2, 4, 5, 6, 6, 7, 7, 8, 8, 8)))
    rolls = iter(draw(dice(128)))
    outsider_count = next(rolls) % 2
    vertices = sorted(
        range(member_count + candidate_count + outsider_count), key=lambda _: next(rolls)
    )
    partial, candidates = vertices[:member_count], vertices[member_count:][:candidate_count]
    adjacency = {vertex: set(vertices) - {vertex} for vertex in sorted(vertices)}
    kplexes = [{*partial, vertex} for vertex in candidates]
    if planted:
        kplexes.append({*partial, *chosen(candidates, rolls, 0.7)})

    def separate(one, other):
        affected = [plex for plex in kplexes if one in plex and other in plex]
        if all(len(plex - adjacency[v]) < k for plex in affected for v in (one, other)):
            adjacency[one].discard(other)
            adjacency[other].discard(one)

    for pair in chosen(combinations(partial, 2), rolls, 0.3):
        separate(*pair)
    for vertex in candidates if partial else ():
        slack, first = k - next(rolls) % k, next(rolls) % member_count
        for member in (partial[first:] + partial[:first])[: k - slack]:
            separate(member, vertex)
    for pair in chosen(combinations(vertices[member_count:], 2), rolls, missing):
        separate(*pair)
    return State(adjacency, k, tuple(partial), tuple(candidates))


@st.composite
def saturated(draw):
    """The audit's own construction: a saturated k-plex and a few decoys."""
    k, members, planted, decoys = (draw(st.integers(*r)) for r in ((2, 5), (0, 6), (2, 5), (1, 4)))
    return planted_case(Random(draw(st.integers(0, 2**32))), k, members, planted, decoys).state()


def near_independent():
    return chosen_slacks(0.85)


def dense():
    """Like the DIMACS graphs."""
    return chosen_slacks(0.25)


def states():
    planted = chosen_slacks(0.9, planted=True)
    return st.one_of(chosen_slacks(0.5), planted, near_independent(), dense(), saturated())


@st.composite
def independent_sets(draw):
    """A state, and any independent set of its candidates, maximal or not."""
    state = draw(states())
    vertices = draw(shares(state.candidates, 0.7))
    return rewired(state, remove=combinations(vertices, 2)), frozenset(vertices)


@st.composite
def candidate_sets(draw, among=None):
    """A state, and any set of its candidates."""
    state = draw(states() if among is None else among)
    return state, frozenset(draw(shares(state.candidates, 0.8)))


@st.composite
def graphs(draw, most_vertices=10):
    """Any graph as a mapping to sets of neighbors, the empty one included."""
    count = draw(st.integers(0, most_vertices))
    density = draw(st.sampled_from((0.15, 0.3, 0.5, 0.7, 0.9)))
    adjacency = {vertex: set() for vertex in range(count)}
    for one, other in draw(shares(combinations(range(count), 2), density)):
        adjacency[one].add(other)
        adjacency[other].add(one)
    return adjacency
