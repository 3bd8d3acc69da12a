# Parts grown from an independent set. Twin: kplex_ref.coloring.

cdef enum Reason:
    GCB
    TISUB
    RELAXED
    PARTITION
    SIZE

cdef struct Part:
    int size
    int capacity
    Reason reason


cdef inline void greedy_independent_set(
    State* state, Set* pool, Set* vertices, Block* inside
) noexcept nogil:
    """Fill `vertices`, and count in `inside` each vertex's neighbors among them."""
    cdef Set free_vertices
    cdef int vertex
    assign(&free_vertices, pool)
    clear(vertices, pool)
    clear_counters(inside, pool)
    while pop_first(&free_vertices, &vertex):
        insert(vertices, vertex)
        subtract(&free_vertices, neighbors(state, vertex, pool))
        step_counters(inside, neighbors(state, vertex, pool), 1, pool)


cdef inline int count_loose(State* state, Set* vertices, int capacity) noexcept nogil:
    cdef Set loose
    assign(&loose, vertices)
    keep_above(&loose, state.slack, capacity)
    return count(&loose)


cdef inline int tisub_capacity(State* state, Set* independent, int at_most) noexcept nogil:
    """Lemma 1, given a capacity that is known to hold."""
    while count_loose(state, independent, at_most - 1) < at_most:
        at_most -= 1
    return at_most


cdef inline void grow_by_rule_1(
    State* state, Set* pool, Set* vertices, Block* inside, int capacity
) noexcept nogil:
    cdef Set exempt, hopeful, grown
    cdef int vertex
    assign(&exempt, vertices)
    keep_above(&exempt, state.slack, capacity)
    assign(&hopeful, pool)
    subtract(&hopeful, vertices.bits)
    keep_at_most(&hopeful, inside, capacity - 1)
    while count(&exempt) < capacity and pop_first(&hopeful, &vertex):
        assign(&grown, vertices)
        intersect(&grown, neighbors(state, vertex, pool))
        unite(&grown, exempt.bits)
        if count(&grown) < capacity:
            assign(&exempt, &grown)
            insert(&exempt, vertex)
            insert(vertices, vertex)
            step_counters(inside, neighbors(state, vertex, pool), 1, pool)


cdef inline void grow_by_rule_2(
    State* state, Set* pool, Set* vertices, Block* inside, int capacity
) noexcept nogil:
    cdef Set fitting
    cdef int vertex
    add_counters(inside, state.slack, pool)
    assign(&fitting, pool)
    subtract(&fitting, vertices.bits)
    keep_at_most(&fitting, inside, capacity)
    while pop_first(&fitting, &vertex):
        insert(vertices, vertex)
        step_counters(inside, neighbors(state, vertex, pool), 1, pool)
        keep_at_most(&fitting, inside, capacity)


cdef inline Part try_color(
    Workspace* space, State* state, int k, Set* pool, Set* vertices, Reason last_step
) noexcept nogil:
    """TryColor on a non-empty `pool` whose slacks are at most `k`, as far as `last_step`."""
    cdef Block[NARROW_WORDS] on_stack
    cdef Block* inside = scratch_counters(on_stack, space.counters, pool)
    greedy_independent_set(state, pool, vertices, inside)
    cdef int independent = count(vertices)
    cdef int capacity = min(independent, k)
    if last_step == GCB:
        return Part(independent, capacity, GCB)
    capacity = tisub_capacity(state, vertices, capacity)
    if last_step == RELAXED and capacity > 1:  # neither rule can fire at capacity 1
        grow_by_rule_1(state, pool, vertices, inside, capacity)
        grow_by_rule_2(state, pool, vertices, inside, capacity)
    cdef int size = count(vertices)
    return Part(size, capacity, RELAXED if size > independent else TISUB)
