"""Choosing the build of the engine that suits the processor."""

import os
import warnings
from importlib import import_module
from typing import TYPE_CHECKING

from kplex_fast.kernels import cpu

if TYPE_CHECKING:
    from kplex_fast.kernels.interface import Engine

_REMEDY = "install kplex again with pip's option -Csetup-args=-Disa=all"


class UnsupportedError(ValueError):
    """Something that the compiled engine cannot do on this machine, or at this size."""


def instruction_sets() -> tuple[str, ...]:
    """The builds of the engine that are installed and can run here, slowest first."""
    return tuple(name for name in cpu.RUNNABLE if name in cpu.COMPILED)


def instruction_set(wanted: str | None = None) -> str:
    """The build to use: `wanted`, or else what `KPLEX_ISA` names, or else the fastest."""
    available = instruction_sets()
    name = wanted or os.environ.get("KPLEX_ISA") or available[-1]
    if name in available:
        return name
    if name in cpu.RUNNABLE:
        reason = f"kplex was compiled only for {', '.join(cpu.COMPILED)}; {_REMEDY}"
    else:
        reason = f"this processor runs only {', '.join(cpu.RUNNABLE)}"
    source = "the instruction set" if wanted else "KPLEX_ISA"
    raise UnsupportedError(f"{source} is {name!r}, but {reason}")


def engine(isa: str | None) -> "Engine":
    name = instruction_set(isa)
    if name == "portable" and cpu.PORTABLE_IS_SPARE:
        warnings.warn(
            f"kplex was compiled for {cpu.COMPILED[-1]} and is running on its slow spare build; "
            f"for full speed, {_REMEDY}",
            RuntimeWarning,
            stacklevel=1,
        )
    module: Engine = import_module(f"kplex_fast.kernels.{name}")
    return module
