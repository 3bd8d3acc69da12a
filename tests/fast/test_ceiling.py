"""The upper bound that is lowered beside the search: true, worth having, and in its time."""

from functools import partial
from itertools import combinations
from random import Random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import kplex
from kplex_fast import maximum_kplex
from kplex_fast.ceiling import Lowering, descent, relaxation, turns
from kplex_fast.ceiling.gap import Gap
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.degeneracy import Degeneracy
from kplex_fast.running import crew
from tests import brute_force
from tests.checks import arrays

# The pairs from 16 things, adjacent if disjoint. No search ends on it at k = 5.
JOHNSON = nx.convert_node_labels_to_integers(
    nx.Graph((a, b) for a, b in combinations(combinations(range(16), 2), 2) if not set(a) & set(b))
)


def setting(graph, k, target):
    """A core for `target`, a gap that knows nothing, and the flag that stops them."""
    stop = np.zeros(1, np.uint8)
    core = Core(Degeneracy(arrays(graph), k, stop), target, stop)
    return core, Gap(crew.Best([], 0), len(graph)), stop


def questions(count):
    rng = Random(0)
    for seed in range(count):
        graph = nx.gnp_random_graph(rng.randint(8, 40), rng.choice((0.1, 0.3, 0.6, 0.8)), seed=seed)
        yield rng, graph, rng.randint(1, 5)


@pytest.fixture
def eager(monkeypatch):
    """So that small graphs give the bound many turns."""
    monkeypatch.setattr(turns, "GRACE_SECONDS", 0)
    monkeypatch.setattr(turns, "SHARE", 0.9)
    monkeypatch.setattr(crew, "SLICE", 5_000)
    monkeypatch.setattr(descent, "SLICE", 500)


@pytest.mark.parametrize("most_vertices", [2048, 12])
def test_the_relaxation_never_falls_below_the_maximum(monkeypatch, most_vertices):
    monkeypatch.setattr(relaxation, "MOST_VERTICES", most_vertices)
    monkeypatch.setattr(relaxation, "LAST_ATTEMPT", 40)
    tight = 0
    for rng, graph, k in questions(40):
        size = maximum_kplex(*arrays(graph), k, certifiable=True).upper_bound
        core, gap, _ = setting(graph, k, rng.randint(size - 1, size + 2))
        list(relaxation.Relaxation(core, gap).steps())
        assert gap.ceiling >= size
        tight += gap.ceiling == size
    assert tight >= 3


def test_multipliers_for_single_pairs_beat_the_eigenvalue_bound(monkeypatch):
    monkeypatch.setattr(relaxation, "LAST_ATTEMPT", 100)
    graph, k = nx.gnp_random_graph(120, 0.8, seed=1), 2
    missing = nx.to_numpy_array(nx.complement(graph))
    eigenvalue = min(np.linalg.eigvalsh(1 - t * missing)[-1] + t for t in np.arange(1, 8, 0.25))
    core, gap, _ = setting(graph, k, 1)
    list(relaxation.Relaxation(core, gap).steps())
    assert gap.ceiling < 0.9 * eigenvalue


@pytest.mark.usefixtures("eager")
def test_the_descent_comes_down_to_the_maximum_and_no_further():
    exact = 0
    for rng, graph, k in questions(80):
        include, connected = rng.sample(list(graph), rng.randint(0, 1)), rng.random() < 0.4
        scope = {"include": include, "connected": connected}
        size = maximum_kplex(*arrays(graph), k, certifiable=True, **scope).upper_bound
        core, gap, stop = setting(graph, k, max(1, size + rng.randint(-3, 1)))
        new_worker = partial(core.new_worker, None, connected=connected, climbing=False)
        list(descent.Descent(core, gap, new_worker, include, stop).steps())
        assert size <= gap.ceiling <= max(size + 1, core.target)
        if gap.found:
            assert brute_force.is_kplex(graph, gap.found, k)
            assert set(include) <= set(gap.found)
            assert not connected or brute_force.is_connected(graph, gap.found)
        exact += gap.ceiling == size
    assert exact >= 10


