"""`kplex-check` by itself, and how `kplex verify` finds it, runs it and distrusts it."""

import gzip
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import kplex
from kplex.certificates import proved
from kplex.cli import terminal
from tests.certificates.support import PROGRAM, needs_program, run_program, verdict
from tests.certificates.test_reading import ADJACENCY, CERTIFICATE, CLAIM, GRAPH, TEXT

DIMACS = GRAPH.read_bytes()
VERIFY = f"verify {GRAPH} {CERTIFICATE}"
ANSWER = {"verified": True, "k": 1, "size": 2, "upper_bound": 2, "vertices": [1, 2]}
ANSWER |= {"include": [], "connected": False}
HUGE_WEIGHT = TEXT.replace(b"cover\n", b"cover\nweights 0 0 %d\n" % 2**32, 1)


def test_the_two_checkers_are_compared():
    """`verdict` compares them on every certificate of these tests, if both are there."""
    if PROGRAM is None and os.environ.get("KPLEX_REQUIRE_COQ") != "1":
        pytest.skip("kplex-check is not installed, so only the Python checker was tested")
    assert PROGRAM is not None, "run `make checker`"
    assert kplex.verify(GRAPH, CERTIFICATE).checker == "proved"


SAME_GRAPH = {
    "comments and blank lines": b"c e 1 12\n\n" + DIMACS + b"c p edge 1 0\n",
    "CRLF and tabs": DIMACS.replace(b"\n", b"\r\n").replace(b" ", b"\t"),
    "no last line end": DIMACS.rstrip(),
    "another order": b"".join(sorted(DIMACS.splitlines(keepends=True), reverse=True)),
    "an edge both ways, and a loop": DIMACS + b"e 2 1\ne 1 2\ne 3 3\n",
}
BAD_GRAPHS = {
    "empty": b"",
    "junk": bytes(range(256)),
    "an edge list": b"1 2\n2 3\n",
    "no problem line": DIMACS.partition(b"\n")[2],
    "two problem lines": DIMACS + b"p edge 13 39\n",
    "vertex 0": DIMACS + b"e 0 1\n",
    "a vertex too large": DIMACS + b"e 1 13\n",
    "a vertex that overflows": DIMACS + b"e 1 %d\n" % (2**63 + 2),
    "a sign": DIMACS + b"e 1 -2\n",
    "a letter": DIMACS + b"e 1 2x\n",
    "half an edge": DIMACS + b"e 1",
    "a weight": DIMACS + b"e 1 2 3\n",
}


@needs_program
@pytest.mark.parametrize("name", SAME_GRAPH)
def test_the_same_graph_written_another_way(name):
    done = run_program(SAME_GRAPH[name], TEXT)
    assert (done.returncode, json.loads(done.stdout)["size"]) == (0, 7), done


@needs_program
def test_gzip_on_a_pipe_and_a_folder_are_bad_input_and_no_bad_proof(tmp_path):
    for name, cause in (("-", b"pass it through gzip -d"), (tmp_path, b"is a folder")):
        done = subprocess.run(
            [PROGRAM, GRAPH, name], input=gzip.compress(TEXT), capture_output=True
        )
        assert (done.returncode, cause in done.stderr) == (2, True), done


@needs_program
@pytest.mark.parametrize("name", BAD_GRAPHS)
def test_bad_dimacs_is_bad_input(name):
    done = run_program(BAD_GRAPHS[name], TEXT)
    assert (done.returncode, done.stdout) == (2, b""), done
    assert b"is not DIMACS text at line" in done.stderr


@needs_program
def test_a_graph_with_another_edge_is_another_graph():
    other = min(set(ADJACENCY) - ADJACENCY[0] - {0})
    done = run_program(DIMACS + b"e 1 %d\n" % (other + 1), TEXT)
    assert (done.returncode, json.loads(done.stdout)["line"]) == (1, 2)


@needs_program
def test_the_most_vertices_are_those_of_the_program():
    assert run_program(b"p edge %d 0\n" % (proved.MOST_VERTICES + 1), TEXT).returncode == 3
    assert run_program(b"p edge %d 0\n" % proved.MOST_VERTICES, b"").returncode == 1


@needs_program
def test_beyond_its_limits_python_takes_over_unless_it_was_chosen(command):
    Path("proof").write_bytes(HUGE_WEIGHT)
    assert verdict(ADJACENCY, HUGE_WEIGHT) == CLAIM
    run = command(f"verify {GRAPH} proof --json")
    assert (run.status, run.json["checker"]) == (0, "python")
    assert run.err.startswith("kplex: note: this is beyond the limits of the proved checker")
    command(f"verify {GRAPH} proof --checker proved").assert_refused("beyond the limits")


@pytest.fixture
def stand_in(folder, monkeypatch):
    """Puts a shell script in the program's place."""

    def install(script):
        path = folder / "bin" / proved.PROGRAM
        path.parent.mkdir()
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setattr(proved, "find_program", lambda: str(path))
        return path

    return install


