"""Core-truss co-pruning of a whole graph, for the hosts.

Twins, in kplex_ref.reductions: hopeless_by_degree, hopeless_edges and
hopeless_by_common_neighbors.
"""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t

import numpy

include "stopping.pxi"

cdef enum:
    PRESENT
    QUEUED
    DELETED


@cython.final
cdef class Truss:
    """A graph that loses vertices and edges, and knows each edge's triangles all the while.

    An edge has a slot in the list of each end, and goes by the one at its higher end.
    Once `stop[0]` is set, nothing more is deleted and the counts mean nothing.
    """

    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] neighbors
    cdef const uint8_t[::1] stop
    cdef int64_t[::1] edge_at  # by slot
    cdef int32_t[::1] owner  # by slot
    cdef int32_t[::1] triangles  # by edge
    cdef uint8_t[::1] status  # by edge
    cdef int64_t[::1] queue
    cdef int64_t queued
    cdef int64_t[::1] tournament  # a binary tree of minima over (degree, vertex)
    cdef int64_t[::1] marks  # by vertex; all zero between uses
    cdef int32_t[::1] pool
    cdef int64_t count
    cdef int64_t k
    cdef int64_t target

    def __init__(self, offsets, neighbors, int k, stop):
        self.offsets, self.neighbors, self.k, self.stop = offsets, neighbors, k, stop
        self.count = len(offsets) - 1
        slots = len(neighbors)
        # Zeros cost nothing until they are written, which is where `stop` is watched.
        self.owner, self.edge_at = numpy.zeros(slots, numpy.int32), numpy.zeros(slots, numpy.int64)
        self.queue = numpy.empty(slots // 2, numpy.int64)
        self.triangles = numpy.zeros(slots, numpy.int32)
        self.status = numpy.zeros(slots, numpy.uint8)
        self.marks = numpy.zeros(self.count, numpy.int64)
        self.pool = numpy.empty(self.count, numpy.int32)
        self.tournament = numpy.full(2 * self.count + 2, INT64_MAX)
        cdef int vertex
        with nogil:
            for vertex in range(self.count):
                if not is_set(&self.stop[0]):
                    self.claim_slots(vertex)
                    self.count_triangles(vertex)
                    self.set_degree(vertex, self.offsets[vertex + 1] - self.offsets[vertex])

    def prune(self, int64_t target):
        """Delete the vertices and edges that the rules put in no k-plex of `target`."""
        with nogil:
            if target > self.target and not is_set(&self.stop[0]):
                self.target = target
                self.queue_hopeless_edges()
            while not is_set(&self.stop[0]):
                if self.tournament[1] >> 32 < min(self.target - self.k, self.count):
                    self.delete_vertex(self.weakest_vertex())
                elif self.queued:
                    self.queued -= 1
                    self.delete_edge(self.queue[self.queued])
                else:
                    break

    def weakest(self):
        """A vertex of least degree, or None if none is left."""
        return None if self.tournament[1] == INT64_MAX else self.weakest_vertex()

    def delete(self, int vertex):
        with nogil:
            self.delete_vertex(vertex)

    def two_hops(self, int root):
        """Those that a k-plex of the target, which is 2k - 1 or more, may hold with `root`."""
        cdef int i, first_hop, reached
        with nogil:
            self.marks[root] = 1
            first_hop = reached = self.tally_neighbors(root, 0)
            for i in range(first_hop if self.k > 1 else 0):
                reached = self.tally_neighbors(self.pool[i], reached)
        pool, marks = numpy.asarray(self.pool)[:reached], numpy.asarray(self.marks)
        kept = marks[pool] >= self.target - 2 * self.k + 2
        kept[:first_hop] = True
        marks[pool] = marks[root] = 0
        return numpy.sort(pool[kept])

    def remaining(self):
        """Adjacency arrays of the edges that are left, on the same vertices."""
        kept = numpy.asarray(self.status)[self.edge_at] != DELETED
        kept_before = numpy.concatenate([[0], numpy.cumsum(kept)])
        return kept_before[self.offsets], numpy.asarray(self.neighbors)[kept]

    cdef inline int weakest_vertex(self) noexcept nogil:
        return self.count - 1 - <int32_t>self.tournament[1]

    cdef inline void set_key(self, int vertex, int64_t key) noexcept nogil:
        cdef int64_t node = self.count + vertex
        while node and self.tournament[node] != key:
            self.tournament[node] = key
            key = min(key, self.tournament[node ^ 1])
            node //= 2

    cdef inline void set_degree(self, int vertex, int64_t degree) noexcept nogil:
        """Of equal degrees the highest number wins, which is the lowest core number."""
        self.set_key(vertex, degree << 32 | self.count - 1 - vertex)

    cdef inline int64_t slot_from(self, int64_t slot, int64_t end, int vertex) noexcept nogil:
        """The first slot from there that holds `vertex` or more, or else `end`. It gallops."""
        cdef int64_t step = 1
        while slot + step <= end and self.neighbors[slot + step - 1] < vertex:
            slot, step = slot + step, 2 * step
        while step > 1:
            step //= 2
            if slot + step <= end and self.neighbors[slot + step - 1] < vertex:
                slot += step
        return slot

    cdef void claim_slots(self, int vertex) noexcept nogil:
        cdef int64_t slot
        for slot in range(self.offsets[vertex], self.offsets[vertex + 1]):
            self.owner[slot], self.edge_at[slot] = vertex, slot

    cdef void count_triangles(self, int vertex) noexcept nogil:
        """Name the edges to lower numbers, and count the triangles in which `vertex` is highest."""
        cdef int64_t first = self.offsets[vertex], edge, back, slot, third
        cdef int64_t end = self.slot_from(first, self.offsets[vertex + 1], vertex)
        cdef int other
        for edge in range(first, end):
            other = self.neighbors[edge]
            self.marks[other] = edge + 1
            back = self.slot_from(self.offsets[other], self.offsets[other + 1], vertex)
            self.edge_at[back] = edge
            slot = self.offsets[other]
            while self.neighbors[slot] < other:
                third = self.marks[self.neighbors[slot]]
                if third:
                    self.triangles[edge] += 1
                    self.triangles[slot] += 1
                    self.triangles[third - 1] += 1
                slot += 1
        for edge in range(first, end):
            self.marks[self.neighbors[edge]] = 0

    cdef inline void queue_if_hopeless(self, int64_t edge) noexcept nogil:
        if self.status[edge] == PRESENT and self.triangles[edge] < self.target - 2 * self.k:
            self.status[edge], self.queue[self.queued] = QUEUED, edge
            self.queued += 1

    cdef void queue_hopeless_edges(self) noexcept nogil:
        cdef int64_t slot
        for slot in range(self.edge_at.shape[0]):
            if self.edge_at[slot] == slot:
                self.queue_if_hopeless(slot)

    cdef inline void lose_triangle(self, int64_t edge, int64_t other) noexcept nogil:
        if self.status[edge] != DELETED and self.status[other] != DELETED:
            self.triangles[edge] -= 1
            self.triangles[other] -= 1
            self.queue_if_hopeless(edge)
            self.queue_if_hopeless(other)

    cdef void delete_edge(self, int64_t edge) noexcept nogil:
        cdef int few = self.owner[edge], many = self.neighbors[edge]
        if self.status[edge] == DELETED:
            return
        self.status[edge] = DELETED
        self.set_degree(few, (self.tournament[self.count + few] >> 32) - 1)
        self.set_degree(many, (self.tournament[self.count + many] >> 32) - 1)
        if self.offsets[few + 1] - self.offsets[few] > self.offsets[many + 1] - self.offsets[many]:
            few, many = many, few
        cdef int64_t slot, match = self.offsets[many], end = self.offsets[many + 1]
        for slot in range(self.offsets[few], self.offsets[few + 1] if self.triangles[edge] else 0):
            if self.status[self.edge_at[slot]] != DELETED:
                match = self.slot_from(match, end, self.neighbors[slot])
                if match < end and self.neighbors[match] == self.neighbors[slot]:
                    self.lose_triangle(self.edge_at[slot], self.edge_at[match])

    cdef void delete_vertex(self, int vertex) noexcept nogil:
        cdef int64_t slot
        for slot in range(self.offsets[vertex], self.offsets[vertex + 1]):
            if is_set(&self.stop[0]):
                return
            self.delete_edge(self.edge_at[slot])
        self.set_key(vertex, INT64_MAX)

    cdef int tally_neighbors(self, int vertex, int reached) noexcept nogil:
        """Count one for each neighbor, and list the new ones in the pool from `reached`."""
        cdef int64_t slot
        for slot in range(self.offsets[vertex], self.offsets[vertex + 1]):
            if self.status[self.edge_at[slot]] != DELETED:
                if not self.marks[self.neighbors[slot]]:
                    self.pool[reached] = self.neighbors[slot]
                    reached += 1
                self.marks[self.neighbors[slot]] += 1
        return reached
