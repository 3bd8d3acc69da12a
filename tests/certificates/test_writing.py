"""A certificate appears whole or not at all."""

import gzip
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx as nx
import pytest

import kplex
import kplex_fast
from kplex.certificates.writing import CertificateFile, Claim

CYCLE = kplex.read(nx.cycle_graph(5))
real_steps = kplex_fast.proof_steps


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def after_the_last_step(monkeypatch, act):
    """The worst moment to stop: only `end` is missing."""

    def steps(*arguments, poll, **options):
        yield from real_steps(*arguments, poll=poll, **options)
        act(poll)

    monkeypatch.setattr(kplex_fast, "proof_steps", steps)


def test_gzip_holds_the_same_bytes_and_no_timestamp():
    for name in ("proof", "proof.gz"):
        CertificateFile(name, source="").write(CYCLE, Claim(2, [2, 0, 1], 3), lambda: None)
        assert kplex.verify(CYCLE, name).vertices == (0, 1, 2)
    assert gzip.decompress(files()["proof.gz"]) == files()["proof"]
    assert files()["proof.gz"][4:8] == bytes(4)


def test_a_bound_that_is_too_low_gets_no_certificate():
    with pytest.raises(kplex.KplexError, match="upper bound of size 2 is wrong"):
        CertificateFile("proof", source="").write(CYCLE, Claim(2, [0], 2), lambda: None)
    assert not files()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_failure_to_write_ends_the_threads():
    graph, before = kplex.read(nx.gnp_random_graph(300, 0.8, seed=1)), threading.active_count()
    with pytest.raises(OSError, match="No space") as caught:  # whose traceback keeps all alive
        CertificateFile("/dev/full", source="").write(graph, Claim(2, [0], 50), lambda: None, 2)
    assert threading.active_count() <= before, caught


def test_an_answer_that_is_too_small_gets_no_certificate():
    with pytest.raises(kplex.KplexError, match="size 2 is wrong"):
        CertificateFile("proof", source="").write(CYCLE, Claim(2, [0, 1], 2), lambda: None)
    assert not files()


@pytest.mark.parametrize("name", ["proof", "proof.gz"])
def test_ctrl_c_leaves_the_older_file(monkeypatch, name):
    Path(name).write_text("older")
    after_the_last_step(monkeypatch, lambda _poll: signal.default_int_handler(signal.SIGINT, None))
    with pytest.raises(kplex.Interrupted) as caught:
        kplex.solve(CYCLE, 2, certificate=name)
    assert (caught.value.result.size, caught.value.result.certified) == (3, False)
    assert files() == {name: b"older"}


def test_the_time_limit_leaves_no_file(monkeypatch):
    def poll_for_ever(poll):
        while True:
            poll()
            time.sleep(0.01)

    after_the_last_step(monkeypatch, poll_for_ever)
    assert kplex.solve(CYCLE, 2, certificate="proof", time_limit=0.2).certified is False
    assert not files()


def test_an_error_of_the_caller_passes_through_the_compiled_writer():
    def poll():
        raise FileNotFoundError(2, "the caller's own")

    graph = kplex.read(nx.gnp_random_graph(100, 0.7, seed=1))
    vertices = list(map(graph.index, kplex.solve(graph, 2, threads=1).vertices))
    with pytest.raises(FileNotFoundError, match="the caller's own"):
        CertificateFile("proof", source="").write(graph, Claim(2, vertices, len(vertices)), poll)
    assert not files()


@pytest.mark.parametrize("name", ["proof", "proof.gz"])
def test_what_a_killed_run_leaves_is_no_proof(name):
    script = f"""
import os, signal, kplex, kplex_fast
real_steps = kplex_fast.proof_steps
def steps(*arguments, poll, **options):
    yield from real_steps(*arguments, poll=poll, **options)
    yield bytes([129]) * 100_000  # which pushes the steps out of the buffer
    os.kill(os.getpid(), signal.SIGKILL)
kplex_fast.proof_steps = steps
kplex.solve([(v, (v + 1) % 5) for v in range(5)], 2, certificate={name!r})
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGKILL
    (draft,) = files()
    assert draft != name
    with pytest.raises(kplex.CertificateError, match="expected 'end'" if name == "proof" else None):
        kplex.verify(CYCLE, draft)
