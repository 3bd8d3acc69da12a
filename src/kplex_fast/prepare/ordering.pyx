"""Passes over a whole graph. Those that take `stop` give up early once `stop[0]` is set.

On a large graph the time goes to cache misses, so loads are started well before their use.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t

import numpy

include "../prefetch.pxi"
include "stopping.pxi"

cdef struct Graph:
    const int64_t* offsets
    const int32_t* neighbors

cdef struct Peeling:
    Graph graph
    int32_t* degrees  # by vertex: its neighbors not yet removed
    int32_t* order  # the removed, then those queued for removal
    int32_t* earlier  # by position in `order`: the degree at removal
    int removed
    int queued
    int32_t* waiting  # all that are not queued, and some that are
    int waiting_count
    bint outgrows_cache
    int level  # a vertex is queued once its degree falls to this


cdef inline void look_ahead(Graph graph, const int32_t* vertices, int left) noexcept nogil:
    if left > 16:
        prefetch(&graph.offsets[vertices[16]])
        prefetch(&graph.neighbors[graph.offsets[vertices[8]]])
        prefetch(&graph.neighbors[graph.offsets[vertices[8] + 1]])


cdef inline void fetch_degrees(Peeling* peeling, int position) noexcept nogil:
    """Start loading the degrees that the removal at `position` will lower."""
    cdef int vertex = peeling.order[position]
    cdef int64_t edge
    for edge in range(peeling.graph.offsets[vertex], peeling.graph.offsets[vertex + 1]):
        prefetch(&peeling.degrees[peeling.graph.neighbors[edge]])


cdef inline int lower_degrees(
    int32_t* degrees, const int32_t* batch, int size, int level, int32_t* order, int queued
) noexcept nogil:
    """Queue those that fall to `level`, and return the new end of the queue."""
    cdef int32_t[AT_ONCE] vertices, lowered
    cdef int i
    for i in range(size):
        vertices[i], lowered[i] = batch[i], degrees[batch[i]] - 1
    for i in range(size):
        degrees[vertices[i]] = lowered[i]
        if lowered[i] == level:
            order[queued] = vertices[i]
            queued += 1
    return queued


cdef inline void remove_next(Peeling* peeling) noexcept nogil:
    cdef int32_t* degrees = peeling.degrees
    cdef int32_t* order = peeling.order
    cdef int vertex = order[peeling.removed], queued = peeling.queued, level = peeling.level
    cdef const int32_t* neighbor = peeling.graph.neighbors + peeling.graph.offsets[vertex]
    cdef const int32_t* end = peeling.graph.neighbors + peeling.graph.offsets[vertex + 1]
    look_ahead(peeling.graph, order + peeling.removed, queued - peeling.removed)
    if peeling.outgrows_cache and peeling.removed + 2 < queued:
        fetch_degrees(peeling, peeling.removed + 2)
    peeling.earlier[peeling.removed] = degrees[vertex]
    while neighbor + AT_ONCE <= end:
        queued = lower_degrees(degrees, neighbor, AT_ONCE, level, order, queued)
        neighbor += AT_ONCE
    while neighbor < end:
        queued = lower_degrees(degrees, neighbor, 1, level, order, queued)
        neighbor += 1
    peeling.removed += 1
    peeling.queued = queued


cdef void raise_level(Peeling* peeling, int level) noexcept nogil:
    """Queue the waiting vertices of degree `level` or less."""
    cdef int i, vertex, degree, kept = 0, queued = peeling.queued, before = peeling.level
    for i in range(peeling.waiting_count):
        vertex = peeling.waiting[i]
        degree = peeling.degrees[vertex]
        peeling.order[queued] = peeling.waiting[kept] = vertex
        queued += (before < degree) & (degree <= level)
        kept += degree > level
    peeling.queued, peeling.waiting_count, peeling.level = queued, kept, level


cdef inline void put_weakest_next(Peeling* peeling, int count) noexcept nogil:
    cdef int32_t* order = peeling.order
    cdef int64_t i, least = <int64_t>count << 32
    for i in range(peeling.removed, count):
        least = min(least, <int64_t>peeling.degrees[order[i]] << 32 | i)
    i = <int32_t>least
    order[peeling.removed], order[i] = order[i], order[peeling.removed]


cdef int peel(Peeling* peeling, int count, const uint8_t* stop) noexcept nogil:
    """Returns how many of the last were removed strictly by least degree."""
    while count - peeling.removed > 4 * <int64_t>peeling.level + 512 and not is_set(stop):
        if peeling.removed == peeling.queued:
            raise_level(peeling, peeling.level + 1)
        else:
            remove_next(peeling)
    cdef int exact = count - peeling.removed
    raise_level(peeling, count)
    while peeling.removed < count and not is_set(stop):
        put_weakest_next(peeling, count)
        remove_next(peeling)
    return exact


cdef Graph graph_of(const int64_t[::1] offsets, const int32_t[::1] neighbors):
    cdef Graph graph
    graph.offsets = &offsets[0]
    graph.neighbors = &neighbors[0] if neighbors.shape[0] else NULL
    return graph


cdef int32_t* start_of(int32_t[::1] array) except NULL:
    return &array[0]


def degeneracy_order(offsets, neighbors, const uint8_t[::1] stop):
    """Peel the graph core by core. Returns `order`, `earlier` and `exact`.

    `order` has the last removed first, and `earlier` how many neighbors each has before it.
    Each of the first `exact` has the least degree among the vertices up to it. That costs a
    scan a vertex, so it is kept to where the vertices left might soon form a k-plex.
    """
    cdef int exact, count = len(offsets) - 1
    degrees, order, earlier = numpy.zeros((3, count + 1), numpy.int32)
    waiting = numpy.arange(count + 1, dtype=numpy.int32)
    numpy.subtract(offsets[1:], offsets[:count], out=degrees[:count], casting="unsafe")
    cdef Peeling peeling
    peeling.graph = graph_of(offsets, neighbors)
    peeling.degrees, peeling.waiting = start_of(degrees), start_of(waiting)
    peeling.order, peeling.earlier = start_of(order), start_of(earlier)
    peeling.removed = peeling.queued = 0
    peeling.outgrows_cache = count > 250_000
    peeling.waiting_count, peeling.level = count, -1
    with nogil:
        exact = peel(&peeling, count, &stop[0])
    return order[:count][::-1].copy(), earlier[:count][::-1].copy(), exact


cdef inline int is_kept(const uint8_t* kept, int vertex) noexcept nogil:
    return kept[vertex >> 3] >> (vertex & 7) & 1


cdef inline int count_kept(Graph graph, const uint8_t* kept, int vertex) noexcept nogil:
    cdef int64_t edge
    cdef int total = 0
    for edge in range(graph.offsets[vertex], graph.offsets[vertex + 1]):
        total += is_kept(kept, graph.neighbors[edge])
    return total


cdef inline int list_kept(
    Graph graph, const uint8_t* kept, int vertex, int32_t* found
) noexcept nogil:
    """List the neighbors whose bit in `kept` is set; say how many."""
    cdef const int32_t* neighbor = graph.neighbors + graph.offsets[vertex]
    cdef const int32_t* end = graph.neighbors + graph.offsets[vertex + 1]
    cdef int32_t[AT_ONCE] others, bits
    cdef int i, total = 0
    while neighbor + AT_ONCE <= end:
        for i in range(AT_ONCE):
            others[i], bits[i] = neighbor[i], is_kept(kept, neighbor[i])
        for i in range(AT_ONCE):
            found[total] = others[i]
            total += bits[i]
        neighbor += AT_ONCE
    while neighbor < end:
        found[total] = neighbor[0]
        total += is_kept(kept, neighbor[0])
        neighbor += 1
    return total


cdef inline void append_to_lists(
    int32_t* slots, int64_t* ends, const int32_t* number, const int32_t* batch, int size, int value
) noexcept nogil:
    cdef int64_t[AT_ONCE] lists, places
    cdef int i
    for i in range(size):
        lists[i] = number[batch[i]]
        places[i] = ends[lists[i]]
    for i in range(size):
        slots[places[i]], ends[lists[i]] = value, places[i] + 1


def induced_subgraph(offsets, neighbors, const int32_t[::1] vertices, const uint8_t[::1] stop):
    """The graph on `vertices`, each numbered by its position there, as sorted adjacency arrays."""
    cdef Graph graph = graph_of(offsets, neighbors)
    cdef int i, position, total, count = len(vertices)
    cdef int32_t[::1] number = numpy.empty(len(offsets), numpy.int32)
    cdef int32_t[::1] found = numpy.empty(count + 1, numpy.int32)
    cdef uint8_t[::1] kept = numpy.zeros(len(offsets) // 8 + 1, numpy.uint8)
    new_offsets = numpy.zeros(count + 2, numpy.int64)
    cdef int64_t[::1] ends = new_offsets  # of the lists so far, one place to the right
    with nogil:
        for position in range(count):
            number[vertices[position]] = position
            kept[vertices[position] >> 3] |= 1 << (vertices[position] & 7)
        for position in range(count):
            if is_set(&stop[0]):
                break
            look_ahead(graph, &vertices[position], count - position)
            total = count_kept(graph, &kept[0], vertices[position])
            ends[position + 2] = ends[position + 1] + total
    new_neighbors = numpy.empty(ends[count + 1], numpy.int32)
    cdef int32_t* slots = start_of(new_neighbors) if len(new_neighbors) else NULL
    with nogil:
        for position in range(count):
            if is_set(&stop[0]):
                break
            look_ahead(graph, &vertices[position], count - position)
            total = list_kept(graph, &kept[0], vertices[position], &found[0])
            for i in range(total // AT_ONCE):
                append_to_lists(slots, &ends[1], &number[0], &found[i * AT_ONCE], AT_ONCE, position)
            for i in range(total - total % AT_ONCE, total):
                append_to_lists(slots, &ends[1], &number[0], &found[i], 1, position)
    return new_offsets[: count + 1], new_neighbors


def component_sizes(offsets, neighbors, int end):
    """The sizes of the components of the graph on the vertices below `end`, largest first."""
    cdef Graph graph = graph_of(offsets, neighbors)
    cdef int other, root, visited = 0, reached = 0
    cdef int64_t edge
    cdef uint8_t[::1] seen = numpy.zeros(end, numpy.uint8)
    cdef int32_t[::1] queue = numpy.empty(end, numpy.int32)
    cdef int32_t[::1] sizes = numpy.zeros(end, numpy.int32)  # by each component's first vertex
    with nogil:
        for root in range(end):
            if not seen[root]:
                seen[root], queue[reached] = True, root
                reached += 1
            while visited < reached:
                for edge in range(graph.offsets[queue[visited]], graph.offsets[queue[visited] + 1]):
                    other = graph.neighbors[edge]
                    if other < end and not seen[other]:
                        seen[other], queue[reached] = True, other
                        reached += 1
                visited += 1
                sizes[root] += 1
    found = numpy.asarray(sizes)
    return numpy.sort(found[found > 0])[::-1]
