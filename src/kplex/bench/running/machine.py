"""What the runs are made on: the computer and the installed kplex."""

import hashlib
import json
import platform
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from pathlib import Path

import psutil

EDITABLE_NOTICE = (
    "this kplex is an editable install, whose check for changed sources is timed at every start; "
    "time a regular install (pip install .)"
)


@cache
def cpu() -> str:
    """The processor's model name."""
    try:
        lines = Path("/proc/cpuinfo").read_text().splitlines()
    except OSError:
        lines = []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(models, platform.processor() or platform.machine())


def memory_bytes() -> int:
    return psutil.virtual_memory().total


def is_editable() -> bool:
    origin = json.loads(metadata.distribution("kplex").read_text("direct_url.json") or "{}")
    return bool(origin.get("dir_info", {}).get("editable"))


@cache
def kplex_build() -> str:
    """A checksum of the installed code, which changes more often than the version does.

    The benchmark's own code is left out: a new table or plot is no reason to run all again.
    """
    packages = map(resources.files, ("kplex", "kplex_fast", "kplex_ref"))
    return build_checksum(file for package in packages for file in _code_files(package))


def build_checksum(files: Iterable[Traversable]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def _code_files(folder: Traversable) -> Iterator[Traversable]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.name in ("bench", "bench.py"):
            continue
        if entry.is_dir():
            yield from _code_files(entry)
        elif entry.name.endswith((".py", ".so")):
            yield entry
