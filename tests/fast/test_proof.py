"""The checkers accept what the compiled prover writes, whichever way it searches."""

import threading
import time
from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest

import kplex_fast
from kplex_fast.running import proof_crew
from kplex_fast.running.crew import SLICE
from kplex_fast.running.proof import outline_of, steps_of
from kplex_ref.checker import Rejected, Statement
from tests.certificates.support import adjacency_of, lines_in, text_of, verdict, whole_2
from tests.checks import arrays
from tests.oracle.instances import hard_graph

ISAS = kplex_fast.instruction_sets()
END = bytes([139])
# How many vertices share the last matrix, and the most that a root's matrix may have.
WAYS = {"one matrix": (10**6, 10**4), "by roots": (0, 10**4), "on lists": (0, 0), "mixed": (6, 16)}
ON_A_MATRIX = {"core", "branch", "cover", "peel", "miss", "drop", "force", "harmless", "close"}
BY_WEIGHTS = {"weights", "dear", "cheap"}


def chunks(adjacency, statement, way, *, isa=None, threads=1, work=SLICE):
    k, _, bound, include, connected = statement
    outline = outline_of(arrays(adjacency), k, bound + 1, include, np.zeros(1, np.uint8))
    shared, max_matrix = WAYS[way]
    outline = outline._replace(shared=min(shared, len(outline.core.originals)))
    options = {"connected": connected, "max_matrix": max_matrix}
    return steps_of(outline, threads, lambda: None, isa, work, **options)


def solved(adjacency, k, include=(), *, connected=False):
    found = kplex_fast.maximum_kplex(*arrays(adjacency), k, include=include, connected=connected)
    return Statement(k, tuple(found.vertices), found.upper_bound, tuple(include), connected)


def checked_lines(adjacency, statement, steps):
    header = whole_2(adjacency, statement, [])[:-1]
    file = text_of(header) + b"".join(steps) + END
    outcome = verdict(adjacency, file)
    assert not isinstance(outcome, Rejected), outcome
    return lines_in(file)[len(header) :]


def steps_used(adjacency, statement, way=None, **options):
    """With no `way`, the solver's own. "dominance" stands for a branch that takes several."""
    k, _, bound, include, connected = statement
    if way:
        steps = chunks(adjacency, statement, way, **options)
    else:
        graph = arrays(adjacency)
        steps = kplex_fast.proof_steps(*graph, k, bound, include=include, connected=connected)
    lines = checked_lines(adjacency, statement, steps)
    return Counter("dominance" if n[0] == "branch" and len(n) > 2 else n[0] for n in lines)


def check(adjacency, k, way=None, **options):
    return steps_used(adjacency, solved(adjacency, k), way, **options).keys()


