# One counter a vertex, updated and compared a word at a time: bytes beside a narrow set,
# shorts beside a wide one. `like` only tells the width.

cdef extern from "data/primitives.h" nogil:
    ctypedef struct Block:
        pass
    void bytes_step(Block* block, const word* mask, int step)
    void shorts_raise(Block* blocks, const word* mask, uint16_t amount)
    void tally_add(Block* tally, const word* one, const word* other, uint16_t amount)
    void tally_finish(Block* shorts, const Block* tally)
    void bytes_add(Block* block, const Block* other)
    void shorts_add(Block* blocks, const Block* other)
    void bytes_deduct(Block* block, const Block* other, uint8_t floor)
    void shorts_deduct(Block* blocks, const Block* other, uint16_t floor)
    void bytes_shift(Block* block, uint8_t amount)
    void shorts_shift(Block* blocks, uint16_t amount)
    void block_copy(Block* block, const Block* other)
    void block_clear(Block* block)
    word bytes_at_most(const Block* block, uint8_t limit)
    word shorts_at_most(const Block* blocks, uint16_t limit)


cdef inline int blocks_of(Set* like) noexcept nogil:
    return words_of(like) * (2 if Set is WideSet else 1)


cdef inline Block* scratch_counters(Block* on_stack, Block* on_heap, Set* like) noexcept nogil:
    """Narrow counters go in a local array, which the compiler can keep in registers."""
    return on_heap if Set is WideSet else on_stack


cdef inline int counter(const Block* counters, int vertex, Set* like) noexcept nogil:
    check_index(vertex, 64 * words_of(like))
    if Set is WideSet:
        return (<const uint16_t*>counters)[vertex]
    else:
        return (<const uint8_t*>counters)[vertex]


cdef inline void set_counter(Block* counters, int vertex, int value, Set* like) noexcept nogil:
    check_index(vertex, 64 * words_of(like))
    if Set is WideSet:
        (<uint16_t*>counters)[vertex] = value
    else:
        (<uint8_t*>counters)[vertex] = value


cdef inline void clear_counters(Block* counters, Set* like) noexcept nogil:
    cdef int i
    for i in range(blocks_of(like)):
        block_clear(&counters[i])


cdef inline void copy_counters(Block* counters, const Block* source, Set* like) noexcept nogil:
    cdef int i
    for i in range(blocks_of(like)):
        block_copy(&counters[i], &source[i])


cdef inline void add_counters(Block* counters, const Block* others, Set* like) noexcept nogil:
    cdef int i
    for i in range(words_of(like)):
        if Set is WideSet:
            shorts_add(&counters[2 * i], &others[2 * i])
        else:
            bytes_add(&counters[i], &others[i])


cdef inline void deduct_counters(
    Block* counters, const Block* others, int floor, Set* like
) noexcept nogil:
    """Subtract from each counter how far its partner in `others` exceeds `floor`."""
    cdef int i
    for i in range(words_of(like)):
        if Set is WideSet:
            shorts_deduct(&counters[2 * i], &others[2 * i], floor)
        else:
            bytes_deduct(&counters[i], &others[i], floor)


cdef inline void shift_counters(Block* counters, int amount, Set* like) noexcept nogil:
    cdef int i
    for i in range(words_of(like)):
        if Set is WideSet:
            shorts_shift(&counters[2 * i], <uint16_t>amount)
        else:
            bytes_shift(&counters[i], <uint8_t>amount)


cdef inline void step_counters(
    Block* counters, const word* vertices, int step, Set* like
) noexcept nogil:
    """Add `step`, which is 1 or -1, to the counters of `vertices`."""
    cdef int i
    for i in range(words_of(like)):
        if Set is WideSet:
            shorts_raise(&counters[2 * i], &vertices[i], <uint16_t>step)
        else:
            bytes_step(&counters[i], &vertices[i], step)


cdef inline word low_counters(const Block* counters, int i, int limit, Set* like) noexcept nogil:
    if Set is WideSet:
        check_index(limit, 1 << 16)
        return shorts_at_most(&counters[2 * i], limit)
    else:
        check_index(limit, 1 << 8)
        return bytes_at_most(&counters[i], limit)


cdef inline void keep_at_most(Set* vertices, const Block* counters, int limit) noexcept nogil:
    cdef int i
    for i in range(words_of(vertices)):
        vertices.bits[i] &= low_counters(counters, i, limit, vertices)


cdef inline void keep_above(Set* vertices, const Block* counters, int limit) noexcept nogil:
    cdef int i
    for i in range(words_of(vertices)):
        vertices.bits[i] &= ~low_counters(counters, i, limit, vertices)


cdef inline void clear_shorts(Block* shorts, Set* like) noexcept nogil:
    """Sums too large for a byte are kept in shorts at every width."""
    cdef int i
    for i in range(2 * words_of(like)):
        block_clear(&shorts[i])


cdef inline void raise_shorts(
    Block* shorts, const word* vertices, uint16_t amount, Set* like
) noexcept nogil:
    cdef int i
    for i in range(words_of(like)):
        shorts_raise(&shorts[2 * i], &vertices[i], amount)
