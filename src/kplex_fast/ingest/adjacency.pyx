"""From pairs of vertices to sorted, symmetric adjacency arrays.

Each pair becomes, in its own eight bytes, a key: a major vertex, a minor one, and a bit for its
direction. The major vertex is the smaller in every key, or the larger in every key. Either way,
sorted keys put repeats side by side and fill every row in increasing order. Threads each
take a run of the sorted keys, and their own places in every row.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from functools import partial

import numpy as np

from kplex_fast.running.supervision import side_by_side

include "../prefetch.pxi"

cdef enum:
    LOOKAHEAD = 24  # keys between asking for a cache line and using it
    PLACE_BITS = 34  # a cursor is a vertex's final number above its row's next free place
    MOST_VERTICES = 1 << 30
    OCCURS = 1 << 30  # a mark beside a degree

cdef struct Tally:
    int64_t loops, repeats, two_way, one_way


cdef inline uint64_t major(uint64_t key) noexcept nogil:
    return key >> 32


cdef inline uint64_t minor(uint64_t key) noexcept nogil:
    return <uint32_t>key >> 1


cdef inline uint64_t place(uint64_t cursor) noexcept nogil:
    return cursor & ((1ULL << PLACE_BITS) - 1)


cdef inline uint64_t key_of(const int32_t* pair, int64_t first, bint by_larger) noexcept nogil:
    cdef uint64_t tail = pair[0] - first, head = pair[1] - first
    cdef uint64_t low = min(tail, head), high = max(tail, head)
    return (high << 32 | low << 1 if by_larger else low << 32 | high << 1) | (tail > head)


cdef bint starts_by_larger(const int32_t* ends, Py_ssize_t count, int64_t first) noexcept nogil:
    """Whether the first pairs are sorted by larger vertex, as a lower triangle's rows are."""
    cdef Py_ssize_t i
    for i in range(1, min(count, 4096)):
        if key_of(ends + 2 * i - 2, first, True) >> 1 > key_of(ends + 2 * i, first, True) >> 1:
            return False
    return True


cdef int make_keys(uint64_t* keys, Py_ssize_t count, int64_t first, int64_t span) except -1 nogil:
    """Overwrite each pair with its key. Returns whether the keys are in order already."""
    cdef const int32_t* ends = <const int32_t*>keys
    cdef bint by_larger = starts_by_larger(ends, count, first), in_order = True
    cdef Py_ssize_t i
    cdef uint64_t key, before = 0
    for i in range(count):
        if not (0 <= ends[2 * i] - first < span and 0 <= ends[2 * i + 1] - first < span):
            raise ValueError("a vertex is out of range")
        key = keys[i] = key_of(ends + 2 * i, first, by_larger)
        in_order &= before >> 1 <= key >> 1
        before = key
    return in_order


cdef Py_ssize_t keep_edges(
    uint64_t* keys, Py_ssize_t count, bint mutual, uint32_t* degrees, Tally* result
) noexcept nogil:
    """Move one key for each edge to the front, and return how many there are.

    The vertices of what is dropped are marked in `degrees`.
    """
    cdef Py_ssize_t i = 0, kept = 0, loops = 0, two_ways = 0, distinct = 0
    cdef uint64_t key
    cdef bint two_way
    while i < count:
        key, two_way = keys[i], False
        i += 1
        if major(key) == minor(key):
            degrees[major(key)] = OCCURS
            loops += 1
            continue
        while i < count and keys[i] ^ key <= 1:
            two_way |= keys[i] != key
            i += 1
        distinct += 1
        two_ways += two_way
        if two_way or not mutual:
            keys[kept] = key
            kept += 1
        else:
            degrees[major(key)] = degrees[minor(key)] = OCCURS
    result[0] = Tally(loops, count - loops - distinct - two_ways, two_ways, distinct - two_ways)
    return kept


cdef void count_degrees(const uint64_t* keys, Py_ssize_t count, uint32_t* degrees) noexcept nogil:
    cdef Py_ssize_t start, i = 0
    cdef uint64_t vertex
    while i < count:
        start, vertex = i, major(keys[i])
        while i < count and major(keys[i]) == vertex:
            if i + LOOKAHEAD < count:
                prefetch(&degrees[minor(keys[i + LOOKAHEAD])])
            degrees[minor(keys[i])] += 1
            i += 1
        degrees[vertex] += i - start


