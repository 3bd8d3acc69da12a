"""The pass that writes a certificate after the search: its clock, its failures and its wording."""

import errno
from pathlib import Path

import networkx as nx
import pytest

import kplex
import kplex_fast
from kplex.solving import engines

GRAPH = nx.gnp_random_graph(18, 0.5, seed=6)


@pytest.fixture
def proving(folder, monkeypatch):
    """Replaces the proof by one that calls `trouble(poll)` halfway, over an earlier certificate."""
    Path("c.txt").write_text("earlier")

    def arrange(trouble):
        def steps(*_, poll, **_options):
            yield bytes([130])
            trouble(poll)

        monkeypatch.setattr(kplex_fast, "proof_steps", steps)

    yield arrange
    assert Path("c.txt").read_text() == "earlier"
    assert not list(folder.glob(".kplex-*"))


def press_ctrl_c(_poll):
    raise KeyboardInterrupt


def fill_the_disk(_descriptor):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    "options",
    [{}, {"engine": "reference"}, {"engine": "cpsat"}, {"host": "kplexs"}, {"densest": True}],
    ids=str,
)
def test_any_search_can_be_certified(tmp_path, options):
    result = kplex.solve(GRAPH, 2, certificate=tmp_path / "c.gz", threads=1, **options)
    verified = kplex.verify(GRAPH, tmp_path / "c.gz")
    assert result.certified is True
    assert (verified.k, verified.vertices) == (2, result.vertices)


@pytest.mark.parametrize("flags", ["", "--all"])
def test_the_command_says_where_the_certificate_went(command, flags):
    assert (
        "certificate written to c.txt"
        in command(f"solve kite.txt -k 2 --certificate c.txt {flags}").out
    )
    assert command("verify kite.txt c.txt").status == 0


def test_certified_is_none_unless_asked_for(command):
    assert command("solve kite.txt -k 2 --json").json["certified"] is None
    assert "certificate" not in command("solve kite.txt -k 2").out


@pytest.mark.usefixtures("hard_file")
def test_an_unproved_answer_gets_no_certificate(command):
    run = command("solve hard.txt -k 5 --time-limit 0 --certificate c.txt")
    assert run.status == 0
    assert run.err.startswith("kplex: note: no certificate was written to c.txt; --certify-bound")
    assert "no certificate was written" in run.out
    assert not Path("c.txt").exists()


@pytest.mark.parametrize("engine", ["fast", "reference"])
@pytest.mark.parametrize(
    "question", [{"include": [3]}, {"connected": True}, {"include": [0, 7], "connected": True}]
)
def test_a_narrowed_question_can_be_certified(tmp_path, engine, question):
    graph = nx.disjoint_union(nx.cycle_graph(8), nx.complete_graph(3))
    result = kplex.solve(graph, 4, certificate=tmp_path / "c", engine=engine, **question)
    verified = kplex.verify(graph, tmp_path / "c")
    assert (result.certified, result.certified_bound) == (True, result.size)
    assert (verified.vertices, verified.optimal) == (result.vertices, True)
    assert verified.include == tuple(question.get("include", ()))
    assert verified.connected == question.get("connected", False)


def test_a_question_with_no_answer_gets_no_certificate(tmp_path):
    with pytest.raises(kplex.InputError, match="no connected 3-plex holds"):
        kplex.solve([(0, 1), (2, 3)], 3, include=[0, 2], connected=True, certificate=tmp_path / "c")
    assert not list(tmp_path.iterdir())


def test_the_upper_bound_at_a_time_limit_is_certified(tmp_path):
    graph, steps = nx.gnp_random_graph(200, 0.8, seed=1), []
    options = {"certificate": tmp_path / "c", "certify_bound": True, "progress": steps.append}
    result = kplex.solve(graph, 3, time_limit=0.2, **options)
    verified = kplex.verify(graph, tmp_path / "c")
    assert (result.optimal, result.certified, verified.optimal) == (False, False, False)
    assert result.size < result.certified_bound == result.upper_bound == verified.upper_bound
    assert verified.vertices == result.vertices
    assert f"certificate of the upper bound {result.upper_bound} written" in str(result)


@pytest.mark.usefixtures("hard_file")
def test_the_command_certifies_a_bound(command):
    run = command("solve hard.txt -k 5 --time-limit 0 --certificate c.txt --certify-bound --json")
    assert (run.status, run.err, run.json["certified"]) == (0, "", False)
    verified = command("verify hard.txt c.txt --json").json
    assert run.json["certified_bound"] == run.json["upper_bound"] == verified["upper_bound"]


def test_a_search_that_ends_in_time_is_certified_optimal_all_the_same(command):
    run = command("solve kite.txt -k 2 --certificate c.txt --certify-bound --json")
    assert (run.json["certified"], run.json["certified_bound"]) == (True, run.json["size"])


def test_the_proof_of_a_bound_may_take_as_long_again(proving, monkeypatch):
    start, in_time = engines.time.monotonic(), []

    def dawdle(poll):
        for seconds in (3500, 3700):
            clock = type("Clock", (), {"monotonic": lambda now=start + seconds: now})
            monkeypatch.setattr(engines, "time", clock)
            poll()
            in_time.append(seconds)

    proving(dawdle)
    result = kplex.solve(GRAPH, 2, certificate="c.txt", certify_bound=True, time_limit=1800)
    assert (in_time, result.certified, result.certified_bound) == ([3500], False, None)


def test_the_proof_runs_on_the_clock_of_the_search(proving, monkeypatch):
    def take_an_hour(poll):
        later = engines.time.monotonic() + 3600
        monkeypatch.setattr(engines, "time", type("Clock", (), {"monotonic": lambda: later}))
        poll()

    proving(take_an_hour)
    steps = []
    result = kplex.solve(GRAPH, 2, certificate="c.txt", time_limit=1800, progress=steps.append)
    assert (result.optimal, result.certified) == (True, False)
    assert result.seconds >= 3600
    assert [step.certifying for step in steps[-2:]] == [True, False]


def test_ctrl_c_in_the_proof_keeps_the_answer(proving, command):
    proving(press_ctrl_c)
    run = command("solve kite.txt -k 2 --certificate c.txt --json")
    assert (run.status, run.json["optimal"], run.json["certified"]) == (130, True, False)
    assert "no certificate was written" in run.err


def test_a_full_disk_keeps_the_answer(proving, command, monkeypatch):
    proving(lambda _poll: None)
    monkeypatch.setattr("os.fsync", fill_the_disk)
    with pytest.raises(kplex.WriteError, match=r"cannot write c\.txt: No space") as caught:
        kplex.solve(GRAPH, 2, certificate="c.txt")
    assert (caught.value.result.optimal, caught.value.result.certified) == (True, False)
    run = command("solve kite.txt -k 2 --certificate c.txt")
    run.assert_refused("cannot write c.txt: No space")
    assert "proved optimal" in run.out
    assert "no certificate was written" in run.out
