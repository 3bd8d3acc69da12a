"""A false alarm would come from an invalid state or witness, so those are checked here."""

from random import Random

from hypothesis import strategies as st

from kplex.auditing.cases.blocks import block_case
from kplex.auditing.cases.case import Case, mask_of, vertices_of
from kplex.auditing.cases.embedding import Setting
from kplex.auditing.cases.exact import best_extension
from kplex.auditing.cases.moves import neighboring_case
from kplex.auditing.cases.planting import planted_case
from kplex.auditing.hunt import all_cases
from tests import brute_force
from tests.property.lemma import lemma
from tests.property.strategies import candidate_sets


def check_case(case):
    state, witness = case.state(), vertices_of(case.witness)
    adjacency, named = state.adjacency, state.partial + state.candidates
    assert all(v != u and v in adjacency[u] for v in adjacency for u in adjacency[v])
    assert len(set(named)) == len(named)
    assert set(state.partial) <= set(witness) <= set(named) <= set(adjacency)
    for plex in (witness, *((*state.partial, vertex) for vertex in state.candidates)):
        assert brute_force.is_kplex(adjacency, plex, state.k)


def optimum(case):
    return best_extension(case, mask_of(case.candidates))[0].bit_count()


def test_constructions_and_moves_give_valid_states():
    rng = Random(0)
    for turn in range(150):
        k = rng.randint(1, 7)
        sizes = (rng.randint(0, 6) for _ in range(3))
        case = block_case(rng, k, 3) if turn % 2 else planted_case(rng, k, *sizes)
        for _ in range(15):
            check_case(case)
            case = neighboring_case(rng, case)


def test_a_setting_keeps_slacks_and_adds_optima():
    rng = Random(0)
    for _ in range(100):
        sides = [planted_case(rng, rng.randint(1, 4), rng.randint(0, 3), 3, 2) for _ in range(2)]
        whole = Setting(sides[:1], [], rng.randint(1, 9)).around(sides[1])
        check_case(whole)
        slacks = [side.state().slack(v) for side in sides for v in side.candidates]
        assert list(map(whole.state().slack, whole.candidates)) == slacks
        added = sum(optimum(side) - len(side.partial) for side in sides)
        assert optimum(whole) == len(whole.partial) + added


@lemma(drawn=candidate_sets(), effort_allowed=st.integers(1, 4))
def test_the_exact_search_matches_brute_force(drawn, effort_allowed):
    state, pool = drawn
    case, best = Case.of(state), len(state.partial) + brute_force.most_provided(state, pool)
    for effort in (float("inf"), effort_allowed):
        witness, settled = best_extension(case, mask_of(pool), effort=effort)
        check_case(case._replace(witness=witness))
        assert witness.bit_count() == best if settled else effort == effort_allowed
    return {"gave up": not settled, "settled": settled}


def test_all_cases_are_all():
    # Of the 8 graphs on 3 vertices, by number of members 0 to 3:
    # k = 1 allows 8, 2, 1, 1; k = 2 allows 8, 8, 4, 4; k = 3 allows all.
    assert len(set(all_cases(3))) == len(list(all_cases(3))) == 12 + 24 + 32
    for case in all_cases(3):
        check_case(case)