cdef void place_rows(
    const uint32_t[::1] degrees, bint keep_all, uint64_t[::1] cursors, int64_t[::1] offsets
) noexcept nogil:
    cdef Py_ssize_t vertex
    cdef uint64_t number = 0, total = 0
    for vertex in range(degrees.shape[0]):
        if keep_all or degrees[vertex]:
            cursors[vertex] = number << PLACE_BITS | total
            number += 1
            total += degrees[vertex] & (OCCURS - 1)
            offsets[number] = total


cdef void fill_rows(
    const uint64_t* keys, Py_ssize_t count, uint64_t* cursors, int32_t* neighbors
) noexcept nogil:
    cdef Py_ssize_t i = 0
    cdef uint64_t vertex, own, other
    while i < count:
        vertex = major(keys[i])
        own = cursors[vertex]
        while i < count and major(keys[i]) == vertex:
            if i + 2 * LOOKAHEAD < count:
                prefetch(&cursors[minor(keys[i + 2 * LOOKAHEAD])])
                prefetch(&neighbors[place(cursors[minor(keys[i + LOOKAHEAD])])])
            other = cursors[minor(keys[i])]
            cursors[minor(keys[i])] = other + 1
            neighbors[place(other)] = own >> PLACE_BITS
            neighbors[place(own)] = other >> PLACE_BITS
            own += 1
            i += 1
        cursors[vertex] = own


def count_run(const uint64_t[::1] keys, uint32_t[::1] degrees):
    if keys.shape[0]:
        with nogil:
            count_degrees(&keys[0], keys.shape[0], &degrees[0])


def fill_run(const uint64_t[::1] keys, uint64_t[::1] cursors, int32_t[::1] neighbors):
    if keys.shape[0]:
        with nogil:
            fill_rows(&keys[0], keys.shape[0], &cursors[0], &neighbors[0])


cdef list runs_of(keys, bint halve):
    return [keys[: len(keys) // 2], keys[len(keys) // 2 :]] if halve else [keys]


cdef sort_keys(keys, bint halve):
    if halve:
        keys.partition(len(keys) // 2)
    side_by_side([run.sort for run in runs_of(keys, halve)])


def build(
    ends, Py_ssize_t span, *, int64_t first=0, bint mutual=False, bint keep_all=True,
    bint two_threads=False,
):
    """Offsets, neighbors, which vertices occur, and counts of what was met. Overwrites `ends`.

    `ends` is a flat int32 array of pairs of the `span` integers from `first`. Each of these is a
    vertex if `keep_all`, else only those that occur. With `mutual`, an edge needs a pair in each
    direction. `two_threads` take 12 more bytes for each integer in the span.
    """
    if ends.dtype != np.int32 or span > MOST_VERTICES or len(ends) >> PLACE_BITS:
        raise ValueError("expected int32 vertices, and fewer of them")
    key_array, degree_array = ends.view(np.uint64), np.zeros(span, np.uint32)
    cdef uint64_t[::1] keys = key_array
    cdef uint32_t[::1] degrees = degree_array
    cdef Py_ssize_t count = keys.shape[0]
    cdef Tally tally = Tally(0, 0, 0, 0)
    if count:
        if not make_keys(&keys[0], count, first, span):
            sort_keys(key_array, two_threads)
        with nogil:
            count = keep_edges(&keys[0], count, mutual, &degrees[0], &tally)
    runs = runs_of(key_array[:count], two_threads)
    counts = [np.zeros(span, np.uint32), degree_array] if two_threads else [degree_array]
    side_by_side([partial(count_run, *job) for job in zip(runs, counts)])
    if two_threads:
        degree_array += counts[0]
    occurs, cursors = degree_array > 0, [np.empty(span, np.uint64)]
    offsets = np.zeros(1 + (span if keep_all else np.count_nonzero(occurs)), np.int64)
    place_rows(degrees, keep_all, cursors[0], offsets)
    if two_threads:
        cursors.append(cursors[0] + counts[0])
    neighbors = np.empty(2 * count, np.int32)
    side_by_side([partial(fill_run, *job, neighbors) for job in zip(runs, cursors)])
    return offsets, neighbors, occurs, tally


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
