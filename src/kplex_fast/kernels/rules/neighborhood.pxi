# Gathering a subproblem's vertices from adjacency lists, by the degree and common-neighbor
# rules. Twins, in kplex_ref.reductions: hopeless_by_degree, hopeless_in_first_hop,
# hopeless_by_common_neighbors and hopeless_by_connectivity.

cdef enum:
    TRIM_PATIENCE = 6
    SMALL_MATRIX = 2048  # vertices: up to here a matrix beats lists however sparse it is

cdef struct Neighborhood:
    Graph graph
    Pool pool
    State first_hop
    uint8_t* marks  # all zero between uses
    int32_t* tally  # all zero between uses


cdef inline int earlier_hits(Workspace* space, Graph* graph, Pool* pool, int vertex) noexcept nogil:
    """List in `hits` the positions of the marked neighbors before the split; say how many."""
    cdef int64_t edge
    cdef int place, found = 0
    for edge in range(graph.offsets[vertex], graph.splits[vertex]):
        place = pool.position[graph.neighbors[edge]]
        pool.hits[found] = place - 1
        found += place != 0
    space.work += 8 + (graph.splits[vertex] - graph.offsets[vertex]) // 2
    return found


cdef inline int keep_tallied(Pool* pool, int32_t* degrees, int least) noexcept nogil:
    """Keep the pool's vertices of `least` degree or more, and say how many went."""
    cdef int i, kept = 0, before = pool.count
    for i in range(before):
        pool.vertices[kept] = pool.vertices[i]
        kept += degrees[i] >= least
        degrees[i] = 0
    pool.count = kept
    return before - kept


cdef void peel_pool(
    Workspace* space, Neighborhood* around, int least_degree, int least_count
) noexcept nogil:
    """Drop vertices with too few neighbors in the pool, in rounds, while the rounds pay."""
    cdef Pool* pool = &around.pool
    cdef int32_t* degrees = around.tally
    cdef const int32_t* hits = pool.hits
    cdef int i, j, found
    while least_degree > 0 and pool.count >= least_count:
        mark_pool(pool)
        for i in range(pool.count):
            found = earlier_hits(space, &around.graph, pool, pool.vertices[i])
            degrees[i] += found
            for j in range(found):
                degrees[hits[j]] += 1
        unmark_pool(pool)
        if keep_tallied(pool, degrees, least_degree) * 8 <= pool.count:
            return


cdef inline int degree_below(Graph* graph, int vertex, int end) noexcept nogil:
    cdef const int32_t* first = graph.neighbors + graph.offsets[vertex]
    cdef int half, below = 0, left = graph.offsets[vertex + 1] - graph.offsets[vertex]
    while left > 0:
        half = (left + 1) // 2
        below += half if first[below + half - 1] < end else 0
        left -= half
    return below


cdef inline void pool_neighbors(Neighborhood* around, int member, int end) noexcept nogil:
    cdef Graph* graph = &around.graph
    cdef const int32_t* first = graph.neighbors + graph.offsets[member]
    around.pool.count = degree_below(graph, member, end)
    memcpy(around.pool.vertices, first, around.pool.count * sizeof(int32_t))


cdef inline int tally_neighbors(
    Workspace* space, Neighborhood* around, int vertex, int end, int touched
) noexcept nogil:
    """Count one for each neighbor below `end`, and list the new ones in `hits` from `touched`."""
    cdef const int32_t* first = around.graph.neighbors + around.graph.offsets[vertex]
    cdef const int32_t* last = around.graph.neighbors + around.graph.offsets[vertex + 1]
    cdef const int32_t* neighbor = first
    cdef int32_t* tally = around.tally
    cdef int32_t* hits = around.pool.hits
    cdef int32_t other, seen
    while neighbor < last and neighbor[0] < end:
        other = neighbor[0]
        seen = tally[other]
        hits[touched] = other
        touched += seen == 0
        tally[other] = seen + 1
        neighbor += 1
    space.work += 8 + (neighbor - first) // 2
    return touched


cdef inline void tally_without_listing(
    Workspace* space, Neighborhood* around, int vertex, int end
) noexcept nogil:
    cdef const int32_t* first = around.graph.neighbors + around.graph.offsets[vertex]
    cdef const int32_t* last = around.graph.neighbors + around.graph.offsets[vertex + 1]
    cdef const int32_t* neighbor = first
    cdef int32_t* tally = around.tally
    cdef int32_t[AT_ONCE] others, seen
    cdef int i
    while neighbor + AT_ONCE <= last and neighbor[AT_ONCE - 1] < end:
        for i in range(AT_ONCE):
            others[i], seen[i] = neighbor[i], tally[neighbor[i]]
        for i in range(AT_ONCE):
            tally[others[i]] = seen[i] + 1
        neighbor += AT_ONCE
    while neighbor < last and neighbor[0] < end:
        tally[neighbor[0]] += 1
        neighbor += 1
    space.work += 8 + (neighbor - first) // 2


