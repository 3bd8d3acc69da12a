"""Small random edits of a state, the steps of the local search."""

from collections.abc import Callable
from random import Random

from kplex.auditing.cases.case import Case, mask_of, vertices_of
from kplex.auditing.cases.planting import random_subset, reordered, with_decoy


def neighboring_case(rng: Random, case: Case) -> Case:
    """A state one move away."""
    while True:
        (move,) = rng.choices(_MOVES, _WEIGHTS) if case.candidates else (with_decoy,)
        moved = move(rng, case)
        if moved != case and (repaired := moved.repaired()):
            return repaired


def _flip_between_candidates(rng: Random, case: Case) -> Case:
    return case.flipping([(rng.choice(case.candidates), rng.choice(case.candidates))])


def _flip_at_decoy(rng: Random, case: Case) -> Case:
    """This never harms the witness."""
    decoy = rng.choice(case.decoys or case.candidates)
    return case.flipping([(decoy, rng.choice(case.candidates))])


def _change_slack(rng: Random, case: Case) -> Case:
    """Make a vertex miss one member more, or one fewer."""
    vertex = rng.choice(rng.choice((case.decoys, case.candidates, case.partial)) or case.candidates)
    row = case.misses[vertex] if rng.random() < 0.5 else ~case.misses[vertex]
    members = vertices_of(row & mask_of(case.partial))
    return case.flipping([(vertex, rng.choice(members))]) if members else case


def _saturate(rng: Random, case: Case) -> Case:
    """Remove an edge that the witness can do without."""
    tolerant = [v for v in vertices_of(case.witness) if case.spare(v, case.witness) > 0]
    return case.flipping([(rng.choice(tolerant), rng.choice(tolerant))]) if tolerant else case


def _switch(rng: Random, case: Case) -> Case:
    """Trade the ends of two missing edges, so that every vertex misses as many as before."""
    one, other = rng.choice(case.candidates), rng.randrange(case.size)
    apart = (case.misses[one] ^ case.misses[other]) & ~(1 << one | 1 << other)
    first, second = vertices_of(apart & case.misses[one]), vertices_of(apart & case.misses[other])
    if not (first and second):
        return case
    ends = rng.choice(first), rng.choice(second)
    return case.flipping((vertex, end) for vertex in (one, other) for end in ends)


def _promote(rng: Random, case: Case) -> Case:
    """Add just the edges that let a decoy join the witness. A tight bound has to notice."""
    decoy = rng.choice(case.decoys or case.candidates)
    witness = case.witness | 1 << decoy
    for vertex in (decoy, *vertices_of(case.misses[decoy] & case.witness)):
        while case.spare(vertex, witness) < 0:
            missed = vertices_of(case.misses[vertex] & witness ^ 1 << vertex)
            neediest = min(missed, key=lambda v: (case.spare(v, witness), rng.random()))
            case = case.flipping([(vertex, neediest)])
    return case._replace(witness=witness)


def _move_candidate(rng: Random, case: Case) -> Case:
    candidates = list(case.candidates)
    vertex = candidates.pop(rng.randrange(len(candidates)))
    candidates.insert(rng.randint(0, len(candidates)), vertex)
    return case._replace(candidates=tuple(candidates))


def _delete(rng: Random, case: Case) -> Case:
    return case.deleting(rng.choice(rng.choice((case.decoys, range(case.size))) or case.candidates))


def _take(rng: Random, case: Case) -> Case:
    return case.taking(rng.choice(case.candidates))


def _release(rng: Random, case: Case) -> Case:
    if not case.partial:
        return case
    return case.releasing(rng.choice(case.partial), rng.randint(0, len(case.candidates)))


def _add_member(rng: Random, case: Case) -> Case:
    """A member that misses a few candidates, and so lowers their slack."""
    missed = random_subset(rng, mask_of(case.candidates), rng.choice((0, 0.2, 0.5)))
    return case.with_outsider(missed).taking(case.size)


def _add_outsider(rng: Random, case: Case) -> Case:
    return case.with_outsider(random_subset(rng, (1 << case.size) - 1, rng.choice((0, 0.5, 1))))


def _change_k(rng: Random, case: Case) -> Case:
    return case._replace(k=case.k + rng.choice((-1, 1)))


def relabeled(rng: Random, case: Case) -> Case:
    """The same state under other names, for a bound that sorts vertices or iterates over sets."""
    return case.keeping(rng.sample(range(case.size), case.size))


_WEIGHTED_MOVES: dict[Callable[[Random, Case], Case], int] = {
    _flip_between_candidates: 12,
    _flip_at_decoy: 12,
    _change_slack: 12,
    _saturate: 8,
    _switch: 5,
    _promote: 10,
    with_decoy: 14,
    _delete: 8,
    _move_candidate: 8,
    reordered: 6,
    _take: 1,
    _release: 1,
    _add_member: 1,
    _add_outsider: 1,
    _change_k: 1,
    relabeled: 2,
}
_MOVES, _WEIGHTS = list(_WEIGHTED_MOVES), list(_WEIGHTED_MOVES.values())
