# Where the groups go: counted, or written out in rising order of their original numbers.
#
# Sorting each group would cost more than finding it. So the vertices of a matrix are sorted once,
# and a group is written by setting the bits of their ranks and reading them back in order.

cdef struct Sink:
    const int32_t* originals  # by vertex of the core
    int32_t* vertices  # NULL when only counting
    int64_t* ends
    int64_t used
    int64_t room  # a group may begin anywhere below this
    int64_t groups
    int32_t* rank  # by vertex of the core
    uint64_t* ranked  # the original number in the high half, the vertex in the low
    int ranked_count
    bint is_sorted
    word* chosen  # by rank; all zero between uses


cdef void expect_vertices(Sink* sink, const int32_t* vertices, int total) noexcept nogil:
    """The next groups are made of these."""
    cdef int i
    for i in range(total if sink.vertices else 0):
        sink.ranked[i] = <uint64_t>sink.originals[vertices[i]] << 32 | vertices[i]
    sink.ranked_count, sink.is_sorted = total, False


cdef int compare_keys(const void* one, const void* other) noexcept nogil:
    return ((<uint64_t*>one)[0] > (<uint64_t*>other)[0]) * 2 - 1  # no two are equal


cdef void rank_vertices(Sink* sink) noexcept nogil:
    cdef int i
    qsort(sink.ranked, sink.ranked_count, sizeof(uint64_t), compare_keys)
    for i in range(sink.ranked_count):
        sink.rank[<uint32_t>sink.ranked[i]] = i
    sink.is_sorted = True


cdef void write_group(Sink* sink, const int32_t* group, int size) noexcept nogil:
    cdef int32_t* written = sink.vertices + sink.used
    cdef const uint64_t* ranked = sink.ranked
    cdef const int32_t* rank = sink.rank
    cdef word* chosen = sink.chosen
    cdef word bits
    cdef int i
    if not sink.is_sorted:
        rank_vertices(sink)
    for i in range(size):
        set_bit(chosen, rank[group[i]])
    for i in range(words_for(sink.ranked_count)):
        bits, chosen[i] = chosen[i], 0
        while bits:
            written[0] = ranked[64 * i + lowest_bit(bits)] >> 32
            written += 1
            bits &= bits - 1
    sink.used += size
    sink.ends[sink.groups] = sink.used


cdef inline bint is_full(Sink* sink) noexcept nogil:
    return sink.used >= sink.room
