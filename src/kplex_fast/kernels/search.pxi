# Branch and bound on a stack of states. The stack is explicit, so a search can pause, be
# split between threads, and go as deep as it needs. Twin: kplex_ref.search.

cdef enum Signal:
    QUIET
    FOUND
    OUT_OF_MEMORY

cdef struct Goal:
    int target  # the least size worth finding
    bint connected
    bint enumerating  # if so, the target stays put and no k-plex is larger
    Signal signal
    int32_t* found
    int found_size
    int64_t nodes

cdef struct Search:
    Workspace space
    Goal goal
    State* stack
    int depth
    int deepest
    State home  # the first state that needed branching: the local search's ground
    bint has_home
    Climb climb
    Relaxation* relaxation


cdef inline bint must_check_paths(Goal* goal, int k) noexcept nogil:
    """From 2k - 1 vertices on, every k-plex is connected."""
    return goal.connected and goal.target < 2 * <int64_t>k - 1


cdef inline void announce(Goal* goal, int size) noexcept nogil:
    goal.found_size = size
    goal.signal = FOUND
    if not goal.enumerating:
        goal.target = size + 1


cdef bint report(Search* search, State* state, Set* candidates) noexcept nogil:
    """Report a partial solution that has reached the target. False if nothing more lies here."""
    cdef Set unreached
    clear(&unreached, candidates)
    if must_check_paths(&search.goal, search.space.k):
        assign(&unreached, <Set*>state.members)
        hopeless_by_connectivity(state, search.space.k, &unreached)
    if is_empty(&unreached):
        memcpy(search.goal.found, search.space.partial, state.size * sizeof(int32_t))
        announce(&search.goal, state.size)
    return not search.goal.enumerating


cdef inline int need_of(Search* search, State* state) noexcept nogil:
    return max(1, search.goal.target - state.size)


cdef inline bint tighten(Search* search, State* state, Set* candidates) noexcept nogil:
    """Apply the cheap rules until none fires. False if no goal is left."""
    cdef Set vertices
    cdef int need
    cdef bint paths = must_check_paths(&search.goal, search.space.k)
    while True:
        if state.size >= search.goal.target and not report(search, state, candidates):
            return False
        need = need_of(search, state)
        if count(candidates) < need:
            return False
        hopeless_by_degree(state, candidates, need, &vertices)
        if paths and is_empty(&vertices):
            all_vertices(&vertices, state, candidates)
            hopeless_by_connectivity(state, search.space.k, &vertices)
        if not is_empty(&vertices):
            if not drop_hopeless(state, candidates, &vertices):
                return False
            continue
        if not paths:
            keep_unsafe(state, candidates, <Set*>state.members)
        forced_by_degree(state, candidates, need, &vertices)
        if not paths and is_empty(&vertices):
            harmless_candidates(state, candidates, &vertices)
        if is_empty(&vertices):
            return True
        if not take_forced(&search.space, state, candidates, &vertices):
            return False


cdef inline bint suits_weights(Search* search, State* state, Set* candidates, int need) noexcept nogil:
    return 64 * words_of(candidates) <= MAX_WEIGHTED_VERTICES and search.space.k >= knob[33] and need >= knob[22] and count(candidates) * 10 <= need * knob[23]


cdef inline Verdict plan(Search* search, State* state, Set* candidates) noexcept nogil:
    """Bound the state and choose its branches."""
    cdef Set branches
    cdef int need = need_of(search, state)
    cdef Verdict verdict = MUST_BRANCH
    cdef bint weighted = suits_weights(search, state, candidates, need)
    search.space.work += 16 + count(candidates) * words_of(candidates)
    stat[1] += 1
    stat[2 + state.matrix.width] += 1
    if not weighted or knob[24]:
        verdict = uncovered_candidates(&search.space, state, candidates, need, &branches)
        if verdict != MUST_BRANCH:
            return verdict
    if weighted:
        if count(candidates) < need:
            return NO_GOAL
        verdict = reduce_by_weights(&search.space, search.relaxation, state, candidates, need)
        if verdict != MUST_BRANCH:
            return verdict
    if knob[25] and (not knob[24] and weighted or count(&branches) > knob[25] - 1):
        assign(&branches, candidates)
        if is_empty(candidates):
            return NO_GOAL
        need = most_decisive(search.relaxation, state, candidates) if weighted and knob[20] else weakest(state, candidates)
        clear(&branches, candidates)
        insert(&branches, need)
        state.binary = True
    else:
        state.binary = False
    assign(<Set*>state.branches, &branches)
    state.planned = True
    return verdict


