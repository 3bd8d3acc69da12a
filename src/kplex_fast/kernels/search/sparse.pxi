# Branch and bound on adjacency lists, for states with too many candidates for a matrix.
#
# A member that lacks neighbors is *short*, and every goal holds some of its free neighbors.
# The rules are the degree rule and the slack budget with weight 1 on each short member.
# Twins: candidates_for_short_member and adjacent_candidates in kplex_ref.branching, and
# kplex_ref.weights.

cdef enum Ending:
    NOTHING_LEFT = -1  # the branches are all the candidates, or weights have refuted the state
    ONLY_STRAYS_LEFT = -2
    NO_STATE = -3  # the last member could not join

cdef struct Level:
    int64_t first  # where its branches start in `choices`
    int64_t next
    int64_t end
    bint has_taken
    int ending  # for a certificate: a member that is hopeless without the branches, or an `Ending`

cdef struct Needs:
    int member  # the short member with the fewest branches, or -1 if none is short
    int lacks  # neighbors, for that member
    int fewest  # its branches
    int touched  # the candidates that have a gain
    int64_t shortfall  # what the short members lack in all
    int last_gain  # the least among the `need` largest gains

cdef struct Walk:
    Graph graph
    int end  # the candidates have lower numbers
    int32_t* inside  # by vertex: its neighbors among the members
    uint8_t* barred  # by vertex: a member, or a branch already searched
    int32_t* gain  # by vertex: its neighbors among the short members; all zero between uses
    int32_t* touched
    int size
    Level* levels
    int depth
    int32_t* choices
    int64_t room


cdef inline void count_member(Workspace* space, Walk* walk, int member, int step) noexcept nogil:
    cdef int64_t edge
    for edge in range(walk.graph.offsets[member], walk.graph.offsets[member + 1]):
        walk.inside[walk.graph.neighbors[edge]] += step
    space.work += 8 + walk.graph.offsets[member + 1] - walk.graph.offsets[member]


cdef inline void add_member(Workspace* space, Walk* walk, int vertex) noexcept nogil:
    space.partial[walk.size] = vertex
    walk.size += 1
    walk.barred[vertex] = True
    count_member(space, walk, vertex, 1)


cdef inline void remove_member(Workspace* space, Walk* walk) noexcept nogil:
    """The last member leaves, and stays barred."""
    walk.size -= 1
    count_member(space, walk, space.partial[walk.size], -1)


cdef inline bint has_slack(Workspace* space, Walk* walk, int vertex) noexcept nogil:
    return not walk.barred[vertex] and walk.size - walk.inside[vertex] < space.k


cdef inline int free_neighbors(
    Workspace* space, Walk* walk, int member, int32_t* found
) noexcept nogil:
    cdef int64_t edge = walk.graph.offsets[member]
    cdef int total = 0
    while edge < walk.graph.offsets[member + 1] and walk.graph.neighbors[edge] < walk.end:
        found[total] = walk.graph.neighbors[edge]
        total += has_slack(space, walk, found[total])
        edge += 1
    space.work += 4 + edge - walk.graph.offsets[member]
    return total


cdef inline int add_gains(
    Walk* walk, const int32_t* vertices, int total, int touched
) noexcept nogil:
    cdef int i
    for i in range(total):
        walk.touched[touched] = vertices[i]
        touched += walk.gain[vertices[i]] == 0
        walk.gain[vertices[i]] += 1
    return touched


cdef inline int least_useful_gain(
    Workspace* space, Walk* walk, Needs* needs, int need
) noexcept nogil:
    """The gain below which a candidate is hopeless; more than any gain if all are."""
    cdef int32_t* with_gain = space.starts
    cdef int64_t shortfall = needs.shortfall
    cdef int i, taken, gain = 0
    memset(with_gain, 0, (walk.size + 1) * sizeof(int32_t))
    for i in range(needs.touched):
        with_gain[walk.gain[walk.touched[i]]] += 1
    with_gain[0] = need
    for gain in range(walk.size, -1, -1):
        taken = min(need, with_gain[gain])
        shortfall -= <int64_t>taken * gain
        need -= taken
        if need == 0:
            break
    needs.last_gain = gain
    return walk.size + 1 if shortfall > 0 else max(0, gain + shortfall)


cdef inline int keep_gainful(Walk* walk, int32_t* vertices, int total, int least) noexcept nogil:
    """Keep those that gain `least` or more, with any that gain more than 1 in front."""
    cdef int i, vertex, kept = 0, front = 0
    for i in range(total):
        vertex = vertices[i]
        if walk.gain[vertex] >= least:
            vertices[kept] = vertex
            if walk.gain[vertex] > 1:
                vertices[kept], vertices[front] = vertices[front], vertex
                front += 1
            kept += 1
    return kept


cdef inline int lack_of(Workspace* space, Walk* walk, int need, int member) noexcept nogil:
    return walk.size + need - space.k - walk.inside[member]


cdef inline Needs find_needs(
    Workspace* space, Walk* walk, int need, int32_t* scratch
) noexcept nogil:
    """Also counts the gains, unless it stops at a member that is hopeless."""
    cdef Needs needs = Needs(-1, 0, INT_MAX, 0, 0, 0)
    cdef int i, member, lacks, options
    for i in range(walk.size):
        member = space.partial[i]
        lacks = lack_of(space, walk, need, member)
        if lacks > 0 and needs.fewest > 0:
            options = free_neighbors(space, walk, member, scratch)
            needs.touched = add_gains(walk, scratch, options, needs.touched)
            needs.shortfall += lacks
            if options - lacks + 1 < needs.fewest:
                needs.member, needs.lacks, needs.fewest = member, lacks, options - lacks + 1
    return needs


