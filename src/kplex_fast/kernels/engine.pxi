# The whole engine. Each instruction set's module is this file, compiled with its own flags.

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

cdef extern from "<stdlib.h>" nogil:
    void* aligned_alloc(size_t alignment, size_t size)

cdef int knob[64]
cdef int64_t stat[64]
DEFAULTS = {0: 0, 1: 0, 2: 2, 3: 1000, 4: 1, 5: 0, 6: 0, 7: 50, 8: 3, 9: 0, 10: 15, 11: 100, 12: 10, 13: 2, 14: 20, 15: 50, 16: 60, 17: 3, 18: 50, 19: 1, 20: 5, 21: 0, 22: 8, 23: 40, 24: 0, 25: 1000, 33: 5, 26: 0, 27: 16, 28: 32, 29: 2000, 30: 20, 31: 3, 32: 100}
def tune(values):
    for i in range(64):
        knob[i] = values.get(i, DEFAULTS.get(i, 0))
        stat[i] = 0
def stats():
    return [stat[i] for i in range(16)]
tune({})

include "sets.pxi"
include "counters.pxi"
include "state.pxi"
include "packing.pxi"
include "coloring.pxi"
include "partition.pxi"
include "bounds.pxi"
include "reductions.pxi"
include "branching.pxi"
include "weights.pxi"
include "local_search.pxi"
include "search.pxi"
include "neighborhood.pxi"
include "sparse.pxi"
include "worker.pxi"
