"""`kplex bench` with real processes. Unless a test says otherwise, kplex itself is a mock."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import kplex_fast
from kplex.bench.running import solvers
from kplex.bench.running.process import measure
from kplex.bench.running.supervisor import Limits
from kplex.cli import main
from tests.bench.mocks import SQUARE, section, write_peers

ANSWER = {"vertices": [0, 1, 2, 3], "size": 4, "upper_bound": 4, "optimal": True}
ANSWER |= {"nodes": 1, "read_seconds": 0.001, "solve_seconds": 0.001}
BENCH = ["bench", "suite.tsv", "--engine", "reference"]
PEERS = ["--peers", "peers.toml"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("square.txt").write_text(SQUARE)
    Path("suite.tsv").write_text("group\tgraph\tk\tsize\tpeer\ntoy\tsquare\t2\t4\tq\n")
    return tmp_path


@pytest.fixture
def mock_kplex(monkeypatch):
    monkeypatch.setattr(solvers, "KPLEX", ("sh", "-c", f"echo '{json.dumps(ANSWER)}'"))


def runs():
    return [json.loads(line) for line in Path("suite.jsonl").read_text().splitlines()]


def names():
    return [run["configuration"]["name"] for run in runs()]


def test_the_real_solver_beside_a_peer(folder, capsys):
    write_peers(folder, p='touch litter; grep -q "^p edge 5 5" "$1" && echo size $(($2 * 2))')
    assert main(["bench", "suite.tsv", *PEERS]) == 0
    text = capsys.readouterr().out
    assert [row["solved"] for row in section(text, "Groups")] == ["1 of 1", "1 of 1"]
    assert runs()[0]["outcome"]["statistics"].keys() == {"nodes", "read_seconds", "solve_seconds"}
    assert not Path("litter").exists()
    assert main(["bench", "--table", "suite.jsonl"]) == 0
    assert capsys.readouterr().out == text


def test_each_column_runs_with_its_instruction_set_and_threads(folder, monkeypatch):
    log = f"""echo "$KPLEX_ISA $*" >> "{folder}/log"; echo '{json.dumps(ANSWER)}'"""
    monkeypatch.setattr(solvers, "KPLEX", ("sh", "-c", log))
    sets = kplex_fast.instruction_sets()
    assert main(["bench", "suite.tsv", "--isa", ",".join(sets), "--threads", "1,2"]) == 0
    calls = [line.split() for line in Path("log").read_text().splitlines()]
    asked = [f"kplex-{call[0]}-t{call[call.index('--threads') + 1]}" for call in calls]
    assert asked == names() == [f"kplex-{isa}-t{threads}" for isa in sets for threads in (1, 2)]


@pytest.mark.usefixtures("mock_kplex")
class TestWithMocks:
    def test_failures_are_recorded_as_what_they_are(self, folder, capsys):
        write_peers(folder, dies="echo oh no >&2; exit 3", mute="", killed="kill -SEGV $$")
        assert main([*BENCH, *PEERS]) == 0
        assert [run["outcome"]["status"] for run in runs()] == ["solved"] + ["crash"] * 3
        text = capsys.readouterr().out
        for note in ("exit status 3: oh no", "its output has no size", "Segmentation fault"):
            assert note in text

    def test_a_time_out_is_run_again_only_under_a_higher_cap(self, folder):
        write_peers(folder, p="sleep 600")
        for cap, count in (("0.1", 1), ("0.1", 1), ("0.05", 1), ("0.2", 2)):
            main([*BENCH, *PEERS, "--time-limit", cap])
            statuses = [run["outcome"]["status"] for run in runs() if run["configuration"]["peer"]]
            assert statuses == ["timeout"] * count

    def test_the_memory_cap_counts_a_solvers_children(self, folder):
        hog = "import time; held = b'x' * 120_000_000; time.sleep(600)"
        write_peers(folder, p=f'"{sys.executable}" -S -c "{hog}" & wait')
        main([*BENCH, *PEERS, "--memory-limit", "0.08"])
        assert [run["outcome"]["status"] for run in runs()] == ["solved", "memory"]

    def test_only_missing_or_changed_runs_are_made(self, folder):
        write_peers(folder, p="echo size 4", q="echo size 4")
        main([*BENCH, *PEERS, "--named-peer"])
        assert names() == ["kplex-reference-t1", "q"]
        main([*BENCH, *PEERS, "--threads", "1,2"])
        assert names()[2:] == ["kplex-reference-t2", "p"]
        write_peers(folder, p="echo size 4 # rebuilt", q="echo size 4")
        main([*BENCH, *PEERS])
        assert names()[4:] == ["p"]
        main([*BENCH, "--repeats", "2"])
        assert [run["repeat"] for run in runs()[5:]] == [1]

    def test_a_wrong_size_fails_even_if_the_table_hides_it(self, capsys):
        Path("suite.tsv").write_text("graph\tk\tsize\nsquare\t2\t5\n")
        assert main([*BENCH, "--kplex-over", "1000"]) == 1
        out, err = capsys.readouterr()
        assert out == "No runs to show.\n"
        assert "check failed: square at k = 2" in err

    def test_a_missing_or_unreadable_graph_stops_no_other(self, capsys):
        Path("broken.txt.gz").write_bytes(b"\x1f\x8bnot gzip")
        Path("suite.tsv").write_text("graph\tk\ngone\t2\nbroken\t2\nsquare\t2\n")
        assert main(BENCH) == 2
        assert [run["instance"]["graph"] for run in runs()] == ["square"]
        err = capsys.readouterr().err
        assert "skipped gone" in err
        assert "skipped broken" in err

    def test_a_group_selects_rows(self):
        Path("suite.tsv").write_text("group\tgraph\tk\na\tsquare\t2\nb\tsquare\t3\n")
        main([*BENCH, "--group", "b"])
        assert [run["instance"]["k"] for run in runs()] == [3]


@pytest.mark.parametrize(
    ("flags", "shown"),
    [
        (["--peer-within", "100"], ["1"]),  # The time-out at k = 2 solved nothing.
        (["--peer-within", "1"], []),
        (["--kplex-over", "0.4"], ["1", "2"]),
        (["--kplex-over", "0.6"], []),
    ],
)
def test_the_table_can_be_narrowed_by_time(capsys, flags, shown):
    main(["bench", "--table", str(Path(__file__).with_name("format-1.jsonl")), *flags])
    text = capsys.readouterr().out
    assert ([row["k"] for row in section(text, "Times")] if "##" in text else []) == shown


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--threads", "1,0"], "'0' is not a positive integer"),
        (["--time-limit", "nan"], "not a positive number"),
        (["--group", "dense"], "no group 'dense'"),
        (["--named-peer"], "--peers does not give"),
        (["--isa", "avx2"], "only for the fast engine"),
        (["--engine", "fast", "--isa", "mmx"], "this CPU runs"),
        (["--graphs", "nowhere"], "not a folder"),
        (["--results", "suite.tsv"], "not a run of kplex bench"),
    ],
)
def test_bad_usage_is_one_line_before_any_run(capsys, flags, message):
    assert main([*BENCH, *flags]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not Path("suite.jsonl").exists()


@pytest.mark.parametrize(("stop", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_benchmark_leaves_no_process_and_resumes(folder, stop, code):
    os.mkfifo("alive")
    wait_once = f'cd "{folder}"; [ -e seen ] || {{ touch seen; sleep 600 >alive; }}; echo size 4'
    write_peers(folder, p=wait_once)
    environment = {**os.environ, "TMPDIR": str(folder)}
    bench = subprocess.Popen([*solvers.KPLEX, *BENCH, *PEERS], env=environment)
    with Path("alive").open() as pipe:  # Opens when the peer starts; ends when it has gone.
        bench.send_signal(stop)
        assert pipe.read() == ""
    assert bench.wait() == code
    assert names() == ["kplex-reference-t1"]
    assert main([*BENCH, *PEERS]) == 0
    assert names() == ["kplex-reference-t1", "p"]


def test_peak_memory_is_the_commands_own():
    ballast = b"x" * 100_000_000
    limits = Limits(600, 10**10)
    assert measure(["true"], limits).peak_bytes < len(ballast) / 2
    assert measure([sys.executable, "-S", "-c", "b'x' * 60_000_000"], limits).peak_bytes > 6e7
