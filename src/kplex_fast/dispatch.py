"""Choosing the build of the engine that suits the processor."""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from kplex_fast.kernels.cpu import instruction_sets

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Engine

__all__ = ["UnsupportedError", "engine", "instruction_set", "instruction_sets"]


class UnsupportedError(ValueError):
    """Something that the compiled engine cannot do on this machine, or at this size."""


def instruction_set(wanted: str | None = None) -> str:
    """The build to use: `wanted`, or else what `KPLEX_ISA` names, or else the fastest."""
    available = instruction_sets()
    name = wanted or os.environ.get("KPLEX_ISA") or available[-1]
    if name not in available:
        source = "the instruction set" if wanted else "KPLEX_ISA"
        raise UnsupportedError(
            f"{source} is {name!r}, but this processor runs only {', '.join(available)}"
        )
    return name


def engine(isa: str | None) -> "Engine":
    module: Engine = import_module(f"kplex_fast.kernels.{instruction_set(isa)}")
    return module
