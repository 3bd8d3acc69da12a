# Dividing an open state between two threads.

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
