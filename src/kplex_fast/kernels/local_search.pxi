# A tabu search for large k-plexes within a state. It only ever finds; it never prunes.

cdef struct Climb:
    State* home
    Block* slack  # after the chosen vertices, plus `bias` so that it never goes below zero
    int bias
    uint64_t random


cdef inline int random_below(Climb* climb, int end) noexcept nogil:
    climb.random = climb.random * 6364136223846793005ULL + 1442695040888963407ULL
    return (climb.random >> 32) * end >> 32


cdef inline int random_vertex(Climb* climb, Set* vertices) noexcept nogil:
    cdef int i = 0, skipped = random_below(climb, count(vertices))
    while skipped >= bit_count(vertices.bits[i]):
        skipped -= bit_count(vertices.bits[i])
        i += 1
    cdef word bits = vertices.bits[i]
    for _ in range(skipped):
        bits &= bits - 1
    return 64 * i + lowest_bit(bits)


cdef inline void keep_roomiest(Climb* climb, Set* vertices, int slack) noexcept nogil:
    """Keep those with the most slack, given that all have at least `slack`."""
    cdef Set roomier
    assign(&roomier, vertices)
    while not is_empty(&roomier):
        assign(vertices, &roomier)
        keep_above(&roomier, climb.slack, climb.bias + slack)
        slack += 1


cdef inline void keep_easy_entrants(Climb* climb, Set* chosen, Set* outside) noexcept nogil:
    """Keep those that can simply join, or else those that can for the price of one member."""
    cdef Set saturated, miss_none, miss_one, entrants
    cdef int member
    all_vertices(&saturated, climb.home, chosen)
    keep_at_most(&saturated, climb.slack, climb.bias)
    assign(&miss_none, outside)
    assign(&miss_one, outside)
    while pop_first(&saturated, &member):
        intersect(&miss_one, neighbors(climb.home, member, chosen))
        unite(&miss_one, miss_none.bits)
        intersect(&miss_none, neighbors(climb.home, member, chosen))
    keep_above(&miss_none, climb.slack, climb.bias)
    keep_above(&miss_one, climb.slack, climb.bias - 1)
    if is_empty(&miss_none):
        assign(outside, &miss_one)
        if knob[6]:
            keep_roomiest(climb, outside, 0)
    else:
        assign(outside, &miss_none)
        keep_roomiest(climb, outside, 1)


cdef inline int pick_leaver(Climb* climb, Set* chosen, Set* overfull, int entrant) noexcept nogil:
    """A vertex whose leaving relieves as many of the `overfull` as a greedy choice can."""
    cdef Set leavers
    cdef int member
    assign(&leavers, chosen)
    remove(&leavers, entrant)
    while pop_first(overfull, &member):
        if count_outside(&leavers, neighbors(climb.home, member, chosen)):
            subtract(&leavers, neighbors(climb.home, member, chosen))
    return random_vertex(climb, &leavers)


cdef inline void force_in(Climb* climb, Set* chosen, Set* allowed, int entrant) noexcept nogil:
    """Add `entrant`, then make room. Those who leave are no longer `allowed` back."""
    cdef Set overfull
    cdef int leaver
    insert(chosen, entrant)
    step_non_neighbors(climb.slack, climb.home, entrant, -1, chosen)
    while True:
        all_vertices(&overfull, climb.home, chosen)
        keep_at_most(&overfull, climb.slack, climb.bias - 1)
        if is_empty(&overfull):
            return
        leaver = pick_leaver(climb, chosen, &overfull, entrant)
        remove(chosen, leaver)
        remove(allowed, leaver)
        step_non_neighbors(climb.slack, climb.home, leaver, 1, chosen)


cdef void local_search(Climb* climb, Set* candidates, int64_t moves, Set* best) noexcept nogil:
    """Put in `best` the most candidates seen to join together within `moves` moves."""
    cdef Set chosen, allowed, entrants
    cdef int64_t move
    climb.bias = count(candidates)
    copy_counters(climb.slack, climb.home.slack, candidates)
    shift_counters(climb.slack, climb.bias, candidates)
    clear(&chosen, candidates)
    clear(best, candidates)
    assign(&allowed, candidates)
    for move in range(moves):
        assign(&entrants, &allowed)
        subtract(&entrants, chosen.bits)
        keep_easy_entrants(climb, &chosen, &entrants)
        if is_empty(&entrants) or (move > climb.bias and random_below(climb, knob[7]) == 0):
            assign(&allowed, candidates)
            assign(&entrants, candidates)
            subtract(&entrants, chosen.bits)
            if is_empty(&entrants):
                return
        force_in(climb, &chosen, &allowed, random_vertex(climb, &entrants))
        if count(&chosen) > count(best):
            assign(best, &chosen)
