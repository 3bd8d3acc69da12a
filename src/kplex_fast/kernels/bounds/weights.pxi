# The weighted slack budget. Twins: kplex_ref.weights, and kplex_ref.waivers.
#
# The relaxation only suggests weights and a price. They are rounded to integers and the rules
# applied in exact arithmetic, so a poor suggestion costs time and never an answer. Each step adds
# its weights to those of the steps before, whose errors then tend to cancel. With weights that
# total under 2^16, a price under 2^16 and limits under 2^14, no sum here overflows.

cdef enum:
    WORTH_ANOTHER_LOOK = 4  # hopeless candidates
    MOST_STEPS = 12
    WEIGHT_GROWTH = 256  # from step to step, as the later ones know better

cdef Pace DENSE_PACE = Pace(stride=0.7, momentum=0.75, fewest_steps=3, most_steps=8)
cdef Pace SPARSE_PACE = Pace(stride=0.9, momentum=0.6, fewest_steps=5, most_steps=MOST_STEPS)


cdef void set_limits(Relaxation* lp, int candidates, int k) noexcept nogil:
    """On entry `room` holds the slacks, `cost` the degrees, and `sums` 1 or 2 for each role."""
    cdef int v, excess, is_candidate, need = lp.need, missed = 0
    for v in range(64 * lp.words):
        is_candidate = lp.sums[v] & 1
        missed += (candidates - lp.cost[v]) & -is_candidate
        lp.room[v] -= is_candidate
        excess = max(0, min(candidates - 1 - lp.cost[v], need) - lp.room[v])
        lp.plain_excess[v] = excess & -is_candidate
        lp.candidate_mask[v] = -is_candidate
        lp.state_mask[v] = -(is_candidate | lp.sums[v] >> 1)
        lp.full[v] = is_candidate
        lp.cost[v] = lp.weights[v] = 0
    lp.steps = lp.total_weight = lp.budget = 0
    lp.shifts = 0
    lp.spread = 3 + <float>0.7 * missed / candidates
    lp.margin = max(<float>0.5, clamp(<float>0.03 * k, 1.2))
    # Waivers pay where the candidates miss many of each other, and sooner at large k.
    lp.waiving = <int64_t>missed * min(k, 30) >= 12 * need * candidates
    waive_nothing(lp)


cdef inline void describe_state(
    Relaxation* lp, State* state, Set* candidates, int need, int k
) noexcept nogil:
    cdef Block[NARROW_WORDS] slack_on_stack, reach_on_stack
    cdef Block* slack = scratch_counters(slack_on_stack, <Block*>lp.amounts, candidates)
    cdef Block* reach = scratch_counters(reach_on_stack, <Block*>lp.sums, candidates)
    cdef int v, taken = state.taken
    lp.rows, lp.words, lp.need = state.matrix.rows, words_of(candidates), need
    copy_counters(slack, state.slack, candidates)
    copy_counters(reach, state.reach, candidates)
    for v in range(64 * words_of(candidates)):
        lp.room[v] = counter(slack, v, candidates)
        lp.cost[v] = counter(reach, v, candidates) - taken - lp.room[v]
    clear_shorts(<Block*>lp.sums, candidates)
    raise_shorts(<Block*>lp.sums, candidates.bits, 1, candidates)
    raise_shorts(<Block*>lp.sums, (<Set*>state.members).bits, 2, candidates)
    set_limits(lp, count(candidates), k)


cdef bint round_weights(Relaxation* lp) noexcept nogil:
    """False if they are unfit for exact sums."""
    cdef int v, weight, total = 0
    cdef float scale = 1 / lp.unit
    for v in range(64 * lp.words):
        weight = <int>(lp.overload[v] * scale) & 0xffff & lp.state_mask[v]
        lp.amounts[v] = weight
        total += weight
    lp.total = total
    return lp.total_weight + total <= 0xffff


cdef void add_weights(Relaxation* lp) noexcept nogil:
    """Add the amounts to the weights, and what they bring to the costs and the budget."""
    cdef int v, budget = 0, total = lp.total
    spread_to_counted(lp)
    for v in range(64 * lp.words):
        lp.weights[v] += lp.amounts[v]
        lp.cost[v] += step_cost(lp, v, total)
        budget += lp.amounts[v] * lp.limit[v]
    if lp.diary:
        write_diary(lp, lp.diary + 3 * 64 * lp.words * lp.steps, 64 * lp.words)
    lp.budget += budget
    lp.total_weight += total
    lp.steps += 1