def test_a_stopped_descent_proves_nothing():
    core, gap, stop = setting(JOHNSON, 5, 10)
    gives_up = SimpleNamespace(assign_state=lambda *_: None, advance=lambda *_: (None, True))
    stop[0] = True
    list(descent.Descent(core, gap, lambda: gives_up, (), stop).steps())
    assert gap.ceiling == len(JOHNSON)


@pytest.mark.usefixtures("eager")
def test_the_answer_is_that_of_the_search_alone():
    for rng, graph, k in questions(30):
        scope = {"include": rng.sample(list(graph), rng.randint(0, 1)), "connected": k % 2 == 0}
        solve, reports = partial(maximum_kplex, *arrays(graph), k, **scope), []
        alone = solve(certifiable=True)
        assert solve()[:2] == alone[:2]
        together = solve(threads=3, progress=reports.append)
        assert len(together.vertices) == together.upper_bound == alone.upper_bound
        assert all(report.upper_bound >= alone.upper_bound for report in reports)


@pytest.mark.usefixtures("eager")
@pytest.mark.parametrize("threads", [1, 3])
def test_a_closed_gap_ends_the_search(threads):
    outcome = maximum_kplex(*arrays(JOHNSON), 5, threads=threads)
    assert (len(outcome.vertices), outcome.upper_bound, outcome.share_done) == (24, 24, 1)


@pytest.mark.usefixtures("eager")
def test_a_crew_that_is_elsewhere_gets_the_bound_too():
    def new_crew(core, best, stop):
        return crew.Crew(partial(core.new_worker, None), core.original_numbers, best, 1, stop)

    outcome = maximum_kplex(*arrays(JOHNSON), 5, new_crew=new_crew)
    assert len(outcome.vertices) == outcome.upper_bound == 24


@pytest.mark.usefixtures("eager")
def test_a_resumed_search_keeps_the_bound_unless_it_may_have_to_prove_it():
    def interrupt_once_lowered(standing):
        if standing.upper_bound < 110:
            raise KeyboardInterrupt

    solve, saved = partial(maximum_kplex, *arrays(nx.gnp_random_graph(300, 0.8, seed=1)), 5), []
    first = solve(progress=interrupt_once_lowered, save=saved.append)
    assert solve(resume=saved[-1], time_limit=0.05).upper_bound <= first.upper_bound < 110
    certified = solve(resume=saved[-1], time_limit=0.05, certifiable=True, save=saved.append)
    assert certified.upper_bound > 110 > saved[-1].upper_bound


def test_a_certificate_or_a_host_turns_it_off(monkeypatch, tmp_path):
    rounds, graph = [], nx.gnp_random_graph(30, 0.6, seed=1)
    monkeypatch.setattr(Lowering, "work_on", lambda *given: rounds.append(given))
    assert kplex.solve(graph, 3, certificate=tmp_path / "c").certified
    assert kplex.solve(graph, 3, host="kplex").optimal
    assert not rounds
    assert kplex.solve(graph, 3).optimal
    assert rounds


def steps_taken(monkeypatch, time_limit, seconds, step_seconds=0.01):
    """When each step of an endless job ends, beside a search of `seconds` on a made-up clock."""
    clock, ends = SimpleNamespace(now=0.0), []
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: clock.now))

    def steps():
        while True:
            clock.now += step_seconds
            ends.append(clock.now)
            yield

    schedule = turns.Turns(time_limit, lambda: False)
    job = SimpleNamespace(steps=steps, priority=1, step_seconds=step_seconds)
    schedule.replace_jobs(lambda: [job])
    while clock.now < seconds:
        schedule.take()
        clock.now += 0.002
    return ends


@pytest.mark.parametrize("step_seconds", [0.01, 0.1])
def test_a_run_without_a_limit_gives_up_a_twentieth_at_most(monkeypatch, step_seconds):
    ends = steps_taken(monkeypatch, None, 10, step_seconds)
    assert ends[0] > turns.GRACE_SECONDS
    assert all(number * step_seconds <= end / 20 for number, end in enumerate(ends, start=1))
    assert len(ends) * step_seconds >= 0.4


def test_the_last_quarter_of_a_limit_goes_to_the_bound(monkeypatch):
    ends = steps_taken(monkeypatch, 8, 9)
    assert sum(end < 6 for end in ends) <= 30
    assert sum(end > 6 for end in ends) >= 180
    assert ends[-1] <= 8
