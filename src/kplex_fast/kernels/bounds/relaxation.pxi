# Suggesting weights for the slack budget, from the linear relaxation of a state.
#
# Take a fraction of each candidate, `need` in all, and weigh each vertex by how far that pushes
# it over its limit. Moving the fractions from dear candidates to cheap ones is then gradient
# descent on the sum of the squared overloads. Nothing here decides anything: see weights.pxi.
#
# Each loop is written so that the compiler turns it into vectors.

cdef enum:
    MAX_WEIGHTED_VERTICES = 4096
    LANES = MAX_WEIGHTED_VERTICES + 160  # so that the arrays fall in different cache sets
    MASK_WORDS = 65  # likewise, one more than those vertices fill
    TOTAL_FRACTION = 1 << 14
    GRADES = 12  # of fractions, from none to whole

cdef struct Pace:
    float stride
    float momentum
    int fewest_steps
    int most_steps

cdef struct Mask:
    word bits[MASK_WORDS]

cdef struct Relaxation:
    uint16_t amounts[LANES]  # one step's rounded fractions or weights; aligned for vectors
    uint16_t sums[LANES]  # of the amounts of the neighbors that each vertex counts
    uint16_t weights[LANES]  # of all the steps
    uint16_t grade[LANES]  # of the fraction; 0 for all but candidates
    uint16_t cutoff[LANES]  # each vertex waives its neighbors of this grade or more
    uint16_t givers[LANES]  # a list of the vertices that have an amount
    int32_t room[LANES]  # for other non-neighbors, with nothing waived
    int32_t plain_excess[LANES]  # likewise
    int32_t excess[LANES]
    int32_t limit[LANES]
    int32_t cost[LANES]  # in all the steps
    int32_t candidate_mask[LANES]
    int32_t state_mask[LANES]
    float full[LANES]  # the largest fraction: 1 for a candidate, or else 0
    float fractions[LANES]
    float ahead[LANES]  # the fractions, carried on by their momentum
    float moved[LANES]  # by the last step
    float overload[LANES]
    float support[LANES]  # the fractions of the neighbors that each vertex counts
    Mask below[GRADES + 1]  # by cutoff: the vertices of a lower grade
    Mask counting[GRADES]  # by grade: the vertices with a higher cutoff
    const word* rows
    uint16_t* diary  # NULL, unless a test wants each step's amounts, grades and cutoffs
    int words
    int need
    int steps  # that gave weights
    int total  # of the amounts
    int total_weight
    bint waiving
    float spread  # the squared length of a typical row of the relaxation, less its excess
    float margin  # a vertex this near its limit has weight too, so feasible states get some
    float unit  # the overload that a weight of 1 stands for
    float shifts  # of all the steps, in units of cost
    float brake  # shortens the strides, and carries over within a task
    int price
    int64_t budget


cdef inline float clamp(float value, float top) noexcept nogil:
    value = value if value > <float>0 else <float>0
    return value if value < top else top


cdef void start_fractions(Relaxation* lp) noexcept nogil:
    cdef int v
    for v in range(64 * lp.words):
        lp.ahead[v] = lp.fractions[v] = clamp(lp.fractions[v], lp.full[v])
        lp.moved[v] = 0


cdef void round_fractions(Relaxation* lp) noexcept nogil:
    cdef int v, amount, total = 0
    cdef float scale = <float>TOTAL_FRACTION / lp.need
    for v in range(64 * lp.words):
        amount = <int>(clamp(lp.ahead[v], lp.full[v]) * scale) & lp.candidate_mask[v]
        lp.amounts[v] = amount
        total += amount
    lp.total = total


cdef void grade_fractions(Relaxation* lp) noexcept nogil:
    cdef int v, grade
    for v in range(64 * lp.words):
        grade = <int>(clamp(lp.ahead[v], lp.full[v]) * GRADES)
        lp.grade[v] = max(0, min(grade, GRADES - 1)) & lp.candidate_mask[v]


