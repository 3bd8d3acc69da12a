from tests.front.conftest import command, folder

__all__ = ["command", "folder"]


def pytest_ignore_collect(collection_path):
    import kplex_fast

    waiting = collection_path.name in ("test_command.py", "test_writing.py")
    return (waiting and not hasattr(kplex_fast, "proof_steps")) or None


def pytest_runtest_setup(item):
    import pytest

    import kplex_fast

    if "the_solver" in item.name and not hasattr(kplex_fast, "proof_steps"):
        pytest.skip("there is no compiled writer yet")
