"""A user's function as the bound of a search."""

import os
import signal
import threading
from random import Random

import networkx as nx
import numpy as np
import pytest

import kplex
from kplex_fast import HOSTS
from kplex_ref import BOUNDS, Bound, Part, State, branch_and_bound
from kplex_ref.state import is_kplex
from tests.oracle.instances import hard_graph

relaxpub = BOUNDS["relaxpub"]
METHODS = [{}, *({"host": host} for host in HOSTS), {"engine": "reference"}]
every_method = pytest.mark.parametrize("method", METHODS, ids=str)
# Its first solution at k = 3 is not a maximum.
SMALL = nx.relabel_nodes(nx.gnp_random_graph(14, 0.5, seed=60), "v{}".format)


def value(state):
    return np.int64(relaxpub(state).value)


def untidy(state):
    """Valid parts that overlap, hold a stranger and leave a candidate out."""
    parts = [Part(p.vertices | {-1}, p.capacity, "own") for p in relaxpub(state).parts]
    return Bound(len(state.partial) + 1, (*parts[:1], *parts[:-1], Part(frozenset(), 99, "own")))


def lowered(state):
    """Too low, but never so plainly that a single call shows it."""
    return max(relaxpub(state).value - 3, len(state.partial + state.candidates[:1]))


@pytest.mark.parametrize("host", HOSTS)
@pytest.mark.parametrize(
    ("graph", "k"),
    [
        (nx.gnp_random_graph(30, 0.6, seed=1), 2),
        (nx.gnp_random_graph(26, 0.7, seed=2), 4),
        (nx.gnp_random_graph(22, 0.3, seed=3), 7),
        (nx.gnp_random_graph(70, 0.4, seed=4), 1),
        (nx.powerlaw_cluster_graph(60, 5, 0.3, seed=2), 3),
    ],
)
def test_relaxpub_as_a_function_searches_the_same_nodes(host, graph, k):
    built_in, own = (
        kplex.solve(graph, k, host=host, bound=bound, threads=1) for bound in ("relaxpub", relaxpub)
    )
    assert (own.nodes, own.vertices) == (built_in.nodes, built_in.vertices)
    assert own.nodes > 1
    assert (own.rests_on, built_in.rests_on) == ("relaxpub", None)


@pytest.mark.parametrize("host", ["maplex", "disemkp"])
def test_the_same_nodes_on_rows_of_many_words(host):
    graph, widths = nx.random_regular_graph(4, 270, seed=1), set()

    def noting(state):
        widths.add(len(state.candidates))
        return BOUNDS["relaxgcb"](state)

    built_in, own = (
        kplex.solve(graph, 2, host=host, bound=bound, threads=1) for bound in ("relaxgcb", noting)
    )
    assert (own.nodes, own.size) == (built_in.nodes, built_in.size)
    assert max(widths) > 256


@every_method
@pytest.mark.parametrize("bound", [value, untidy])
def test_a_valid_bound_gives_the_maximum_and_sees_only_true_states(method, bound):
    rng, states = Random(3), []

    def noting(state):
        states.append(state)
        return bound(state)

    for _ in range(6):
        graph, k = nx.Graph(hard_graph(rng, rng.randint(8, 11))), rng.randint(1, 4)
        result = kplex.solve(graph, k, bound=noting, **method)
        assert (result.size, result.optimal) == (kplex.solve(graph, k).size, True)
    assert states
    for state in states[:300]:
        assert all(
            is_kplex(state.adjacency, (*state.partial, v), state.k) for v in state.candidates
        )


@pytest.mark.parametrize("host", HOSTS)
def test_an_integer_prunes(host):
    graph = nx.gnp_random_graph(24, 0.6, seed=5)
    idle, pruning = (kplex.solve(graph, 2, host=host, bound=f).nodes for f in (lambda _: 99, value))
    assert pruning < idle


def test_with_no_host_it_is_added_to_relaxpub():
    graph = nx.gnp_random_graph(24, 0.6, seed=5)

    def exact(state):
        return branch_and_bound(state).upper_bound

    plain = kplex.solve(graph, 2, host="disemkp", bound="relaxpub", threads=1).nodes
    assert kplex.solve(graph, 2, bound=lambda _: 99).nodes == plain
    assert kplex.solve(graph, 2, bound=exact).nodes < plain


@every_method
def test_an_answer_rests_on_the_bound_until_it_is_certified(method, tmp_path):
    result = kplex.solve(SMALL, 3, bound=value, **method)
    assert "optimal if the bound value is valid" in str(result)
    assert "proved" not in str(result)
    proved = kplex.solve(SMALL, 3, bound=value, certificate=tmp_path / "c", **method)
    assert (proved.rests_on, proved.certified) == (None, True)
    assert kplex.verify(SMALL, tmp_path / "c").size == result.size


