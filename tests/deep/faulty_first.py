"""A pytest plugin for the planted faults: their build stands in for every instruction set."""

import importlib.util
import os
import sys
from collections import Counter
from pathlib import Path

from kplex_fast.kernels import cpu

_spec = importlib.util.spec_from_file_location(
    "faulty", Path(os.environ["KPLEX_FAULTY_BUILD"], "faulty.so")
)
sys.modules["kplex_fast.kernels.portable"] = _engine = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(_engine)
cpu.RUNNABLE, cpu.PORTABLE_IS_SPARE = ("portable",), False
os.environ.pop("KPLEX_ISA", None)


def pytest_collection_modifyitems(items):
    """In each folder, run the first case of every test, then the second: most faults fail early."""
    folders, turns, places = {}, Counter(), {}
    for item in items:
        turns[item.function] += 1
        places[item] = folders.setdefault(item.path.parent, len(folders)), turns[item.function]
    items.sort(key=places.get)
