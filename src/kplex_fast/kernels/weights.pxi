# The weighted slack budget. Twin: kplex_ref.weights.
#
# Floating point only suggests the weights. They are rounded to integers, and the rule is then
# applied in exact arithmetic, so a poor suggestion costs time and never an answer.
#
# The suggestion comes from the linear relaxation: take a fraction of each candidate, `need` in
# all, and weigh each vertex by how far that pushes it over its limit. Moving the fractions from
# dear candidates to cheap ones is gradient descent on the sum of the squared overloads.

cdef enum:
    MAX_WEIGHTED_VERTICES = 2048
    TOTAL_WEIGHT = 1 << 15

cdef struct Relaxation:
    int32_t excess[MAX_WEIGHTED_VERTICES]
    int32_t limit[MAX_WEIGHTED_VERTICES]
    int32_t cost[MAX_WEIGHTED_VERTICES]
    float is_candidate[MAX_WEIGHTED_VERTICES]
    float importance[MAX_WEIGHTED_VERTICES]  # 0 for a vertex outside the state
    float overload[MAX_WEIGHTED_VERTICES]
    float point[MAX_WEIGHTED_VERTICES]
    float moved[MAX_WEIGHTED_VERTICES]
    Block* amounts
    Block* sums
    int64_t budget
    float unit  # of the integer weights
    float price


cdef inline float clamp_fraction(float value, float is_candidate) noexcept nogil:
    return min(max(value, <float>0), is_candidate)


cdef inline void set_limits(Relaxation* lp, State* state, Set* candidates, int need) noexcept nogil:
    cdef const uint16_t* role = <uint16_t*>lp.sums
    cdef int v, slack, others_missed, is_candidate, total = count(candidates)
    cdef float spread = knob[10] * <float>0.01 * total
    clear_shorts(lp.sums, candidates)
    raise_shorts(lp.sums, candidates.bits, 1, candidates)
    raise_shorts(lp.sums, (<Set*>state.members).bits, 2, candidates)
    cdef const Block* slacks = state.slack
    cdef const Block* reach = state.reach
    cdef int taken = state.taken, excess
    for v in range(64 * words_of(candidates)):
        is_candidate = role[v] & 1
        slack = counter(slacks, v, candidates)
        others_missed = total - 1 - (counter(reach, v, candidates) - taken - slack)
        excess = max(0, min(others_missed, need) - (slack - 1)) & -is_candidate
        lp.excess[v] = excess
        lp.limit[v] = slack - is_candidate + excess
        lp.is_candidate[v] = is_candidate
        lp.importance[v] = min(role[v], 1) / (spread + knob[11] * <float>0.01 * excess * excess)


cdef inline void sum_over_neighbors(Relaxation* lp, State* state, Set* candidates) noexcept nogil:
    """Set each vertex's entry in `sums` to the total of its neighbors' `amounts`."""
    cdef Block[2 * NARROW_WORDS] on_stack
    cdef Block* sums = scratch_counters(on_stack, lp.sums, candidates)
    cdef const uint16_t* amounts = <uint16_t*>lp.amounts
    cdef const word* rows = state.matrix.rows
    cdef size_t i, vertex, words = words_of(candidates)
    cdef word bits
    clear_shorts(sums, candidates)
    for i in range(words):
        bits = ~shorts_at_most(&lp.amounts[2 * i], 0)
        while bits:
            vertex = 64 * i + lowest_bit(bits)
            check_index(vertex, state.matrix.count)
            raise_shorts(sums, rows + vertex * words, amounts[vertex], candidates)
            bits &= bits - 1
    if Set is not WideSet:
        for i in range(2 * words):
            block_copy(&lp.sums[i], &sums[i])


