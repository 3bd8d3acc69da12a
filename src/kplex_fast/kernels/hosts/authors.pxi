# What the programs of the paper's authors do and their paper does not say: the order in which
# they color, and parts that are cut to fit the need. Twins: kplex_ref.search.

cdef uint64_t* sort_by_keys(uint64_t* items, int total, uint64_t largest) noexcept nogil:
    """A stable radix sort on all but the low 16 bits. It needs room for twice the `items`.

    It runs at every node, where `qsort` slows a search of keller4 by a third or more.
    """
    cdef int[257] starts
    cdef uint64_t* placed = items + total
    cdef int i, digit, digits, shift = 16
    while largest:
        digits = min(largest, <uint64_t>255) + 1
        memset(starts, 0, (digits + 1) * sizeof(int))
        for i in range(total):
            starts[(items[i] >> shift & 255) + 1] += 1
        for digit in range(1, digits):
            starts[digit] += starts[digit - 1]
        for i in range(total):
            digit = items[i] >> shift & 255
            placed[starts[digit]] = items[i]
            starts[digit] += 1
        items, placed = placed, items
        largest, shift = largest >> 8, shift + 8
    return items


cdef void coloring_order(
    Workspace* space, State* state, Set* candidates, uint64_t* keys
) noexcept nogil:
    """Sort the candidates into `space.order` by non-neighbors over spare slack, lowest first."""
    cdef int32_t* order = space.order
    cdef int32_t* missed = space.keyed
    cdef int i, left, most_missed = 0, most_left = 1, total = list_vertices(candidates, order)
    cdef int64_t ratio
    for i in range(total):
        missed[i] = total - 1 - degree_of(state, order[i], candidates)
        most_missed = max(most_missed, missed[i])
        most_left = max(most_left, counter(state.slack, order[i], candidates) - 1)
    # Unequal ratios differ by 1 / scale or more. All stays below 2^45, where doubles floor exactly.
    cdef int64_t scale = most_left * max(1, most_left - 1), infinite = most_missed * scale
    for i in range(total):
        left = counter(state.slack, order[i], candidates) - 1
        ratio = <int64_t>(missed[i] * scale / <double>max(left, 1))
        keys[i] = (ratio if left else (missed[i] > 0) * infinite + missed[i]) << 16 | order[i]
    keys = sort_by_keys(keys, total, infinite + most_missed)
    for i in range(total):
        order[i] = keys[i] & 0xffff


cdef Part coloring_within(
    Workspace* space, State* state, Set* pool, Set* vertices, Reason last_step, int spare
) noexcept nogil:
    """TryColor, but the independent set takes only `spare` vertices whose slack exceeds that."""
    cdef Block[NARROW_WORDS] on_stack
    cdef Block* inside = scratch_counters(on_stack, space.counters, pool)
    cdef Set free_vertices
    cdef int vertex, loose = 0
    assign(&free_vertices, pool)
    clear(vertices, pool)
    clear_counters(inside, pool)
    while pop_first(&free_vertices, &vertex):
        insert(vertices, vertex)
        subtract(&free_vertices, neighbors(state, vertex, pool))
        step_counters(inside, neighbors(state, vertex, pool), 1, pool)
        loose += counter(state.slack, vertex, pool) > spare
        if loose == spare:
            keep_at_most(&free_vertices, state.slack, spare)
    cdef int capacity = tisub_capacity(state, vertices, min(count(vertices), space.k))
    if last_step == RELAXED and capacity > 1:
        grow_by_rule_1(state, pool, vertices, inside, capacity)
        grow_by_rule_2(state, pool, vertices, inside, capacity)
    return Part(count(vertices), capacity, TISUB)


cdef Part part_within_need(
    Workspace* space, State* state, Set* pool, Set* members, Set* vertices, Recipe recipe, int spare
) noexcept nogil:
    """SelectUB among parts of capacity `spare` or less. A partition part must save something.

    Those that can give no such part, now or later, leave `members`.
    """
    cdef Set colored
    cdef Part part = Part(0, 1, PARTITION)
    if recipe.partitioning == BY_MERIT:
        keep_at_most(members, state.slack, spare)
        part = select_partition(state, pool, members, vertices)
    cdef Part coloring = coloring_within(space, state, pool, &colored, recipe.coloring, spare)
    if part.size > part.capacity and not has_more_merit(coloring, part):
        return part
    assign(vertices, &colored)
    return coloring
