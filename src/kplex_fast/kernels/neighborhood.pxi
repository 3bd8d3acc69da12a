# Gathering a subproblem's vertices from adjacency lists, by the degree and common-neighbor
# rules. Twins: hopeless_by_degree and hopeless_by_common_neighbors in kplex_ref.reductions.

cdef struct Neighborhood:
    Graph graph
    Pool pool
    int32_t* tally  # all zero between uses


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


cdef inline void pool_neighbors(Neighborhood* around, int member, int end) noexcept nogil:
    cdef Graph* graph = &around.graph
    cdef int64_t edge = graph.offsets[member]
    around.pool.count = 0
    while edge < graph.offsets[member + 1] and graph.neighbors[edge] < end:
        around.pool.vertices[around.pool.count] = graph.neighbors[edge]
        around.pool.count += 1
        edge += 1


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


cdef void pool_second_hop(
    Workspace* space, Neighborhood* around, int member, int end, int least_shared
) noexcept nogil:
    """Add the vertices that have `least_shared` neighbors in the pool."""
    cdef Pool* pool = &around.pool
    cdef int i, vertex, touched = 0
    for i in range(pool.count):
        touched = tally_neighbors(space, around, pool.vertices[i], end, touched)
    for i in range(pool.count):
        around.tally[pool.vertices[i]] = 0
    around.tally[member] = 0
    for i in range(touched):
        vertex = pool.hits[i]
        pool.vertices[pool.count] = vertex
        pool.count += around.tally[vertex] >= least_shared
        around.tally[vertex] = 0


cdef bint pool_two_hops(
    Workspace* space, Neighborhood* around, int member, int end, int target
) noexcept nogil:
    """Pool the vertices below `end` that may be in a k-plex of `target` with `member`.

    Needs a target of 2k - 1 or more. False if there is no such k-plex.
    """
    cdef int k = space.k
    pool_neighbors(around, member, end)
    peel_pool(space, around, target - 2 * k, target - k)
    if around.pool.count < target - k:
        return False
    if k > 1:
        pool_second_hop(space, around, member, end, target - 2 * k + 2)
    if around.pool.count > 64 * knob[27]:
        peel_pool(space, around, target - k - 1, target - 1)
    return around.pool.count >= target - 1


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
        pool.hits[others] = pool.vertices[i]
        others += not pool.position[pool.vertices[i]]
    for i in range(size):
        pool.position[members[i]] = 0
    memcpy(pool.vertices, members, size * sizeof(int32_t))
    memcpy(pool.vertices + size, pool.hits, others * sizeof(int32_t))
    pool.count = size + others