cdef inline float find_overloads(
    Relaxation* lp, State* state, Set* candidates, int need
) noexcept nogil:
    """How far the fractions in `point` push each vertex over its limit. Returns their sum."""
    cdef uint16_t* amounts = <uint16_t*>lp.amounts
    cdef const uint16_t* sums = <uint16_t*>lp.sums
    cdef int v, total = 0, lanes = 64 * words_of(candidates)
    cdef float load, overloads = 0, scale = <float>TOTAL_WEIGHT / need / 2
    cdef float margin = knob[12] * <float>0.01
    for v in range(lanes):
        amounts[v] = <uint16_t><int>(clamp_fraction(lp.point[v], lp.is_candidate[v]) * scale)
        total += amounts[v]
    sum_over_neighbors(lp, state, candidates)
    scale = <float>need / max(total, 1)
    for v in range(lanes):
        load = (total - sums[v] + (lp.excess[v] - 1) * amounts[v]) * scale
        lp.overload[v] = max(<float>0, load - lp.limit[v] + margin) * lp.importance[v]
        overloads += lp.overload[v]
    return overloads


cdef inline bint find_costs(Relaxation* lp, State* state, Set* candidates) noexcept nogil:
    """Round the overloads to weights, and work out the budget and each candidate's cost."""
    cdef uint16_t* weights = <uint16_t*>lp.amounts
    cdef const uint16_t* sums = <uint16_t*>lp.sums
    cdef int v, total = 0, lanes = 64 * words_of(candidates)
    cdef uint32_t budget = 0
    cdef float scale = 1 / lp.unit
    for v in range(lanes):
        weights[v] = <uint16_t><int>(lp.overload[v] * scale)
        total += weights[v]
        budget += <uint32_t>weights[v] * lp.limit[v]
    if total > 0xffff:
        return False
    sum_over_neighbors(lp, state, candidates)
    for v in range(lanes):
        lp.cost[v] = total - sums[v] + (lp.excess[v] - 1) * weights[v]
    lp.budget = budget
    return True


cdef inline int64_t spare_budget(Relaxation* lp, Set* candidates, int need, int price) noexcept nogil:
    cdef int v, discounts = 0
    for v in range(64 * words_of(candidates)):
        discounts += max(0, price - lp.cost[v]) * <int>lp.is_candidate[v]
    return lp.budget - <int64_t>need * price + discounts


cdef inline int rounded_price(Relaxation* lp) noexcept nogil:
    return max(0, min(<int>min(lp.price / lp.unit, <float>0xffff), 0xffff))


cdef inline void move_fractions(
    Relaxation* lp, float* fractions, Set* candidates, int need, float step, float momentum
) noexcept nogil:
    """Step against the costs, at a price that Newton's method fits to a total of `need`."""
    cdef int v, lanes = 64 * words_of(candidates)
    cdef float total, partly, fraction, unit = lp.unit * step, shift = 0, weight = 0
    for v in range(lanes):
        lp.moved[v] = lp.point[v] - unit * lp.cost[v]
        partly = fractions[v] * (lp.is_candidate[v] - fractions[v]) + <float>1e-4 * lp.is_candidate[v]
        shift += partly * (fractions[v] - lp.moved[v])
        weight += partly
    shift /= weight
    for _ in range(knob[13]):
        total = partly = 0
        for v in range(lanes):
            fraction = clamp_fraction(lp.moved[v] + shift, lp.is_candidate[v])
            total += fraction
            partly += <float>1 if fraction * (1 - fraction) > 0 else <float>0
        shift += (need - total) / (partly + 2)
    for v in range(lanes):
        fraction = clamp_fraction(lp.moved[v] + shift, lp.is_candidate[v])
        lp.point[v] = fraction + momentum * (fraction - fractions[v])
        fractions[v] = fraction
    lp.price = shift / step


