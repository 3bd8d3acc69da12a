# What the search does at one state: offer it, tighten it, bound it and choose its branches.

cdef bint offer(Workspace* space, Goal* goal, State* state, Set* candidates) noexcept nogil:
    """Offer a partial solution that has reached the target. False if nothing more lies here."""
    cdef Set unreached
    clear(&unreached, candidates)
    if must_check_paths(goal, space.k):
        assign(&unreached, <Set*>state.members)
        hopeless_by_connectivity(state, space.k, &unreached)
    if is_empty(&unreached):
        announce(goal, space.partial, state.size)
    return not goal.enumerating


cdef inline bint tighten(
    Workspace* space, Goal* goal, State* state, Set* candidates, Log* log
) noexcept nogil:
    """Apply the cheap rules until none fires. False if no goal is left."""
    cdef Set vertices
    cdef int need
    cdef bint paths = must_check_paths(goal, space.k)
    while True:
        space.work += 24 * words_of(candidates)
        if state.size >= goal.target and not offer(space, goal, state, candidates):
            return False
        need = need_of(goal, state.size)
        if count(candidates) < need:
            return False
        hopeless_by_degree(state, candidates, need, &vertices)
        note_hopeless(log, state, &vertices)
        if paths and is_empty(&vertices):
            all_vertices(&vertices, state, candidates)
            hopeless_by_connectivity(state, space.k, &vertices)
            note_strays(log, state, &vertices)
        if not is_empty(&vertices):
            if meets(&vertices, (<Set*>state.members).bits):
                return False
            drop(state, candidates, &vertices)
            continue
        if not paths:
            keep_unsafe(state, candidates, <Set*>state.members)
        forced_by_degree(state, candidates, need, &vertices)
        note_forced(log, state, need, &vertices)
        if not paths and is_empty(&vertices):
            harmless_candidates(state, candidates, &vertices)
            note_taken(log, HARMLESS, state, &vertices)
        if Log is Silence:
            if space.k == 1 and not goal.enumerating and is_empty(&vertices):
                simplicial_candidates(state, candidates, &vertices)
        if is_empty(&vertices):
            return True
        if not take_forced(space, state, candidates, &vertices):
            return False


cdef inline bint suits_weights(int k, State* state, int candidates, int need) noexcept nogil:
    """Weights bite when a large share of the candidates must join, and the more so at large k.

    At k <= 2 parts do better, and a state that is nearly settled is quicker to branch on.
    """
    cdef int tenths = 20 + min(k, 20) // 2 + 3 * max(0, min(k, 60) - 20)
    if k <= 5 and need < 40:  # Parts are strong here, and a missed chance costs only a small tree.
        tenths = 13 + k
    if k < 3 or need < 10 or state.matrix.count > MAX_WEIGHTED_VERTICES:
        return False
    return need + 4 <= candidates and 10 * candidates <= tenths * need


cdef inline bint suits_conflicts(
    int k, State* state, Set* candidates, int need, Set* branches
) noexcept nogil:
    """Conflicts arise where parts are small. With many branches, a repacking comes first."""
    if count(branches) >= 10 and has_shrunk(state, candidates, need):
        return False
    return needs_cover(k, need, candidates) and (k == 1 or count(candidates) <= 5 * need)


cdef inline Verdict plan(
    Workspace* space, Relaxation* lp, State* state, Set* candidates, int need, Log* log
) noexcept nogil:
    """Bound the state. Branch in two if weights guide it, or else on all that parts leave."""
    cdef Set branches
    state.binary = suits_weights(space.k, state, count(candidates), need)
    space.work += count(candidates) * blocks_of(candidates)
    cdef Verdict verdict
    if Log is Silence and space.k == 1 and needs_cover(1, need, candidates):
        verdict = uncovered_by_classes(space, state, candidates, need, &branches)
    else:
        verdict = uncovered_candidates(space, state, candidates, need, &branches, log)
    if verdict == NO_GOAL:
        return NO_GOAL
    note_cover(log)
    if Log is Silence and suits_conflicts(space.k, state, candidates, need, &branches):
        cover_by_conflicts(space, state, candidates, &branches)
        if is_empty(&branches):
            return NO_GOAL
    if state.binary:
        verdict = reduce_by_weights(space, lp, state, candidates, need, log)
        clear(&branches, candidates)
        if verdict == MUST_BRANCH:
            insert(&branches, most_decisive(lp, candidates))
    assign(<Set*>state.branches, &branches)
    state.planned = verdict == MUST_BRANCH
    return verdict


cdef inline bint has_shrunk(State* state, Set* candidates, int need) noexcept nogil:
    """Narrower rows pay, and so does a fresh order of degrees when many parts are to be built."""
    cdef int vertices = count(candidates) + count(<Set*>state.members)
    if Set is WideSet:
        return 4 * vertices <= 3 * state.matrix.count and state.matrix.count > 64
    else:
        return words_for(vertices) < words_of(candidates) or (
            need >= 14 and 10 * vertices <= 9 * state.matrix.count
            and state.matrix.order != BY_CLASSES
        )


cdef inline bint worth_repacking(
    Workspace* space, State* state, Set* candidates, int need
) noexcept nogil:
    cdef int fewest_branches = 4 if space.k == 1 else 2
    if not state.planned:
        return state.matrix.width == WIDE and has_shrunk(state, candidates, need)
    if not state.binary and count(<Set*>state.branches) < fewest_branches:
        return False
    return has_shrunk(state, candidates, need)
