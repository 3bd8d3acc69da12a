"""Each build of the engine against the portable one, and the choice among them.

This file also checks wheels, so it imports only what a wheel brings, and pytest.
"""

import io

import numpy as np
import pytest

import kplex_fast
from kplex_fast import dispatch
from kplex_fast.kernels import cpu
from kplex_ref import BOUNDS
from kplex_ref.checker.binary import decode
from kplex_ref.checker.text import Reader

# Vertices and density: one graph for each width of a row, from one word to the general width.
WIDTHS = [(60, 0.6), (120, 0.35), (180, 0.25), (250, 0.2), (330, 0.2)]
at_every_width = pytest.mark.parametrize(("count", "density"), WIDTHS)


@pytest.fixture(params=["avx2", "avx512", "neon"])
def isa(request):
    if request.param not in cpu.RUNNABLE:
        pytest.skip(f"this processor has no {request.param}")
    if request.param not in cpu.COMPILED:
        pytest.skip(f"{request.param} was not compiled")
    return request.param


def random_graph(count, density):
    upper = np.triu(np.random.default_rng(count).random((count, count)) < density, 1)
    rows, columns = np.nonzero(upper | upper.T)
    return np.searchsorted(rows, np.arange(count + 1)).astype(np.int64), columns.astype(np.int32)


@at_every_width
@pytest.mark.parametrize("k", [3, 7, 150])
def test_the_bounds_have_the_same_parts(isa, count, density, k):
    graph = random_graph(count, density)
    state = (*graph, k, range(2), range(2, count))  # At these k, any third vertex can join.
    for bound in BOUNDS:
        expected = kplex_fast.bound_parts(*state, bound, isa="portable")
        assert kplex_fast.bound_parts(*state, bound, isa=isa) == expected, bound


@at_every_width
@pytest.mark.parametrize("host", [None, "maplex"])
def test_the_search_visits_as_many_states_and_finds_the_same(isa, count, density, host):
    """At k = 2 no floating point guides the search, so the builds must agree step for step."""
    graph = random_graph(count, density)
    expected = kplex_fast.maximum_kplex(*graph, 2, host=host, isa="portable")
    assert expected.nodes > 100
    assert kplex_fast.maximum_kplex(*graph, 2, host=host, isa=isa) == expected


@at_every_width
def test_the_certificate_is_the_same(isa, count, density):
    graph = random_graph(count, density)
    size = kplex_fast.maximum_kplex(*graph, 2, isa="portable").upper_bound
    expected = b"".join(kplex_fast.proof_steps(*graph, 2, size, isa="portable"))
    assert b"".join(kplex_fast.proof_steps(*graph, 2, size, isa=isa)) == expected


@pytest.mark.parametrize(("count", "density", "k"), [(50, 0.8, 5), (70, 0.9, 6), (130, 0.99, 3)])
def test_weights_lead_to_the_same_kplexes(isa, count, density, k):
    """Builds round the weights differently, so only the answers are compared."""
    graph = random_graph(count, density)
    size = kplex_fast.maximum_kplex(*graph, k, isa="portable").upper_bound
    assert kplex_fast.maximum_kplex(*graph, k, isa=isa).upper_bound == size
    steps = b"".join(kplex_fast.proof_steps(*graph, k, size, isa=isa)) + bytes([139])
    reader = Reader(io.BufferedReader(io.BytesIO(steps)), 0, lambda _line: None)
    assert b"weights" in {keyword for keyword, _ in decode(reader, count)}
    expected = sorted(kplex_fast.kplexes_of_size(*graph, k, size, isa="portable"))
    assert sorted(kplex_fast.kplexes_of_size(*graph, k, size, isa=isa)) == expected


@pytest.fixture
def moved_install(monkeypatch):
    """Compiled on a processor with AVX-512, and now on one with only AVX2."""
    monkeypatch.delenv("KPLEX_ISA", raising=False)
    monkeypatch.setattr(cpu, "RUNNABLE", ("portable", "avx2"))
    monkeypatch.setattr(cpu, "COMPILED", ("portable", "avx512"))
    monkeypatch.setattr(cpu, "PORTABLE_IS_SPARE", True)


@pytest.mark.usefixtures("moved_install")
def test_a_moved_install_runs_its_spare_build_and_says_so():
    assert kplex_fast.instruction_sets() == ("portable",)
    with pytest.warns(RuntimeWarning, match=r"compiled for avx512 .*-Disa=all"):
        assert dispatch.engine(None).__name__ == "kplex_fast.kernels.portable"


@pytest.mark.usefixtures("moved_install")
@pytest.mark.parametrize(
    ("name", "reason"),
    [("avx512", "this processor runs only portable, avx2"), ("avx2", "compiled only .*-Disa=all")],
)
def test_a_build_that_cannot_be_had_is_refused_with_the_reason(name, reason):
    with pytest.raises(kplex_fast.UnsupportedError, match=reason):
        dispatch.engine(name)