cdef inline void start_fractions(
    Relaxation* lp, State* state, Set* candidates, int need
) noexcept nogil:
    cdef float* fractions = state.fractions
    cdef float even = <float>need / count(candidates)
    cdef int v
    if not state.weighted:
        for v in range(64 * words_of(candidates)):
            fractions[v] = even
    state.weighted = True
    for v in range(64 * words_of(candidates)):
        lp.point[v] = fractions[v] = clamp_fraction(fractions[v], lp.is_candidate[v])


cdef inline void split_by_weights(
    Relaxation* lp, Set* candidates, int price, int64_t spare, Set* hopeless, Set* forced
) noexcept nogil:
    """The rules `hopeless_by_weights` and `forced_by_weights`."""
    cdef uint16_t* dear = <uint16_t*>lp.amounts
    cdef uint16_t* cheap = <uint16_t*>lp.sums
    cdef int v, margin = min(spare, 1 << 30)
    for v in range(64 * words_of(candidates)):
        dear[v] = lp.cost[v] - price > margin
        cheap[v] = price - lp.cost[v] > margin
    assign(hopeless, candidates)
    assign(forced, candidates)
    for v in range(words_of(candidates)):
        hopeless.bits[v] &= ~shorts_at_most(&lp.amounts[2 * v], 0)
        forced.bits[v] &= ~shorts_at_most(&lp.sums[2 * v], 0)


cdef Verdict reduce_by_weights(
    Workspace* space, Relaxation* lp, State* state, Set* candidates, int need
) noexcept nogil:
    cdef Set hopeless, forced
    cdef int iteration, price
    cdef int64_t spare
    cdef float overloads
    set_limits(lp, state, candidates, need)
    start_fractions(lp, state, candidates, need)
    for iteration in range(knob[14]):
        space.work += 2 * count(candidates) * words_of(candidates)
        stat[0] += 1
        overloads = find_overloads(lp, state, candidates, need)
        lp.unit = overloads / TOTAL_WEIGHT
        if not overloads > 1e-9 or not find_costs(lp, state, candidates):
            return MUST_BRANCH
        move_fractions(lp, state.fractions, candidates, need, knob[15] * <float>0.01, knob[16] * <float>0.01)
        price = rounded_price(lp)
        spare = spare_budget(lp, candidates, need, price)
        if spare < 0:
            return NO_GOAL
        if iteration >= knob[17] and spare * 100 > <int64_t>knob[18] * TOTAL_WEIGHT:
            break
    split_by_weights(lp, candidates, price, spare, &hopeless, &forced)
    if is_empty(&hopeless) and is_empty(&forced):
        return MUST_BRANCH
    iteration = count(&hopeless) + count(&forced)
    drop(state, candidates, &hopeless)
    if is_empty(&forced):
        return REDUCED if iteration >= knob[19] else MUST_BRANCH
    return REDUCED if take_forced(space, state, candidates, &forced) else NO_GOAL


cdef inline int most_decisive(Relaxation* lp, State* state, Set* candidates) noexcept nogil:
    cdef Set untried
    cdef int vertex, best = -1
    cdef float x, score, top = -1e30
    assign(&untried, candidates)
    while pop_first(&untried, &vertex):
        x = state.fractions[vertex]
        if knob[20] == 1:
            score = x * (1 - x) * lp.excess[vertex]
        elif knob[20] == 2:
            score = x * lp.excess[vertex]
        elif knob[20] == 3:
            score = lp.overload[vertex] * lp.excess[vertex] * (1 - x) + 1e-6 * lp.excess[vertex]
        elif knob[20] == 4:
            score = lp.overload[vertex] * lp.excess[vertex] * (1 - x) * x + 1e-6 * lp.excess[vertex]
        elif knob[20] == 5:
            score = lp.overload[vertex] * lp.excess[vertex] * lp.excess[vertex] * (1 - x) * x + 1e-6 * lp.excess[vertex]
        else:
            score = (x + 0.01 * knob[21]) * (1 - x) * lp.excess[vertex] * lp.excess[vertex]
        if score > top:
            top, best = score, vertex
    return best
