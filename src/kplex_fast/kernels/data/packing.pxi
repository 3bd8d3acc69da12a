# Building a state's matrix: from adjacency lists, or from a wider state that has shrunk.

cdef extern from "data/primitives.h" nogil:
    enum:
        TILE_WORDS
    void transpose_tile(word* tile)

cdef struct Graph:
    int count
    const int64_t* offsets
    const int32_t* neighbors
    const int64_t* splits  # an edge lies before the split in the list of at least one of its ends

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


cdef inline void fetch_earlier(Graph* graph, int vertex) noexcept nogil:
    """Start loading the first three cache lines of a list, which hold most earlier neighbors."""
    cdef const int32_t* first = graph.neighbors + graph.offsets[vertex]
    cdef int line
    for line in range(3):
        prefetch(first + 16 * line)


cdef inline void fill_half_row(
    Workspace* space, Graph* graph, Pool* pool, int vertex, word* row, int words
) noexcept nogil:
    """Flag a byte for each neighbor, with no test: one outside the pool has position 0."""
    cdef Block* flags = space.counters
    cdef uint8_t* flag_at = <uint8_t*>&flags[1] - 1
    cdef const int32_t* position = pool.position
    cdef const int32_t* neighbor = graph.neighbors + graph.offsets[vertex]
    cdef const int32_t* end = graph.neighbors + graph.splits[vertex]
    cdef int32_t[AT_ONCE] places
    cdef int i
    space.work += 8 + words + (end - neighbor) // 4
    for i in range(words):
        block_clear(&flags[1 + i])
    while neighbor + AT_ONCE <= end:
        for i in range(AT_ONCE):
            places[i] = position[neighbor[i]]
        for i in range(AT_ONCE):
            flag_at[places[i]] = 1
        neighbor += AT_ONCE
    while neighbor < end:
        flag_at[position[neighbor[0]]] = 1
        neighbor += 1
    for i in range(words):
        row[i] = ~bytes_at_most(&flags[1 + i], 0)


cdef inline void lay_in_tiles(
    word* tiles, size_t place, const word* row, size_t words
) noexcept nogil:
    """As row number `place` of 64."""
    cdef size_t i
    for i in range(words // 2):
        memcpy(tiles + i * TILE_WORDS + 2 * place, row + 2 * i, 2 * sizeof(word))
    if words % 2:
        tiles[words // 2 * TILE_WORDS + 2 * place] = row[words - 1]


cdef inline void clear_tiles(word* tiles, size_t words) noexcept nogil:
    memset(tiles, 0, (words + 1) // 2 * TILE_WORDS * sizeof(word))


cdef inline void transpose_tiles(word* tiles, size_t words) noexcept nogil:
    cdef size_t i
    for i in range((words + 1) // 2):
        transpose_tile(tiles + i * TILE_WORDS)


cdef inline word column_in_tiles(const word* tiles, size_t vertex) noexcept nogil:
    """Once they are transposed: the bits that the 64 rows had for `vertex`."""
    return tiles[vertex // 128 * 128 + vertex % 64 * 2 + vertex // 64 % 2]


cdef void mirror_rows(Workspace* space, Matrix* matrix) noexcept nogil:
    """Make the matrix symmetric. Sixty-four rows, read downward, are a word of every row."""
    cdef word* tiles = space.tiles
    cdef word* rows = matrix.rows
    cdef size_t words = matrix.words, total = matrix.count, group, vertex
    for group in range(words):
        if total < 64 * group + 64:
            clear_tiles(tiles, words)
        for vertex in range(64 * group, min(64 * group + 64, total)):
            lay_in_tiles(tiles, vertex % 64, rows + vertex * words, words)
        transpose_tiles(tiles, words)
        for vertex in range(total):
            rows[vertex * words + group] |= column_in_tiles(tiles, vertex)
    space.work += total * total // 32


cdef void fill_rows(Workspace* space, Matrix* matrix, Graph* graph, Pool* pool) noexcept nogil:
    cdef size_t i, words = matrix.words
    mark_pool(pool)
    for i in range(<size_t>pool.count):
        matrix.ids[i] = pool.vertices[i]
        if i + 2 < <size_t>pool.count:
            fetch_earlier(graph, pool.vertices[i + 2])
        fill_half_row(space, graph, pool, pool.vertices[i], matrix.rows + i * words, words)
    unmark_pool(pool)
    mirror_rows(space, matrix)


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
    Workspace* space, State* state, Graph* graph, Pool* pool, int size
) noexcept nogil:
    """The first `size` of the pool, a k-plex, are the members. False if memory runs out.

    The rest become candidates, whether or not they can join.
    """
    cdef int i, inside, degree, slack, k = space.k, candidates = pool.count - size
    cdef const word* row
    slack = useful_slack(k, candidates)
    if not start_state(state, pool.count, size, pool.count, slack + candidates):
        return False
    fill_rows(space, &state.matrix, graph, pool)
    for i in range(pool.count):
        row = state.matrix.rows + <size_t>i * state.matrix.words
        inside, degree = count_bits_below(row, size), count_bits_below(row, pool.count)
        slack = useful_slack(max(0, k - size + inside), candidates)
        set_counters(state, i, slack, degree - inside)
    memcpy(space.partial, pool.vertices, size * sizeof(int32_t))
    state.size, state.matrix.in_focus = size, graph.count
    return True


cdef inline void permute_rows(
    Workspace* space, Matrix* matrix, State* source, const int32_t* order, Set* like
) noexcept nogil:
    """A word of new columns at a time: by symmetry they are the old rows of those vertices."""
    cdef word* tiles = space.tiles
    cdef word* column
    cdef size_t words = matrix.words
    cdef int group, vertex, filled, total = matrix.count
    for group in range(matrix.words):
        filled = min(64, total - 64 * group)
        if filled < 64:
            clear_tiles(tiles, words_of(like))
        for vertex in range(filled):
            lay_in_tiles(
                tiles, vertex, neighbors(source, order[64 * group + vertex], like), words_of(like)
            )
        transpose_tiles(tiles, words_of(like))
        column = matrix.rows + group
        for vertex in range(total):
            column[vertex * words] = column_in_tiles(tiles, order[vertex])


cdef bint repack(Workspace* space, State* packed, State* state, Set* candidates) noexcept nogil:
    """Copy `state` onto a matrix of only its own vertices. False if memory runs out."""
    cdef Order order = choose_order(space, state, candidates)
    if not repack_in_order(space, packed, state, candidates):
        return False
    packed.matrix.order = order
    return True


cdef inline bint repack_in_order(
    Workspace* space, State* packed, State* state, Set* candidates
) noexcept nogil:
    """The same, with the candidates as `space.order` lists them."""
    cdef const int32_t* order = space.order
    cdef State old = state[0]  # a local copy cannot change under the stores below
    cdef int i, slack, total = count(candidates)
    cdef int vertices = total + list_vertices(<Set*>old.members, space.order + total)
    if not start_state(packed, vertices, 0, total, useful_slack(space.k, total) + total):
        return False
    packed.size, packed.share, packed.weighted = old.size, old.share, old.weighted
    cdef State new = packed[0]
    permute_rows(space, &new.matrix, &old, order, candidates)
    for i in range(vertices):
        new.matrix.ids[i] = old.matrix.ids[order[i]]
        slack = useful_slack(counter(old.slack, order[i], candidates), total)
        set_counters(&new, i, slack, degree_of(&old, order[i], candidates))
    for i in range(total if old.weighted else 0):
        new.fractions[i] = old.fractions[order[i]]
    space.work += vertices * (4 + words_of(candidates) + vertices // 32)
    return True