def test_it_is_found_beside_python_first_and_then_on_the_path(folder, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(folder / "beside" / "python"))
    monkeypatch.setattr(proved.sysconfig, "get_path", lambda _: str(folder / "scripts"))
    monkeypatch.setenv("PATH", str(folder / "path"))
    assert proved.find_program() is None
    for place in ("path", "beside", "scripts"):
        (folder / place).mkdir()
        (folder / place / proved.PROGRAM).touch(mode=0o755)
        assert proved.find_program() == str(folder / place / proved.PROGRAM)


def test_without_it_python_runs_unless_it_was_chosen(command, monkeypatch):
    monkeypatch.setattr(proved, "find_program", lambda: None)
    assert command(f"{VERIFY} --json").json["checker"] == "python"
    command(f"{VERIFY} --checker proved").assert_refused("`make checker`")
    with pytest.raises(kplex.InputError, match="unknown checker 'coq'"):
        kplex.verify(GRAPH, CERTIFICATE, checker="coq")


@pytest.mark.parametrize(("threads", "jobs"), [(3, "3"), (1000, "256")])
def test_it_gets_the_threads_and_the_graph_without_labels(command, stand_in, threads, jobs):
    stand_in(f"echo $3 > jobs; cat $4 > graph; echo '{json.dumps(ANSWER)}'")
    run = command(f"verify kite.txt {CERTIFICATE} --threads {threads} --json")
    assert (run.json["vertices"], Path("jobs").read_text().strip()) == (["a", "b"], jobs)
    assert Path("graph").read_text() == "p edge 5 6\ne 1 2\ne 1 3\ne 2 3\ne 2 4\ne 3 4\ne 4 5\n"


def saying(status=0, **changes):
    return f"echo '{json.dumps(ANSWER | changes)}'; exit {status}"


NO_VERDICT = {
    "silence": "exit 0",
    "a crash": "kill -KILL $$",
    "a crash after the answer": f"echo '{json.dumps(ANSWER)}'; kill -KILL $$",
    "an exception": "echo 'Fatal error: Stack_overflow' >&2; exit 2",
    "status 1 alone": "exit 1",
    "text": "echo Verified",
    "half an answer": """echo '{"verified": true}'""",
    "accepted with status 1": saying(1),
    "rejected with status 0": saying(verified=False, line=1, reason="no"),
    "a wrong size": saying(size=3, upper_bound=3),
    "a bound below the size": saying(upper_bound=1),
    "no such vertex": saying(vertices=[0, 1]),
    "a list for a vertex": saying(vertices=[[1], 2]),
}


@pytest.mark.parametrize("name", NO_VERDICT)
def test_anything_but_a_whole_answer_is_an_error(command, stand_in, name):
    stand_in(NO_VERDICT[name])
    run = command(f"{VERIFY} --json")
    run.assert_refused("gave no verdict")
    assert run.out == ""


def test_a_program_that_cannot_start_is_an_error(command, stand_in):
    stand_in("").write_bytes(b"\0")
    command(VERIFY).assert_refused("cannot run")


def test_a_graph_that_is_too_large_is_not_handed_over(command, stand_in, monkeypatch):
    stand_in("exit 2")
    monkeypatch.setattr(proved, "MOST_VERTICES", 11)
    run = command(f"{VERIFY} --json")
    assert (run.json["checker"], "more than 11 vertices" in run.err) == ("python", True)


def test_a_pipe_cannot_be_read_again_by_the_other_checker(stand_in):
    stand_in("exit 3")
    source, sink = os.pipe()
    with open(sink, "wb") as pipe:  # noqa: PTH123
        pipe.write(TEXT)
    with open(source), pytest.raises(kplex.KplexError, match="choose the checker 'python'"):  # noqa: PTH123
        kplex.verify(GRAPH, f"/dev/fd/{source}")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells how far a file is read")
def test_its_progress_is_how_far_it_has_read(command, stand_in, monkeypatch):
    Path("proof").write_bytes(bytes(100))
    wait = "until [ -e seen ]; do sleep 0.01; done"
    stand_in(f"(dd bs=40 count=1 of=/dev/null; {wait}) < $5; {saying()}")
    monkeypatch.setattr(terminal.Status, "say", lambda _, text: Path("seen").write_text(text))
    assert command(f"verify {GRAPH} proof").status == 0
    assert Path("seen").read_text() == "40% done"


def test_an_interrupt_leaves_no_process_and_no_file(folder, stand_in):
    """Only Python gets the signal, as in a notebook."""
    path = stand_in("sleep 600 & echo $$ $! > draft; mv draft pids; wait")
    script = (
        "import sys; from kplex.certificates import proved; from kplex.cli import main;"
        f"proved.find_program = lambda: {str(path)!r}; sys.exit(main())"
    )
    (folder / "temporary").mkdir()
    with subprocess.Popen(
        [sys.executable, "-c", script, *VERIFY.split()],
        env={**os.environ, "TMPDIR": str(folder / "temporary")},
        stderr=subprocess.PIPE,
    ) as process:
        while process.poll() is None and not Path("pids").exists():
            time.sleep(0.01)
        started = [psutil.Process(int(pid)) for pid in Path("pids").read_text().split()]
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"kplex: interrupted\n")
    while any(map(is_alive, started)):  # The test's time limit ends this if one survives.
        time.sleep(0.01)
    assert not list((folder / "temporary").iterdir())


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
