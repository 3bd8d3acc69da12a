"""One measured program, and what is left of it afterwards."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from kplex.bench.running.process import measure
from kplex.errors import KplexError
from tests.bench.calls import AMPLE


@pytest.fixture
def pipe(tmp_path):
    """It has no end for as long as a process holds it open."""
    os.mkfifo(tmp_path / "alive")
    return tmp_path / "alive"


def test_a_program_gets_our_environment_and_not_the_supervisors(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    script = 'echo "$OPENBLAS_NUM_THREADS/$OWN"; cat; ls -A'
    assert measure(["sh", "-c", script], AMPLE, {"OWN": "x"}).stdout == "/x\n"


def test_a_program_that_cannot_start_is_named():
    with pytest.raises(KplexError, match="cannot start no-such-solver: No such file"):
        measure(["no-such-solver"], AMPLE)


def test_what_a_program_leaves_running_is_killed(pipe):
    with ThreadPoolExecutor(1) as thread:
        finished = thread.submit(measure, ["sh", "-c", f'exec >"{pipe}"; sleep 9999 &'], AMPLE)
        assert pipe.read_text() == ""
    assert finished.result().code == 0


def test_a_terminated_supervisor_takes_its_run_along(pipe):
    script = f'exec >"{pipe}"; echo $PPID; sleep 9999'
    with ThreadPoolExecutor(1) as thread:
        finished = thread.submit(measure, ["sh", "-c", script], AMPLE)
        with pipe.open() as alive:
            os.kill(int(alive.readline()), signal.SIGTERM)
            assert alive.read() == ""
    with pytest.raises(KplexError, match="has died"):
        finished.result()


def command_in(script, *arguments, **options):
    line = [sys.executable, "-c", f"import os, sys, kplex.cli; {script}", *arguments]
    return subprocess.run(line, capture_output=True, text=True, **options)


def test_a_system_without_fork_gets_one_line(tmp_path):
    done = command_in("del os.fork; sys.exit(kplex.cli.main())", "bench", cwd=tmp_path)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "needs a POSIX system" in line) == (2, True)


def test_solving_loads_nothing_of_the_benchmark():
    script = "kplex.cli.main(); print(*sys.modules, file=sys.stderr)"
    loaded = set(command_in(script, "solve", "-", "-k", "1", input="1 2\n").stderr.split())
    assert "kplex_fast" in loaded
    assert not loaded & {"kplex.bench", "psutil"}