def drawn_question(rng, most, *, narrowed=True):
    """A graph and its answer, which took some search.

    Many of the graphs are sparse. If `narrowed`, most answers are for `include` or `connected`.
    """
    while True:
        count, k = rng.randint(8, most), rng.randint(1, 6)
        if rng.random() < 0.4:
            adjacency = hard_graph(rng, count)
        else:
            degree = rng.choice((3, 3, 4, count // 2))
            adjacency = adjacency_of(nx.random_regular_graph(degree, count // 2 * 2, seed=rng))
        include = sorted(rng.sample(sorted(adjacency), narrowed * rng.choice((0, 1, min(k, 3)))))
        question = {"include": tuple(include), "connected": narrowed and rng.random() < 0.5}
        found = kplex_fast.maximum_kplex(*arrays(adjacency), k, **question)
        if found.vertices and found.nodes >= 6:
            return adjacency, Statement(k, tuple(found.vertices), found.upper_bound, **question)


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        ("one matrix", ON_A_MATRIX | {"dominance", "piece"}),
        ("by roots", ON_A_MATRIX | {"root", "widen"}),
        ("on lists", {"branch", "weights", "dear", "drop"}),
        ("mixed", {"root", "widen", "weights", "miss"}),
    ],
)
def test_each_way_of_proving(way, expected):
    rng, used = Random(1), Counter()
    for turn in range(100):
        question = drawn_question(rng, 18 if way == "on lists" else 26, narrowed=False)
        used.update(steps_used(*question, way, isa=ISAS[turn % len(ISAS)]).keys())
    assert all(used[step] >= 3 for step in expected), used


@pytest.mark.parametrize(
    ("way", "expected"),
    [("one matrix", {"near", "branch"}), ("by roots", {"near", "root"}), ("on lists", {"dear"})],
)
def test_include_and_connected(way, expected):
    rng, used = Random(4), Counter()
    for _ in range(100):
        used.update(steps_used(*drawn_question(rng, 16 if way == "on lists" else 24), way).keys())
    assert all(used[step] >= 3 for step in expected), used


@pytest.mark.parametrize("way", WAYS)
def test_connected_kplexes_where_paths_matter(way):
    """Small components make up k-plexes of the target that are not connected."""
    rng, used = Random(8), Counter()
    for turn in range(30):
        graph = nx.disjoint_union_all(nx.gnm_random_graph(6, 7, seed=rng) for _ in range(3))
        graph.add_edges_from([(0, 6), (7, 12)][: turn % 3])
        statement = solved(adjacency_of(graph), rng.randint(5, 9), [0][: turn % 2], connected=True)
        options = {"threads": rng.randint(1, 2), "work": 100}
        used.update(steps_used(adjacency_of(graph), statement, way, **options).keys())
    assert used["stray"] >= 3


@pytest.mark.parametrize("way", ["by roots", "on lists"])
def test_connected_kplexes_of_a_graph_too_sparse_for_one_matrix(way):
    rng, used = Random(5), Counter()
    for turn in range(12):
        graph = nx.disjoint_union_all(nx.gnm_random_graph(9, 10, seed=rng) for _ in range(50))
        include = sorted(nx.find_cycle(graph)[0])[: turn % 3]
        statement = solved(adjacency_of(graph), rng.randint(6, 8), include, connected=True)
        used.update(steps_used(adjacency_of(graph), statement, way).keys())
    assert used["stray"] >= 3


def test_members_that_no_path_of_the_core_joins():
    graph = nx.disjoint_union_all([nx.complete_graph(4)] * 80)
    graph.add_edges_from([(0, 320), (320, 4)])
    statement = solved(adjacency_of(graph), 6, [0, 4], connected=True)
    assert set(steps_used(adjacency_of(graph), statement)) == {
        "core",
        "focus",
        "stray",
        "close",
        "end",
    }


@pytest.mark.parametrize("isa", ISAS)
def test_weights_are_written_as_they_were_applied(isa):
    rng, used = Random(2), Counter()
    for turn in range(20):
        graph = nx.gnp_random_graph(rng.randint(38, 52), rng.uniform(0.75, 0.9), seed=turn)
        used.update(check(adjacency_of(graph), rng.randint(4, 9), "one matrix", isa=isa))
    assert all(used[step] >= 3 for step in BY_WEIGHTS), used


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("way", ["one matrix", "by roots"])
@pytest.mark.parametrize(
    ("vertices", "density", "k"), [(70, 0.5, 2), (140, 0.2, 3), (230, 0.2, 2), (330, 0.05, 3)]
)
def test_every_width(way, vertices, density, k, threads):
    adjacency = adjacency_of(nx.gnp_random_graph(vertices, density, seed=1))
    assert {"peel", "miss"} & check(adjacency, k, way, threads=threads, work=3000)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_state_with_much_ahead_of_it_gets_short_names(threads):
    adjacency = adjacency_of(nx.gnp_random_graph(130, 0.5, seed=1))
    used = steps_used(adjacency, solved(adjacency, 2), "one matrix", threads=threads, work=50_000)
    assert 3 < used["focus"] < used["branch"] / 10


@pytest.mark.parametrize(
    ("graph", "k"),
    [
        (nx.cycle_graph(40_000), 4),
        (nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30)), 4),
        (nx.wheel_graph(3000), 2),
        (nx.complete_bipartite_graph(3, 2500), 3),
    ],
    ids=["too long for a matrix", "grid", "hub", "large second hop"],
)
@pytest.mark.parametrize("include", [(), (1,)])
def test_large_sparse_graphs(graph, k, include):
    adjacency = adjacency_of(graph)
    assert steps_used(adjacency, solved(adjacency, k, include))


def test_many_equal_cliques_take_one_step():
    adjacency = adjacency_of(nx.disjoint_union_all([nx.complete_graph(4)] * 60))
    assert set(check(adjacency, 10)) == {"core", "scatter", "close", "end"}


