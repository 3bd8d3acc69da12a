"""A pytest plugin for the mutation run: import the mutated `kplex_ref`, not the installed one."""

import sys
from importlib.machinery import PathFinder

import pytest
from hypothesis import Phase, settings


class MutatedFirst:
    """An editable install answers imports before `sys.path`, where mutmut puts its copy."""

    @staticmethod
    def find_spec(name, path=None, target=None):
        return PathFinder.find_spec(name, path) if name.startswith("kplex_ref") else None


sys.meta_path.insert(0, MutatedFirst)


def pytest_collection():
    # One failure kills a mutant, so shrinking it would be wasted.
    settings.register_profile("mutation", settings.get_profile("quick"), phases=[Phase.generate])
    settings.load_profile("mutation")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """A mutant that loops for ever fails its first test, long before mutmut's own timeout."""
    from kplex.auditing.patience import cpu_limit  # imports kplex_ref, so not at the top

    with cpu_limit(20):
        return (yield)
