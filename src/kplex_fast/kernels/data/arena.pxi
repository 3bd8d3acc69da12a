# Memory that lasts as long as a Python object, and the views of Python's arrays.

@cython.final
cdef class Arena:
    """Owns zeroed memory, whose pages cost nothing until they are touched."""

    cdef void** last  # each allocation starts with a pointer to the one before

    def __dealloc__(self):
        cdef void** allocation
        while self.last:
            allocation, self.last = self.last, <void**>self.last[0]
            free(allocation)

    cdef void* zeros(self, size_t items, size_t item_size) except NULL:
        """Aligned for vectors, with two items to spare for writes that are never counted."""
        cdef void** allocation = <void**>calloc((items + 2) * item_size + 64, 1)
        if not allocation:
            raise MemoryError("no memory for the search")
        allocation[0], self.last = self.last, allocation
        return next_aligned(allocation)

    cdef int32_t* integers(self, size_t items) except NULL:
        return <int32_t*>self.zeros(items, sizeof(int32_t))

    cdef Block* counters(self, int vertices) except NULL:
        return <Block*>self.zeros(2 * min(words_for(vertices), MAX_WORDS), sizeof(Block))

    cdef void* vertex_set(self, int vertices) except NULL:
        """Room for a set of any width."""
        return self.zeros(1 + min(words_for(vertices), MAX_WORDS), sizeof(word))

    cdef Cover cover(self, int vertices):
        cdef Cover cover
        cdef size_t parts = min(vertices, COVER_WORDS)
        cdef size_t words = min(parts * words_for(vertices), <size_t>COVER_WORDS)
        cover.count = cover.unspent_count = 0
        cover.parts = <word*>self.zeros(3 * words, sizeof(word))
        cover.barred, cover.excluded = cover.parts + words, cover.parts + 2 * words
        cover.capacities, cover.unspent = self.integers(parts), self.integers(parts)
        cover.waiting, cover.trail = self.integers(parts), self.integers(parts)
        cover.blamed = <uint8_t*>self.zeros(parts, 1)
        return cover

    cdef Workspace workspace(self, int vertices, int k):
        cdef Workspace space
        space.k, space.work, space.script = k, 0, NULL
        space.stop = <uint8_t*>self.zeros(1, 1)
        space.partial = self.integers(vertices)
        space.order = self.integers(vertices)
        space.starts = self.integers(vertices)
        space.keyed = self.integers(vertices)
        space.counters = self.counters(vertices)
        space.tiles = <word*>self.zeros(min(words_for(vertices), MAX_WORDS), 64 * sizeof(word))
        space.cover, space.plain_order = self.cover(vertices), False
        return space

    cdef Pool pool(self, int vertices):
        return Pool(self.integers(vertices), 0, self.integers(vertices), self.integers(vertices))


cdef Graph graph_of(
    const int64_t[::1] offsets, const int32_t[::1] neighbors, const int64_t[::1] splits
):
    cdef Graph graph
    graph.count, graph.offsets = offsets.shape[0] - 1, &offsets[0]
    # Even to copy nothing, memcpy needs an address.
    graph.neighbors = &neighbors[0] if neighbors.shape[0] else <const int32_t*>graph.offsets
    graph.splits = &splits[0] if splits.shape[0] else NULL
    return graph
