"""Which kplex this is. A worker's "nothing larger" cannot be checked, but its sources can.

Every install carries the sources of its compiled modules. Those are read in place of the modules,
which differ with the compiler and the instruction set.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path

import kplex_fast
from kplex.common.version import installed_version

_SOURCE_SUFFIXES = (".py", ".pyx", ".pxi", ".pxd", ".h")


def source_checksum(packages: Iterable[Path]) -> str:
    """The same wherever the `packages` lie, and with either kind of line end."""
    sources = {
        path.relative_to(package.parent).parts: path
        for package in packages
        for path in package.rglob("*")
        if path.suffix in _SOURCE_SUFFIXES
    }
    digest = hashlib.sha256()
    for parts, path in sorted(sources.items()):
        if not any(part.startswith(".") for part in parts):  # what editors leave behind
            text = path.read_bytes().replace(b"\r\n", b"\n")
            digest.update(f"{'/'.join(parts)} {len(text)}\n".encode() + text)
    return digest.hexdigest()[:16]


# Taken on import: a process keeps the code that it has loaded, whatever is installed later.
_CHECKSUM = source_checksum([Path(__file__).parents[1], Path(kplex_fast.__file__).parent])
LOADED = f"kplex {installed_version()} with sources {_CHECKSUM}"


def source_check() -> Callable[[], str | None]:
    """A function for a worker to run, which says what is wrong with its kplex, if anything.

    It is sent whole and refers to no name of kplex, so it runs with any kplex or none.
    """
    ours, this_module = LOADED, __name__

    def fault() -> str | None:
        theirs = "no kplex"
        try:
            import_module("kplex")
            theirs = "another kplex"
            theirs = import_module(this_module).LOADED
        except ImportError:
            pass
        if theirs == ours:
            return None
        return f"has {theirs}, but this machine has {ours}: install the same there, and restart it"

    return fault
