# Dropping and taking candidates without branching. Twin: kplex_ref.reductions.

cdef inline void hopeless_by_degree(
    State* state, Set* candidates, int need, Set* hopeless
) noexcept nogil:
    all_vertices(hopeless, state, candidates)
    keep_at_most(hopeless, state.reach, state.taken + need - 1)


cdef inline void forced_by_degree(
    State* state, Set* candidates, int need, Set* forced
) noexcept nogil:
    cdef Set tight
    cdef int member
    assign(&tight, <Set*>state.members)
    keep_at_most(&tight, state.reach, state.taken + need)
    clear(forced, candidates)
    while pop_first(&tight, &member):
        unite(forced, neighbors(state, member, candidates))
    intersect(forced, candidates.bits)


cdef inline void keep_unsafe(State* state, Set* candidates, Set* vertices) noexcept nogil:
    """Keep those that could not bear all the candidates."""
    keep_at_most(vertices, state.reach, state.taken + count(candidates) - 1)


cdef inline void harmless_candidates(State* state, Set* candidates, Set* harmless) noexcept nogil:
    cdef Set unsafe
    cdef int vertex
    all_vertices(&unsafe, state, candidates)
    keep_unsafe(state, candidates, &unsafe)
    assign(harmless, candidates)
    subtract(harmless, unsafe.bits)
    while not is_empty(harmless) and pop_first(&unsafe, &vertex):
        intersect(harmless, neighbors(state, vertex, candidates))


cdef inline void hopeless_by_remainder(
    State* state, Set* remainder, const Block* reach, int still_needed, Set* hopeless
) noexcept nogil:
    """Narrow `hopeless` down. `reach` counts only neighbors in `remainder`, plus `taken`."""
    cdef Set covered
    assign(&covered, hopeless)
    subtract(&covered, remainder.bits)
    subtract(&covered, (<Set*>state.members).bits)
    keep_at_most(&covered, reach, state.taken + still_needed)
    keep_at_most(hopeless, reach, state.taken + still_needed - 1)
    unite(hopeless, covered.bits)


cdef void hopeless_by_connectivity(State* state, int k, Set* vertices) noexcept nogil:
    """Narrow `vertices` down to those that no path of `k` steps in it joins to a member."""
    cdef Set frontier, reached
    cdef int vertex
    assign(&frontier, <Set*>state.members)
    clear(&reached, vertices)
    if not pop_first(&frontier, &vertex):
        clear(vertices, &reached)
        return
    insert(&reached, vertex)
    remove(vertices, vertex)
    while k > 0 and not is_empty(&reached):
        assign(&frontier, &reached)
        clear(&reached, vertices)
        while pop_first(&frontier, &vertex):
            unite(&reached, neighbors(state, vertex, vertices))
        intersect(&reached, vertices.bits)
        subtract(vertices, reached.bits)
        k -= 1


cdef inline bint drop_hopeless(State* state, Set* candidates, Set* hopeless) noexcept nogil:
    """False if a member is hopeless, which leaves no goal."""
    if meets(hopeless, (<Set*>state.members).bits):
        return False
    drop(state, candidates, hopeless)
    return True


cdef inline bint take_forced(
    Workspace* space, State* state, Set* candidates, Set* forced
) noexcept nogil:
    """False if they cannot all join, which leaves no goal."""
    cdef int vertex
    while pop_first(forced, &vertex):
        if not contains(candidates.bits, vertex):
            return False
        take(space, state, candidates, vertex)
    return True
