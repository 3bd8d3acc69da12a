"""Degeneracy order, and the renumbered core. Both give up early once `stop[0]` is set."""

from libc.stdint cimport int32_t, int64_t, uint8_t

import numpy

cdef extern from *:
    """
    #define is_set(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
    """
    bint is_set(const uint8_t* flag) nogil

cdef struct Place:
    int32_t degree
    int32_t position

cdef struct Buckets:
    Place* places  # by vertex; the two are always needed together, so they share a cache line
    int32_t* order  # the vertices by rising degree, from the first one not yet removed
    int32_t* starts  # by degree


cdef void fill_buckets(Buckets* buckets, const int64_t* offsets, int count) noexcept nogil:
    cdef int vertex, degree
    for vertex in range(count):
        buckets.starts[offsets[vertex + 1] - offsets[vertex]] += 1
    for degree in range(count):
        buckets.starts[degree + 1] += buckets.starts[degree]
    for vertex in range(count):
        degree = offsets[vertex + 1] - offsets[vertex]
        buckets.starts[degree] -= 1
        buckets.places[vertex] = Place(degree, buckets.starts[degree])
        buckets.order[buckets.starts[degree]] = vertex


cdef inline void lower_degree(Buckets* buckets, int vertex, int removed) noexcept nogil:
    """Swap `vertex` to the front of its bucket, and let the bucket below take it in."""
    cdef Place* place = &buckets.places[vertex]
    cdef int front = max(buckets.starts[place.degree], removed)
    cdef int other = buckets.order[front]
    buckets.starts[place.degree] = front + 1
    buckets.order[place.position], buckets.order[front] = other, vertex
    buckets.places[other].position = place.position
    place.position = front
    place.degree -= 1


def degeneracy_order(
    const int64_t[::1] offsets, const int32_t[::1] neighbors, const uint8_t[::1] stop
):
    """Remove a vertex of least degree until none is left.

    Returns the vertices, the last removed first, and how many neighbors each has before it.
    """
    cdef int position, vertex, count = len(offsets) - 1
    cdef int64_t edge
    order, places = numpy.zeros(count + 1, numpy.int32), numpy.zeros(2 * count + 2, numpy.int32)
    cdef int32_t[::1] order_view = order, places_view = places
    cdef int32_t[::1] starts = numpy.zeros(count + 1, numpy.int32)
    cdef Buckets buckets = Buckets(<Place*>&places_view[0], &order_view[0], &starts[0])
    with nogil:
        fill_buckets(&buckets, &offsets[0], count)
        for position in range(count):
            if is_set(&stop[0]):
                break
            vertex = buckets.order[position]
            for edge in range(offsets[vertex], offsets[vertex + 1]):
                if buckets.places[neighbors[edge]].position > position:
                    lower_degree(&buckets, neighbors[edge], position + 1)
    order = order[:count][::-1]
    return order, places[::2][order]


def induced_subgraph(
    const int64_t[::1] offsets,
    const int32_t[::1] neighbors,
    const int32_t[:] vertices,
    const uint8_t[::1] stop,
):
    """The graph on `vertices`, each numbered by its position there, as sorted adjacency arrays."""
    cdef int position, other, count = len(vertices)
    cdef int64_t edge, degree
    cdef int32_t[::1] number = numpy.zeros(len(offsets), numpy.int32)  # 0 for those left out
    new_offsets = numpy.zeros(count + 2, numpy.int64)
    cdef int64_t[::1] ends = new_offsets
    with nogil:
        for position in range(count):
            number[vertices[position]] = position + 1
        for position in range(count):
            degree = 0
            for edge in range(offsets[vertices[position]], offsets[vertices[position] + 1]):
                degree += number[neighbors[edge]] != 0
            ends[position + 2] = ends[position + 1] + degree
    new_neighbors = numpy.empty(ends[count + 1], numpy.int32)
    cdef int32_t[::1] slots = new_neighbors
    with nogil:
        for position in range(count):
            if is_set(&stop[0]):
                break
            for edge in range(offsets[vertices[position]], offsets[vertices[position] + 1]):
                other = number[neighbors[edge]]
                if other:
                    slots[ends[other]] = position
                    ends[other] += 1
    return new_offsets[: count + 1], new_neighbors
