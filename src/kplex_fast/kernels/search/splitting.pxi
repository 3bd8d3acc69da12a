# Dividing an open state between two threads, and copying one for a checkpoint.

cdef tuple split_state(State* state):
    """Give up the later half of the state's branches, or all of it if it has no such plan.

    Returns the candidates of what is given up: those that are no branch, and those that are.
    A state that is planned afresh forgets the division, which repeats work but loses none.
    """
    cdef word* candidates = bits_of(state, state.candidates)
    cdef word* branches = bits_of(state, state.branches)
    cdef bint has_plan = state.planned and not state.binary
    cdef int vertex
    others, open_branches = [], []
    for vertex in range(state.matrix.count):
        if contains(candidates, vertex):
            (open_branches if has_plan and contains(branches, vertex) else others).append(vertex)
    # The weakest, which come last in the matrix, are searched first and so stay here.
    given = open_branches[: (len(open_branches) + 1) // 2]
    for vertex in given:
        branches[vertex >> 6] &= ~(<word>1 << (vertex & 63))
    state.exhausted = len(given) == len(open_branches)
    state.share = 0 if state.exhausted else state.share / 2
    if has_plan and not given:
        return [], []
    return [state.matrix.ids[v] for v in others], [state.matrix.ids[v] for v in given]


cdef bytes packed_vertices(const int32_t* vertices, int64_t total):
    return (<const char*>vertices)[:total * sizeof(int32_t)]


cdef tuple copy_open_state(Workspace* space, State* state):
    """What is left of a state, in the form of `Worker.open_states`. None if nothing is."""
    cdef word* candidates = bits_of(state, state.candidates)
    cdef word* branches = bits_of(state, state.branches)
    cdef bint is_branch, has_plan = state.planned and not state.binary
    cdef int vertex, others = 0, branch_count = 0
    if state.exhausted:
        return None
    for vertex in range(state.matrix.count):
        if contains(candidates, vertex):
            is_branch = has_plan and contains(branches, vertex)
            space.order[others] = space.keyed[branch_count] = state.matrix.ids[vertex]
            others += not is_branch
            branch_count += is_branch
    if has_plan and not branch_count:
        return None
    listed = packed_vertices(space.order, others) + packed_vertices(space.keyed, branch_count)
    return packed_vertices(space.partial, state.size), listed, branch_count, b"", state.share


cdef list copy_open_levels(Workspace* space, Walk* walk, int size):
    """Likewise for a walk that began with `size` members: each level, less the branches taken."""
    cdef Level* level
    cdef int depth
    states, searched = [], b""
    for depth in range(walk.depth):
        level = &walk.levels[depth]
        taken = packed_vertices(walk.choices + level.first, level.next - level.first)
        if level.next < level.end:
            partial = packed_vertices(space.partial, size + depth)
            states.append((partial, None, 0, searched + taken, 1.0 / walk.depth))
        searched += taken[:len(taken) - sizeof(int32_t)]  # the last is a member further down
    return states