cdef inline int list_tallied(Neighborhood* around, int end, int least) noexcept nogil:
    """List in `hits` those below `end` with a tally of `least` or more, and clear the others."""
    cdef int32_t* tally = around.tally
    cdef int32_t* hits = around.pool.hits
    cdef int vertex, listed = 0
    for vertex in range(end):
        if tally[vertex] >= least:
            hits[listed] = vertex
            listed += 1
        else:
            tally[vertex] = 0
    return listed


cdef int tally_pool(Workspace* space, Neighborhood* around, int end, int least) noexcept nogil:
    """Count the neighbors in the pool of each vertex below `end`, and say how many are in `hits`.

    All that have `least` are among those. The tallies of all that are not are zero.
    """
    cdef Pool* pool = &around.pool
    cdef Graph* graph = &around.graph
    cdef int64_t edges = 0
    cdef int i, touched = 0
    for i in range(pool.count):
        edges += graph.splits[pool.vertices[i]] - graph.offsets[pool.vertices[i]]
    if 2 * edges < end:  # Otherwise a look at every vertex is quicker than keeping a list.
        for i in range(pool.count):
            touched = tally_neighbors(space, around, pool.vertices[i], end, touched)
        return touched
    for i in range(pool.count):
        tally_without_listing(space, around, pool.vertices[i], end)
    return list_tallied(around, end, max(1, least))


cdef void pool_second_hop(
    Workspace* space, Neighborhood* around, int member, int end, int least_shared
) noexcept nogil:
    """Add the vertices that have `least_shared` neighbors in the pool."""
    cdef Pool* pool = &around.pool
    cdef int i, vertex, touched = tally_pool(space, around, end, least_shared)
    for i in range(pool.count):
        around.tally[pool.vertices[i]] = 0
    around.tally[member] = 0
    for i in range(touched):
        vertex = pool.hits[i]
        pool.vertices[pool.count] = vertex
        pool.count += around.tally[vertex] >= least_shared
        around.tally[vertex] = 0


cdef inline int count_marked(Workspace* space, Neighborhood* around, int vertex) noexcept nogil:
    """Among the neighbors with lower numbers."""
    cdef const int32_t* neighbor = around.graph.neighbors + around.graph.offsets[vertex]
    cdef const int32_t* end = around.graph.neighbors + around.graph.splits[vertex]
    cdef const uint8_t* marks = around.marks
    cdef int total = 0
    space.work += 8 + (end - neighbor) // 4
    while neighbor + 4 <= end:
        total += marks[neighbor[0]] + marks[neighbor[1]] + marks[neighbor[2]] + marks[neighbor[3]]
        neighbor += 4
    while neighbor < end:
        total += marks[neighbor[0]]
        neighbor += 1
    return total


cdef void trim_pool(Workspace* space, Neighborhood* around, int need) noexcept nogil:
    """Apply the degree rule from the far end of a sorted pool, where it is cheapest.

    Most subproblems of a sparse graph end here, after a look at a few of their vertices.
    """
    cdef Pool* pool = &around.pool
    cdef int32_t kept[TRIM_PATIENCE]
    cdef int i, vertex, survivors = 0, unseen = pool.count
    for i in range(unseen):
        around.marks[pool.vertices[i]] = True
    while unseen > 0 and unseen + survivors >= need and survivors < TRIM_PATIENCE:
        unseen -= 1
        fetch_earlier(&around.graph, pool.vertices[max(0, unseen - 2)])
        vertex = kept[survivors] = pool.vertices[unseen]
        survivors += count_marked(space, around, vertex) + survivors >= need - space.k
    for i in range(pool.count):
        around.marks[pool.vertices[i]] = False
    memcpy(pool.vertices + unseen, kept, survivors * sizeof(int32_t))
    pool.count = unseen + survivors


cdef void keep_hopeful(
    Workspace* space, State* state, Set* candidates, int need, Pool* pool, Log* log
) noexcept nogil:
    """Pool those of a state without members that no bound rules out of a k-plex of `need`."""
    cdef Set vertices
    cdef int vertex
    pool.count = 0
    if not reduce_to_core(state, candidates, need):
        return
    if uncovered_candidates(space, state, candidates, need, &vertices, log) != NO_GOAL:
        assign(&vertices, candidates)
        while pop_first(&vertices, &vertex):
            pool.vertices[pool.count] = state.matrix.ids[vertex]
            pool.count += 1


