"""States whose candidates fall into a few blocks, each with its own slack and its own density.

Rules have conditions such as "few neighbors in a nearly independent set of loose vertices".
Chance meets them seldom vertex by vertex, but often block by block.
"""

from itertools import combinations, combinations_with_replacement
from random import Random

from kplex.auditing.cases.case import Case, mask_of
from kplex.auditing.cases.planting import reordered


def block_case(rng: Random, k: int, most_per_block: int) -> Case:
    """A state of two to four blocks of candidates, and the members that give them their slacks."""
    sizes = [rng.randint(1, most_per_block) for _ in range(rng.choice((2, 2, 2, 3, 3, 4)))]
    block_of = [block for block, size in enumerate(sizes) for _ in range(size)]
    candidates = tuple(range(len(block_of)))

    density = {}
    for one, other in combinations_with_replacement(range(len(sizes)), 2):
        extremes = (0, 0, 0, 0.2, 0.5, 0.8, 1, 1) if one == other else (0, 0.1, 0.2, 0.4, 0.7, 1)
        density[one, other] = rng.choice(extremes)
    absent = [
        (one, other)
        for one, other in combinations(candidates, 2)
        if rng.random() >= density[block_of[one], block_of[other]]
    ]
    # A greedy set draws on the first block, so every later vertex needs a neighbor there.
    if rng.random() < 0.6:
        anchors = {(rng.randrange(sizes[0]), vertex) for vertex in candidates[sizes[0] :]}
        absent = [pair for pair in absent if pair not in anchors]

    levels = [rng.choice((1, 2, size, size + 1, k, rng.randint(1, k))) for size in sizes]
    if rng.random() < 0.5:
        levels.sort(reverse=True)
    spread = rng.choice(((0,), (0,), (-1, 0, 0, 1), (-2, -1, 0, 1, 2)))
    slacks = [max(1, min(k, levels[block] + rng.choice(spread))) for block in block_of]

    case = _with_members(rng, k, slacks).flipping(absent)
    return reordered(rng, case) if rng.random() < 0.3 else case


def _with_members(rng: Random, k: int, slacks: list[int]) -> Case:
    """A clique of candidates with these slacks. Few members constrain them, many do not."""
    count = len(slacks)
    fewest = k - min(slacks)
    enough = -(-sum(k - slack for slack in slacks) // max(1, k - 1))
    members = range(count, count + rng.choice((fewest, fewest + 1, max(fewest, enough))))
    pairs, turn = [], 0
    in_turn = rng.random() < 0.6
    for vertex, slack in enumerate(slacks):
        if in_turn:
            pairs += [(vertex, members[(turn + i) % len(members)]) for i in range(k - slack)]
            turn += k - slack
        else:
            pairs += [(vertex, member) for member in rng.sample(members, k - slack)]
    clique = tuple(1 << vertex for vertex in range(members.stop))
    return Case(k, clique, tuple(members), tuple(range(count)), mask_of(members)).flipping(pairs)
