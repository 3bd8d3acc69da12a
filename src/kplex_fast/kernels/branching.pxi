# Letting RelaxPUB choose the branches. Twin: kplex_ref.branching.

cdef enum Verdict:
    NO_GOAL
    REDUCED  # the state has changed, so look at it again
    MUST_BRANCH


cdef inline Part part_within(
    Workspace* space, State* state, Set* rest, Set* members, int spare, Set* vertices
) noexcept nogil:
    """SelectUB's next part, from the vertices whose slack keeps its capacity within `spare`."""
    cdef Set pool
    cdef Part part
    assign(&pool, rest)
    if spare < space.k:
        keep_at_most(members, state.slack, spare)
        keep_at_most(&pool, state.slack, spare)
    part = select_partition(state, rest, members, vertices)
    if is_empty(&pool):
        assign(&pool, rest)
        if spare > 1 or part.size:
            return part
        # any one vertex
        return part
    if knob[1] and part.size * 10 >= part.capacity * knob[1]:
        return part
    return select_ub(space, state, min(space.k, spare), &pool, vertices, part, RELAXED)


cdef inline Verdict uncovered_candidates(
    Workspace* space, State* state, Set* candidates, int need, Set* rest
) noexcept nogil:
    """Cover what parts can with less than `need`, by the remainder rule too; leave the `rest`."""
    cdef Block[NARROW_WORDS] on_stack
    cdef Block* reach = scratch_counters(on_stack, space.counters[1], candidates)
    cdef Set members, vertices, alive, hopeless
    cdef Part part
    cdef int vertex, spare = need - 1
    assign(rest, candidates)
    assign(&members, <Set*>state.members)
    all_vertices(&alive, state, candidates)
    copy_counters(reach, state.reach, candidates)
    while spare > 0:
        if count(rest) <= spare:
            return NO_GOAL
        part = part_within(space, state, rest, &members, spare, &vertices)
        space.work += 16 * words_of(candidates)
        if not part.size:
            break
        spare -= part.capacity
        subtract(rest, vertices.bits)
        if knob[2] == 0 or (knob[2] == 1 and part.reason != PARTITION):
            continue
        while True:
            step_neighbors(reach, state, &vertices, -1)
            assign(&hopeless, &alive)
            hopeless_by_remainder(state, rest, reach, spare + 1, &hopeless)
            if meets(&hopeless, (<Set*>state.members).bits):
                return NO_GOAL
            subtract(&alive, hopeless.bits)
            assign(&vertices, &hopeless)
            intersect(&vertices, rest.bits)
            if is_empty(&vertices):
                break
            subtract(rest, vertices.bits)
    while spare > 0 and pop_first(rest, &vertex):
        spare -= 1
    if is_empty(rest):
        return NO_GOAL
    assign(&hopeless, candidates)
    subtract(&hopeless, alive.bits)
    if is_empty(&hopeless):
        return MUST_BRANCH
    drop(state, candidates, &hopeless)
    return REDUCED if count(&hopeless) * 100 >= knob[3] * count(candidates) else MUST_BRANCH


cdef inline int weakest(State* state, Set* branches) noexcept nogil:
    """The vertex whose branch should be smallest: least reach, then least slack, then last."""
    cdef Set untried
    cdef uint64_t key, least = ~<uint64_t>0
    cdef int vertex
    assign(&untried, branches)
    while pop_first(&untried, &vertex):
        key = counter(state.reach, vertex, branches) * knob[4] + knob[5] * counter(state.slack, vertex, branches)
        key = key << 16 | counter(state.slack, vertex, branches)
        least = min(least, key << 16 | (0xffff - vertex))
    return 0xffff - (least & 0xffff)
