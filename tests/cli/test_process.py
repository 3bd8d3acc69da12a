"""The command as a process: signals, pipes, terminals and what it imports."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support import every_engine, holds

KPLEX = [sys.executable, "-m", "kplex"]
PATIENCE = 120  # seconds; only so that a hang fails

pytestmark = pytest.mark.usefixtures("hard_file")


def run(line, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([*KPLEX, *line.split()], text=True, timeout=PATIENCE, **options)


@contextmanager
def on_a_terminal(line, stdout):
    """The running command, and the far end of the terminal that is its standard error."""
    screen, device = pty.openpty()
    process = subprocess.Popen(
        [*KPLEX, *line.split()],
        stdout=stdout,
        stderr=device,
        env={**os.environ, "TERM": "xterm"},
    )
    try:
        yield process, screen
    finally:
        process.kill()
        process.communicate()
        os.close(screen)
        os.close(device)


def read_until(screen, words):
    seen = b""
    while words not in seen:
        assert select.select([screen], [], [], PATIENCE)[0], seen
        seen += os.read(screen, 4096)
    return seen


@every_engine
def test_a_terminal_sees_progress_and_ctrl_c_prints_the_best_so_far(engine, hard_graph):
    line = f"solve hard.txt -k 5 --json --threads 1 --engine {engine}"
    with Path("out").open("w") as out, on_a_terminal(line, out) as (process, screen):
        read_until(screen, b"% done" if engine == "fast" else b"upper bound")
        process.send_signal(signal.SIGINT)
        read_until(screen, b"\r\x1b[Kkplex: interrupted\r\n")
        assert process.wait(PATIENCE) == 130
    record = json.loads(Path("out").read_text())
    assert (record["interrupted"], record["optimal"]) == (True, False)
    assert 0 < record["size"] < record["upper_bound"]
    assert holds(hard_graph, record["vertices"], 5)


def test_ctrl_c_while_reading():
    os.mkfifo("slow.txt")
    with on_a_terminal("solve slow.txt -k 2", subprocess.DEVNULL) as (process, screen):
        read_until(screen, b"reading")
        process.send_signal(signal.SIGINT)
        read_until(screen, b"kplex: interrupted\r\n")
        assert process.wait(PATIENCE) == 130


def test_there_is_no_progress_when_piped():
    line = "solve hard.txt -k 5 --time-limit 0.9 --threads 1"
    with on_a_terminal(line, subprocess.PIPE) as (process, screen):
        assert process.wait(PATIENCE) == 0
        assert not select.select([screen], [], [], 0)[0]
    assert run(line, stdout=subprocess.DEVNULL).stderr == ""


@pytest.mark.parametrize("flags", ["", "--all --output out.csv"])
def test_a_closed_pipe_is_one_line_and_files_are_still_written(flags):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        done = run(f"solve kite.txt -k 1 {flags}", stdout=pipe)
    assert done.returncode == 2
    assert done.stderr == "kplex: error: the pipe was closed before all the output was written\n"
    if flags:
        assert len(Path("out.csv").read_text().splitlines()) == 7


def test_output_does_not_replace_the_file_that_takes_standard_output():
    with Path("out.txt").open("w") as out:
        done = run("solve kite.txt -k 2 --output out.txt", stdout=out)
    assert (done.returncode, "standard output" in done.stderr) == (2, True)


def test_a_label_outside_the_terminals_alphabet_is_escaped():
    Path("names.txt").write_text("José Zoë\n", encoding="utf-8")
    done = run("solve names.txt -k 1", env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert r"Jos\xe9, Zo\xeb" in done.stdout


def test_a_small_solve_loads_nothing_heavy():
    script = "import sys, kplex.cli; kplex.cli.main(); print(*sys.modules, file=sys.stderr)"
    line = [sys.executable, "-c", script, "solve", "kite.txt", "-k", "2"]
    loaded = set(subprocess.run(line, capture_output=True, text=True, check=True).stderr.split())
    assert "kplex_fast" in loaded
    assert not loaded & {"rich", "networkx", "scipy", "matplotlib", "ortools", "kplex_ref"}
