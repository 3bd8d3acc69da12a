# The whole engine. Each instruction set's module is this file, compiled with its own flags.

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport memcpy, memmove, memset, strlen

cdef extern from "<stdlib.h>" nogil:
    void* aligned_alloc(size_t alignment, size_t size)

include "sets.pxi"
include "counters.pxi"
include "state.pxi"
include "packing.pxi"
include "arena.pxi"
include "coloring.pxi"
include "partition.pxi"
include "bounds.pxi"
include "script.pxi"
include "reductions.pxi"
include "branching.pxi"
include "relaxation.pxi"
include "weights.pxi"
include "local_search.pxi"
include "goal.pxi"
include "node.pxi"
include "second_order.pxi"
include "hosts.pxi"
include "search.pxi"
include "host_search.pxi"
include "splitting.pxi"
include "neighborhood.pxi"
include "sparse.pxi"
include "worker.pxi"
include "proving.pxi"
include "proving_sparse.pxi"
include "prover.pxi"
