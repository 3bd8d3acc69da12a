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
    TOTAL_WEIGHT = 1 << 15

cdef float STEP = 0.5
cdef float MOMENTUM = 0.3
cdef float MARGIN = 0.3  # a vertex this near its limit has weight too, so feasible states get some

cdef struct Relaxation:
    uint16_t amounts[LANES]  # rounded fractions or weights; aligned for vectors
    uint16_t sums[LANES]  # of each vertex's neighbors' amounts
    int32_t excess[LANES]
    int32_t limit[LANES]
    int32_t cost[LANES]
    int32_t candidate_mask[LANES]
    int32_t state_mask[LANES]
    float full[LANES]  # the largest fraction: 1 for a candidate, or else 0
    float importance[LANES]  # 0 for a vertex outside the state
    float fractions[LANES]
    float ahead[LANES]  # the fractions, carried on by their momentum
    float overload[LANES]
    int words
    int need
    int total  # of the amounts
    float unit  # the overload that a weight of 1 stands for
    float price
    int64_t budget


cdef inline float clamp(float value, float top) noexcept nogil:
    value = value if value > <float>0 else <float>0
    return value if value < top else top


cdef void start_fractions(Relaxation* lp) noexcept nogil:
    cdef int v
    for v in range(64 * lp.words):
        lp.ahead[v] = lp.fractions[v] = clamp(lp.fractions[v], lp.full[v])


cdef void round_fractions(Relaxation* lp) noexcept nogil:
    cdef int v, amount, total = 0
    cdef float scale = <float>(TOTAL_WEIGHT // 2) / lp.need
    for v in range(64 * lp.words):
        amount = <int>(clamp(lp.ahead[v], lp.full[v]) * scale) & lp.candidate_mask[v]
        lp.amounts[v] = amount
        total += amount
    lp.total = total


cdef bint find_overloads(Relaxation* lp) noexcept nogil:
    """From the rounded fractions and their sums. False if no vertex is near its limit."""
    cdef int v, total = lp.total
    cdef float load, overloads = 0, scale = <float>lp.need / max(total, 1)
    for v in range(64 * lp.words):
        load = (total - lp.sums[v] + <float>(lp.excess[v] - 1) * lp.amounts[v]) * scale
        load += MARGIN - lp.limit[v]
        lp.overload[v] = (load if load > <float>0 else <float>0) * lp.importance[v]
        overloads += lp.overload[v]
    lp.unit = overloads / <float>TOTAL_WEIGHT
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


cdef void move_fractions(Relaxation* lp) noexcept nogil:
    """Step against the costs. The shift that keeps the total at `need` is the price."""
    cdef int v
    cdef float freedom, fraction, unit = lp.unit * STEP, shift = 0, total_freedom = 0
    for v in range(64 * lp.words):
        lp.ahead[v] -= unit * lp.cost[v]
        freedom = lp.fractions[v] * (lp.full[v] - lp.fractions[v]) + <float>1e-4 * lp.full[v]
        shift += freedom * (lp.fractions[v] - lp.ahead[v])
        total_freedom += freedom
    shift /= total_freedom
    shift = fitted_shift(lp, fitted_shift(lp, shift))
    for v in range(64 * lp.words):
        fraction = clamp(lp.ahead[v] + shift, lp.full[v])
        lp.ahead[v] = fraction + MOMENTUM * (fraction - lp.fractions[v])
        lp.fractions[v] = fraction
    lp.price = shift / unit
