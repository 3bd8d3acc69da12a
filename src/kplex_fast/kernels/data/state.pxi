# A state on a bit matrix, and the two moves on it: take a candidate, drop candidates.
#
# A function on a state also takes `candidates`, the state's own set, whose type tells the width.

cdef enum:
    MAX_VERTICES = 32767  # a slack and a degree must add up in one short
    ROWS_COUNTED_PER_ROW_ADDED = 6  # to shorts, in the same time

cdef struct Buffer:
    void* allocation
    char* data  # within the allocation, aligned for vectors
    size_t capacity

cdef enum Order:
    AS_LOADED
    BY_DEGREE
    BY_CLASSES

cdef struct Matrix:
    Order order
    int count
    int words
    int width  # `words` if the sets are narrow, or else WIDE
    word* rows
    int32_t* ids  # each vertex's number in the graph
    int32_t* names  # what a certificate calls each vertex
    int in_focus  # how many vertices its checker has in view

cdef struct State:
    Matrix matrix
    int size  # of the partial solution
    int taken  # how many of those were taken since the matrix was packed
    void* candidates
    void* members  # may leave out those that can bear all the candidates
    void* branches  # if `planned`, every goal holds one of these
    Block* slack
    Block* reach  # plus `taken`, so that taking a vertex leaves it unchanged
    Block* outlook  # if `planned`: the reach, less the surplus over the plan's parts
    float* fractions  # where the search for weights last stood
    bint planned
    bint binary  # if `planned`: one branch, after which the state is planned afresh
    bint exhausted
    bint weighted
    double share  # a guess at how much of the task is left here
    int open_branch  # while a certificate is written: the vertex of the branch above, or -1
    int64_t branch_steps  # where the steps of that branch began, and afterwards their number
    Buffer own_vectors
    Buffer own_matrix
    Buffer own_names

cdef struct Workspace:
    int k
    int32_t* partial  # the graph's numbers of all members, in the order taken
    Block* counters  # wide scratch, for kernels that call no other
    int32_t* order  # scratch for sorting
    int32_t* starts
    int32_t* keyed
    word* tiles  # scratch for transposing
    Cover cover
    bint plain_order  # of degrees, to which the hosts and the listing keep
    int64_t work  # a machine-independent stand-in for time
    Script* script  # NULL unless a certificate is being written
    const uint8_t* stop  # once it is set, a long step that is only an aid ends early


