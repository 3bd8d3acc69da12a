import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
