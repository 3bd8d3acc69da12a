# The common-neighbor rule on a matrix, which only the hosts use.
# Twins, in kplex_ref.reductions: hopeless_by_common_neighbors and hopeless_edges.

cdef inline void count_shared(
    Workspace* space, State* state, Set* around, Set* partners, Block* shared
) noexcept nogil:
    """Each partner's neighbors `around`: a row at a time, or else by adding up the rows around."""
    cdef int i, other, total
    cdef word bits
    clear_counters(shared, around)
    if Set is WideSet and 8 * count(around) < count(partners):
        step_neighbors(shared, state, around, 1)
        space.work += 2 * count(around) * blocks_of(around)
        return
    for i in range(words_of(around)):
        bits = partners.bits[i]
        while bits:
            other = 64 * i + lowest_bit(bits)
            total = count_inside(around, neighbors(state, other, around))
            set_counter(shared, other, total, around)
            bits &= bits - 1
    space.work += (8 + count(partners)) * words_of(around)


cdef inline void keep_poor_partners(
    Workspace* space, State* state, Set* candidates, int need, int vertex, Set* partners
) noexcept nogil:
    """Keep the `partners`, all candidates, that are in no goal together with `vertex`."""
    cdef Block[NARROW_WORDS] on_stack
    cdef Block* shared = scratch_counters(on_stack, space.counters, candidates)
    cdef Set around, apart
    cdef int lacks = need - counter(state.slack, vertex, candidates)
    if lacks <= 0:
        clear(partners, candidates)
        return
    assign(&around, candidates)
    intersect(&around, neighbors(state, vertex, candidates))
    # A partner needs no count if its reach is enough without all that `vertex` misses.
    cdef int doubtful = state.taken + lacks - 1 + count(candidates) - count(&around)
    keep_at_most(partners, state.reach, min(doubtful, 0xffff if Set is WideSet else 0xff))
    if is_empty(partners):
        return
    count_shared(space, state, &around, partners, shared)
    add_counters(shared, state.slack, candidates)
    # A non-neighbor is counted in its own slack and in that of `vertex`.
    assign(&apart, partners)
    subtract(&apart, around.bits)
    keep_at_most(&apart, shared, lacks)
    keep_at_most(partners, shared, lacks - 1)
    unite(partners, apart.bits)


cdef bint drop_by_common_neighbors(
    Workspace* space, State* state, Set* candidates, int need
) noexcept nogil:
    """One pass over the members, with the degree rule after each. True if any candidate went."""
    cdef Set members, hopeless
    cdef int member, before = count(candidates)
    assign(&members, <Set*>state.members)
    keep_unsafe(state, candidates, &members)  # The others rule out no more than degrees do.
    while not state.exhausted and pop_first(&members, &member):
        assign(&hopeless, candidates)
        keep_poor_partners(space, state, candidates, need, member, &hopeless)
        if not is_empty(&hopeless):
            drop(state, candidates, &hopeless)
            state.exhausted = not reduce_to_core(state, candidates, need)
    return count(candidates) < before


cdef inline bint owns_matrix(State* state) noexcept nogil:
    return <char*>state.matrix.rows == state.own_matrix.data


cdef inline void delete_edge(State* state, int vertex, int other, Set* like) noexcept nogil:
    """One direction of it."""
    (<word*>neighbors(state, vertex, like))[other >> 6] &= ~(<word>1 << (other & 63))
    set_counter(state.reach, vertex, counter(state.reach, vertex, like) - 1, like)


cdef bint delete_hopeless_edges(
    Workspace* space, State* state, Set* candidates, int need
) noexcept nogil:
    """One pass over the edges between candidates, on a matrix that the state owns. True if any.

    The weak vertices, which come last, go first. The degree rule then soon ends a hopeless state.
    """
    cdef Set earlier, partners
    cdef int vertex, other
    cdef bint deleted = False
    assign(&earlier, candidates)
    for vertex in range(state.matrix.count - 1, 0, -1):
        if state.exhausted or is_set(space.stop):
            break
        if not contains(candidates.bits, vertex):
            continue
        remove(&earlier, vertex)
        assign(&partners, &earlier)
        intersect(&partners, neighbors(state, vertex, candidates))
        keep_poor_partners(space, state, candidates, need, vertex, &partners)
        if is_empty(&partners):
            continue
        deleted = True
        if counter(state.reach, vertex, candidates) - count(&partners) < state.taken + need:
            drop_one(state, candidates, vertex)
        else:
            while pop_first(&partners, &other):
                delete_edge(state, vertex, other, candidates)
                delete_edge(state, other, vertex, candidates)
        state.exhausted = not reduce_to_core(state, candidates, need)
        intersect(&earlier, candidates.bits)
    return deleted
