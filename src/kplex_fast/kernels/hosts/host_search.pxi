# A host's step on the stack of search/dense.pxi.

cdef void move_to_authors_order(Search* search, State* state, Set* candidates) noexcept nogil:
    """As `move_to_new_matrix`."""
    cdef State* packed = push(search)
    if search.host.core_order and not search.host.reordering:
        list_vertices(candidates, search.space.order)
    else:
        coloring_order(&search.space, state, candidates, search.host.keys)
    if repack_in_order(&search.space, packed, state, candidates):
        state[0], packed[0] = packed[0], state[0]
        search.depth -= 1
    else:
        run_out_of_memory(search)


cdef inline bint has_roots(Search* search, State* state) noexcept nogil:
    return search.host.core_order and state.size == 0


cdef inline Verdict examine_as_host(Search* search, State* state, Set* candidates) noexcept nogil:
    if state.exhausted:
        return NO_GOAL
    if state.size >= search.goal.target:
        announce(&search.goal, search.space.partial, state.size)
    cdef int need = need_of(&search.goal, state.size)
    search.space.work += 24 * words_of(candidates)
    if count(candidates) < need:
        return NO_GOAL
    if state.planned and not meets(<Set*>state.branches, candidates.bits):
        return NO_GOAL
    cdef Verdict verdict = reduce_as_host(&search.space, &search.host, state, candidates, need)
    if verdict != MUST_BRANCH:
        return verdict
    if state.planned:
        intersect(<Set*>state.branches, candidates.bits)
        return NO_GOAL if is_empty(<Set*>state.branches) else MUST_BRANCH
    if has_roots(search, state):
        return plan_roots(state, candidates, need)
    cdef bint is_in_loaded_order = search.host.authors_order and not search.has_home
    if is_in_loaded_order or needs_own_matrix(&search.host, state, candidates):
        search.has_home = True  # no host climbs
        if search.host.authors_order:
            move_to_authors_order(search, state, candidates)
        else:
            move_to_new_matrix(search, state, candidates)
        return REDUCED
    return plan_as_host(&search.space, &search.host, state, candidates, need)


cdef void drop_poor_partners(
    Search* search, State* state, Set* candidates, int vertex
) noexcept nogil:
    cdef Set hopeless
    cdef int need = need_of(&search.goal, state.size)
    assign(&hopeless, candidates)
    keep_poor_partners(&search.space, state, candidates, need, vertex, &hopeless)
    drop(state, candidates, &hopeless)


cdef inline void branch_as_host(Search* search, State* state, Set* candidates) noexcept nogil:
    """The new member rules out the candidates with which it shares too little."""
    cdef int vertex = next_branch(&search.host, state, candidates)
    cdef State* child = push_branch(search, state, candidates, vertex)
    if not child:
        return
    if child.size <= search.host.pairing_members:
        drop_poor_partners(search, child, <Set*>child.candidates, vertex)
    drop_one(state, candidates, vertex)
    remove(<Set*>state.branches, vertex)
    state.planned = not state.binary


cdef void branch_on_root(Search* search, State* state, Set* candidates) noexcept nogil:
    """Seek the goals that hold the first branch and no other. It stays a candidate for those."""
    cdef Set later
    cdef int root = first_of(<Set*>state.branches)
    cdef State* child = push_branch(search, state, candidates, root)
    if not child:
        return
    cdef Set* left = <Set*>child.candidates
    remove(<Set*>state.branches, root)
    drop_poor_partners(search, child, left, root)  # first, so that few degrees are recounted
    assign(&later, left)
    intersect(&later, (<Set*>state.branches).bits)
    drop(child, left, &later)
    drop_poor_partners(search, child, left, root)


cdef void expand_as_host(Search* search, State* state, Set* candidates) noexcept nogil:
    cdef Verdict verdict = examine_as_host(search, state, candidates)
    if verdict == NO_GOAL:
        search.depth -= 1
    elif verdict == MUST_BRANCH and has_roots(search, state):
        branch_on_root(search, state, candidates)
    elif verdict == MUST_BRANCH:
        branch_as_host(search, state, candidates)


cdef void step_host(Search* search, int64_t deadline) noexcept nogil:
    cdef State* state
    while search.depth and search.space.work < deadline and search.goal.signal == QUIET:
        state = &search.stack[search.depth - 1]
        if state.matrix.width == 1:
            expand_as_host(search, state, <Set1*>state.candidates)
        elif state.matrix.width == 2:
            expand_as_host(search, state, <Set2*>state.candidates)
        elif state.matrix.width == 3:
            expand_as_host(search, state, <Set3*>state.candidates)
        elif state.matrix.width == 4:
            expand_as_host(search, state, <Set4*>state.candidates)
        else:
            expand_as_host(search, state, <WideSet*>state.candidates)