cdef bint find_overloads(Relaxation* lp, int total_weight) noexcept nogil:
    """From the rounded fractions and their sums. False if no vertex is near its limit.

    Dividing by the squared length of its row lets one stride serve most states.
    """
    cdef int v, total = lp.total
    cdef float load, taken, excess, overloads = 0, scale = <float>lp.need / max(total, 1)
    cdef float margin = lp.margin, spread = lp.spread
    for v in range(64 * lp.words):
        taken, excess = lp.amounts[v] * scale, lp.excess[v]
        lp.support[v] = lp.sums[v] * scale
        load = total * scale - lp.support[v] + (excess - <float>1) * taken - lp.limit[v]
        load += margin * (taken + <float>1 - lp.full[v])
        load = (load if load > <float>0 else <float>0) * -lp.state_mask[v]
        lp.overload[v] = load / (spread + <float>1.2 * excess * excess)
        overloads += lp.overload[v]
    lp.unit = overloads / total_weight
    return overloads > <float>1e-9


cdef inline float fitted_shift(Relaxation* lp, float shift) noexcept nogil:
    """One step of Newton's method toward the shift that brings the fractions to `need`."""
    cdef float fraction, total = 0, partly = 2
    cdef int v
    for v in range(64 * lp.words):
        fraction = clamp(lp.ahead[v] + shift, lp.full[v])
        total += fraction
        partly += clamp(<float>1e3 * fraction * (<float>1 - fraction), 1)
    return shift + (lp.need - total) / partly


cdef inline int step_cost(Relaxation* lp, int vertex, int total) noexcept nogil:
    """A candidate is charged the weights of all but itself and the neighbors that count it."""
    return total - lp.sums[vertex] + (lp.excess[vertex] - 1) * lp.amounts[vertex]


cdef inline float land(Relaxation* lp, float shift, float momentum) noexcept nogil:
    """End a step. The result is negative if the step went against the one before."""
    cdef int v
    cdef float fraction, move, onward = 0
    for v in range(64 * lp.words):
        fraction = clamp(lp.ahead[v] + shift, lp.full[v])
        move = fraction - lp.fractions[v]
        onward += move * lp.moved[v]
        lp.fractions[v], lp.moved[v], lp.ahead[v] = fraction, move, fraction + momentum * move
    return onward


cdef inline void adjust_brake(Relaxation* lp, float onward) noexcept nogil:
    """Where many rows pull the same way, as in a Johnson graph, a full stride overshoots."""
    if onward < 0:
        lp.brake = clamp((1 + lp.brake) * <float>1.2 - 1, 8)
    elif lp.steps > 1:
        lp.brake = clamp((1 + lp.brake) * <float>0.95 - 1, 8)


cdef void move_fractions(Relaxation* lp, Pace pace) noexcept nogil:
    """Step against the costs. The shift that keeps the total at `need` adds to the price."""
    cdef int v, total = lp.total
    cdef float freedom, unit = lp.unit * pace.stride / (1 + lp.brake), shift = 0, total_freedom = 0
    for v in range(64 * lp.words):
        lp.ahead[v] -= unit * step_cost(lp, v, total)
        freedom = lp.fractions[v] * (lp.full[v] - lp.fractions[v]) + <float>1e-4 * lp.full[v]
        shift += freedom * (lp.fractions[v] - lp.ahead[v])
        total_freedom += freedom
    shift /= total_freedom
    shift = fitted_shift(lp, fitted_shift(lp, shift))
    adjust_brake(lp, land(lp, shift, pace.momentum))
    lp.shifts += shift / unit
    lp.price = max(0, min(<int>clamp(lp.shifts, 0xffff), 0xffff))


cdef void score_branches(Relaxation* lp) noexcept nogil:
    """Into `overload`, from the supports with nothing waived.

    Taking a candidate upsets the fractions by how many neighbors it lacks among them, and
    leaving it out by its own fraction. The best branch does both.
    """
    cdef int v, need = lp.need
    cdef float lacks, fraction_bonus = 0.1 if lp.waiving else 0.3
    for v in range(64 * lp.words):
        lacks = (need - 1 - lp.room[v]) - lp.support[v]
        lp.overload[v] = lacks * (lp.fractions[v] + fraction_bonus)
