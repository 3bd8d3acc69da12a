# What gathering and the search on adjacency lists tell a certificate. Names are numbers here.
#
# The walk's free vertices are the checker's candidates and also, once a member has no slack,
# some that this member misses. Those are never named.

cdef inline void note_peeled(Script* script, int vertices, int target) noexcept nogil:
    """If enough `vertices` are left for a matrix, the step comes when that is loaded."""
    if script != NULL and vertices < target:
        write_step(script, CORE, NO_NUMBER)


cdef void note_nearby(Script* script, Pool* pool, const int32_t* members, int size) noexcept nogil:
    """A member outside the pool refutes the state, and then the pool is emptied."""
    cdef int reached = pool.count
    if script:
        write_step(script, STRAY, members[0])
        put_members_first(pool, members, size)
        if pool.count > reached:
            pool.count = 0


cdef bint are_adjacent(Graph* graph, int vertex, int other) noexcept nogil:
    cdef int64_t middle, low = graph.offsets[vertex], high = graph.offsets[vertex + 1]
    while low < high:
        middle = low + (high - low) // 2
        if graph.neighbors[middle] < other:
            low = middle + 1
        else:
            high = middle
    return low < graph.offsets[vertex + 1] and graph.neighbors[low] == other


cdef bint can_join(Workspace* space, Walk* walk, int free_vertex) noexcept nogil:
    cdef int member
    for member in space.partial[:walk.size]:
        if walk.size - walk.inside[member] == space.k:
            if not are_adjacent(&walk.graph, free_vertex, member):
                return False
    return True


cdef void write_unit_weights(Workspace* space, Walk* walk, Needs* needs, int need) noexcept nogil:
    """A candidate costs the short members that it misses, so the price follows from a gain."""
    cdef Script* script = space.script
    cdef int member
    for member in space.partial[:walk.size]:
        if lack_of(space, walk, need, member) > 0:
            add_name(&script.listed, member)
            script.weights[member] = 1
    write_weights(script, script.listed.count - needs.last_gain)


cdef bint weights_refute(Workspace* space, Walk* walk, Needs* needs, int least) noexcept nogil:
    """They may even if the search found a `least` gain, as that counted on all free vertices."""
    cdef int vertex
    cdef int64_t spare = needs.last_gain - least
    for vertex in walk.touched[:needs.touched]:
        if walk.gain[vertex] > needs.last_gain and not can_join(space, walk, vertex):
            spare -= walk.gain[vertex] - needs.last_gain
    return spare < 0


cdef int bar_dear(
    Workspace* space, Walk* walk, int least, int32_t* options, int total
) noexcept nogil:
    """Move the candidates that gain less than `least` to the front, and say how many they are."""
    cdef int i, vertex, dear = 0
    for i in range(total):
        vertex = options[i]
        if walk.gain[vertex] < least and can_join(space, walk, vertex):
            walk.barred[vertex] = True
            options[i], options[dear] = options[dear], vertex
            dear += 1
    return dear


cdef int note_needs(
    Workspace* space, Walk* walk, Needs* needs, int need, int least, int32_t* options, int total
) noexcept nogil:
    """Justify leaving out the `options` that gain less than `least`, on the level being opened.

    The checker removes them for good, so the level bars them as if they had been searched.
    Returns their number. That is all of them if the state is refuted.
    """
    cdef Level* level = &walk.levels[walk.depth]
    level.ending = needs.member
    if total == 0 or least <= 1:
        return 0
    if weights_refute(space, walk, needs, least):
        write_unit_weights(space, walk, needs, need)
        level.ending = NOTHING_LEFT
        level.next += total
        return total
    cdef int dear = bar_dear(space, walk, least, options, total)
    cdef Names names = Names(options, dear)
    if dear:
        write_unit_weights(space, walk, needs, need)
        write_set(space.script, DEAR, NO_NUMBER, &names)
    level.next += dear
    return dear


cdef void note_ending(Workspace* space, int ending) noexcept nogil:
    if ending >= 0:
        write_drop(space.script, ending)
    elif ending == ONLY_STRAYS_LEFT:
        write_step(space.script, STRAY, space.partial[0])
    if ending != NO_STATE:
        write_close(space.script)
