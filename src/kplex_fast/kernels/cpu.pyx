"""The instruction sets that this processor runs, and those that the engine was compiled for."""

cdef extern from "processor.h":
    const char* runnable_sets()

cdef extern from *:  # defined by meson.build
    const char* KPLEX_COMPILED_SETS
    bint KPLEX_PORTABLE_IS_SPARE

RUNNABLE = tuple(runnable_sets().decode("ascii").split())
COMPILED = tuple(KPLEX_COMPILED_SETS.decode("ascii").split())
PORTABLE_IS_SPARE = KPLEX_PORTABLE_IS_SPARE
