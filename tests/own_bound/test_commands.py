"""FILE.py:FUNCTION in `kplex solve`, `kplex bound` and `kplex bench`."""

import json
from dataclasses import replace
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import kplex
from kplex.bench.comparison import sampling
from kplex_ref import BOUNDS, Part, State, coloring

pytestmark = pytest.mark.usefixtures("mine")


def test_solve_says_what_the_answer_rests_on(command):
    answer = command("solve small.txt -k 3 --bound mine.py:value --json").json
    assert (answer["size"], answer["rests_on"], answer["bound"]) == (9, *["mine.py:value"] * 2)
    assert command("solve small.txt -k 3 --host kplex --json").json["rests_on"] is None
    for ks in ("3", "2-3"):
        run = command(f"solve small.txt -k {ks} --bound mine.py:value")
        assert "if the bound mine.py:value is valid" in run.out
        assert "noise" not in run.out


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("solve small.txt -k 3 --bound mine.py:raising", 2, "by zero (mine.py, line 11)"),
        ("solve small.txt -k 3 --bound mine.py:low --certificate c", 1, "3-plex of 9"),
        ("solve small.txt -k 3 --bound mine.py:low --all", 1, "3-plex of 9"),
        ("bound small.txt -k 3 --bound mine.py:nothing", 2, "returned None"),
        ("bench --bound mine.py:nothing", 2, "returned None"),
    ],
)
def test_a_failure_prints_the_state(command, line, status, cause):
    run = command(line)
    assert run.status == status
    assert cause in run.err
    assert "\n  candidates  " in run.err
    assert "Traceback" not in run.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve small.txt -k 2 --bound mine.py", "or give FILE.py:FUNCTION"),
        ("solve small.txt -k 2 --bound mine.py:absent", "has no function 'absent'"),
        ("bound small.txt -k 2 --bound absent.py:f", "absent.py"),
        ("bench --bound gcb", "is built in"),
        ("bench --bound mine.py:value --host other", "unknown host"),
        ("bench --bound mine.py:value --repeats 2", "--repeats does not apply"),
        ("bench --host maplex", "it is for --bound"),
    ],
)
def test_refusals(command, line, cause):
    command(line).assert_refused(cause)


def test_bound_takes_parts_or_an_integer(command):
    def found(name):
        line = f"bound small.txt -k 3 --partial 1 --partial 2 --bound {name} --json"
        return command(line).json["bounds"][name]

    built_in, parts, integer = map(found, ["relaxpub", "mine.py:relaxpub", "mine.py:value"])
    assert built_in["value"] == parts["value"] == integer["value"]
    assert [p["vertices"] for p in parts["parts"]] == [p["vertices"] for p in built_in["parts"]]
    assert [part["reason"] for part in integer["parts"]] == ["own"]


def test_a_bound_that_forgets_the_partial_solution_is_too_low():
    def forgetful(state):
        return len(state.candidates)

    path = nx.path_graph("abc")
    with pytest.raises(kplex.BoundError, match="forgetful is too low: it returned 0") as caught:
        kplex.upper_bound(path, 1, partial=["a", "b"], bound=forgetful)
    assert (caught.value.is_too_low, caught.value.kplex) == (True, ("a", "b"))
    assert kplex.upper_bound(path, 1, partial=["a", "b"], bound=lambda _: 2).value == 2


def _steps_of_try_color(state):
    part = coloring.tisub_part(state)
    steps = dict.fromkeys(part.vertices, "independent set")
    for name, fits in [("Rule 1", coloring.fits_by_rule_1), ("Rule 2", coloring.fits_by_rule_2)]:
        for vertex in state.candidates:
            if vertex not in steps and fits(state, part, vertex):
                steps[vertex] = name
                part = Part(frozenset(steps), part.capacity, "relaxed")
    return steps


def test_each_vertex_is_credited_to_the_step_that_admitted_it():
    rng, seen = Random(1), set()
    for seed in range(150):
        graph, k = nx.gnp_random_graph(16, rng.uniform(0.15, 0.6), seed=seed), rng.randint(2, 6)
        state = State.of(graph, k, range(rng.randint(0, k)))
        bound = rng.choice(["relaxgcb", "relaxpub"])
        for part in kplex.upper_bound(graph, k, partial=state.partial, bound=bound).parts:
            steps = {} if part.reason == "partition" else _steps_of_try_color(state)
            assert dict(zip(part.vertices, part.admitted_by, strict=False)) == steps
            seen.update(part.admitted_by)
            state = state.without(part.vertices)
    assert seen == {"independent set", "Rule 1", "Rule 2"}


def _rows(table):
    lines = [line.strip("| ").split("|") for line in table.splitlines() if line.startswith("|")]
    return {cells[0].strip(): [cell.strip() for cell in cells[1:]] for cells in lines}


@pytest.mark.parametrize(
    ("function", "host"), [("relaxpub", "maplex-authors"), ("value", "maplex")]
)
def test_a_comparison_of_a_bound_with_itself_is_a_draw(command, function, host):
    Path("suite.tsv").write_text("graph\tk\tsize\nsmall\t3\t9\n")
    line = f"bench suite.tsv --bound mine.py:{function} --host {host} --time-limit 100"
    run = command(line)
    rows = _rows(run.out)
    assert run.status == 0
    assert rows["relaxpub"] == [*rows["yours"][:2], "0", "0", "1", "1.00 on 1"]
    assert float(rows["gcb"][-1].split()[0]) > 1
    assert int(rows["gcb"][2]) > 0
    assert ("returns parts" in run.out) == (function == "relaxpub")
    assert Path("comparison-plots/comparison.png").read_bytes().startswith(b"\x89PNG")
    assert command("bench --table comparison.jsonl").out == run.out


def test_a_comparison_exposes_a_bound_and_runs_it_again_once_it_is_mended(command, mine):
    Path("suite.tsv").write_text("graph\tk\nsmall\t3\n")
    line = "bench suite.tsv --bound mine.py:low --time-limit 100"
    run = command(line)
    assert run.status == 1
    assert "mine.py:low is too low" in run.out
    assert "mine.py:low is too low" in run.err
    assert run.out.count("; candidates ") == run.out.count("is too low")
    assert "candidates " not in run.err
    mine.write_text(mine.read_text().replace(" - 2", ""))
    assert command(line).status == 0
    runs = list(map(json.loads, Path("comparison.jsonl").read_text().splitlines()))
    assert [run["configuration"]["options"]["bound"] for run in runs[10:]] == ["mine.py:low"] * 2


def test_the_sample_is_spread_over_the_search_and_always_the_same():
    graph = kplex.read(nx.gnp_random_graph(40, 0.6, seed=1))
    met = []

    def noting(state):
        met.append(replace(state, adjacency=None))
        return BOUNDS["disepub"](state)

    kplex.solve(graph, 2, host="disemkp", bound=noting)
    sample = sampling.searched_states(graph, 2, "disemkp", 100)
    places = {met.index(replace(state, adjacency=None)) for state in sample}
    assert sample == sampling.searched_states(graph, 2, "disemkp", 100)
    assert len(places) == sampling.STATES < len(met) / 4
    assert {4 * place // len(met) for place in places} == {0, 1, 2, 3}