cdef inline bint worth_repacking(Search* search, State* state, Set* candidates) noexcept nogil:
    cdef int vertices = count(candidates) + count(<Set*>state.members)
    if not search.has_home:
        return True
    if Set is WideSet:
        return 4 * vertices <= 3 * state.matrix.count and state.matrix.count > 64
    elif not state.binary and count(<Set*>state.branches) < knob[8]:
        return False
    else:
        return words_for(vertices) < words_of(candidates) or 100 * vertices <= knob[9] * state.matrix.count


cdef inline State* push(Search* search) noexcept nogil:
    search.depth += 1
    search.deepest = max(search.deepest, search.depth)
    return &search.stack[search.depth - 1]


cdef inline void run_out_of_memory(Search* search) noexcept nogil:
    search.goal.signal = OUT_OF_MEMORY
    search.depth = 0


cdef void move_to_new_matrix(Search* search, State* state, Set* candidates) noexcept nogil:
    state.exhausted = True
    if not repack(&search.space, push(search), state, candidates):
        run_out_of_memory(search)
    elif not search.has_home:
        search.has_home = True
        if not repack(&search.space, &search.home, state, candidates):
            run_out_of_memory(search)
    state.share = 0


cdef inline void branch(Search* search, State* state, Set* candidates) noexcept nogil:
    """Push the branch that takes the next vertex. What remains here goes without it."""
    cdef Set* branches = <Set*>state.branches
    cdef int vertex = weakest(state, branches)
    cdef State* child = push(search)
    if not copy_state(child, state, candidates):
        run_out_of_memory(search)
        return
    child.share = state.share / (3 if state.binary else count(branches))
    state.share -= child.share
    take(&search.space, child, <Set*>child.candidates, vertex)
    drop_one(state, candidates, vertex)
    remove(branches, vertex)
    state.planned = not state.binary
    state.exhausted = state.planned and is_empty(branches)
    if knob[26] and count(branches) >= knob[26]:
        state.planned = False
    search.goal.nodes += 1


cdef inline Verdict examine(Search* search, State* state, Set* candidates) noexcept nogil:
    if state.exhausted or not tighten(search, state, candidates):
        return NO_GOAL
    if not state.planned:
        if Set is WideSet:
            if search.has_home and worth_repacking(search, state, candidates):
                move_to_new_matrix(search, state, candidates)
                return REDUCED
        verdict = plan(search, state, candidates)
        if verdict != MUST_BRANCH:
            return verdict
        if worth_repacking(search, state, candidates):
            move_to_new_matrix(search, state, candidates)
            return REDUCED
    intersect(<Set*>state.branches, candidates.bits)
    return NO_GOAL if is_empty(<Set*>state.branches) else MUST_BRANCH


cdef void expand(Search* search, State* state, Set* candidates) noexcept nogil:
    cdef Verdict verdict = examine(search, state, candidates)
    search.space.work += 8 * words_of(candidates)
    if verdict == NO_GOAL:
        search.depth -= 1
    elif verdict == MUST_BRANCH:
        branch(search, state, candidates)


cdef void climb_from_home(Search* search, State* home, Set* candidates, int64_t moves) noexcept nogil:
    cdef Set best
    cdef int vertex, size = home.size
    local_search(&search.climb, candidates, moves, &best)
    search.space.work += moves * (24 + 8 * words_of(candidates))
    if size + count(&best) >= search.goal.target:
        memcpy(search.goal.found, search.space.partial, size * sizeof(int32_t))
        while pop_first(&best, &vertex):
            search.goal.found[size] = home.matrix.ids[vertex]
            size += 1
        announce(&search.goal, size)


cdef inline void drop_all_unjoinable(State* state, Set* candidates) noexcept nogil:
    cdef Set members
    assign(&members, <Set*>state.members)
    drop_unjoinable(state, candidates, &members)


cdef enum Action:
    START
    EXPAND
    CLIMB


cdef inline void act_on(
    Search* search, State* state, Set* candidates, Action action, int64_t moves
) noexcept nogil:
    if action == EXPAND:
        expand(search, state, candidates)
    elif action == CLIMB:
        climb_from_home(search, state, candidates, moves)
    else:
        drop_all_unjoinable(state, candidates)


cdef inline void act(Search* search, State* state, Action action, int64_t moves) noexcept nogil:
    """Run the code that was compiled for the state's width."""
    if state.matrix.width == 1:
        act_on(search, state, <Set1*>state.candidates, action, moves)
    elif state.matrix.width == 2:
        act_on(search, state, <Set2*>state.candidates, action, moves)
    elif state.matrix.width == 3:
        act_on(search, state, <Set3*>state.candidates, action, moves)
    elif state.matrix.width == 4:
        act_on(search, state, <Set4*>state.candidates, action, moves)
    else:
        act_on(search, state, <WideSet*>state.candidates, action, moves)
