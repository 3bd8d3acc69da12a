# The search on adjacency lists, writing down each step. See search/sparse.pxi.
#
# The walk's free vertices are the checker's candidates and also, once a member has no slack,
# some that this member misses. Those are never named.

cdef bint has_saturated_member(Workspace* space, Walk* walk) noexcept nogil:
    cdef int i
    for i in range(walk.size):
        if walk.size - walk.inside[space.partial[i]] == space.k:
            return True
    return False


cdef void write_unit_weights(
    Workspace* space, Walk* walk, int need, Needs* needs, Script* script
) noexcept nogil:
    """A candidate costs the short members that it misses, so the price follows from a gain."""
    cdef int i, short_members = 0
    for i in range(walk.size):
        short_members += lack_of(space, walk, need, space.partial[i]) > 0
    begin_line(script, "weights")
    write_number(script, short_members - needs.last_gain)
    for i in range(walk.size):
        if lack_of(space, walk, need, space.partial[i]) > 0:
            write_vertex(script, space.partial[i])
            write_number(script, 1)
    end_line(script)


cdef int bar_dear(
    Walk* walk, int32_t* vertices, int total, int least, Script* script
) noexcept nogil:
    """Move those that gain less than `least` to the front, and say how many they are."""
    cdef int i, dear = 0
    begin_line(script, "dear")
    for i in range(total):
        if walk.gain[vertices[i]] < least:
            write_vertex(script, vertices[i])
            walk.barred[vertices[i]] = True
            vertices[dear], vertices[i] = vertices[i], vertices[dear]
            dear += 1
    end_line(script)
    return dear


cdef int plan_level(
    Workspace* space, Walk* walk, int need, Level* level, Script* script
) noexcept nogil:
    """Returns the member that is hopeless once the level's branches are gone, or else -1."""
    cdef int32_t* branches = walk.choices + level.first
    cdef Needs needs = find_needs(space, walk, need, branches)
    cdef int least, options, dear = 0
    if needs.member < 0:
        level.end += branches_anywhere(space, walk, False, branches)
    elif needs.fewest > 0:
        least = least_useful_gain(space, walk, &needs, need)
        if least > walk.size:
            write_unit_weights(space, walk, need, &needs, script)
            needs.member = -1
        else:
            options = free_neighbors(space, walk, needs.member, branches)
            if least > 1 and not has_saturated_member(space, walk):
                write_unit_weights(space, walk, need, &needs, script)
                dear = bar_dear(walk, branches, options, least, script)
            options = keep_gainful(walk, branches + dear, options - dear, 0)
            level.next += dear
            level.end = level.next + max(0, options - needs.lacks + 1)
    forget_gains(walk, needs.touched)
    return needs.member


cdef void open_level_aloud(
    Workspace* space, Walk* walk, Goal* goal, Script* script, int32_t* neediest
) noexcept nogil:
    """`neediest` holds, by depth, what `plan_level` returned."""
    cdef int64_t first = walk.levels[walk.depth - 1].end if walk.depth else 0
    cdef Level* level = &walk.levels[walk.depth]
    write_step_on(script, "branch", space.partial[walk.size - 1])
    if walk.size >= goal.target:
        goal.signal = FOUND
    elif not make_room(walk, first):
        goal.signal = OUT_OF_MEMORY
    else:
        level[0] = Level(first, first, first, False)
        neediest[walk.depth] = plan_level(space, walk, goal.target - walk.size, level, script)
        walk.depth += 1


cdef void step_walk_aloud(
    Workspace* space, Walk* walk, Goal* goal, Script* script, int32_t* neediest
) noexcept nogil:
    cdef Level* level = &walk.levels[walk.depth - 1]
    if level.next < level.end:
        take_next_choice(space, walk, level)
        if members_form_kplex(space, walk):
            open_level_aloud(space, walk, goal, script, neediest)
        return
    if neediest[walk.depth - 1] >= 0:
        write_step_on(script, "drop", neediest[walk.depth - 1])
    write_step(script, "close")
    close_level(space, walk)