def test_a_proof_is_no_longer_than_the_search():
    """Beside this ring's complement, each vertex of the clique is harmless."""
    graph = nx.complement(nx.disjoint_union(nx.cycle_graph(31), nx.empty_graph(40)))
    nodes = kplex_fast.maximum_kplex(*arrays(adjacency_of(graph)), 2).nodes
    used = steps_used(adjacency_of(graph), solved(adjacency_of(graph), 2))
    assert used["harmless"]
    assert used["branch"] + used["dominance"] <= 2 * nodes


def test_any_bound_above_the_optimum_can_be_proved():
    rng = Random(6)
    for _ in range(60):
        adjacency, statement = drawn_question(rng, 24)
        bound = rng.randint(statement.upper_bound, len(adjacency))
        assert steps_used(adjacency, statement._replace(upper_bound=bound))


@pytest.mark.parametrize("way", WAYS)
def test_a_size_below_the_optimum_is_never_proved(way):
    rng = Random(3)
    for turn in range(150):
        adjacency, statement = drawn_question(rng, 24)
        k, _, size, include, connected = statement
        if size > k + len(include):
            too_low = statement._replace(upper_bound=size - 1)
            with pytest.raises(kplex_fast.LargerKplexError):
                list(chunks(adjacency, too_low, way, threads=1 + turn % 2, work=200))
        steps = kplex_fast.proof_steps(
            *arrays(adjacency), k, size - 1, include=include, connected=connected
        )
        with pytest.raises(kplex_fast.LargerKplexError):
            list(steps)


@pytest.mark.parametrize("way", WAYS)
def test_threads_that_hand_back_their_tasks_at_every_chance(way):
    rng = Random(7)
    for _ in range(40):
        adjacency, statement = drawn_question(rng, 16 if way == "on lists" else 24)
        work = rng.choice((1, 100, 1000))
        two, five = (
            b"".join(chunks(adjacency, statement, way, threads=threads, work=work))
            for threads in (2, 5)
        )
        assert checked_lines(adjacency, statement, [five])
        assert two == five


@pytest.mark.parametrize("way", WAYS)
def test_the_steps_of_a_task_do_not_depend_on_what_its_thread_did_before(way, monkeypatch):
    """The two extremes of a schedule: one prover does every task, or each has a new one."""
    rng, prove, provers = Random(7), proof_crew.ProofCrew._prove, []

    def prove_afresh(crew, _used, task):
        provers.append(crew._new_prover())
        prove(crew, provers[-1], task)

    monkeypatch.setattr(proof_crew.ProofCrew, "_call_for_help", lambda _crew: None)
    for _ in range(40):
        question = drawn_question(rng, 16 if way == "on lists" else 24)
        options = {"threads": 2, "work": rng.choice((1, 100, 1000))}
        by_one = b"".join(chunks(*question, way, **options))
        with monkeypatch.context() as patch:
            patch.setattr(proof_crew.ProofCrew, "_prove", prove_afresh)
            assert b"".join(chunks(*question, way, **options)) == by_one
    assert len(provers) >= 80


@pytest.fixture
def endless():
    """The steps of a proof that would take years."""
    adjacency = adjacency_of(nx.gnp_random_graph(300, 0.8, seed=1))
    before = threading.active_count()
    steps = chunks(adjacency, Statement(2, (), 50, (), False), "one matrix", threads=3, work=10**5)
    yield steps
    steps.close()
    assert threading.active_count() <= before


def test_all_threads_take_part_and_end_with_the_reader(endless):
    before = threading.active_count()
    for _ in range(200):
        next(endless)
    assert threading.active_count() >= before + 3


def test_threads_wait_for_a_slow_reader(endless, monkeypatch):
    monkeypatch.setattr(proof_crew, "MOST_WAITING_BYTES", 20_000)
    written, release = [], proof_crew.ProofCrew._release_front
    monkeypatch.setattr(
        proof_crew.ProofCrew, "_release_front", lambda crew: written.append(release(crew))
    )
    for _ in range(2):
        next(endless)
    for _ in range(100):
        slices = len(written)
        time.sleep(0.1)
        if len(written) == slices:
            break
    assert len(written) == slices < 1000
    assert sum(len(next(endless)) for _ in range(300)) > 100_000
