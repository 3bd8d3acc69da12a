"""A plain branch and bound that takes any bound."""

from collections.abc import Callable
from dataclasses import dataclass

from kplex_ref.bounds import relaxpub
from kplex_ref.state import Bound, State, Vertex


@dataclass(frozen=True)
class Outcome:
    """The best k-plex found, a size that none exceeds, and the states looked at."""

    vertices: tuple[Vertex, ...]
    upper_bound: int
    nodes: int


def branch_and_bound(
    state: State,
    bound: Callable[[State], Bound] = relaxpub,
    *,
    accept: Callable[[tuple[Vertex, ...]], bool] = lambda _vertices: True,
    should_stop: Callable[[Outcome], bool] = lambda _so_far: False,
) -> Outcome:
    """Find a largest k-plex that extends `state`, among those that `accept` allows.

    `should_stop` sees the outcome so far before each node, and can end the search there.
    Proof: docs/proofs/branching.md.

    >>> square = {0: {1, 3}, 1: {0, 2}, 2: {1, 3}, 3: {0, 2}}
    >>> branch_and_bound(State.of(square, k=2)).upper_bound
    4
    """
    best: tuple[Vertex, ...] = ()
    nodes = 0
    # Each open state carries the bound that held for its parent.
    open_states = [(state, len(state.partial) + len(state.candidates))]
    while open_states:
        so_far = Outcome(best, max(len(best), *(limit for _, limit in open_states)), nodes)
        if should_stop(so_far):
            return so_far
        state, limit = open_states.pop()
        nodes += 1
        if len(state.partial) > len(best) and accept(state.partial):
            best = state.partial
        limit = min(limit, bound(state).value)
        if state.candidates and limit > len(best):
            vertex = min(state.candidates, key=lambda v: len(state.neighbors(v)))
            open_states += [(state.without({vertex}), limit), (state.adding(vertex), limit)]
    return Outcome(best, len(best), nodes)
