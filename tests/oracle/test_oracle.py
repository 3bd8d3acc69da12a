"""The judge is judged: CP-SAT against brute force."""

import ast
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import strategies as st

from kplex import KplexError
from kplex.solving import oracle
from kplex_ref import State
from tests import brute_force
from tests.property.lemma import lemma
from tests.property.strategies import candidate_sets, graphs, shares


@pytest.mark.parametrize("presolve_above", [0, 100])
@lemma(adjacency=graphs(9), k=st.integers(1, 5), connected=st.booleans(), data=st.data())
def test_maximum_kplex(monkeypatch, presolve_above, adjacency, k, connected, data):
    monkeypatch.setattr(oracle, "_PRESOLVED", range(presolve_above + 1, 1000))
    include = data.draw(shares(adjacency, 0.2))
    optima = brute_force.maximum_kplexes(adjacency, k, include, connected)
    answer = oracle.maximum_kplex(adjacency, k, include=include, connected=connected)
    assert answer.optimal
    assert frozenset(answer.vertices) in (optima or {frozenset()})
    assert answer.upper_bound == len(answer.vertices)
    return {
        "there is none": not optima,
        "connectivity mattered": optima != brute_force.maximum_kplexes(adjacency, k, include),
        "below 2k - 1": len(answer.vertices) < min(len(adjacency), 2 * k - 1),
    }


@lemma(drawn=candidate_sets(), effort=1)
def test_best_extension_and_most_provided(drawn):
    state, vertices = drawn
    added = set(oracle.best_extension(state)).symmetric_difference(state.partial)
    assert added in brute_force.extensions(state)
    assert len(added) == brute_force.most_provided(state)
    provided = oracle.most_provided(state, vertices)
    assert provided == brute_force.most_provided(state, vertices)
    return {"not all can join": provided < len(vertices)}


def test_any_k_fits_the_model():
    assert oracle.maximum_kplex({0: set(), 1: set()}, 10**30).vertices == (0, 1)


def test_a_model_that_aborts_the_presolve(monkeypatch):
    monkeypatch.setattr(oracle, "_PRESOLVED", range(1, 1000))
    edgeless = {vertex: set() for vertex in range(5)}
    answer = oracle.maximum_kplex(edgeless, 5, include=[1, 2], connected=True)
    assert (answer.vertices, answer.optimal) == ((), True)


def test_out_of_time_is_not_optimal_and_its_bound_is_valid():
    graph = nx.karate_club_graph()
    answer = oracle.maximum_kplex({v: set(graph[v]) for v in graph}, 2, time_limit=0)
    assert not answer.optimal
    assert len(answer.vertices) <= 6 <= answer.upper_bound


@pytest.mark.parametrize("status", ["FEASIBLE", "UNKNOWN", "MODEL_INVALID", "INFEASIBLE"])
def test_only_optimal_counts_as_an_answer(monkeypatch, status):
    solve = oracle._solve_until_interrupted
    monkeypatch.setattr(oracle, "_solve_until_interrupted", lambda *a: (status, solve(*a)[1]))
    with pytest.raises(KplexError, match="CP-SAT"):
        oracle.best_extension(State.of({0: {1}, 1: {0}}, 1))


def test_a_partial_solution_that_is_no_kplex_is_refused():
    with pytest.raises(KplexError, match="not a 1-plex"):
        oracle.best_extension(State({0: set(), 1: set()}, 1, (0, 1), ()))


def test_the_oracle_imports_nothing_that_it_judges():
    module = ast.parse(Path(oracle.__file__).read_text())
    at_run_time = [node for node in module.body if not isinstance(node, ast.If)]  # TYPE_CHECKING
    imports = [
        ast.unparse(node)
        for statement in at_run_time
        for node in ast.walk(statement)
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    own = [line.split()[1] for line in imports if "kplex" in line]
    assert own == ["kplex.common.extras", "kplex.errors"]