cdef inline void forget_gains(Walk* walk, int touched) noexcept nogil:
    cdef int i
    for i in range(touched):
        walk.gain[walk.touched[i]] = 0


cdef int branches_for_short_member(
    Workspace* space, Walk* walk, int need, int32_t* branches
) noexcept nogil:
    """List the branches of the short member that has fewest; -1 if no member is short.

    For a certificate, the list starts with some that are barred instead. See `note_needs`.
    """
    cdef Needs needs = find_needs(space, walk, need, branches)
    if needs.member < 0:
        return -1
    cdef int options = 0
    if needs.fewest > 0:
        options = free_neighbors(space, walk, needs.member, branches)
    cdef int least = least_useful_gain(space, walk, &needs, need), barred = 0
    if space.script:
        barred = note_needs(space, walk, &needs, need, least, branches, options)
    options = keep_gainful(walk, branches + barred, options - barred, least)
    forget_gains(walk, needs.touched)
    return barred + max(0, options - needs.lacks + 1)


cdef int branches_anywhere(
    Workspace* space, Walk* walk, bint adjacent_only, int32_t* branches
) noexcept nogil:
    """List all candidates, the members' neighbors first."""
    cdef int i, vertex, total = 0
    for i in range(walk.size):
        total = add_gains(
            walk, branches, free_neighbors(space, walk, space.partial[i], branches), total
        )
    for i in range(total):
        branches[i] = walk.touched[i]
        walk.gain[branches[i]] = 0
    if not adjacent_only and walk.size < space.k:
        space.work += walk.end
        for vertex in range(walk.end):
            branches[total] = vertex
            total += walk.inside[vertex] == 0 and not walk.barred[vertex]
    return total


cdef bint members_form_kplex(Workspace* space, Walk* walk) noexcept nogil:
    cdef int i
    for i in range(walk.size):
        if walk.size - walk.inside[space.partial[i]] > space.k:
            return False
    return True


cdef bint members_are_connected(Workspace* space, Walk* walk) noexcept nogil:
    cdef int32_t* unreached = walk.gain
    cdef int i, vertex, visited = 0, reached = 1
    cdef int64_t edge
    for i in range(1, walk.size):
        unreached[space.partial[i]] = True
    walk.touched[0] = space.partial[0]
    while visited < reached:
        vertex = walk.touched[visited]
        visited += 1
        for edge in range(walk.graph.offsets[vertex], walk.graph.offsets[vertex + 1]):
            walk.touched[reached] = walk.graph.neighbors[edge]
            reached += unreached[walk.graph.neighbors[edge]]
            unreached[walk.graph.neighbors[edge]] = False
    for i in range(walk.size):
        unreached[space.partial[i]] = False
    return reached == walk.size


cdef bint make_room(Walk* walk, int64_t used) noexcept nogil:
    """Room in `choices` for one more level."""
    cdef int64_t room = 2 * (used + walk.graph.count + 1)
    cdef void* grown
    if used + walk.graph.count + 1 > walk.room:
        grown = realloc(walk.choices, room * sizeof(int32_t))
        if not grown:
            return False
        walk.choices, walk.room = <int32_t*>grown, room
    return True


cdef void open_level(Workspace* space, Walk* walk, Goal* goal) noexcept nogil:
    """Look at the members as they stand, and push a level with their branches."""
    cdef int64_t first = walk.levels[walk.depth - 1].end if walk.depth else 0
    cdef bint paths = must_check_paths(goal, space.k)
    cdef int total = 0, need
    cdef bint alive = members_form_kplex(space, walk)
    cdef Level* level = &walk.levels[walk.depth]
    level[0] = Level(first, first, first, False, NO_STATE)
    goal.nodes += 1
    if space.script != NULL and alive and walk.depth:
        write_branch(space.script, space.partial[walk.size - 1])
    if alive and walk.size >= goal.target:
        if not paths or members_are_connected(space, walk):
            announce(goal, space.partial, walk.size)
        alive = not goal.enumerating
    if not make_room(walk, first):
        goal.signal = OUT_OF_MEMORY
    elif alive:
        need = need_of(goal, walk.size)
        total = branches_for_short_member(space, walk, need, walk.choices + first)
        if total < 0:
            total = branches_anywhere(space, walk, paths, walk.choices + first)
            level.ending = ONLY_STRAYS_LEFT if paths else NOTHING_LEFT
    level.end += total
    walk.depth += 1


cdef void close_level(Workspace* space, Walk* walk) noexcept nogil:
    cdef Level* level = &walk.levels[walk.depth - 1]
    cdef int64_t choice
    if level.has_taken:
        remove_member(space, walk)
    for choice in range(level.first, level.next):
        walk.barred[walk.choices[choice]] = False
    walk.depth -= 1
    while walk.depth == 0 and walk.size:
        remove_member(space, walk)
        walk.barred[space.partial[walk.size]] = False


cdef void start_walk(
    Workspace* space, Walk* walk, Goal* goal, const int32_t* members, int size, int end
) noexcept nogil:
    cdef int i
    walk.end = end
    for i in range(size):
        add_member(space, walk, members[i])
    open_level(space, walk, goal)


cdef inline void take_next_choice(Workspace* space, Walk* walk, Level* level) noexcept nogil:
    if level.has_taken:
        remove_member(space, walk)
    add_member(space, walk, walk.choices[level.next])
    level.next += 1
    level.has_taken = True


cdef void step_walk(Workspace* space, Walk* walk, Goal* goal) noexcept nogil:
    cdef Level* level = &walk.levels[walk.depth - 1]
    if level.next == level.end:
        if space.script:
            note_ending(space, level.ending)
        close_level(space, walk)
    else:
        take_next_choice(space, walk, level)
        open_level(space, walk, goal)