cdef inline void* next_aligned(void* address) noexcept nogil:
    """From 1 to 64 bytes further on. Windows has no aligned memory that `free` takes back."""
    return <void*>((<size_t>address + 64) // 64 * 64)


cdef bint reserve(Buffer* buffer, size_t size) noexcept nogil:
    """Make room for `size` bytes, losing the content. False if memory runs out."""
    if size > buffer.capacity:
        free(buffer.allocation)
        size = (size + 63) // 64 * 64
        buffer.allocation = malloc(size + 64)
        buffer.data = <char*>next_aligned(buffer.allocation)
        buffer.capacity = size if buffer.allocation else 0
    return size <= buffer.capacity


cdef void release(State* state) noexcept nogil:
    free(state.own_vectors.allocation)
    free(state.own_matrix.allocation)
    free(state.own_names.allocation)


cdef inline int words_for(int vertices) noexcept nogil:
    return max(1, (vertices + 63) // 64)


cdef inline int width_for(int vertices, int largest_counter) noexcept nogil:
    cdef int words = words_for(vertices)
    return words if words <= NARROW_WORDS and largest_counter <= 255 else WIDE


cdef inline bint lay_out_vectors(State* state, int words, bint wide) noexcept nogil:
    cdef size_t blocks = words * (1 + wide)
    cdef size_t set_bytes = (words + wide) * sizeof(word)
    cdef size_t size = 3 * blocks * sizeof(Block) + 64 * words * sizeof(float) + 3 * set_bytes
    if size > state.own_vectors.capacity and not reserve(&state.own_vectors, size):
        return False
    state.slack = <Block*>state.own_vectors.data
    state.reach = state.slack + blocks
    state.outlook = state.reach + blocks
    state.fractions = <float*>(state.outlook + blocks)
    state.candidates = state.fractions + 64 * words
    state.members = <char*>state.candidates + set_bytes
    state.branches = <char*>state.members + set_bytes
    return True


cdef inline word* bits_of(State* state, void* vertices) noexcept nogil:
    """The words of one of the state's sets, for code that serves all widths at once."""
    return <word*>vertices + (state.matrix.width == WIDE)


cdef inline word bits_below(int end, int i) noexcept nogil:
    """Word `i` of the set of the vertices below `end`."""
    end = max(0, end - 64 * i)
    return ~<word>0 if end >= 64 else (<word>1 << end) - 1


cdef bint start_state(
    State* state, int vertices, int first, int end, int largest_counter
) noexcept nogil:
    """Give `state` a blank matrix of its own. The candidates run from `first` up to `end`."""
    cdef Matrix* matrix = &state.matrix
    cdef int i, words = words_for(vertices)
    cdef word candidates
    cdef size_t row_bytes = <size_t>vertices * words * sizeof(word)
    matrix.count, matrix.words, matrix.width = vertices, words, width_for(vertices, largest_counter)
    if not reserve(&state.own_matrix, row_bytes + (vertices + 1) * sizeof(int32_t)):
        return False
    if not lay_out_vectors(state, words, matrix.width == WIDE):
        return False
    matrix.order, matrix.rows = AS_LOADED, <word*>state.own_matrix.data
    matrix.ids = matrix.names = <int32_t*>(state.own_matrix.data + row_bytes)
    memset(state.slack, 0, <char*>state.branches - <char*>state.slack)
    if matrix.width == WIDE:
        (<int*>state.candidates)[0] = (<int*>state.members)[0] = words
    for i in range(words):
        candidates = bits_below(end, i) & ~bits_below(first, i)
        bits_of(state, state.candidates)[i] = candidates
        bits_of(state, state.members)[i] = bits_below(vertices, i) & ~candidates
    state.taken, state.open_branch, state.branch_steps = 0, -1, 0
    state.planned = state.exhausted = state.weighted = False
    return True


cdef inline void set_counters(State* state, int vertex, int slack, int degree) noexcept nogil:
    if state.matrix.width == WIDE:
        (<uint16_t*>state.slack)[vertex] = slack
        (<uint16_t*>state.reach)[vertex] = slack + degree
    else:
        (<uint8_t*>state.slack)[vertex] = slack
        (<uint8_t*>state.reach)[vertex] = slack + degree


cdef inline bint copy_state(State* copy, State* state, Set* candidates) noexcept nogil:
    """The copy shares the matrix. False if memory runs out."""
    if not lay_out_vectors(copy, words_of(candidates), Set is WideSet):
        return False
    copy.matrix = state.matrix
    copy.size, copy.taken = state.size, state.taken
    copy.planned = copy.exhausted = False
    copy.weighted = state.weighted
    assign(<Set*>copy.candidates, candidates)
    assign(<Set*>copy.members, <Set*>state.members)
    copy_counters(copy.slack, state.slack, candidates)
    copy_counters(copy.reach, state.reach, candidates)
    if state.weighted:
        memcpy(copy.fractions, state.fractions, 64 * words_of(candidates) * sizeof(float))
    return True


cdef inline const word* neighbors(State* state, int vertex, Set* like) noexcept nogil:
    check_index(vertex, state.matrix.count)
    return state.matrix.rows + <size_t><unsigned int>vertex * words_of(like)


cdef inline void all_vertices(Set* vertices, State* state, Set* candidates) noexcept nogil:
    assign(vertices, candidates)
    unite(vertices, (<Set*>state.members).bits)


cdef void step_by_counting(
    uint16_t* counters, Matrix* matrix, WideSet* vertices, int step
) noexcept nogil:
    cdef const word* rows = matrix.rows
    cdef size_t vertex, words = matrix.words
    for vertex in range(<size_t>matrix.count):
        counters[vertex] += step * count_inside(vertices, rows + vertex * words)


cdef inline void step_neighbors(
    Block* counters, State* state, Set* vertices, int step
) noexcept nogil:
    """Add `step` to each counter, once for each of its neighbors in `vertices`."""
    cdef Block[NARROW_WORDS] on_stack
    cdef Block* sums = scratch_counters(on_stack, counters, vertices)
    cdef const word* rows = state.matrix.rows
    cdef size_t i, words = words_of(vertices)
    cdef word bits
    if Set is not WideSet:
        copy_counters(sums, counters, vertices)
    elif ROWS_COUNTED_PER_ROW_ADDED * count(vertices) > state.matrix.count:
        step_by_counting(<uint16_t*>counters, &state.matrix, vertices, step)
        return
    for i in range(words):
        bits = vertices.bits[i]
        while bits:
            step_counters(sums, rows + (64 * i + lowest_bit(bits)) * words, step, vertices)
            bits &= bits - 1
    if Set is not WideSet:
        copy_counters(counters, sums, vertices)


cdef inline void step_non_neighbors(
    Block* counters, State* state, int vertex, int step, Set* like
) noexcept nogil:
    shift_counters(counters, step, like)
    step_counters(counters, neighbors(state, vertex, like), -step, like)


cdef inline void recount_reach(State* state, Set* candidates) noexcept nogil:
    cdef Set vertices
    cdef int vertex, reach
    all_vertices(&vertices, state, candidates)
    while pop_first(&vertices, &vertex):
        reach = count_inside(candidates, neighbors(state, vertex, candidates))
        reach += state.taken + counter(state.slack, vertex, candidates)
        set_counter(state.reach, vertex, reach, candidates)


cdef inline void drop(State* state, Set* candidates, Set* dropped) noexcept nogil:
    """`dropped` must all be candidates."""
    subtract(candidates, dropped.bits)
    cdef int left = count(candidates) + count(<Set*>state.members)
    if Set is WideSet and ROWS_COUNTED_PER_ROW_ADDED * count(dropped) > left:
        recount_reach(state, candidates)
    elif count(dropped) <= count(candidates):
        step_neighbors(state.reach, state, dropped, -1)
    else:
        copy_counters(state.reach, state.slack, candidates)
        shift_counters(state.reach, state.taken, candidates)
        step_neighbors(state.reach, state, candidates, 1)


cdef inline void drop_one(State* state, Set* candidates, int vertex) noexcept nogil:
    remove(candidates, vertex)
    step_counters(state.reach, neighbors(state, vertex, candidates), -1, candidates)


cdef inline void drop_unjoinable(State* state, Set* candidates, Set* members) noexcept nogil:
    """Drop the candidates that have no slack, or that miss one of `members` that has none."""
    cdef Set joinable, dropped
    cdef int member
    assign(&joinable, candidates)
    keep_above(&joinable, state.slack, 0)
    keep_at_most(members, state.slack, 0)
    while pop_first(members, &member):
        intersect(&joinable, neighbors(state, member, candidates))
    assign(&dropped, candidates)
    subtract(&dropped, joinable.bits)
    drop(state, candidates, &dropped)


cdef inline void take(Workspace* space, State* state, Set* candidates, int vertex) noexcept nogil:
    cdef Set missed
    space.partial[state.size] = state.matrix.ids[vertex]
    state.size += 1
    state.taken += 1
    state.planned = False
    remove(candidates, vertex)
    insert(<Set*>state.members, vertex)
    step_non_neighbors(state.slack, state, vertex, -1, candidates)
    assign(&missed, <Set*>state.members)
    subtract(&missed, neighbors(state, vertex, candidates))
    drop_unjoinable(state, candidates, &missed)
