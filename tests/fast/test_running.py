"""Threads, stopping early, and what the machine can and cannot do."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import networkx as nx
import pytest

import kplex_fast
from kplex_fast import maximum_kplex
from kplex_fast.running import crew
from kplex_fast.running.pipeline import Pipeline
from tests import brute_force
from tests.checks import arrays

QUESTIONS = {
    "dense": (nx.gnp_random_graph(90, 0.6, seed=1), 2),
    "weighted": (nx.gnp_random_graph(60, 0.8, seed=1), 6),
    "two-hop": (nx.gnp_random_graph(200, 0.16, seed=1), 3),
    "below 2k - 1": (nx.fast_gnp_random_graph(600, 0.008, seed=1), 7),
}
HOPELESS = arrays(nx.gnp_random_graph(300, 0.9, seed=1)), 5


@pytest.fixture
def short_slices(monkeypatch):
    """So that small graphs are paused, split and shared as large ones are."""
    monkeypatch.setattr(crew, "SLICE", 20_000)
    monkeypatch.setattr(crew, "HURRIED_SLICE", 2_000)


@pytest.mark.usefixtures("short_slices")
@pytest.mark.parametrize(("graph", "k"), QUESTIONS.values(), ids=QUESTIONS)
def test_the_size_does_not_depend_on_the_threads(graph, k):
    alone = maximum_kplex(*arrays(graph), k)
    assert alone.nodes > 50
    for threads in (2, 3, 8):
        together = maximum_kplex(*arrays(graph), k, threads=threads)
        assert len(together.vertices) == together.upper_bound == len(alone.vertices)
        assert brute_force.is_kplex(graph, together.vertices, k)


def test_one_thread_repeats_itself_even_when_called_from_many():
    questions = [(*arrays(graph), k) for graph, k in QUESTIONS.values()]
    expected = [maximum_kplex(*question) for question in questions]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda q: maximum_kplex(*q), questions * 3)) == expected * 3


@pytest.mark.usefixtures("short_slices")
@pytest.mark.parametrize(("graph", "k"), QUESTIONS.values(), ids=QUESTIONS)
def test_the_bound_holds_wherever_the_search_stops(monkeypatch, graph, k):
    optimum = maximum_kplex(*arrays(graph), k).upper_bound
    original, gaps = crew.Best.target.fget, []
    for looks in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89):
        pipeline = Pipeline(arrays(graph), k, [], connected=False, threads=1, isa="portable")

        def target(best, pipeline=pipeline, left=count(looks, -1)):  # noqa: B008
            pipeline.stop[0] |= next(left) == 0
            return original(best)

        monkeypatch.setattr(crew.Best, "target", property(target))
        pipeline.run()
        assert pipeline.best.size <= optimum <= pipeline.upper_bound()
        assert 0 <= pipeline.share_done() <= 1
        gaps.append(pipeline.upper_bound() - pipeline.best.size)
    assert gaps[0] > 0


def test_ctrl_c_gives_the_best_so_far():
    def interrupt(_outcome):
        raise KeyboardInterrupt

    graph, k = HOPELESS
    outcome = maximum_kplex(*graph, k, threads=2, progress=interrupt)
    assert outcome.interrupted
    assert k <= len(outcome.vertices) < outcome.upper_bound


def test_an_error_in_a_thread_is_raised_and_never_taken_for_a_proof(monkeypatch):
    def fail(*_arguments):
        raise MemoryError

    monkeypatch.setattr(crew.Crew, "_share_out", fail)
    graph, k = HOPELESS
    with pytest.raises(MemoryError):
        maximum_kplex(*graph, k, threads=2)


def test_a_deep_search_needs_no_deep_stack():
    cycle = nx.cycle_graph(3000)
    outcome = maximum_kplex(*arrays(nx.disjoint_union(cycle, nx.complete_graph(4))), 2998)
    assert len(outcome.vertices) == outcome.upper_bound == 3000


def test_many_candidates_within_two_hops():
    """More than one matrix can hold."""
    graph = nx.complete_bipartite_graph(3, 40_000)
    outcome = maximum_kplex(*arrays(graph), 3, include=[0])
    assert len(outcome.vertices) == outcome.upper_bound == 6


@pytest.mark.skipif(sys.platform != "linux", reason="needs a working address-space limit")
def test_running_out_of_memory_is_a_memory_error():
    script = """
import resource, numpy, kplex_fast
count = 30_000
graph = numpy.zeros(count + 1, numpy.int64), numpy.zeros(0, numpy.int32)
kplex_fast.bound_parts(*graph, 2, [], [0], "gcb")
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 50_000_000,) * 2)
try:
    kplex_fast.bound_parts(*graph, 2, [], range(count), "gcb")
except MemoryError as error:
    print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "no memory for the adjacency matrix\n", done.stderr


def test_the_environment_picks_the_instruction_set(monkeypatch):
    monkeypatch.delenv("KPLEX_ISA", raising=False)
    assert kplex_fast.instruction_set() == kplex_fast.instruction_sets()[-1]
    monkeypatch.setenv("KPLEX_ISA", "portable")
    assert kplex_fast.instruction_set() == "portable"
    monkeypatch.setenv("KPLEX_ISA", "abacus")
    with pytest.raises(kplex_fast.UnsupportedError, match="KPLEX_ISA is 'abacus'"):
        maximum_kplex(*arrays(nx.path_graph(3)), 2)


@pytest.mark.parametrize(("k", "include"), [(0, []), (2, [3]), (2, [-1]), (2, [1, 1])])
def test_arguments_that_compiled_code_would_trip_over(k, include):
    with pytest.raises(ValueError, match="must be"):
        maximum_kplex(*arrays(nx.path_graph(3)), k, include=include)


@pytest.mark.parametrize(
    ("cliques", "clique_size", "k", "size"),
    [(200, 2, 130, 130), (200, 2, 131, 132), (300, 3, 20, 21), (200, 5, 20, 23), (90, 4, 300, 302)],
)
def test_many_equal_components(cliques, clique_size, k, size):
    """Only counting shows that no choice among the components makes up one vertex more."""
    graph = nx.caveman_graph(cliques, clique_size)
    outcome = maximum_kplex(*arrays(graph), k)
    assert len(outcome.vertices) == outcome.upper_bound == size
    assert brute_force.is_kplex(graph, outcome.vertices, k)
