import os
import signal
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import HealthCheck, settings

from kplex.cli import main
from tests.support import Run

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("deep", settings.get_profile("quick"), max_examples=3000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


# A shell starts a background job with SIGINT ignored, and every child inherits that. A handler is
# not inherited, so with one the commands that the tests start can be interrupted.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(config, items):
    """The deep profile draws 30 times the examples, and the sanitizers slow everything down."""
    if os.environ.get("HYPOTHESIS_PROFILE") == "deep" or "ASAN_OPTIONS" in os.environ:
        for item in items:
            item.add_marker(pytest.mark.timeout(30 * float(config.getini("timeout"))))


@pytest.fixture(scope="session")
def shared():
    """The folder of published graphs that lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the published graphs are not in ../shared")
    return folder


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
