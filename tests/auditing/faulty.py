"""Faulty bounds for the audit to catch. Each is a valid bound with one thing changed."""

from collections import Counter
from dataclasses import replace
from functools import partial

from kplex_ref import BOUNDS, Part
from kplex_ref.bounds import extract_parts, select_ub
from kplex_ref.coloring import greedy_independent_set, tisub_capacity
from kplex_ref.partition import partition_part


def try_color(state, fault=None, when=lambda part, capacity: True):
    """TryColor with the paper's bookkeeping. `fault` acts on a part for which `when` holds."""
    part = set(greedy_independent_set(state))
    capacity = tisub_capacity(state, part)
    if not when(part, capacity):
        fault = None
    if fault == "tisub strict":
        slacks = sorted(map(state.slack, part), reverse=True)
        capacity = max(1, sum(slack > rank for rank, slack in enumerate(slacks, start=1)))
    if fault == "tisub unsorted":
        slacks = [state.slack(vertex) for vertex in state.candidates if vertex in part]
        capacity = sum(slack >= rank for rank, slack in enumerate(slacks, start=1))
    looseness = {"loose ignored": state.k, "loose off by one": 1}.get(fault, 0)
    exempt = {vertex for vertex in part if state.slack(vertex) > capacity + looseness}
    independent = frozenset(part)

    def rule_1():
        for vertex in state.candidates:
            seen = independent if fault == "rules swapped, stale" else part
            new = {vertex} | (state.neighbors(vertex) & seen) - exempt
            room = capacity + (fault == "rule 1 off by one") - len(exempt)
            if vertex not in part and len(new) <= room:
                part.add(vertex)
                exempt.update({vertex} if fault == "conflicts forgotten" else new)
                if fault == "newcomer forgotten":
                    exempt.discard(vertex)

    def rule_2():
        stale = {"rule 2 stale": set(part), "rule 2 sees the independent set": independent}
        for vertex in state.candidates:
            room = capacity - state.slack(vertex) + (fault == "rule 2 off by one")
            seen = stale.get(fault, part)
            if fault == "rule 2 skips exempt":
                seen = part - exempt
            if room > 0 and len(state.neighbors(vertex) & seen) <= room:
                part.add(vertex)

    for rule in (rule_2, rule_1) if fault == "rules swapped, stale" else (rule_1, rule_2):
        rule()
    return Part(frozenset(part), capacity, "relaxed")


def relaxed(fault, *, only=lambda state: True, frame=extract_parts, **options):
    """RelaxGCB, or RelaxPUB with `frame=select_ub`, with `fault` where `only` holds."""

    def bound(state):
        coloring = partial(try_color, fault=fault if only(state) else None, **options)
        return frame(state, coloring).value

    return bound


def one_less(name, condition):
    return lambda state: BOUNDS[name](state).value - bool(condition(state))


def stale_in_later_parts(state):
    def coloring(rest):
        return try_color(rest, "rule 2 stale" if rest.candidates != state.candidates else None)

    return extract_parts(state, coloring).value


def partition(capacity):
    """PUB, where `capacity(state, position, part)` judges the part of each member."""

    def bound(state):
        total = len(state.partial)
        for position, member in enumerate(state.partial):
            part = partition_part(state, member)
            total += min(len(part.vertices), capacity(state, position, part))
            state = state.without(part.vertices)
        return total + len(state.candidates)

    return bound


def least_slack_of_any_member(state, position, part):
    return max(1, min(map(state.slack, state.partial)))


def fifth_member_off_by_one(state, position, part):
    return part.capacity - (position == 4 and part.capacity >= 3)


def slack_budget_strict(state):
    """The members' slack pays for the cheapest candidates, but may not be spent in full."""
    budget, taken = sum(map(state.slack, state.partial)), 0
    for cost in sorted(state.k - state.slack(vertex) for vertex in state.candidates):
        budget -= cost
        taken += budget > 0 or cost == 0
    return len(state.partial) + taken


def two_hops_at_any_size(state):
    near = state.neighbors(state.partial[0]) if state.partial else set(state.candidates)
    far = [v for v in state.candidates if v not in near and not state.neighbors(v) & near]
    return BOUNDS["relaxpub"](state.without(far)).value


def outsiders_use_up_slack(state):
    """Counts a member's non-neighbors in the whole graph, and not among the candidates."""
    total = len(state.partial) + len(state.candidates)
    missed = (len(state.adjacency) - len(state.neighbors(member)) for member in state.partial)
    return total - max(0, max(missed, default=0) - state.k)


def assumes_sorted_candidates(state):
    """Colors in the order given, but looks only at neighbors with smaller names."""
    color = {}
    for vertex in state.candidates:
        used = {color.get(other) for other in state.neighbors(vertex) if other < vertex}
        color[vertex] = min(set(range(len(color) + 1)) - used)
    sizes = Counter(color.values()).values()
    return len(state.partial) + sum(min(size, state.k) for size in sizes)


def first_64_candidates(state):
    return BOUNDS["disepub"](replace(state, candidates=state.candidates[:64])).value


def k_in_seven_bits(state):
    capacities = (min(part.capacity, state.k % 128) for part in BOUNDS["gcb"](state).parts)
    return len(state.partial) + sum(capacities)


def descending(state):
    return len(state.candidates) >= 6 and sorted(state.candidates) == list(state.candidates)[::-1]


def one_in_500(state):
    fingerprint = hash((state.k, *map(state.neighbors, state.candidates)))
    return len(state.candidates) >= 8 and fingerprint % 500 == 0


STALE = "rule 2 stale"
FAULTY = {
    **{
        fault: relaxed(fault)
        for fault in (
            "tisub strict",
            "tisub unsorted",
            "rule 1 off by one",
            "loose ignored",
            "loose off by one",
            "conflicts forgotten",
            "newcomer forgotten",
            "rule 2 off by one",
            "rule 2 skips exempt",
            "rule 2 sees the independent set",
            "rules swapped, stale",
        )
    },
    "stale, inside RelaxPUB": relaxed(STALE, frame=select_ub),
    "stale, k >= 5": relaxed(STALE, only=lambda state: state.k >= 5),
    "stale, k >= 10": relaxed(STALE, only=lambda state: state.k >= 10),
    "stale, 8 members": relaxed(STALE, only=lambda state: len(state.partial) >= 8),
    "stale, 16 candidates": relaxed(STALE, only=lambda state: len(state.candidates) >= 16),
    "stale, capacity >= 4": relaxed(STALE, when=lambda part, capacity: capacity >= 4),
    "stale, after the first part": stale_in_later_parts,
    "loose ignored, k >= 20": relaxed("loose ignored", only=lambda state: state.k >= 20),
    "partition, least slack": partition(least_slack_of_any_member),
    "partition, fifth member": partition(fifth_member_off_by_one),
    "slack budget strict": slack_budget_strict,
    "two hops at any size": two_hops_at_any_size,
    "outsiders use up slack": outsiders_use_up_slack,
    "assumes sorted candidates": assumes_sorted_candidates,
    "candidates in descending order": one_less("relaxgcb", descending),
    "first 64 candidates": first_64_candidates,
    "k in seven bits": k_in_seven_bits,
    "k = 7 with 5 members": one_less("gcb", lambda state: (state.k, len(state.partial)) == (7, 5)),
    "one state in 500": one_less("relaxpub", one_in_500),
}
