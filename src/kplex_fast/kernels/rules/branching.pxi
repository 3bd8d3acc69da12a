# Letting RelaxPUB choose the branches. Twin: kplex_ref.branching.

cdef enum Verdict:
    NO_GOAL
    REDUCED  # the state has changed, so look at it again
    MUST_BRANCH


cdef inline Part part_within(
    Workspace* space, State* state, Set* rest, Set* members, int spare, bint color, Set* vertices
) noexcept nogil:
    """SelectUB's next part, from the vertices whose slack keeps its capacity within `spare`.

    A coloring seldom beats a partition part of three vertices to two, so none is tried then.
    """
    cdef Set pool
    cdef Part part
    assign(&pool, rest)
    if spare < space.k:
        keep_at_most(members, state.slack, spare)
        keep_at_most(&pool, state.slack, spare)
    part = select_partition(state, rest, members, vertices)
    space.work += 32 * words_of(rest)
    if not color or is_empty(&pool) or 2 * part.size >= 3 * part.capacity:
        return part
    return select_ub(space, state, min(space.k, spare), &pool, vertices, part, RELAXED)


cdef inline bint strike_hopeless(
    State* state, Block* outlook, int need, Set* alive, Set* rest, Log* log
) noexcept nogil:
    """Take out of `alive` and `rest` those whose outlook is too poor. False if a member's is."""
    cdef Set hopeless
    while True:
        assign(&hopeless, alive)
        keep_at_most(&hopeless, outlook, state.taken + need - 1)
        if is_empty(&hopeless):
            return True
        note_poor_outlook(log, state, outlook, need, &hopeless, rest)
        if meets(&hopeless, (<Set*>state.members).bits):
            return False
        subtract(alive, hopeless.bits)
        # One that is in a part may have been deducted already, as surplus.
        intersect(&hopeless, rest.bits)
        subtract(rest, hopeless.bits)
        step_neighbors(outlook, state, &hopeless, -1)


cdef inline void keep_only(State* state, Set* candidates, Set* alive) noexcept nogil:
    cdef Set dropped
    assign(&dropped, candidates)
    subtract(&dropped, alive.bits)
    if not is_empty(&dropped):
        drop(state, candidates, &dropped)


cdef inline Verdict uncovered_candidates(
    Workspace* space, State* state, Set* candidates, int need, Set* rest, Log* log
) noexcept nogil:
    """Cover what parts can with less than `need`, and leave the `rest` to branch on.

    Sets the state's outlook, and drops the candidates that the surplus rule finds hopeless.
    """
    cdef Block[NARROW_WORDS] on_stack
    cdef Block* outlook = scratch_counters(on_stack, state.outlook, candidates)
    cdef Set members, vertices, alive
    cdef Part part
    cdef int vertex, spare = need - 1
    # The larger k is, the fewer colorings beat counting one each, so the sooner we stop trying.
    cdef int patience = 2 + 128 // space.k // space.k
    assign(rest, candidates)
    assign(&members, <Set*>state.members)
    all_vertices(&alive, state, candidates)
    copy_counters(outlook, state.reach, candidates)
    while 0 < spare < count(rest):
        part = part_within(space, state, rest, &members, spare, patience > 0, &vertices)
        if part.size == 0:
            break
        if part.size == part.capacity:
            # Cover the strongest vertex alone: the weak ones make the better branches.
            pop_first(rest, &vertex)
            spare, patience = spare - 1, patience - 1
            continue
        note_part(log, state, rest, &vertices, part)
        spare -= part.capacity
        subtract(rest, vertices.bits)
        deduct_surplus(space, state, outlook, &vertices, part.capacity)
        if not strike_hopeless(state, outlook, need, &alive, rest, log):
            return NO_GOAL
    if count(rest) <= spare:
        return NO_GOAL
    for _ in range(spare):
        pop_first(rest, &vertex)
    copy_counters(state.outlook, outlook, candidates)
    note_postponed(log)
    keep_only(state, candidates, &alive)
    return MUST_BRANCH


cdef inline int weakest(State* state, Set* branches) noexcept nogil:
    """The vertex whose branch should be smallest: poorest outlook, then least slack, then last."""
    cdef Set untried
    cdef uint64_t key, least = ~<uint64_t>0
    cdef int vertex
    assign(&untried, branches)
    while pop_first(&untried, &vertex):
        key = counter(state.outlook, vertex, branches)
        key = key << 16 | counter(state.slack, vertex, branches)
        least = min(least, key << 16 | (0xffff - vertex))
    return 0xffff - (least & 0xffff)


cdef inline void close_branch(
    State* state, Set* candidates, int need, int vertex, Log* log
) noexcept nogil:
    """With `vertex` gone, the outlook of its neighbors falls, which may close other branches."""
    cdef Set* branches = <Set*>state.branches
    cdef Set alive
    remove(branches, vertex)
    step_counters(state.outlook, neighbors(state, vertex, candidates), -1, candidates)
    all_vertices(&alive, state, candidates)
    cdef bint hopeful = strike_hopeless(state, state.outlook, need, &alive, branches, log)
    if hopeful and not is_empty(branches):
        note_postponed(log)
        keep_only(state, candidates, &alive)
    else:
        state.exhausted = True
