# The weighted slack budget. Twin: kplex_ref.weights.
#
# The relaxation only suggests weights and a price. They are rounded to integers and the rules
# applied in exact arithmetic, so a poor suggestion costs time and never an answer. With weights
# that total under 2^16, a price under 2^16 and limits under 2^14, no sum here overflows.

cdef enum:
    FEWEST_STEPS = 4
    MOST_STEPS = 8
    WORTH_ANOTHER_LOOK = 4  # hopeless candidates


cdef void set_limits(Relaxation* lp, int candidates) noexcept nogil:
    """On entry `limit` holds the slacks, `cost` the degrees, and `sums` 1 or 2 for each role."""
    cdef int v, excess, is_candidate, need = lp.need, missed = 0
    for v in range(64 * lp.words):
        missed += (candidates - lp.cost[v]) * (lp.sums[v] & 1)
    # Dividing by the squared length of its constraint lets one step size serve every state.
    cdef float spread = 3 + <float>0.7 * missed / candidates
    for v in range(64 * lp.words):
        is_candidate = lp.sums[v] & 1
        excess = max(0, min(candidates - 1 - lp.cost[v], need) - (lp.limit[v] - 1)) & -is_candidate
        lp.excess[v] = excess
        lp.limit[v] += excess - is_candidate
        lp.candidate_mask[v] = -is_candidate
        lp.state_mask[v] = -(is_candidate | lp.sums[v] >> 1)
        lp.full[v] = is_candidate
        lp.importance[v] = -lp.state_mask[v] / (spread + 3 * excess * excess)


cdef inline void describe_state(
    Relaxation* lp, State* state, Set* candidates, int need
) noexcept nogil:
    cdef Block[NARROW_WORDS] slack_on_stack, reach_on_stack
    cdef Block* slack = scratch_counters(slack_on_stack, <Block*>lp.amounts, candidates)
    cdef Block* reach = scratch_counters(reach_on_stack, <Block*>lp.sums, candidates)
    cdef int v, taken = state.taken
    lp.words, lp.need = words_of(candidates), need
    copy_counters(slack, state.slack, candidates)
    copy_counters(reach, state.reach, candidates)
    for v in range(64 * words_of(candidates)):
        lp.limit[v] = counter(slack, v, candidates)
        lp.cost[v] = counter(reach, v, candidates) - taken - lp.limit[v]
    clear_shorts(<Block*>lp.sums, candidates)
    raise_shorts(<Block*>lp.sums, candidates.bits, 1, candidates)
    raise_shorts(<Block*>lp.sums, (<Set*>state.members).bits, 2, candidates)
    set_limits(lp, count(candidates))


cdef void sum_over_neighbors(Relaxation* lp, State* state, Set* like) noexcept nogil:
    cdef Block[2 * NARROW_WORDS] on_stack
    cdef Block* sums = scratch_counters(on_stack, <Block*>lp.sums, like)
    cdef const word* rows = state.matrix.rows
    cdef size_t i, vertex, words = words_of(like)
    cdef word bits
    clear_shorts(sums, like)
    for i in range(words):
        bits = ~shorts_at_most(<Block*>&lp.amounts[64 * i], 0)
        while bits:
            vertex = 64 * i + lowest_bit(bits)
            check_index(vertex, state.matrix.count)
            raise_shorts(sums, rows + vertex * words, lp.amounts[vertex], like)
            bits &= bits - 1
    if Set is not WideSet:
        for i in range(2 * words):
            block_copy(<Block*>lp.sums + i, &sums[i])


cdef bint round_weights(Relaxation* lp) noexcept nogil:
    """Also works out the budget. False if the weights are unfit for exact sums."""
    cdef int v, weight, total = 0
    cdef uint32_t budget = 0
    cdef float scale = 1 / lp.unit
    for v in range(64 * lp.words):
        weight = <int>(lp.overload[v] * scale) & 0xffff & lp.state_mask[v]
        lp.amounts[v] = weight
        total += weight
        budget += <uint32_t>(weight * lp.limit[v])
    lp.total, lp.budget = total, budget
    return total <= 0xffff


cdef void find_costs(Relaxation* lp) noexcept nogil:
    """A candidate misses all the weight but its neighbors' and its own."""
    cdef int v, total = lp.total
    for v in range(64 * lp.words):
        lp.cost[v] = total - lp.sums[v] + (lp.excess[v] - 1) * lp.amounts[v]


