# A tabu search for large k-plexes within a state. It only ever finds; it never prunes.
#
# It holds one vertex more than the best k-plex it has seen, and swaps vertices until that fits.

cdef enum:
    TABU_MOVES = 3  # on average, between two turns of the tabu sets
    LONGEST_CLIMB = 50_000_000  # in units of work, as a climb cannot be paused
    MOVES_PER_KICK = 200  # on average, between two entrants picked at random

cdef struct Climb:
    State* home
    Block* slack  # after the chosen vertices, plus `bias` so that it never goes below zero
    int bias
    uint64_t random
    int64_t work  # of the latest climb


cdef inline int64_t work_per_move(int words) noexcept nogil:
    return 128 + 64 * words


cdef inline int random_below(Climb* climb, int end) noexcept nogil:
    climb.random = climb.random * 6364136223846793005ULL + 1442695040888963407ULL
    return (climb.random >> 32) * end >> 32


cdef int random_vertex(Climb* climb, Set* vertices) noexcept nogil:
    cdef int i = 0, skipped = random_below(climb, count(vertices))
    while skipped >= bit_count(vertices.bits[i]):
        skipped -= bit_count(vertices.bits[i])
        i += 1
    cdef word bits = vertices.bits[i]
    for _ in range(skipped):
        bits &= bits - 1
    return 64 * i + lowest_bit(bits)


cdef int extreme_vertex(
    Climb* climb, Set* vertices, const Block* scores, bint highest
) noexcept nogil:
    """A random one of the vertices with the highest or lowest score. Uses up `vertices`."""
    cdef int vertex, score
    while True:
        vertex = random_vertex(climb, vertices)
        score = counter(scores, vertex, vertices)
        if highest:
            keep_above(vertices, scores, score)
        elif score > 0:
            keep_at_most(vertices, scores, score - 1)
        if is_empty(vertices) or (score == 0 and not highest):
            return vertex


cdef bint score_vertices(Climb* climb, Set* chosen, int least_slack, Block* scores) noexcept nogil:
    """Score by slack, less 2 for each member missed that has under `least_slack`, if any has."""
    cdef Set pressed
    all_vertices(&pressed, climb.home, chosen)
    keep_at_most(&pressed, climb.slack, climb.bias + least_slack - 1)
    climb.work += count(&pressed) * words_of(chosen)
    clear_counters(scores, chosen)
    step_neighbors(scores, climb.home, &pressed, 1)
    shift_counters(scores, -count(&pressed), chosen)
    add_counters(scores, scores, chosen)
    add_counters(scores, climb.slack, chosen)
    return not is_empty(&pressed)


cdef inline void avoid(Set* options, Set* tabu) noexcept nogil:
    """Unless that would leave no option."""
    if count_outside(options, tabu.bits):
        subtract(options, tabu.bits)


cdef void local_search(
    Climb* climb, Workspace* space, Set* candidates, int64_t moves, Set* best
) noexcept nogil:
    """Put in `best` the most candidates seen to join together within `moves` moves."""
    cdef Set chosen, moved, moved_before, options
    cdef Block* scores = space.counters
    cdef int64_t move
    cdef int vertex
    climb.bias = count(candidates)
    copy_counters(climb.slack, climb.home.slack, candidates)
    shift_counters(climb.slack, climb.bias, candidates)
    clear(&chosen, candidates)
    clear(&moved, candidates)
    clear(&moved_before, candidates)
    clear(best, candidates)
    climb.work = 0
    for move in range(moves):
        climb.work += work_per_move(words_of(candidates))
        if climb.work > LONGEST_CLIMB or is_set(space.stop):
            return
        if score_vertices(climb, &chosen, 0, scores):
            assign(&options, &chosen)
            avoid(&options, &moved)
            vertex = extreme_vertex(climb, &options, scores, False)
            remove(&chosen, vertex)
            insert(&moved, vertex)
            step_non_neighbors(climb.slack, climb.home, vertex, 1, candidates)
        else:
            assign(best, &chosen)
        assign(&options, candidates)
        subtract(&options, chosen.bits)
        if is_empty(&options):
            return
        avoid(&options, &moved)
        avoid(&options, &moved_before)
        if move == 0 or random_below(climb, MOVES_PER_KICK) == 0:
            vertex = random_vertex(climb, &options)
        else:
            score_vertices(climb, &chosen, 1, scores)
            vertex = extreme_vertex(climb, &options, scores, True)
        insert(&chosen, vertex)
        insert(&moved, vertex)
        step_non_neighbors(climb.slack, climb.home, vertex, -1, candidates)
        if random_below(climb, TABU_MOVES) == 0:
            assign(&moved_before, &moved)
            clear(&moved, candidates)
