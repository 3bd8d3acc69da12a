"""A plain branch and bound that takes any bound, and how the authors' searches use theirs."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral

from kplex_ref.bounds import relaxpub
from kplex_ref.coloring import fits_by_rule_1, fits_by_rule_2, grown_part, tisub_capacity
from kplex_ref.partition import merit, partition_part
from kplex_ref.state import Bound, Part, State, Vertex


@dataclass(frozen=True)
class Outcome:
    """The best k-plex found, a size that none exceeds, and the states looked at."""

    vertices: tuple[Vertex, ...]
    upper_bound: int
    nodes: int


def branch_and_bound(
    state: State,
    bound: Callable[[State], Bound | int] = relaxpub,
    *,
    accept: Callable[[tuple[Vertex, ...]], bool] = lambda _vertices: True,
    should_stop: Callable[[Outcome], bool] = lambda _so_far: False,
) -> Outcome:
    """Find a largest k-plex that extends `state`, among those that `accept` allows.

    `bound` returns a `Bound` or just its value.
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
        limit = min(limit, _value_of(bound, state))
        if state.candidates and limit > len(best):
            vertex = min(state.candidates, key=lambda v: len(state.neighbors(v)))
            open_states += [(state.without({vertex}), limit), (state.adding(vertex), limit)]
    return Outcome(best, len(best), nodes)


def _value_of(bound: Callable[[State], Bound | int], state: State) -> int:
    """Whatever goes wrong in someone's bound, the error names the state."""
    try:
        found = bound(state)
        value: object = found.value if isinstance(found, Bound) else found
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise TypeError(f"the bound returned {value!r}, where an integer is needed")
    except Exception as error:
        if not hasattr(error, "__notes__"):  # or else the bound has explained itself
            error.add_note(f"k = {state.k}, partial {state.partial}, candidates {state.candidates}")
        raise
    return int(value)


def coloring_order(state: State) -> tuple[Vertex, ...]:
    """The authors' order: by the other candidates missed, over the slack that is left for them.

    Those that miss some and can bear none come last. Ties keep their order.
    """

    def key(vertex: Vertex) -> tuple[bool, Fraction]:
        missed = len(frozenset(state.candidates) - state.neighbors(vertex)) - 1
        left = state.slack(vertex) - 1
        return missed > 0 and left == 0, Fraction(missed, max(left, 1))

    return tuple(sorted(state.candidates, key=key))


def coloring_within(state: State, spare: int) -> Part:
    """TryColor, but the independent set takes only `spare` vertices whose slack exceeds that.

    By Lemma 1, its capacity is then at most `spare`.
    """
    taken: frozenset[Vertex] = frozenset()
    for vertex in state.candidates:
        loose = sum(state.slack(v) > spare for v in taken | {vertex})
        if loose <= spare and not state.neighbors(vertex) & taken:
            taken |= {vertex}
    part = Part(taken, tisub_capacity(state, taken), "tisub")
    return grown_part(state, part, fits_by_rule_1, fits_by_rule_2)


def part_within_need(state: State, spare: int) -> Part:
    """A step of SelectUB among parts of capacity `spare` or less, to which the authors keep.

    Here a partition part is on offer only if it saves something.
    """
    offers = (partition_part(state, member) for member in state.partial)
    fitting = [p for p in offers if p.capacity < len(p.vertices) and p.capacity <= spare]
    return max([*fitting, coloring_within(state, spare)], key=merit)
