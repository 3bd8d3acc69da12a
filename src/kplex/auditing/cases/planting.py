"""States built around a planted k-plex, whose size is a lower bound that costs nothing.

Uniform random graphs leave a bound so much room that a fault goes unseen. Here the planted
k-plex is *saturated*: its vertices miss as many as they may. The other candidates are *decoys*.
"""

from collections.abc import Sequence
from itertools import combinations
from random import Random

from kplex.auditing.cases.case import Case, mask_of, vertices_of


def planted_case(rng: Random, k: int, members: int, planted: int, decoys: int) -> Case:
    """A state with these many members, candidates in the witness, and decoys."""
    case = _planted_kplex(rng, k, members, planted)
    for _ in range(decoys):
        case = with_decoy(rng, case)
    return reordered(rng, case)


def _planted_kplex(rng: Random, k: int, members: int, planted: int) -> Case:
    """Start from a clique and remove edges for as long as both ends can bear it."""
    count = members + planted
    partial, candidates = range(members), range(members, count)
    misses = [1 << vertex for vertex in range(count)]

    def separate(pairs: Sequence[tuple[int, int]], limits: Sequence[int]) -> None:
        for one, other in pairs:
            if misses[one].bit_count() < limits[one] and misses[other].bit_count() < limits[other]:
                misses[one] |= 1 << other
                misses[other] |= 1 << one

    # What a saturated candidate misses among the candidates is its slack, so choose that first.
    least = max(1, k - members)
    most = rng.choice((k, min(k, least + rng.randrange(4)), rng.randint(least, k)))
    least = rng.choice((least, most, rng.randint(least, most)))
    slacks = [rng.randint(least, most) for _ in range(count)]
    if rng.random() < 0.6:
        separate(_pairs_in_groups(rng, candidates, slacks), slacks)
    if rng.random() < 0.8:
        separate(_shuffled(rng, list(combinations(candidates, 2))), slacks)

    across = [(member, candidate) for member in partial for candidate in candidates]
    rest = [across if rng.random() < 0.2 else _shuffled(rng, across)]
    rest += [_shuffled(rng, list(combinations(side, 2))) for side in (partial, candidates)]
    if rng.random() < 0.2:
        rng.shuffle(rest)
    for pairs, chance in zip(rest, (0.9, 0.6, 0.6), strict=True):
        if rng.random() < chance:
            separate(pairs, [k] * count)
    return Case(k, tuple(misses), tuple(partial), tuple(candidates), (1 << count) - 1)


def _pairs_in_groups(rng: Random, vertices: range, slacks: Sequence[int]) -> list[tuple[int, int]]:
    """The pairs within runs of `vertices`, which make the runs nearly independent sets."""
    pairs: list[tuple[int, int]] = []
    while vertices:
        length = slacks[vertices[0]] + rng.choice((0, 0, 0, 1, 2))
        pairs += _shuffled(rng, list(combinations(vertices[:length], 2)))
        vertices = vertices[length:]
    return pairs


def _shuffled(rng: Random, pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    rng.shuffle(pairs)
    return pairs


def random_subset(rng: Random, mask: int, share: float) -> int:
    return mask_of(vertex for vertex in vertices_of(mask) if rng.random() < share)


def with_decoy(rng: Random, case: Case) -> Case:
    """Add a candidate: a near twin of another, or one with random neighbors."""
    members, others = mask_of(case.partial), mask_of(case.candidates)
    tolerant = [member for member in case.partial if case.spare(member, members) > 0]
    twin = case.misses[rng.choice(case.candidates)] if case.candidates else 0
    if rng.random() < 0.5:
        missed = twin & others ^ random_subset(rng, others, rng.choice((0, 0, 0.1, 0.25)))
    else:
        missed = random_subset(rng, others, rng.choice((0.15, 0.3, 0.5, 0.7, 0.9, 1)))
    if rng.random() < 0.3:
        missed |= twin & members
    else:
        like_twin = (twin & members).bit_count() + rng.randint(-1, 1)
        count = rng.choice((like_twin, like_twin, case.k - 1, rng.randrange(case.k)))
        missed |= mask_of(rng.sample(tolerant, max(0, min(count, case.k - 1, len(tolerant)))))
    position = rng.choice((0, rng.randint(0, len(case.candidates))))
    candidates = (*case.candidates[:position], case.size, *case.candidates[position:])
    return case.with_outsider(missed)._replace(candidates=candidates)


def reordered(rng: Random, case: Case) -> Case:
    """Put the candidates in one of the orders that greedy bounds are sensitive to."""
    members, others = mask_of(case.partial), mask_of(case.candidates)
    key = rng.choice(
        (
            lambda _vertex: 0,
            lambda _vertex: 0,
            lambda vertex: vertex,
            lambda vertex: case.witness >> vertex & 1,
            lambda vertex: case.witness >> vertex & 1,
            lambda vertex: case.spare(vertex, members),
            lambda vertex: case.spare(vertex, others),
        )
    )
    candidates = rng.sample(case.candidates, len(case.candidates))
    candidates.sort(key=key, reverse=rng.random() < 0.3)
    partial = rng.sample(case.partial, len(case.partial))
    return case._replace(partial=tuple(partial), candidates=tuple(candidates))
