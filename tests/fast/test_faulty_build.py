"""A solver compiled with a faulty bound gives wrong answers, and its certificates betray them."""

import importlib.util
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import networkx as nx
import pytest

import kplex

KERNELS = Path(__file__).resolve().parents[2] / "src" / "kplex_fast" / "kernels"
# Rule 2 with one too many: it lets a vertex into a part that it does not fit.
RIGHT, WRONG = (
    "keep_at_most(&fitting, inside, capacity)",
    "keep_at_most(&fitting, inside, capacity + 1)",
)


@pytest.fixture
def faulty_engine(tmp_path):
    folder = Path(shutil.copytree(KERNELS.parent, tmp_path / "sources")) / KERNELS.name
    (folder.parent / "__init__.py").unlink()
    source = (folder / "bounds" / "coloring.pxi").read_text()
    assert RIGHT in source
    (folder / "bounds" / "coloring.pxi").write_text(source.replace(RIGHT, WRONG))
    (folder / "__init__.py").unlink()
    (folder / "engine.pyx").rename(folder / "faulty.pyx")
    headers = sysconfig.get_paths()["include"]
    for command in (
        [sys.executable, "-m", "cython", "-3", "-X", "cdivision=True", "faulty.pyx"],
        ["cc", "-O0", "-w", "-shared", "-fPIC", "-I", headers, "faulty.c", "-o", "faulty.so"],
    ):
        subprocess.run(command, cwd=folder, check=True)
    spec = importlib.util.spec_from_file_location("faulty", folder / "faulty.so")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.skipif(sys.platform != "linux", reason="the compiler's flags are Linux's")
def test_no_wrong_answer_of_a_faulty_build_is_verified(faulty_engine, tmp_path, monkeypatch):
    graphs = [nx.gnp_random_graph(45, 0.5, seed=seed) for seed in range(320)]
    optima = [kplex.solve(graph, 2).size for graph in graphs]
    monkeypatch.setattr("kplex_fast.dispatch.import_module", lambda _name: faulty_engine)
    path, caught = tmp_path / "proof.cert", 0
    for graph, optimum in zip(graphs, optima, strict=True):
        claimed = kplex.solve(graph, 2, threads=1)
        assert claimed.optimal
        if claimed.size < optimum:
            try:
                kplex.solve(graph, 2, threads=1, certificate=path)
            except kplex.KplexError as error:  # the second search may stumble on a larger one
                assert "is wrong" in str(error)  # noqa: PT017
                continue
            with pytest.raises(kplex.CertificateError, match=r"peel: .* survive peeling"):
                kplex.verify(graph, path)
            caught += 1
    assert caught >= 3
