"""What the audit says about functions that misbehave, and what it promises about itself."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np
import pytest

import kplex
from kplex.auditing import judge
from tests.auditing.faulty import FAULTY
from tests.auditing.snippets import run_snippet


def audit(bound, states=300, **options):
    return kplex.audit(bound, time_limit=None, max_states=states, **options)


def everything(state):
    return len(state.partial) + len(state.candidates)


def test_a_pass_says_what_was_tried_and_claims_no_proof():
    report = audit(everything)
    assert report
    assert (report.states, report.failure) == (300, None)
    assert "no counterexample to everything (300 states, seed 0)" in str(report)
    assert "not a proof" in str(report)
    assert "proved" not in str(report)
    assert all(row.lower == 0 < row.higher for row in report.tightness[1:])


def test_one_seed_gives_one_sequence_of_states():
    def states(seed):
        seen = []
        audit(lambda state: seen.append(state) or everything(state), seed=seed)
        return seen

    assert states(1) == states(1) != states(2)


def test_the_snippet_fails_until_the_bound_is_fixed():
    report = audit(FAULTY["rule 2 off by one"])
    assert not report
    assert report.failure.snippet in repr(report)
    with pytest.raises(AssertionError):
        run_snippet(report.failure.snippet, bound=FAULTY["rule 2 off by one"])
    run_snippet(report.failure.snippet, bound=everything)


@pytest.mark.parametrize("error", [KeyError, SystemExit, RecursionError])
def test_an_exception_is_reported_with_the_smallest_state(error):
    def fragile(state):
        if len(state.candidates) >= 6:
            raise error
        return everything(state)

    report = audit(fragile)
    assert (report.failure.kind, len(report.failure.state.adjacency)) == ("raised", 6)
    assert error.__name__ in str(report)
    assert "test_report.py, line" in report.failure.detail
    with pytest.raises(error):
        run_snippet(report.failure.snippet, fragile=fragile)


@pytest.mark.parametrize("value", [None, 1e9, "7", True, float("inf"), [3], np.array([9, 9])])
def test_a_non_integer_is_reported_as_that(value):
    report = audit(lambda state: value)
    assert report.failure.kind == "not an integer"
    assert f"of type {type(value).__name__}" in str(report)
    with pytest.raises(AssertionError):
        run_snippet(report.failure.snippet, bound=lambda state: value)


@pytest.mark.parametrize("value", [np.int64(10_000), 10**400])
def test_any_integer_will_do(value):
    assert "PASSED" in str(audit(lambda state: value))


def test_a_bound_that_edits_its_state_cannot_corrupt_the_search():
    assert audit(lambda state: state.adjacency.clear() or everything(state))


def test_a_bound_with_memory_is_called_out():
    calls = count()
    report = audit(lambda state: -1 if next(calls) == 50 else everything(state))
    assert report.failure.kind == "too low"
    assert "passed on a second call" in str(report)


def spinning_from(size):
    def bound(state):
        while len(state.adjacency) >= size:
            pass
        return everything(state)

    return bound


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
def test_an_endless_call_is_cut_short(monkeypatch):
    monkeypatch.setattr(judge, "SECONDS_ON_SMALL", 0.5)
    monkeypatch.setattr(judge, "SECONDS_ON_LARGE", 0.2)
    failure = audit(spinning_from(2)).failure
    assert (failure.kind, len(failure.state.adjacency)) == ("did not return", 2)
    report = audit(spinning_from(30), states=600)
    assert report.passed
    assert "cut short" in str(report)
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)
    assert signal.getsignal(signal.SIGVTALRM) == signal.SIG_DFL


def test_ctrl_c_is_not_blamed_on_the_bound():
    def interrupted(state):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        audit(interrupted)


def test_it_runs_off_the_main_thread():
    with ThreadPoolExecutor(1) as executor:
        assert executor.submit(audit, everything, 20).result().states == 20


def test_a_time_limit_ends_the_search():
    assert kplex.audit(everything, time_limit=1e-9).states == 1


def test_without_ortools_the_counterexample_stands_unconfirmed(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    report = audit(lambda state: 1)
    assert (report.failure.kind, report.failure.confirmed) == ("too low", False)
    assert "pip install" in report.failure.detail


@pytest.mark.parametrize(
    ("bound", "options", "message"),
    [
        (3, {}, "must be a function"),
        (everything, {"seed": "x"}, "seed must be an integer"),
        (everything, {"time_limit": -1}, "time limit"),
        (everything, {"time_limit": 0}, "time limit"),
        (everything, {"time_limit": None}, "needs a time limit or a number of states"),
        (everything, {"max_states": 0}, "max_states"),
    ],
)
def test_bad_arguments(bound, options, message):
    with pytest.raises(kplex.InputError, match=message):
        kplex.audit(bound, **options)
