# Dropping and taking candidates without branching. Twin: kplex_ref.reductions.

cdef inline void hopeless_by_degree(
    State* state, Set* candidates, int need, Set* hopeless
) noexcept nogil:
    all_vertices(hopeless, state, candidates)
    keep_at_most(hopeless, state.reach, state.taken + need - 1)


cdef inline bint reduce_to_core(State* state, Set* candidates, int need) noexcept nogil:
    """The degree rule until it no longer fires. False if no goal is left."""
    cdef Set hopeless
    while count(candidates) >= need:
        hopeless_by_degree(state, candidates, need, &hopeless)
        if is_empty(&hopeless):
            return True
        if meets(&hopeless, (<Set*>state.members).bits):
            break
        drop(state, candidates, &hopeless)
    return False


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
    """Keep those that could not bear all the candidates, of which there must be one."""
    keep_at_most(vertices, state.reach, state.taken + count(candidates) - 1)


cdef inline void keep_adjacent_to_all(State* state, Set* vertices, Set* others) noexcept nogil:
    """Keep those that miss none of `others` but themselves.

    A vertex that the strongest misses is missed by many more, so one failure rules out several.
    """
    cdef Set untried, missed
    cdef int vertex, witness
    assign(&untried, vertices)
    clear(vertices, others)
    while pop_first(&untried, &vertex):
        assign(&missed, others)
        subtract(&missed, neighbors(state, vertex, others))
        remove(&missed, vertex)
        if is_empty(&missed):
            insert(vertices, vertex)
        else:
            witness = first_of(&missed)
            assign(&missed, &untried)
            subtract(&missed, neighbors(state, witness, others))
            remove(&missed, witness)
            subtract(&untried, missed.bits)


cdef inline void harmless_candidates(State* state, Set* candidates, Set* harmless) noexcept nogil:
    cdef Set unsafe
    all_vertices(&unsafe, state, candidates)
    keep_unsafe(state, candidates, &unsafe)
    assign(harmless, candidates)
    subtract(harmless, unsafe.bits)
    keep_adjacent_to_all(state, harmless, &unsafe)


cdef inline void deduct_surplus(
    Block* outlook, Block* inside, Set* sharing, int capacity
) noexcept nogil:
    """Surplus rule: of a vertex's neighbors `inside` a part, only `capacity` can join.

    Each of `sharing` uses up one unit of that capacity itself.
    """
    step_counters(inside, sharing.bits, 1, sharing)
    deduct_counters(outlook, inside, capacity, sharing)


cdef inline void dominating_candidates(
    State* state, Set* candidates, int vertex, Set* dominating
) noexcept nogil:
    cdef Set must_keep
    dominating.bits[0] = 0  # or GCC warns, as it cannot see that every set has a word
    assign(dominating, candidates)
    remove(dominating, vertex)
    keep_above(dominating, state.slack, counter(state.slack, vertex, candidates) - 1)
    keep_above(dominating, state.reach, counter(state.reach, vertex, candidates) - 1)
    all_vertices(&must_keep, state, candidates)
    intersect(&must_keep, neighbors(state, vertex, candidates))
    keep_adjacent_to_all(state, dominating, &must_keep)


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
