"""From pairs of vertices to sorted, symmetric adjacency arrays.

Each pair becomes, in its own eight bytes, a key: the smaller vertex, the larger, and a bit for
its direction. Sorted keys put repeats side by side and fill every row in increasing order.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

import numpy as np


cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address, int for_writing) nogil

cdef enum:
    LOOKAHEAD = 24  # keys between asking for a cache line and writing to it

cdef struct Tally:
    int64_t loops, repeats, two_way, one_way


cdef inline uint64_t smaller(uint64_t key) noexcept nogil:
    return key >> 32


cdef inline uint64_t larger(uint64_t key) noexcept nogil:
    return <uint32_t>key >> 1


cdef inline uint64_t key_of(uint64_t tail, uint64_t head) noexcept nogil:
    return min(tail, head) << 32 | max(tail, head) << 1 | (tail > head)


cdef bint make_keys(uint64_t[::1] keys, int64_t first, uint64_t vertex_count) noexcept nogil:
    """Overwrite each pair with its key. False if a vertex is out of range."""
    cdef Py_ssize_t i
    cdef const int32_t* pair
    cdef uint64_t tail, head
    for i in range(keys.shape[0]):
        pair = <const int32_t*>&keys[i]
        tail, head = <uint64_t>(pair[0] - first), <uint64_t>(pair[1] - first)
        if tail >= vertex_count or head >= vertex_count:
            return False
        keys[i] = key_of(tail, head)
    return True


cdef bint in_order(const uint64_t[::1] keys) noexcept nogil:
    """Whether the keys increase by smaller or by larger vertex. Either fills rows in order."""
    cdef Py_ssize_t i
    cdef bint by_smaller = True, by_larger = True
    cdef uint64_t before, key
    for i in range(1, keys.shape[0]):
        before, key = keys[i - 1], keys[i]
        by_smaller &= before >> 1 <= key >> 1
        by_larger &= (larger(before) << 32 | smaller(before)) <= (larger(key) << 32 | smaller(key))
        if not by_smaller and not by_larger:
            return False
    return True


cdef Py_ssize_t keep_edges(uint64_t[::1] keys, bint mutual, Tally* tally) noexcept nogil:
    """Move one key for each edge to the front, and return how many there are."""
    cdef Py_ssize_t start = 0, stop, kept = 0
    cdef uint64_t key
    cdef bint two_way
    while start < keys.shape[0]:
        key, stop, two_way = keys[start], start + 1, False
        while stop < keys.shape[0] and keys[stop] >> 1 == key >> 1:
            two_way |= keys[stop] != key
            stop += 1
        if smaller(key) == larger(key):
            tally.loops += stop - start
        else:
            tally.repeats += stop - start - 1 - two_way
            tally.two_way += two_way
            tally.one_way += not two_way
            keys[kept] = key
            kept += two_way or not mutual
        start = stop
    return kept


cdef void place_rows(
    const uint64_t[::1] keys, uint32_t[::1] degrees, int64_t[::1] offsets
) noexcept nogil:
    """Set `offsets[v + 1]` to the start of row v. Filling the row moves it to the end."""
    cdef Py_ssize_t i
    for i in range(keys.shape[0]):
        if i + LOOKAHEAD < keys.shape[0]:
            prefetch(&degrees[larger(keys[i + LOOKAHEAD])], 1)
        degrees[smaller(keys[i])] += 1
        degrees[larger(keys[i])] += 1
    for i in range(1, degrees.shape[0]):
        offsets[i + 1] = offsets[i] + degrees[i - 1]


cdef void fill_rows(
    const uint64_t[::1] keys, int64_t[::1] next_free, int32_t[::1] neighbors
) noexcept nogil:
    cdef Py_ssize_t i
    cdef uint64_t low, high
    for i in range(keys.shape[0]):
        if i + 2 * LOOKAHEAD < keys.shape[0]:
            prefetch(&next_free[larger(keys[i + 2 * LOOKAHEAD])], 1)
            prefetch(&neighbors[next_free[larger(keys[i + LOOKAHEAD])]], 1)
        low, high = smaller(keys[i]), larger(keys[i])
        neighbors[next_free[low]] = <int32_t>high
        next_free[low] += 1
        neighbors[next_free[high]] = <int32_t>low
        next_free[high] += 1


def build(ends, int32_t vertex_count, *, int64_t first=0, bint mutual=False):
    """Offsets, neighbors, and counts of what was met. Overwrites `ends`.

    `ends` is a flat int32 array of pairs of vertices, numbered from `first`. With `mutual`,
    an edge needs a pair in each direction.
    """
    if ends.dtype != np.int32:
        raise TypeError("expected int32 vertices")
    key_array = ends.view(np.uint64)
    cdef uint64_t[::1] keys = key_array
    cdef uint32_t[::1] degrees = np.zeros(vertex_count, np.uint32)
    cdef Tally tally = Tally(0, 0, 0, 0)
    if not make_keys(keys, first, vertex_count):
        raise ValueError("a vertex is out of range")
    if not in_order(keys):
        key_array.sort()
    keys = key_array[:keep_edges(keys, mutual, &tally)]
    offset_array = np.zeros(<Py_ssize_t>vertex_count + 1, np.int64)
    neighbor_array = np.empty(2 * keys.shape[0], np.int32)
    cdef int64_t[::1] offsets = offset_array, next_free = offset_array[1:]
    cdef int32_t[::1] neighbors = neighbor_array
    with nogil:
        place_rows(keys, degrees, offsets)
        fill_rows(keys, next_free, neighbors)
    return offset_array, neighbor_array, tally


def is_simple(const int64_t[::1] offsets, const int32_t[::1] neighbors):
    """Whether the rows are increasing, symmetric and free of loops, so need no building."""
    cdef Py_ssize_t vertex, i, vertex_count = offsets.shape[0] - 1
    cdef int64_t other, previous
    if vertex_count < 0 or offsets[0] != 0 or offsets[vertex_count] != neighbors.shape[0]:
        return False
    if (np.diff(offsets) < 0).any():
        return False
    # Each row's smaller neighbors are matched, in order, before its turn comes.
    cdef int64_t[::1] unmatched = np.array(offsets)
    for vertex in range(vertex_count):
        previous = vertex
        for i in range(unmatched[vertex], offsets[vertex + 1]):
            other = neighbors[i]
            if not previous < other < vertex_count or unmatched[other] == offsets[other + 1]:
                return False
            if neighbors[unmatched[other]] != vertex:
                return False
            unmatched[other] += 1
            previous = other
    return True
