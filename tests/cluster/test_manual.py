"""The manual's TLS recipe, with Dask's own commands on loopback, and the death of its scheduler."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import networkx as nx
import pytest
from distributed import Client, Security

import kplex
from kplex.cluster import connection
from tests.cluster.support import DENSE, HARD, PATIENCE, eventually
from tests.support import holds

MANUAL = (Path(__file__).resolve().parents[2] / "docs" / "cluster.md").read_text(encoding="utf-8")


def block(language, start):
    return re.search(rf"```{language}\n({start}.*?)```", MANUAL, re.DOTALL)[1]


@pytest.fixture
def start(folder):
    """Runs a line of the manual's last block, with this machine's address in it."""
    lines = block("sh", "export").splitlines()
    environment = {**os.environ, "DASK_CONFIG": "tls.yaml"}

    def run(words, address, *more, **options):
        (line,) = (line for line in lines if line.startswith(words))
        line = re.sub(r"(tls://)?10\.0\.0\.1(:8786)?", address, line)
        command = [sys.executable, "-m", *line.split(), *more]
        process = stack.enter_context(
            subprocess.Popen(command, env=environment, text=True, **options)
        )
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        yield run


@pytest.mark.skipif(not shutil.which("openssl"), reason="the recipe needs openssl")
def test_tls_and_a_scheduler_that_is_killed(start, monkeypatch):
    subprocess.run(["sh", "-e", "-c", block("sh", "openssl")], check=True, capture_output=True)
    Path("tls.yaml").write_text(block("yaml", "distributed"))
    note = Path("scheduler.json")
    scheduler = start("dask scheduler", "127.0.0.1", "--port=0", f"--scheduler-file={note}")
    eventually(lambda: note.exists() and note.read_text().endswith("}"))
    address = json.loads(note.read_text())["address"]
    start("dask worker", address, "--host=127.0.0.1", "--no-nanny", "--nthreads=1")

    member = {"tls_client_cert": "member.pem", "tls_client_key": "member.key"}
    security = Security(tls_ca_file="ca.pem", **member)
    with Client(address, security=security, set_as_default=False, timeout=PATIENCE) as client:
        client.wait_for_workers(1, timeout=PATIENCE)
        assert kplex.solve(DENSE, 2, scheduler=client).size == kplex.solve(DENSE, 2).size
        eventually(lambda: not any(client.processing().values()))
        nx.write_edgelist(HARD, "graph.txt", data=False)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        solving = start("kplex solve", address, "--json", **pipes)
        eventually(lambda: any(client.processing().values()))

    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.3)
    with pytest.raises(kplex.ClusterError, match="cannot reach"):  # without the keys
        kplex.solve(DENSE, 2, scheduler=address)

    scheduler.kill()
    out, err = solving.communicate(timeout=PATIENCE)
    assert (solving.returncode, err) == (2, f"kplex: error: {connection.LOST}\n")
    record = json.loads(out)
    assert 5 < record["size"] < record["upper_bound"]
    assert holds(HARD, record["vertices"], 5)
