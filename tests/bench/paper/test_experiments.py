"""The experiments from end to end, with the real hosts on tiny graphs."""

import json
import signal
import subprocess
import time
from pathlib import Path

import networkx as nx
import pytest

import kplex
import kplex_fast
from kplex.bench.paper import generated, plan, tightness
from kplex.bench.paper.configurations import ALL, TABLE_1, Hosted, Pair
from kplex.bench.paper.published import read_published
from kplex.bench.results.records import Published
from kplex.bench.running import solvers
from kplex.bench.running.inputs import Inputs, checksum
from kplex.bench.running.supervisor import Limits
from kplex.cli import main
from kplex.errors import InputError
from kplex.solving.engines.adjacency import Adjacency
from kplex_ref import BOUNDS, State
from tests.bench.mocks import SQUARE, section

BENCH = ["bench", "graphs"]
TABLE_ONLY = [*BENCH, "--experiment", "table1"]
AMPLE = ["--time-limit", "600"]
CELLS = {"relaxpub_nodes_1e5": "0.012", "relaxpub_seconds": "1,615.5", "relaxpub_percent": "49.7%"}
CELLS |= {"own_nodes_1e5": "-", "own_seconds": "-"}
HEADER = ["graph", "k", *(f"{host}_{name}" for host in kplex_fast.HOSTS for name in CELLS)]
PAPER = "".join(
    "\t".join(row) + "\n"
    for row in (HEADER, ["square", "3", *[*CELLS.values()] * 4], ["gone", "2", *["-"] * 20])
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("graphs").mkdir()
    Path("graphs/square.txt").write_text(SQUARE)


def runs(name="experiments.jsonl"):
    return [json.loads(line) for line in Path(name).read_text().splitlines()]


def keys():
    return [
        (r["instance"]["graph"], r["instance"]["k"], r["configuration"]["name"]) for r in runs()
    ]


def test_the_configurations_are_the_papers():
    hosts = kplex_fast.HOSTS
    papers = {(h, bound) for h in hosts for bound in (hosts[h].bound, "relaxgcb", "relaxpub")}
    papers |= {("maplex", "relaxgcb-norules"), ("kplexs", "disepub"), ("kplex", "disepub")}
    papers |= {(h, b) for h in hosts if h != "maplex" for b in ("relaxpub-norules", "gcbpub")}
    assert len(ALL) == 21
    assert set(ALL) == papers


def test_one_command_gives_every_table_and_plot_and_the_file_gives_them_again(capsys):
    nx.write_edgelist(nx.cycle_graph(20), "graphs/ring.txt", data=False)
    Path("graphs/table1.tsv").write_text(PAPER)
    Path("graphs/README").write_text("Two graphs.")
    assert main([*BENCH, "-k", "2,3", "--jobs", "2"]) == 0
    text, err = capsys.readouterr()
    assert "has the graphs for 1 of the 2 rows" in err
    assert len(keys()) == len(set(keys())) == 2 * 2 * (21 + 1)
    assert {(run["time_limit"], run["outcome"]["status"]) for run in runs()} == {(1800, "solved")}
    for figure in ("Figure 3", "Figure 4"):
        assert [row["all"] for row in section(text, figure)] == ["2"] * 12
    (row,) = section(text, "Table 1, maplex")
    assert (row["graph"], row["k"]) == ("square", "3")
    assert row["relaxpub nodes"].endswith("(1,200)")
    assert row["gcb nodes"].endswith("(-)")
    assert len(section(text, "Tightness")) == len(section(text, "Cost")) == 4

    Path("graphs").rename("elsewhere")
    assert main(["bench", "--table", "experiments.jsonl", "--plots", "again"]) == 0
    assert capsys.readouterr().out == text
    first, again = (
        {path.stem: path.read_bytes() for path in Path(name).iterdir()}
        for name in ("experiments-plots", "again")
    )
    assert first.keys() == {"figure-3", "figure-4", "figure-5", "tightness"}
    assert first == again


def test_a_run_is_the_search_that_its_name_says():
    assert main(["bench", "--only", "keller*", "-k", "2", "--experiment", "table1", *AMPLE]) == 0
    graph = generated.keller(3)
    for run, pair in zip(runs("generated.jsonl"), TABLE_1, strict=True):
        direct = kplex.solve(graph, 2, host=f"{pair.host}-authors", bound=pair.bound, threads=1)
        assert run["configuration"]["options"] == pair._asdict() | {"variant": "authors"}
        assert run["instance"]["checksum"] == checksum(graph)
        own = run["outcome"]["statistics"]
        assert (own["nodes"], own.get("percent")) == (direct.nodes, direct.percent)


def test_table_1_runs_the_papers_rows_and_stores_its_figures():
    assert main([*TABLE_ONLY, "-k", "3"]) == 0
    assert not any("published" in run for run in runs())
    Path("paper.tsv").write_text(PAPER)
    for _ in range(2):
        assert main([*TABLE_ONLY, "--published", "paper.tsv"]) == 0
    assert keys()[8:] == [("square", 3, str(pair)) for pair in TABLE_1]
    assert runs()[8]["published"] == {"nodes": 1200, "seconds": 1615.5, "percent": 49.7}


def test_a_suite_gives_the_instances_and_their_order_and_shares_runs_with_table_1(capsys):
    nx.write_edgelist(nx.cycle_graph(6), "graphs/ring.txt", data=False)
    Path("graphs/table1.tsv").write_text(PAPER)
    rows = ["graph\tk\tgroup", "square.txt\t3\ta", "gone\t2\ta", "ring\t2\tb", "square\t1\ta"]
    Path("sample.tsv").write_text("\n".join(rows))
    assert main(TABLE_ONLY) == 0
    for _ in range(2):
        assert main(["bench", "sample.tsv", "--graphs", "graphs", "--experiment", "figures"]) == 0
    order = [("square", 3), ("ring", 2), ("square", 1)]
    assert [key[:2] for key in keys()] == [instance for instance in order for _ in ALL]
    out, err = capsys.readouterr()
    assert "skipped gone at k = 2" in err
    assert "rest on 3 instances on 2 graphs, cut-off 1,800 s. Claim 8 rests on 1 row" in out


def test_another_build_says_that_it_starts_afresh(capsys):
    assert main([*TABLE_ONLY, "-k", "2"]) == 0
    assert "another build" not in capsys.readouterr().err
    file = Path("experiments.jsonl")
    file.write_text(file.read_text().replace(runs()[0]["configuration"]["build"], "older"))
    assert main([*TABLE_ONLY, "-k", "2"]) == 0
    assert "square: making 8 runs of another build again" in capsys.readouterr().err


def test_a_disagreement_is_told_at_once_and_fails_the_campaign(monkeypatch, capsys):
    honest = Hosted.outcome

    def outcome(self, output, graph, k):
        if self.pair == Pair("kplexs", "pub"):
            output = json.dumps(json.loads(output) | {"vertices": [0, 1, 2], "upper_bound": 3})
        return honest(self, output, graph, k)

    monkeypatch.setattr(Hosted, "outcome", outcome)
    assert main([*TABLE_ONLY, "-k", "2,3"]) == 1
    out, err = capsys.readouterr()
    assert out.startswith("## Failed checks")
    assert err.index("CHECK FAILED: square at k = 2: kplexs+pub is wrong") < err.index("k = 3")
    assert main([*TABLE_ONLY, "-k", "4"]) == main(["bench", "--table", "experiments.jsonl"]) == 1


def test_a_hosts_vertices_are_checked():
    answer = json.dumps({"vertices": [0, 1, 2, 3], "upper_bound": 4})
    outcome = Hosted(ALL[0], "").outcome(answer, kplex.read("graphs/square.txt"), 1)
    assert outcome.status == "invalid"


def test_a_proof_that_comes_with_the_time_limit_is_not_the_hosts(monkeypatch):
    def stopped(*arguments, time_limit=0, **options):
        time.sleep(time_limit)
        return kplex_fast.Standing([0, 1], 2, 7, share_done=0.5, interrupted=False)

    monkeypatch.setattr(kplex_fast, "maximum_kplex", stopped)
    hosted, square = Hosted(ALL[0], ""), kplex.read("graphs/square.txt")
    outcome = hosted.outcome(json.dumps(hosted.answer(square, 1, 0.01)), square, 1)
    assert (outcome.status, outcome.size) == ("timeout", 2)


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_campaign_resumes_with_each_run_once(stop, code):
    Inputs(generated.random_graph(400, 0.9), Path("graphs")).file("bin").rename("graphs/tough.bin")
    command = [*TABLE_ONLY, "-k", "2"]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*solvers.KPLEX, *command], **pipes) as bench:
        assert any("square at k = 2: 8 of 8" in line for line in bench.stderr)
        bench.send_signal(stop)
        assert "Traceback" not in bench.stderr.read()  # It ends when the fork server has gone too.
    assert bench.returncode == code
    before = runs()
    assert len(before) == 8
    for _ in range(2):
        assert main([*command, "--time-limit", "0.02"]) == 0
    assert runs()[:8] == before
    assert keys()[8:] == [("tough", 2, str(pair)) for pair in TABLE_1]
    assert {run["outcome"]["status"] for run in runs()[8:]} == {"timeout"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("graphs --only squar", "no graph is named 'squar'"),
        ("graphs --experiment figure3", "not one of table1, figures, tightness"),
        ("graphs --threads 2", "--threads does not apply"),
        ("graphs --plots paper.tsv", "not a folder"),
        ("graphs --published none.tsv", "none.tsv: No such file"),
        ("graphs --published paper.tsv --experiment table1 -k 2", "has no row for these"),
        ("graphs --jobs 2 --scheduler tcp://127.0.0.1:1", "--jobs does not apply"),
        ("--published paper.tsv", "needs a folder"),
        ("paper.tsv -k 2", "-k does not apply"),
        ("paper.tsv --experiment figures -k 2", "the suite lists the instances"),
        ("paper.tsv --experiment figures --repeats 2", "it is for timing a suite"),
        ("paper.tsv --experiment figures --graphs empty", "no graph below"),
        ("--table none --jobs 2", "--table runs nothing"),
        ("empty", "no graph below"),
        ("nowhere -k 2", "nowhere: No such file"),
    ],
)
def test_bad_usage_is_one_line_before_any_run(capsys, words, message):
    Path("paper.tsv").write_text(PAPER)
    Path("empty").mkdir()
    assert main(["bench", *words.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(Path().glob("*.jsonl"))


def test_a_folders_graphs_are_told_from_its_notes():
    Path("graphs/in").mkdir()
    for name in ("in/square.mtx", "in/C125.9.clq.gz", "notes.md", ".hidden", "old.jsonl.xz"):
        Path("graphs", name).touch()
    Path("graphs/ties.tsv").write_text("from\tto\na\tb\n")
    Path("graphs/optima.tsv").write_text("graph\tk\tsize\n")
    names = [subject.name for subject in plan.subjects_in(Path("graphs"), {}, []).values()]
    assert names == ["square.txt", "ties", "C125.9", "in/square.mtx"]


@pytest.mark.parametrize(
    "saved",
    [
        PAPER.replace("0.012", "1.2E-02").encode("utf-16"),
        PAPER.replace("\n", "\r\n").encode("utf-8-sig"),
        ("\t\t\n" + PAPER.replace("1,615.5", '"1,615.5"').replace("%", " %") + "\t\t\n").encode(),
    ],
    ids=["utf-16", "windows", "spreadsheet"],
)
def test_the_papers_table_as_programs_save_it(saved):
    Path("paper.tsv").write_bytes(saved)
    figures = read_published(Path("paper.tsv"))["square"][3]
    assert figures[Pair("kplex", "relaxpub")] == Published(1200, 1615.5, 49.7)
    assert figures[Pair("kplex", "pub")] == Published()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.012", "0,012", "line 2: maplex_relaxpub_nodes_1e5 must be a number"),
        ("49.7%", "", "line 2: maplex_relaxpub_percent must be a number"),
        ("kplexs_own_seconds", "other", "the column kplexs_own_seconds is missing"),
    ],
)
def test_a_bad_table_is_refused(old, new, message):
    Path("paper.tsv").write_text(PAPER.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_published(Path("paper.tsv"))


def test_the_shared_folder_has_23_of_the_papers_rows(shared):
    table = read_published(shared / "graphs" / "table1.tsv")
    subjects = plan.subjects_in(shared / "graphs", table, []).values()
    whole = plan.Plan(subjects, ["table1"], None, plan.PAPER_KS, Limits(1, 1), has_table=True)
    assert sum(len(whole.wanted(subject)) for subject in subjects) == 23
    assert table["keller4"][2][Pair("maplex", "relaxpub")] == Published(371_500, 4.015, 46.1)


@pytest.mark.parametrize(
    ("make", "vertices", "edges", "clique"),
    [
        (lambda: generated.hamming(6, 4), 64, 704, 4),
        (lambda: generated.johnson(8, 4, 4), 70, 1855, 14),
        (lambda: generated.keller(4), 171, 9435, 11),
    ],
    ids=["hamming6-4", "johnson8-4-4", "keller4"],
)
def test_the_families_are_those_of_dimacs(make, vertices, edges, clique):
    graph = make()
    assert (graph.vertex_count, graph.edge_count) == (vertices, edges)
    assert kplex.solve(graph, 1, threads=1).size == clique


def test_a_planted_set_is_a_2_plex_and_no_clique():
    graph = generated.random_graph(50, 0.01, 11)
    assert [kplex.solve(graph, k, threads=1).size for k in (1, 2)] == [6, 11]


def most_that_join(state):
    if not state.candidates:
        return 0
    first = state.candidates[0]
    return max(1 + most_that_join(state.adding(first)), most_that_join(state.without([first])))


@pytest.mark.parametrize("k", [1, 2, 4])
def test_tightness_agrees_with_the_reference_and_brute_force(monkeypatch, k):
    monkeypatch.setattr(tightness, "POOL", 11)
    graph = generated.random_graph(30, 0.5)
    states = []
    for own, members in tightness.samples(graph, k):
        states.append(State.of(Adjacency(own), k, range(members)))
        assert states[-1].candidates == tuple(range(members, own.vertex_count))
    sums = tightness.Tightness("").answer(graph, k, 600)
    exact = [most_that_join(state) for state in states]
    assert (sums["states"], sums["exact"]) == (tightness.STATES, sum(exact))
    for name, bound in BOUNDS.items():
        gains = [bound(state).value - len(state.partial) for state in states]
        assert sums[f"{name}.value"] == sum(gains)
        assert sums[f"{name}.tight"] == sum(map(int.__eq__, gains, exact))


def test_a_bound_below_the_exact_value_is_invalid(monkeypatch):
    monkeypatch.setattr(tightness, "bound_value", lambda *state, repeats=1: 0)
    graph, probe = generated.keller(3), tightness.Tightness("")
    outcome = probe.outcome(json.dumps(probe.answer(graph, 2, 600)), graph, 2)
    assert outcome.status == "invalid"
