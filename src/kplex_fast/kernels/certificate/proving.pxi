# The search on a matrix, writing down each step. It leaves out the two rules that give up one
# goal for another (harmless and dominating candidates), so a checker has no need of them.
#
# Each state on the stack is one of the checker's, with just the same candidates.

cdef inline int tight_member(State* state, Set* candidates, int need) noexcept nogil:
    """One whose neighbors the degree rule forces, or -1."""
    cdef Set tight
    cdef int member
    assign(&tight, <Set*>state.members)
    keep_at_most(&tight, state.reach, state.taken + need)
    while pop_first(&tight, &member):
        if meets(candidates, neighbors(state, member, candidates)):
            return member
    return -1


cdef inline bint tighten_aloud(
    Search* search, State* state, Set* candidates, Script* script
) noexcept nogil:
    """The degree rule, both ways, until it no longer fires. False if no goal is left."""
    cdef Set vertices
    cdef int member, need
    while state.size < search.goal.target <= state.size + count(candidates):
        need = search.goal.target - state.size
        search.space.work += 24 * words_of(candidates)
        hopeless_by_degree(state, candidates, need, &vertices)
        if not is_empty(&vertices):
            note_hopeless(script, state, &vertices)
            if meets(&vertices, (<Set*>state.members).bits):
                return False
            drop(state, candidates, &vertices)
            continue
        keep_unsafe(state, candidates, <Set*>state.members)
        member = tight_member(state, candidates, need)
        if member < 0:
            return True
        write_step_on(script, "force", state.matrix.ids[member])
        assign(&vertices, candidates)
        intersect(&vertices, neighbors(state, member, candidates))
        if not take_forced(&search.space, state, candidates, &vertices):
            return False
    return False


cdef void repack_in_place(Search* search, State* state, Set* candidates) noexcept nogil:
    cdef State* packed = push(search)
    if repack(&search.space, packed, state, candidates):
        state[0], packed[0] = packed[0], state[0]
        search.depth -= 1
        search.has_home = True
    else:
        run_out_of_memory(search)


cdef inline Verdict examine_aloud(
    Search* search, State* state, Set* candidates, Script* script
) noexcept nogil:
    if state.exhausted or not tighten_aloud(search, state, candidates, script):
        return NO_GOAL
    cdef int need = search.goal.target - state.size
    cdef Verdict verdict
    if state.planned:
        intersect(<Set*>state.branches, candidates.bits)
        return NO_GOAL if is_empty(<Set*>state.branches) else MUST_BRANCH
    if not (search.has_home and worth_repacking(state, candidates, need)):
        verdict = plan(&search.space, search.relaxation, state, candidates, need, script)
        script.has_parts = True
        if verdict != MUST_BRANCH or (
            search.has_home and not worth_repacking(state, candidates, need)
        ):
            return verdict
    repack_in_place(search, state, candidates)
    return REDUCED


cdef void expand_aloud(
    Search* search, State* state, Set* candidates, Script* script, int32_t* pending
) noexcept nogil:
    """`pending` is the vertex of the state's last branch, until that has been dealt with."""
    cdef int vertex = pending[0]
    if vertex >= 0:
        pending[0] = -1
        script.has_parts = True
        drop_one(state, candidates, vertex)
        if state.binary:
            state.planned = False
        else:
            close_branch(state, candidates, search.goal.target - state.size, vertex, script)
    cdef Verdict verdict = examine_aloud(search, state, candidates, script)
    if state.size >= search.goal.target:
        search.goal.signal = FOUND
    elif verdict == NO_GOAL:
        write_step(script, "close")
        search.depth -= 1
    elif verdict == MUST_BRANCH:
        pending[0], pending[1] = weakest(state, <Set*>state.branches), -1
        write_step_on(script, "branch", state.matrix.ids[pending[0]])
        script.has_parts = False
        push_branch(search, state, candidates, pending[0])


cdef void start_aloud(Search* search, State* state, Set* candidates, Script* script) noexcept nogil:
    write_step(script, "core")
    script.has_parts = False
    state.exhausted = not reduce_to_core(state, candidates, search.goal.target - state.size)


cdef inline void act_aloud(
    Search* search, State* state, Set* candidates, Script* script, int32_t* pending
) noexcept nogil:
    if pending:
        expand_aloud(search, state, candidates, script, pending)
    else:
        start_aloud(search, state, candidates, script)


cdef void step_aloud(Search* search, Script* script, int32_t* pending) noexcept nogil:
    """One step on the top state. With no `pending`, that state has just been loaded."""
    cdef State* state = &search.stack[search.depth - 1]
    if state.matrix.width == 1:
        act_aloud(search, state, <Set1*>state.candidates, script, pending)
    elif state.matrix.width == 2:
        act_aloud(search, state, <Set2*>state.candidates, script, pending)
    elif state.matrix.width == 3:
        act_aloud(search, state, <Set3*>state.candidates, script, pending)
    elif state.matrix.width == 4:
        act_aloud(search, state, <Set4*>state.candidates, script, pending)
    else:
        act_aloud(search, state, <WideSet*>state.candidates, script, pending)
