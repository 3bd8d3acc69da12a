# Letting a candidate waive some neighbors in the slack budget. Twin: kplex_ref.waivers.
#
# A waived neighbor counts as missed, and gives room for one more. That lowers the excess, which
# is the loose part of the budget. It costs little if the neighbor joins whenever the candidate
# does, so each candidate waives the neighbors whose fractions are of a higher grade than its own.

cdef inline word shorts_above(uint16_t* shorts, int i, int limit) noexcept nogil:
    return ~shorts_at_most(<Block*>&shorts[64 * i], limit)


cdef void waive_nothing(Relaxation* lp) noexcept nogil:
    cdef int v
    for v in range(64 * lp.words):
        lp.cutoff[v] = GRADES
        lp.excess[v] = lp.plain_excess[v]
        lp.limit[v] = lp.room[v] + lp.plain_excess[v]
    memset(lp.below[GRADES].bits, 0xff, lp.words * sizeof(word))


cdef inline void waive_higher_grades(Relaxation* lp, int vertex) noexcept nogil:
    """If that lowers its excess. It then counts more than `need` candidates as missed."""
    cdef int i, excess, waived = 0, cutoff = lp.grade[vertex] + 1
    cdef const word* row = lp.rows + <size_t>vertex * lp.words
    for i in range(lp.words):
        waived += bit_count(row[i] & ~lp.below[cutoff].bits[i])
    excess = max(0, lp.need - lp.room[vertex] - waived)
    if excess < lp.plain_excess[vertex]:
        lp.cutoff[vertex], lp.excess[vertex] = cutoff, excess
        lp.limit[vertex] = lp.room[vertex] + waived + excess


cdef void choose_waivers(Relaxation* lp) noexcept nogil:
    """From the grades. Only a candidate with an amount can be overloaded, so only those waive."""
    cdef int grade, i
    cdef word bits
    waive_nothing(lp)
    for i in range(lp.words):
        for grade in range(GRADES - 1):
            lp.below[grade + 1].bits[i] = ~shorts_above(lp.grade, i, grade)
    for i in range(lp.words):
        bits = shorts_above(lp.amounts, i, 0) & lp.below[GRADES - 1].bits[i]
        while bits:
            waive_higher_grades(lp, 64 * i + lowest_bit(bits))
            bits &= bits - 1
        for grade in range(GRADES):
            lp.counting[grade].bits[i] = shorts_above(lp.cutoff, i, grade)


cdef inline size_t list_givers(Relaxation* lp) noexcept nogil:
    cdef size_t i, total = 0
    cdef word bits
    for i in range(<size_t>lp.words):
        bits = shorts_above(lp.amounts, i, 0)
        while bits:
            lp.givers[total] = 64 * i + lowest_bit(bits)
            total += 1
            bits &= bits - 1
    return total


cdef void spread_amounts(Relaxation* lp, const uint16_t* keys, const Mask* masks) noexcept nogil:
    """Add each vertex's amount to the sums of its neighbors in the mask that its key names."""
    cdef size_t i, v, words = lp.words, givers = list_givers(lp)
    cdef Block tally[2]
    for i in range(words):  # a word at a time, so that the sums stay in registers
        block_clear(&tally[0])
        block_clear(&tally[1])
        for v in lp.givers[:givers]:
            tally_add(tally, &lp.rows[v * words + i], &masks[keys[v]].bits[i], lp.amounts[v])
        tally_finish(<Block*>&lp.sums[64 * i], tally)


cdef inline void spread_to_counted(Relaxation* lp) noexcept nogil:
    """Each vertex gives its amount to the neighbors that it has not waived."""
    spread_amounts(lp, lp.cutoff, lp.below)


cdef inline void spread_to_counting(Relaxation* lp) noexcept nogil:
    """Each vertex gives its amount to the neighbors that have not waived it."""
    spread_amounts(lp, lp.grade, lp.counting)
