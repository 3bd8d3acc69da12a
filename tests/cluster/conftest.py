import pytest

from kplex.cluster import crew
from tests.cluster.support import PATIENCE, loopback_client


@pytest.fixture(scope="module")
def two_workers():
    with loopback_client(2) as client:
        yield client


@pytest.fixture
def client(two_workers):
    two_workers.wait_for_workers(2, timeout=PATIENCE)
    return two_workers


@pytest.fixture
def brief_calls(monkeypatch):
    """Each call divides its task at once, however fast the machine is."""
    monkeypatch.setattr(crew, "CALL_SECONDS", 0)
    monkeypatch.setattr(crew, "HURRIED_SECONDS", 0)


@pytest.fixture
def in_mid_search(monkeypatch):
    """Has `action` called once, as soon as an account is in and further calls are out."""

    def arrange(action):
        replies, done = crew.ClusterCrew._replies, []

        def act_first(self):
            if self.nodes and self._calls and not done:
                done.append(action())
            return replies(self)

        monkeypatch.setattr(crew.ClusterCrew, "_replies", act_first)
        return done

    return arrange
