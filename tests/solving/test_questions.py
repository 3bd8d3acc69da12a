"""Each question, on each engine, against brute force."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kplex
from kplex_ref import BOUNDS
from tests.support import every_engine, holds, is_connected, maxima, small_graphs

slow_engines_too = settings(max_examples=max(40, settings().max_examples // 3))


@st.composite
def questions(draw):
    graph = draw(small_graphs())
    k = draw(st.sampled_from([1, 2, 2, 3, 3, 4, 9]))
    include = draw(st.lists(st.sampled_from(list(graph)), max_size=3)) if graph else []
    return graph, k, {"include": include, "connected": draw(st.booleans())}


@every_engine
@given(question=questions())
def test_solve_finds_a_maximum_or_says_why_there_is_none(engine, question):
    graph, k, options = question
    expected = maxima(graph, k, **options)
    if not expected:
        cause = "no connected" if holds(graph, options["include"], k) else f"is not a {k}-plex"
        with pytest.raises(kplex.InputError, match=cause):
            kplex.solve(graph, k, engine=engine, threads=1, **options)
        return
    result = kplex.solve(graph, k, engine=engine, threads=1, **options)
    assert result.vertices in expected
    assert (result.optimal, result.upper_bound, result.densest) == (True, result.size, None)
    assert result.connected == is_connected(graph, result.vertices)
    assert result.edge_count == graph.subgraph(result.vertices).number_of_edges()


@every_engine
@slow_engines_too
@given(question=questions().filter(lambda q: maxima(q[0], q[1], **q[2])))
def test_all_maximum_lists_each_once_and_densest_has_the_most_edges(engine, question):
    graph, k, options = question
    expected = maxima(graph, k, **options)
    options = {**options, "engine": engine, "threads": 1}
    assert sorted(kplex.all_maximum(graph, k, **options)) == sorted(expected)
    result = kplex.solve(graph, k, densest=True, **options)
    assert result.densest
    assert result.vertices in expected
    assert result.edge_count == max(graph.subgraph(v).number_of_edges() for v in expected)


@every_engine
def test_all_maximum_is_lazy(engine):
    edgeless = nx.empty_graph(60)  # Any 30 vertices are a maximum 30-plex: 10**17 ties.
    listed = list(kplex.all_maximum(edgeless, 30, limit=4, engine=engine, threads=1, time_limit=60))
    assert len(set(listed)) == 4
    assert {len(set(vertices)) for vertices in listed} == {30}


def test_densest_stops_at_a_kplex_that_cannot_be_beaten():
    result = kplex.solve(nx.complete_multipartite_graph(*[2] * 30), 1, densest=True, time_limit=60)
    assert (result.size, result.densest) == (30, True)


@given(graph=small_graphs(), k=st.integers(1, 4), chosen=st.lists(st.sampled_from("abcdefgh")))
def test_is_kplex_is_the_definition(graph, k, chosen):
    vertices = [vertex for vertex in chosen if vertex in graph]
    assert kplex.is_kplex(graph, vertices, k) == holds(graph, vertices, k)


@given(chosen=st.sets(st.integers(0, 299), max_size=6), k=st.integers(1, 6))
def test_is_kplex_with_a_hub(chosen, k):
    graph = nx.path_graph(300)
    graph.add_edges_from((150, vertex) for vertex in range(10, 290) if vertex % 3)
    assert kplex.is_kplex(graph, {150, *chosen}, k) == holds(graph, {150, *chosen}, k)


@given(
    question=questions().filter(lambda q: holds(q[0], q[2]["include"], q[1])),
    name=st.sampled_from(list(BOUNDS)),
)
def test_upper_bound_covers_the_candidates_in_the_users_labels(question, name):
    graph, k, options = question
    partial = options["include"]
    bound = kplex.upper_bound(graph, k, partial=partial, bound=name)
    assert bound == kplex.upper_bound(graph, k, partial=partial, bound=name, engine="reference")
    joinable = [v for v in graph if v not in partial and holds(graph, [*partial, v], k)]
    assert sorted(v for part in bound.parts for v in part.vertices) == sorted(joinable)
    assert bound.value >= len(maxima(graph, k, partial)[0])


@every_engine
def test_a_k_beyond_any_machine_integer_takes_the_whole_graph(engine):
    assert kplex.solve(nx.empty_graph(5), 10**30, engine=engine, threads=1).size == 5
