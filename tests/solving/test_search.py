"""Time limits, Ctrl-C, progress, bad arguments and the check of every answer."""

import os
import threading
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import kplex
from kplex.common.arguments import available_cores
from kplex.solving.engines import Answer, reference
from tests.support import every_engine, holds, is_connected

PATH = [("a", "b"), ("b", "c"), ("c", "d")]


def press_ctrl_c(_progress):
    raise KeyboardInterrupt


@every_engine
@pytest.mark.parametrize("seconds", [0, 0.3])
@pytest.mark.parametrize("options", [{}, {"include": [7, 9], "connected": True, "densest": True}])
def test_a_time_limit_leaves_a_kplex_and_a_valid_bound(engine, seconds, options, hard_graph):
    result = kplex.solve(hard_graph, 5, time_limit=seconds, engine=engine, threads=1, **options)
    assert not result.optimal
    assert not result.densest
    assert holds(hard_graph, result.vertices, 5)
    assert result.vertices
    assert set(options.get("include", ())) <= set(result.vertices)
    assert is_connected(hard_graph, result.vertices) == result.connected
    greedy = []
    for vertex in [*options.get("include", ()), *hard_graph]:
        if vertex not in greedy and holds(hard_graph, [*greedy, vertex], 5):
            greedy.append(vertex)
    assert result.upper_bound >= max(len(greedy), result.size + 1)


@every_engine
def test_all_maximum_says_when_time_cut_its_list_short(engine):
    with pytest.raises(kplex.TimeLimitError, match="cut the list"):
        list(kplex.all_maximum(nx.empty_graph(60), 30, time_limit=0.2, engine=engine, threads=1))


def test_densest_is_not_claimed_when_time_runs_out_among_the_ties():
    result = kplex.solve(nx.cycle_graph(200), 30, densest=True, time_limit=0.2, threads=1)
    assert result.densest is False
    assert "not proved" in str(result)


@every_engine
def test_ctrl_c_carries_the_best_so_far(engine, hard_graph):
    with pytest.raises(kplex.Interrupted) as caught:
        kplex.solve(hard_graph, 5, engine=engine, threads=1, progress=press_ctrl_c)
    result = caught.value.result
    assert 0 < result.size < result.upper_bound
    assert holds(hard_graph, result.vertices, 5)


@every_engine
def test_an_error_in_the_callback_ends_the_search(engine, hard_graph):
    with pytest.raises(ZeroDivisionError):
        kplex.solve(hard_graph, 5, engine=engine, threads=1, progress=lambda _progress: 1 / 0)


@every_engine
def test_progress_comes_on_the_calling_thread_and_ends_with_the_answer(engine):
    seen = []

    def note(progress):
        seen.append((threading.get_ident(), progress))

    result = kplex.solve(nx.petersen_graph(), 3, engine=engine, threads=1, progress=note)
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    assert all(step.size <= result.size <= step.upper_bound for _, step in seen)
    assert seen[-1][1].size == seen[-1][1].upper_bound


@pytest.mark.parametrize(
    ("answer", "options", "fault"),
    [
        (Answer([0, 1, 2, 3], 4), {}, "not a 2-plex"),
        (Answer([0, 1, 1], 3), {}, "a vertex twice"),
        (Answer([0, 4], 2), {}, "outside the graph"),
        (Answer([0, -1], 2), {}, "outside the graph"),
        (Answer([0, 1, 2], 2), {}, "upper bound below"),
        (Answer([0, 1, 2], 3), {"include": ["d"]}, "lacks an included vertex"),
        (Answer([0, 3], 2), {"connected": True}, "not connected"),
    ],
)
def test_a_wrong_answer_is_never_returned(answer, options, fault, monkeypatch):
    monkeypatch.setattr(reference, "search", lambda _q, monitor, _t: monitor.record(answer))
    with pytest.raises(kplex.KplexError, match=fault):
        kplex.solve(PATH, 2, engine="reference", **options)


@pytest.mark.parametrize(
    ("ties", "fault"), [([[0, 1]], "different sizes"), ([[0, 1, 3]], "not a 2-plex"), ([], "lacks")]
)
def test_a_wrong_list_is_never_completed(ties, fault, monkeypatch):
    monkeypatch.setattr(reference, "ties", lambda *_: iter(ties))
    with pytest.raises(kplex.KplexError, match=fault):
        list(kplex.all_maximum(PATH, 2, engine="reference"))


def test_checking_an_answer_takes_no_memory_in_proportion_to_the_graph(monkeypatch):
    leaves = 1_000_000
    star = kplex.Graph(
        labels=range(leaves + 1),
        offsets=np.concatenate([[0], np.arange(leaves, 2 * leaves + 1)]),
        neighbors=np.concatenate([np.arange(1, leaves + 1), np.zeros(leaves)]).astype(np.int32),
    )
    answer = Answer([0, 5, leaves], 3)
    monkeypatch.setattr(reference, "search", lambda _q, monitor, _t: monitor.record(answer))
    kplex.solve(PATH * 2 + [("a", "c")], 2, engine="fast")  # Imports are not what is measured.
    tracemalloc.start()
    try:
        assert kplex.solve(star, 2, engine="reference", include=[0]).edge_count == 2
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < leaves // 10


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(({"k": k}, "k must be an integer of at least 1") for k in (0, -1, 2.5, "2", True, None)),
        *(({"time_limit": s}, "time limit") for s in (-1, float("nan"), "5", True)),
        *(({"threads": threads}, "threads must") for threads in (0, 1.5, 10**6)),
        ({"engine": "quick"}, "choose from fast, reference, cpsat"),
        ({"include": "ab"}, r"such as \['ab'\]"),
        ({"include": ["z"]}, "no vertex 'z'"),
        ({"include": ["a", "c", "d"]}, r"a has no edge to 2 of the others \(c, d\)"),
        ({"progress": True}, "progress must be a function"),
    ],
)
@pytest.mark.parametrize("ask", [kplex.solve, kplex.all_maximum])
def test_a_bad_argument_is_refused_at_the_call(ask, options, cause):
    with pytest.raises(kplex.InputError, match=cause):
        ask(PATH, **{"k": 2, **options})


@pytest.mark.parametrize("seconds", [float("inf"), 10**40, np.float32(50)])
def test_numpy_numbers_and_endless_limits_are_fine(seconds):
    assert kplex.solve(PATH, np.int8(2), time_limit=seconds, threads=np.int64(2)).optimal


@pytest.mark.parametrize(("quota", "cores"), [("max 100000", 3), ("150000 100000", 2), (None, 3)])
def test_available_cores_follow_affinity_and_quota(quota, cores, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _pid: {1, 4, 5}, raising=False)
    if quota:
        (tmp_path / "cpu.max").write_text(quota)
    assert available_cores(tmp_path / "cpu.max") == cores


def test_every_public_name_exists():
    assert all(getattr(kplex, name).__name__ == name for name in kplex.__all__)
    assert not hasattr(kplex, "slove")
