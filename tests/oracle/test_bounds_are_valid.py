"""Every part and every total of the eight bounds is at least its exact value."""

from collections import Counter
from functools import partial
from random import Random

from kplex.auditing.cases.blocks import block_case
from kplex.solving import oracle
from kplex_ref import BOUNDS
from tests.checks import atlas_states, check_fast_parts, check_valid, reference_bounds
from tests.property.lemma import lemma
from tests.property.strategies import states


def check_against_cpsat(state):
    bounds = reference_bounds(state)
    check_fast_parts(state, bounds)
    return check_valid(state, bounds, partial(oracle.most_provided, state))


@lemma(state=states())
def test_against_cpsat(state):
    tight = check_against_cpsat(state)
    return {f"{name} tight": name in tight for name in BOUNDS}


def test_against_cpsat_beyond_brute_force():
    rng = Random(0)
    cases = (block_case(rng, rng.randint(2, 8), 9) for _ in range(40))
    assert sum(bool(check_against_cpsat(case.state())) for case in cases) >= 10


def test_every_state_of_up_to_six_vertices():
    counts = Counter()
    for size in range(7):
        for state, most_provided in atlas_states(size):
            counts.update(["states", *check_valid(state, reference_bounds(state), most_provided)])
    print(dict(counts))
    assert all(counts["states"] / 2 < counts[name] < counts["states"] for name in BOUNDS)