cdef int64_t spare_budget(Relaxation* lp, int price) noexcept nogil:
    cdef int v, discounts = 0
    for v in range(64 * lp.words):
        discounts += max(0, price - lp.cost[v]) & lp.candidate_mask[v]
    return lp.budget - <int64_t>lp.need * price + discounts


cdef void mark_outliers(Relaxation* lp, int price, int spare) noexcept nogil:
    """Mark in `amounts` those hopeless by weights, and in `sums` those forced by them."""
    cdef int v
    for v in range(64 * lp.words):
        lp.amounts[v] = lp.cost[v] - price > spare
        lp.sums[v] = price - lp.cost[v] > spare


cdef inline void marked_candidates(uint16_t* marks, Set* candidates, Set* marked) noexcept nogil:
    cdef int i
    assign(marked, candidates)
    for i in range(words_of(candidates)):
        marked.bits[i] &= ~shorts_at_most(<Block*>&marks[64 * i], 0)


cdef inline bint improve_weights(Relaxation* lp, State* state, Set* like) noexcept nogil:
    """One step of the descent. False if it gives no weights."""
    round_fractions(lp)
    sum_over_neighbors(lp, state, like)
    if not find_overloads(lp) or not round_weights(lp):
        return False
    sum_over_neighbors(lp, state, like)
    find_costs(lp)
    move_fractions(lp)
    return True


cdef inline void resume_fractions(Relaxation* lp, State* state, int candidates) noexcept nogil:
    cdef int v
    if state.weighted:
        memcpy(lp.fractions, state.fractions, 64 * lp.words * sizeof(float))
    else:
        for v in range(64 * lp.words):
            lp.fractions[v] = <float>lp.need / candidates
    start_fractions(lp)


cdef inline Verdict fix_by_weights(
    Workspace* space, Relaxation* lp, State* state, Set* candidates, int price, int spare, Log* log
) noexcept nogil:
    cdef Set hopeless, forced
    note_weights(log, state, lp.amounts, price)
    mark_outliers(lp, price, spare)
    marked_candidates(lp.amounts, candidates, &hopeless)
    marked_candidates(lp.sums, candidates, &forced)
    note_outliers(log, state, &hopeless, &forced)
    drop(state, candidates, &hopeless)
    if not is_empty(&forced):
        return REDUCED if take_forced(space, state, candidates, &forced) else NO_GOAL
    if count(candidates) < lp.need:
        return NO_GOAL
    return REDUCED if count(&hopeless) >= WORTH_ANOTHER_LOOK else MUST_BRANCH


cdef Verdict reduce_by_weights(
    Workspace* space, Relaxation* lp, State* state, Set* candidates, int need, Log* log
) noexcept nogil:
    cdef int step, price = 0, total = count(candidates)
    cdef int64_t spare = 0
    cdef bint has_weights = False
    if total < need:
        return NO_GOAL
    describe_state(lp, state, candidates, need)
    resume_fractions(lp, state, total)
    for step in range(1, MOST_STEPS + 1):
        space.work += (256 + 2 * total) * words_of(candidates)
        has_weights = improve_weights(lp, state, candidates)
        if not has_weights:
            break
        price = max(0, min(<int>clamp(lp.price, 0xffff), 0xffff))
        spare = spare_budget(lp, price)
        if spare < 0:
            note_weights(log, state, lp.amounts, price)
            return NO_GOAL
        if step >= FEWEST_STEPS and spare > TOTAL_WEIGHT // 2:
            break
    memcpy(state.fractions, lp.fractions, 64 * lp.words * sizeof(float))
    state.weighted = True
    if not has_weights:
        return MUST_BRANCH
    return fix_by_weights(space, lp, state, candidates, price, spare, log)


cdef inline int most_decisive(Relaxation* lp, Set* candidates) noexcept nogil:
    """The candidate whose fraction hides the most: weighty, undecided and far over its limit."""
    cdef Set untried
    cdef int vertex, best = 0
    cdef float undecided, score, top = -1
    assign(&untried, candidates)
    pop_first(&untried, &best)
    assign(&untried, candidates)
    while pop_first(&untried, &vertex):
        undecided = lp.fractions[vertex] * (<float>1 - lp.fractions[vertex])
        score = lp.excess[vertex] * (
            <float>1e-6 + lp.overload[vertex] * lp.excess[vertex] * undecided
        )
        if score > top:
            top, best = score, vertex
    return best
