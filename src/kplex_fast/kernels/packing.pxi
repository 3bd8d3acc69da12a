# Building a state's matrix: from adjacency lists, or from a wider state that has shrunk.

cdef struct Graph:
    int count
    const int64_t* offsets
    const int32_t* neighbors

cdef struct Pool:
    int32_t* vertices
    int count
    int32_t* position  # by vertex of the graph; all zero between uses
    int32_t* hits  # scratch, as long as the graph


cdef inline void mark_pool(Pool* pool) noexcept nogil:
    cdef int i
    for i in range(pool.count):
        pool.position[pool.vertices[i]] = i + 1


cdef inline void unmark_pool(Pool* pool) noexcept nogil:
    cdef int i
    for i in range(pool.count):
        pool.position[pool.vertices[i]] = 0


cdef inline int earlier_hits(Workspace* space, Graph* graph, Pool* pool, int vertex) noexcept nogil:
    """List in `hits` the positions of the marked neighbors with lower numbers; say how many."""
    cdef const int32_t* first = graph.neighbors + graph.offsets[vertex]
    cdef const int32_t* end = graph.neighbors + graph.offsets[vertex + 1]
    cdef const int32_t* neighbor = first
    cdef const int32_t* position = pool.position
    cdef int32_t* hits = pool.hits
    cdef int32_t place
    cdef size_t found = 0
    while neighbor < end and neighbor[0] < vertex:
        place = position[neighbor[0]]
        hits[found] = place - 1
        found += place != 0
        neighbor += 1
    space.work += 8 + (neighbor - first) // 2
    return found


cdef void fill_rows(Workspace* space, Matrix* matrix, Graph* graph, Pool* pool) noexcept nogil:
    cdef size_t words = matrix.words
    cdef word* rows = matrix.rows
    cdef const int32_t* hits = pool.hits
    cdef int i, j
    mark_pool(pool)
    for i in range(pool.count):
        matrix.ids[i] = pool.vertices[i]
        for j in range(earlier_hits(space, graph, pool, pool.vertices[i])):
            set_bit(rows + i * words, hits[j])
            set_bit(rows + hits[j] * words, i)
    unmark_pool(pool)


cdef inline int count_bits_below(const word* bits, int end) noexcept nogil:
    cdef int i, total = 0
    for i in range(end // 64):
        total += bit_count(bits[i])
    if end % 64:
        total += bit_count(bits[end // 64] << (64 - end % 64))
    return total


cdef inline int useful_slack(int slack, int candidates) noexcept nogil:
    """More slack than there are candidates changes nothing, and might not fit a counter."""
    return min(slack, candidates + 1)


cdef bint load_state(
    Workspace* space, State* state, Graph* graph, Pool* pool, int size, int k
) noexcept nogil:
    """The first `size` of the pool, a k-plex, are the members. False if memory runs out.

    The rest become candidates, whether or not they can join.
    """
    cdef int i, inside, degree, candidates = pool.count - size
    cdef const word* row
    if not start_state(state, pool.count, useful_slack(k, candidates) + candidates):
        return False
    fill_rows(space, &state.matrix, graph, pool)
    for i in range(pool.count):
        row = state.matrix.rows + <size_t>i * state.matrix.words
        inside, degree = count_bits_below(row, size), count_bits_below(row, pool.count)
        place_vertex(
            state, i, i < size, useful_slack(max(0, k - size + inside), candidates), degree - inside
        )
    memcpy(space.partial, pool.vertices, size * sizeof(int32_t))
    state.size = size
    return True


cdef inline int degree_of(State* state, int vertex, Set* like) noexcept nogil:
    """Its neighbors among the candidates."""
    return counter(state.reach, vertex, like) - state.taken - counter(state.slack, vertex, like)


cdef inline int sort_key(State* state, int vertex, Set* like) noexcept nogil:
    if knob[0] == 0:
        return degree_of(state, vertex, like)
    return counter(state.reach, vertex, like) - state.taken

cdef inline void sort_by_degree(
    State* state, Set* candidates, int32_t* order, int32_t* starts
) noexcept nogil:
    """A counting sort of the candidates into `order`, highest degree first."""
    cdef Set unsorted
    cdef int vertex, rank, total = 2 * state.matrix.count + 2
    memset(starts, 0, (total + 2) * sizeof(int32_t))
    assign(&unsorted, candidates)
    while pop_first(&unsorted, &vertex):
        starts[total - sort_key(state, vertex, candidates) + 1] += 1
    for rank in range(total):
        starts[rank + 1] += starts[rank]
    assign(&unsorted, candidates)
    while pop_first(&unsorted, &vertex):
        rank = total - sort_key(state, vertex, candidates)
        order[starts[rank]] = vertex
        starts[rank] += 1


cdef inline void permute_rows(
    Workspace* space, Matrix* matrix, State* source, const int32_t* order, Set* like
) noexcept nogil:
    """Sixteen new columns at a time: by symmetry they are the old rows of those vertices."""
    cdef Block[2 * NARROW_WORDS] on_stack
    cdef Block* columns = scratch_counters(on_stack, space.counters[0], like)
    cdef uint16_t* pieces = <uint16_t*>matrix.rows
    cdef size_t stride = 4 * matrix.words
    cdef int group, vertex, total = matrix.count
    for group in range((total + 15) // 16):
        clear_shorts(columns, like)
        for vertex in range(16 * group, min(16 * group + 16, total)):
            raise_shorts(columns, neighbors(source, order[vertex], like), 1 << (vertex & 15), like)
        for vertex in range(total):
            pieces[vertex * stride + group] = (<uint16_t*>columns)[order[vertex]]


cdef bint repack(Workspace* space, State* packed, State* state, Set* candidates) noexcept nogil:
    """Copy `state` onto a matrix of only its own vertices. False if memory runs out."""
    cdef Set members
    cdef int32_t* order = space.order
    cdef int i, vertex, slack, total = count(candidates), vertices = total
    sort_by_degree(state, candidates, order, space.starts)
    assign(&members, <Set*>state.members)
    while pop_first(&members, &vertex):
        order[vertices] = vertex
        vertices += 1
    if not start_state(packed, vertices, useful_slack(space.k, total) + total):
        return False
    permute_rows(space, &packed.matrix, state, order, candidates)
    for i in range(vertices):
        vertex = order[i]
        packed.matrix.ids[i] = state.matrix.ids[vertex]
        slack = useful_slack(counter(state.slack, vertex, candidates), total)
        place_vertex(packed, i, i >= total, slack, degree_of(state, vertex, candidates))
    packed.size, packed.share, packed.weighted = state.size, state.share, state.weighted
    if state.weighted:
        for i in range(total):
            packed.fractions[i] = state.fractions[order[i]]
    space.work += vertices * (4 + words_of(candidates) + vertices // 32)
    return True