cdef bint thin_first_hop(Workspace* space, Neighborhood* around, int need, Log* log) noexcept nogil:
    """By heredity, a member's neighbors in a goal are themselves a k-plex, of `need` or more.

    False if there was no room for a matrix, so that the degree rule may be left unfinished.
    """
    cdef State* state = &around.first_hop
    cdef Pool* pool = &around.pool
    trim_pool(space, around, need)
    if pool.count > SMALL_MATRIX:
        peel_pool(space, around, need - space.k, need)
    if not space.k < need <= pool.count:
        return True
    if pool.count > MAX_VERTICES or not load_state(space, state, &around.graph, pool, 0):
        return False
    if state.matrix.width == 1:
        keep_hopeful(space, state, <Set1*>state.candidates, need, pool, log)
    elif state.matrix.width == 2:
        keep_hopeful(space, state, <Set2*>state.candidates, need, pool, log)
    elif state.matrix.width == 3:
        keep_hopeful(space, state, <Set3*>state.candidates, need, pool, log)
    elif state.matrix.width == 4:
        keep_hopeful(space, state, <Set4*>state.candidates, need, pool, log)
    else:
        keep_hopeful(space, state, <WideSet*>state.candidates, need, pool, log)
    return True


cdef void keep_out_of_second_hop(Neighborhood* around, int root, int first_hop) noexcept nogil:
    """The root's neighbors that were thinned out may have come back with the second hop."""
    cdef Pool* pool = &around.pool
    cdef Graph* graph = &around.graph
    cdef int64_t edge
    cdef int i, kept = first_hop
    for edge in range(graph.offsets[root], graph.splits[root]):
        around.marks[graph.neighbors[edge]] = True
    for i in range(first_hop, pool.count):
        pool.vertices[kept] = pool.vertices[i]
        kept += not around.marks[pool.vertices[i]]
    for edge in range(graph.offsets[root], graph.splits[root]):
        around.marks[graph.neighbors[edge]] = False
    pool.count = kept


cdef bint pool_two_hops(
    Workspace* space, Neighborhood* around, int member, int end, int target, bint by_bounds
) noexcept nogil:
    """Pool the vertices below `end` that may be in a k-plex of `target` with `member`.

    Needs a target of 2k - 1 or more. The pool is left too small if there is no such k-plex.
    The hosts do not thin the first hop `by_bounds`. False if a certificate cannot follow.
    """
    cdef Script* script = space.script
    cdef int k = space.k
    pool_neighbors(around, member, end)
    if script:
        write_step(script, ROOT, member)
        open_span(script)
        write_step(script, CORE, NO_NUMBER)
        if not thin_first_hop(space, around, target - k, script):
            return False
    elif by_bounds:
        thin_first_hop(space, around, target - k, <Silence*>NULL)
    else:
        peel_pool(space, around, target - 2 * k, target - k)
    cdef int first_hop = around.pool.count
    if first_hop < target - k:
        return True
    if k > 1:
        pool_second_hop(space, around, member, end, target - 2 * k + 2)
    if script:
        write_step(script, WIDEN, NO_NUMBER)
        keep_out_of_second_hop(around, member, first_hop)
    if around.pool.count > SMALL_MATRIX // 2 or not by_bounds:
        peel_pool(space, around, target - k - 1, target - 1)
        note_peeled(script, around.pool.count + 1, target)
    return True


cdef void pool_near_members(
    Workspace* space, Neighborhood* around, const int32_t* members, int size, int end, int target
) noexcept nogil:
    """In place of `pool_two_hops`, for a certificate's members: only a root has a first hop."""
    write_step(space.script, NEAR, members[0])
    pool_neighbors(around, members[0], end)
    pool_second_hop(space, around, members[0], end, target - 2 * space.k + 2)
    put_members_first(&around.pool, members, size)
    if around.pool.count > SMALL_MATRIX // 2:
        peel_pool(space, around, target - space.k, target)
        put_members_first(&around.pool, members, size)
        note_peeled(space.script, around.pool.count, target)


cdef bint pool_nearby(
    Workspace* space, Neighborhood* around, int member, int end, int64_t most
) noexcept nogil:
    """Pool `member` and the vertices below `end` within k steps. False if more than `most`."""
    cdef Pool* pool = &around.pool
    cdef int i, visited = 0, steps = 0, level_end = 1, reached = 1
    pool.hits[0], around.tally[member] = member, 1
    while visited < reached <= most and steps < space.k:
        reached = tally_neighbors(space, around, pool.hits[visited], end, reached)
        visited += 1
        if visited == level_end:
            steps, level_end = steps + 1, reached
    for i in range(reached):
        pool.vertices[i] = pool.hits[i]
        around.tally[pool.hits[i]] = 0
    pool.count = reached
    return reached <= most


cdef void pool_prefix(Pool* pool, int end) noexcept nogil:
    cdef int vertex
    for vertex in range(end):
        pool.vertices[vertex] = vertex
    pool.count = end


cdef void put_members_first(Pool* pool, const int32_t* members, int size) noexcept nogil:
    """They may or may not be in the pool already."""
    cdef int i, others = 0
    for i in range(size):
        pool.position[members[i]] = 1
    for i in range(pool.count):
        if not pool.position[pool.vertices[i]]:
            pool.hits[others] = pool.vertices[i]
            others += 1
    for i in range(size):
        pool.position[members[i]] = 0
    memcpy(pool.vertices, members, size * sizeof(int32_t))
    memcpy(pool.vertices + size, pool.hits, others * sizeof(int32_t))
    pool.count = size + others