@every_method
@pytest.mark.parametrize("check", ["certificate", "densest"])
def test_a_bound_that_is_too_low_is_exposed(method, check, tmp_path):
    size = kplex.solve(SMALL, 3).size
    assert kplex.solve(SMALL, 3, bound=lowered, **method).size < size
    with pytest.raises(kplex.BoundError, match="lowered is too low") as caught:
        kplex.solve(SMALL, 3, bound=lowered, **{check: tmp_path / "c"}, **method)
    error = caught.value
    assert lowered(error.state) < branch_and_bound(error.state).upper_bound
    assert len(error.kplex) == size
    assert kplex.is_kplex(SMALL, error.kplex, 3)
    assert not (tmp_path / "c").exists()


@every_method
@pytest.mark.parametrize("plainly_low", [lambda _: 0, lambda state: len(state.partial) - 1])
def test_a_plainly_impossible_value_ends_the_search_without_a_certificate(method, plainly_low):
    with pytest.raises(kplex.BoundError, match="is too low: it returned") as caught:
        kplex.solve(SMALL, 3, bound=plainly_low, **method)
    error = caught.value
    assert error.is_too_low
    assert plainly_low(error.state) < len(error.kplex)
    assert kplex.is_kplex(SMALL, error.kplex, 3)


def test_a_part_that_is_too_low_is_exposed_though_the_sum_is_not(tmp_path):
    def lopsided(state):
        *most, last = state.candidates
        parts = Part(frozenset(most), 0, "own"), Part(frozenset([last]), 99, "own")
        return Bound(len(state.partial), parts)

    with pytest.raises(kplex.BoundError, match="capacity 0"):
        kplex.solve(SMALL, 3, host="disemkp", bound=lopsided, certificate=tmp_path / "c")


@every_method
@pytest.mark.parametrize("outcome", [None, 9.0, True, "9", ZeroDivisionError(), SystemExit()])
def test_a_failure_ends_the_run_with_its_state(method, outcome):
    given = []

    def failing(state):
        given.append(state)
        if len(given) < 2:
            return 99
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome

    with pytest.raises(kplex.BoundError, match=type(outcome).__name__) as caught:
        kplex.solve(SMALL, 3, bound=failing, **method)
    state = caught.value.state
    assert len(given) == 2
    assert (state.partial, state.candidates) == (given[1].partial, given[1].candidates)
    assert relaxpub(state) == relaxpub(given[1])
    assert f"{state.candidates[0]}=v{state.candidates[0]}" in "".join(caught.value.__notes__)


@every_method
def test_the_time_limit_reaches_into_a_call(method):
    left = threading.Event()

    def endless(state):
        try:
            while True:
                state.neighbors(state.candidates[0])
        finally:
            left.set()

    result = kplex.solve(SMALL, 3, bound=endless, time_limit=0.2, **method)
    assert result.upper_bound >= kplex.solve(SMALL, 3).size > result.size
    assert "if the bound endless is valid" in str(result)
    assert left.wait(60)


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_ctrl_c_does_not_wait_for_a_call():
    released = threading.Event()

    def stuck(_state):
        os.kill(os.getpid(), signal.SIGINT)
        released.wait()
        return 0

    with pytest.raises(kplex.Interrupted) as caught:
        kplex.solve(SMALL, 3, host="maplex", bound=stuck)
    released.set()
    assert (caught.value.result.optimal, caught.value.result.rests_on) == (False, "stuck")


def test_threads_never_call_it_at_once():
    callers = set()

    def noting(state):
        callers.add(threading.get_ident())
        return value(state)

    kplex.solve(nx.gnp_random_graph(25, 0.6, seed=1), 2, host="maplex", bound=noting, threads=4)
    assert len(callers) == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"scheduler": object()}, "takes no scheduler"),
        ({"checkpoint": "run.state"}, "takes no checkpoint"),
        ({"include": ["v1"]}, "needs the reference engine"),
        ({"engine": "cpsat"}, "takes no bound"),
    ],
)
def test_what_is_refused(options, cause, folder):
    with pytest.raises(kplex.InputError, match=cause):
        kplex.solve(SMALL, 2, bound=value, **options)


def test_the_reference_search_takes_an_integer_and_a_networkx_graph():
    graph = nx.MultiGraph([*SMALL.edges, *SMALL.edges, ("v1", "v1")])
    state = State.of(graph, 2)
    assert state.adjacency == {vertex: set(SMALL[vertex]) for vertex in SMALL}
    assert branch_and_bound(state, value) == branch_and_bound(state)
    with pytest.raises(TypeError, match="returned None") as caught:
        branch_and_bound(state, lambda _: None)
    assert str(state.candidates) in caught.value.__notes__[0]
    with pytest.raises(ValueError, match="directed"):
        State.of(nx.DiGraph(SMALL), 2)
