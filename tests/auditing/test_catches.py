"""The audit catches faulty bounds and passes valid ones. Budgets are in states, not seconds."""

from dataclasses import replace

import pytest

import kplex
from kplex_ref import BOUNDS, Part, State
from kplex_ref.bounds import extract_parts
from tests import brute_force
from tests.auditing.faulty import FAULTY, STALE, relaxed, try_color
from tests.auditing.snippets import run_snippet

BUDGET = 12_000


def caught(bound, seed=0):
    """The audit's counterexample, checked here from the definitions."""
    failure = kplex.audit(bound, seed=seed, time_limit=None, max_states=BUDGET).failure
    assert failure is not None
    state = failure.state
    assert (failure.kind, failure.confirmed) == ("too low", True)
    for added in ((), *zip(state.candidates)):
        assert brute_force.is_kplex(state.adjacency, state.partial + added, state.k)
    assert set(state.partial) <= set(failure.kplex) <= {*state.partial, *state.candidates}
    assert brute_force.is_kplex(state.adjacency, failure.kplex, state.k)
    assert bound(state) == failure.value < len(failure.kplex)
    return state


@pytest.mark.parametrize("seed", range(10))
def test_stale_rule_2_is_caught_on_every_seed_and_shrunk(seed):
    assert len(caught(relaxed(STALE), seed).adjacency) <= 7


@pytest.mark.parametrize("name", FAULTY)
def test_fault_is_caught(name):
    caught(FAULTY[name])


def test_the_stale_rule_2_here_is_the_known_fault():
    edges = ["01", "02", "12", "03", "13", "04", "14", "24", "15", "06", "56", "35", "36"]
    adjacency = {
        v: {int(edge.replace(str(v), "")) for edge in edges if str(v) in edge} for v in range(7)
    }
    state = State.of(adjacency, 2, [0, 1])
    assert (relaxed(STALE)(state), relaxed(None)(state)) == (4, 5)


@pytest.mark.parametrize("name", BOUNDS)
def test_built_in_bound_passes(name):
    report = kplex.audit(BOUNDS[name], time_limit=None, max_states=1200)
    assert report.passed, report
    own, *rivals = report.tightness
    itself = next(row for row in rivals if row.name == name)
    assert [row.name for row in rivals] == list(BOUNDS)
    assert (itself.lower, itself.higher, itself.tight) == (0, 0, own.tight)


def test_the_faulty_bounds_pass_without_their_fault():
    assert kplex.audit(relaxed(None), time_limit=None, max_states=1200)


def test_a_wrong_part_is_caught_although_another_part_hides_it():
    def padded(state):
        bound = extract_parts(state, lambda rest: try_color(rest, "loose ignored"))
        return replace(bound, parts=(*bound.parts, Part(frozenset(), 1000, "size")))

    report = kplex.audit(padded, time_limit=None, max_states=BUDGET)
    failure = report.failure
    assert (failure.kind, failure.confirmed) == ("part too low", True)
    assert brute_force.most_provided(failure.state, failure.part.vertices) > failure.part.capacity
    with pytest.raises(AssertionError):
        run_snippet(failure.snippet, padded=padded)
    run_snippet(failure.snippet, padded=BOUNDS["relaxgcb"])