cdef void write_diary(Relaxation* lp, uint16_t* page, size_t lanes) noexcept nogil:
    memcpy(page, lp.amounts, lanes * sizeof(uint16_t))
    memcpy(page + lanes, lp.grade, lanes * sizeof(uint16_t))
    memcpy(page + 2 * lanes, lp.cutoff, lanes * sizeof(uint16_t))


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
        marked.bits[i] &= shorts_above(marks, i, 0)


cdef inline bint improve_weights(Relaxation* lp, Pace pace) noexcept nogil:
    """One step of the descent. False if it gives no weights."""
    round_fractions(lp)
    if lp.waiving:
        grade_fractions(lp)
        choose_waivers(lp)
        spread_to_counting(lp)
    else:
        spread_to_counted(lp)
    if not find_overloads(lp, WEIGHT_GROWTH * (4 + lp.steps)) or not round_weights(lp):
        return False
    add_weights(lp)
    move_fractions(lp, pace)
    return True


cdef int64_t descend(Relaxation* lp, int k, bint is_fresh, bint may_waive) noexcept nogil:
    """Take steps for as long as they may exhaust the budget, and return what it has to spare."""
    cdef Pace pace = SPARSE_PACE if lp.waiving else DENSE_PACE
    cdef float within_reach = max(<float>0.25, clamp(<float>0.025 * k, 1))  # for each weight
    cdef int64_t spare = 0
    if is_fresh:  # Fractions that start out equal say little in their first steps.
        within_reach = 1
    lp.waiving = lp.waiving and may_waive
    while spare >= 0 and lp.steps < pace.most_steps and improve_weights(lp, pace):
        spare = spare_budget(lp, lp.price)
        if lp.steps >= pace.fewest_steps and spare > within_reach * lp.total_weight:
            break
    return spare


cdef inline void resume_fractions(Relaxation* lp, State* state, int candidates) noexcept nogil:
    cdef int v
    if state.weighted:
        memcpy(lp.fractions, state.fractions, 64 * lp.words * sizeof(float))
    else:
        for v in range(64 * lp.words):
            lp.fractions[v] = <float>lp.need / candidates
    start_fractions(lp)


cdef inline Verdict fix_by_weights(
    Workspace* space, Relaxation* lp, State* state, Set* candidates, int spare, Log* log
) noexcept nogil:
    cdef Set hopeless, forced
    mark_outliers(lp, lp.price, spare)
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
    """A certificate has no step for waivers."""
    cdef int total = count(candidates)
    if total < need:
        return NO_GOAL
    describe_state(lp, state, candidates, need, space.k)
    resume_fractions(lp, state, total)
    cdef int64_t spare = descend(lp, space.k, not state.weighted, Log is Silence)
    space.work += (lp.steps + 1) * (256 + 2 * total) * words_of(candidates)
    if lp.steps:
        note_weights(log, state, lp.weights, lp.price)
    if spare < 0:
        return NO_GOAL
    memcpy(state.fractions, lp.fractions, 64 * lp.words * sizeof(float))
    state.weighted = True
    return fix_by_weights(space, lp, state, candidates, spare, log) if lp.steps else MUST_BRANCH


cdef void weigh_branches(Relaxation* lp) noexcept nogil:
    if lp.waiving:  # The last step's supports left out the waived.
        start_fractions(lp)
        round_fractions(lp)
        waive_nothing(lp)
        spread_to_counted(lp)
        find_overloads(lp, 1)
    score_branches(lp)


cdef inline int most_decisive(Relaxation* lp, Set* candidates) noexcept nogil:
    cdef Set untried
    cdef int vertex, best = 0
    weigh_branches(lp)
    assign(&untried, candidates)
    pop_first(&untried, &best)
    cdef float top = lp.overload[best]
    while pop_first(&untried, &vertex):
        if lp.overload[vertex] > top:
            top, best = lp.overload[vertex], vertex
    return best
