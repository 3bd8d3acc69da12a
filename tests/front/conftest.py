import networkx as nx
import pytest

from kplex.cli import main
from tests.front.support import Run


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory, with `kite.txt` and `triangles.txt` in it."""
    (tmp_path / "kite.txt").write_text("a b\na c\nb c\nb d\nc d\nd e\n")
    (tmp_path / "triangles.txt").write_text("1 2\n2 3\n1 3\n4 5\n5 6\n4 6\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(folder, capsys):
    """Runs `kplex` in this process. A test may add words that hold spaces."""

    def run(line, *words):
        return Run(main([*line.split(), *words]), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def hard_graph():
    """Proving its maximum 5-plex takes far longer than any test waits."""
    return nx.gnp_random_graph(200, 0.8, seed=1)


@pytest.fixture
def hard_file(folder, hard_graph):
    nx.write_edgelist(hard_graph, folder / "hard.txt", data=False)
