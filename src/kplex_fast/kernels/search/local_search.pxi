# Local search for large k-plexes within a state. It only ever finds; it never prunes.
#
# A *climb* starts from no candidates and makes a given number of moves. A vertex that has just
# left is tabu for a move or two. No one style of climb suits every graph, so three take turns.
# Adding, swapping and pushing in a vertex, and counting its uses, are ideas from Nukplex
# (IJCAI 2024).

cdef enum:
    TABU_SLOTS = 4  # more than the longest stay in tabu
    LONGEST_CLIMB = 50_000_000  # in units of work, as a climb cannot be paused
    MOVES_PER_KICK = 200  # on average, between two entrants picked at random

cdef enum Style:
    SQUEEZE  # hold one vertex too many, and swap until they fit: best on graphs with no structure
    WANDER  # go from one k-plex to the next, at random
    EXPLORE  # likewise, toward the vertices used least: finds what is hidden among low degrees

cdef struct Pressure:
    void* pressed  # the members whose load is above some limit
    Block* ease  # by vertex: the largest counter, less the pressed members that it misses

cdef struct Climb:
    State* home
    int limit  # the load at which a vertex has no slack
    Block* load  # by vertex: `limit` less its slack, so that it is never negative
    Pressure full  # from the members that have no slack
    Pressure overfull  # from those that miss too many
    int32_t* uses  # by vertex: how often it has been chosen, in all the climbs on this home
    void* expiring[TABU_SLOTS]  # by move, in a ring: the vertices that then cease to be tabu
    unsigned int move
    uint64_t random
    int64_t work  # of the latest climb


cdef int prepare_climb(Climb* climb, Arena arena, State* home, int vertices) except -1:
    cdef int slot
    climb.home, climb.random = home, 1
    climb.load, climb.uses = arena.counters(vertices), arena.integers(min(vertices, MAX_VERTICES))
    climb.full = Pressure(arena.vertex_set(vertices), arena.counters(vertices))
    climb.overfull = Pressure(arena.vertex_set(vertices), arena.counters(vertices))
    for slot in range(TABU_SLOTS):
        climb.expiring[slot] = arena.vertex_set(vertices)
    return 0


cdef inline Style style_of(int64_t number) noexcept nogil:
    """The style of a home's climb of that number, from 0."""
    return <Style>(number % 3)


cdef inline int64_t luby(int64_t position) noexcept nogil:
    """1, 1, 2, 1, 1, 2, 4, ...: each length of climb gets about the same share of the work."""
    cdef int64_t term = 1
    while position != 2 * term - 1:
        if position > 2 * term - 1:
            term *= 2
        else:
            position, term = position - term + 1, 1
    return term


cdef inline int64_t work_per_move(int words) noexcept nogil:
    return 96 + 32 * words


cdef inline int64_t moves_of(int64_t number, int need, int words) noexcept nogil:
    """How long a climb is. The first is little more than a greedy choice."""
    if number == 0:
        return 3 * (need + 1)
    cdef Style style = style_of(number)
    cdef int64_t weight = 32 if style == SQUEEZE else 16
    cdef int64_t moves = weight * (need + 20) * luby((number + 2) // 3)
    return min(moves, LONGEST_CLIMB // work_per_move(words))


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


cdef int least_used_vertex(Climb* climb, Set* vertices) noexcept nogil:
    """A random one of those chosen least often. Uses up `vertices`."""
    cdef int vertex, least = 0, ties = 0
    climb.work += 4 * count(vertices)
    while pop_first(vertices, &vertex):
        if ties == 0 or climb.uses[vertex] < climb.uses[least]:
            least, ties = vertex, 1
        elif climb.uses[vertex] == climb.uses[least]:
            ties += 1
            if random_below(climb, ties) == 0:
                least = vertex
    return least


cdef inline void avoid(Set* options, Set* unwanted) noexcept nogil:
    """Unless that would leave no option."""
    if count_outside(options, unwanted.bits):
        subtract(options, unwanted.bits)


cdef inline void make_tabu(Climb* climb, Set* tabu, int vertex, int moves) noexcept nogil:
    insert(tabu, vertex)
    insert(<Set*>climb.expiring[(climb.move + moves) % TABU_SLOTS], vertex)


cdef inline void expire_tabu(Climb* climb, Set* tabu) noexcept nogil:
    cdef Set* expiring = <Set*>climb.expiring[climb.move % TABU_SLOTS]
    subtract(tabu, expiring.bits)
    clear(expiring, tabu)


cdef inline void enter(Climb* climb, Set* chosen, int vertex) noexcept nogil:
    insert(chosen, vertex)
    climb.uses[vertex] += climb.uses[vertex] < INT_MAX
    step_non_neighbors(climb.load, climb.home, vertex, 1, chosen)


cdef void leave(Climb* climb, Set* chosen, Set* tabu, int vertex) noexcept nogil:
    remove(chosen, vertex)
    make_tabu(climb, tabu, vertex, 1 + random_below(climb, TABU_SLOTS - 1))
    step_non_neighbors(climb.load, climb.home, vertex, -1, chosen)


cdef inline bint find_loaded(Climb* climb, Set* chosen, int limit, Set* loaded) noexcept nogil:
    """The members, chosen or the home's own, whose load is above `limit`. False if none is."""
    all_vertices(loaded, climb.home, chosen)
    keep_above(loaded, climb.load, limit)
    return not is_empty(loaded)


cdef void press(Climb* climb, Pressure* pressure, Set* pressed) noexcept nogil:
    """Bring `pressure` up to date. Only a few members come or go in one move."""
    cdef Set* before = <Set*>pressure.pressed
    cdef Set changed
    cdef int vertex, i, steps = 0
    make_like(&changed, pressed)
    for i in range(words_of(pressed)):
        changed.bits[i] = pressed.bits[i] ^ before.bits[i]
    assign(before, pressed)
    while pop_first(&changed, &vertex):
        if contains(pressed.bits, vertex):
            step_counters(pressure.ease, neighbors(climb.home, vertex, pressed), 1, pressed)
            steps -= 1
        else:
            step_counters(pressure.ease, neighbors(climb.home, vertex, pressed), -1, pressed)
            steps += 1
        climb.work += 8 + 4 * words_of(pressed)
    shift_counters(pressure.ease, steps, pressed)


cdef inline void press_full(Climb* climb, Set* chosen) noexcept nogil:
    cdef Set full
    find_loaded(climb, chosen, climb.limit - 1, &full)
    press(climb, &climb.full, &full)


cdef inline void shed_worst(
    Climb* climb, Set* chosen, Set* tabu, Set* overfull, Block* scores
) noexcept nogil:
    """Remove the chosen vertex that most lowers the total by which members miss too many."""
    cdef Set options
    press(climb, &climb.overfull, overfull)
    copy_counters(scores, climb.overfull.ease, chosen)
    deduct_counters(scores, climb.load, climb.limit + 1, chosen)
    assign(&options, chosen)
    avoid(&options, tabu)
    leave(climb, chosen, tabu, extreme_vertex(climb, &options, scores, False))


cdef inline int gentlest_entrant(
    Climb* climb, Set* chosen, Set* options, Block* scores
) noexcept nogil:
    """The option that least raises that total."""
    press_full(climb, chosen)
    copy_counters(scores, climb.full.ease, chosen)
    deduct_counters(scores, climb.load, climb.limit - 1, chosen)
    return extreme_vertex(climb, options, scores, True)


cdef inline int cheap_entrant(Climb* climb, Set* chosen, Set* options, Style style) noexcept nogil:
    """An option that can be added, or else one that can be swapped in, or else any."""
    cdef Set cheap
    cdef int evictions, top = 65535 if Set is WideSet else 255
    press_full(climb, chosen)
    for evictions in range(2):
        assign(&cheap, options)
        keep_at_most(&cheap, climb.load, climb.limit - 1 + evictions)
        keep_above(&cheap, climb.full.ease, top - 1 - evictions)
        if not is_empty(&cheap):
            if style == EXPLORE:
                return least_used_vertex(climb, &cheap)
            return random_vertex(climb, &cheap)
    return random_vertex(climb, options)


cdef inline void make_way(Climb* climb, Set* chosen, Set* tabu, int entrant) noexcept nogil:
    """Remove other vertices until the members are a k-plex again."""
    cdef Set overfull, options, spared
    cdef int vertex
    clear(&spared, chosen)
    insert(&spared, entrant)
    while find_loaded(climb, chosen, climb.limit, &overfull):
        avoid(&overfull, &spared)
        vertex = random_vertex(climb, &overfull)
        if vertex == entrant or not contains(chosen.bits, vertex):
            # It has to stay, so a vertex that it misses goes.
            assign(&options, chosen)
            subtract(&options, neighbors(climb.home, vertex, chosen))
            avoid(&options, &spared)
            vertex = random_vertex(climb, &options)
        leave(climb, chosen, tabu, vertex)
        climb.work += 8 * words_of(chosen)


cdef inline void release_pressure(Pressure* pressure, Set* like) noexcept nogil:
    clear(<Set*>pressure.pressed, like)
    clear_counters(pressure.ease, like)
    shift_counters(pressure.ease, -1, like)


cdef inline void start_climb(Climb* climb, int k, Set* candidates, int64_t number) noexcept nogil:
    cdef int slot
    climb.limit, climb.work, climb.move = useful_slack(k, count(candidates)), 0, 0
    clear_counters(climb.load, candidates)
    shift_counters(climb.load, climb.limit, candidates)
    deduct_counters(climb.load, climb.home.slack, 0, candidates)
    release_pressure(&climb.full, candidates)
    release_pressure(&climb.overfull, candidates)
    for slot in range(TABU_SLOTS):
        clear(<Set*>climb.expiring[slot], candidates)
    if number == 0:
        memset(climb.uses, 0, climb.home.matrix.count * sizeof(int32_t))


cdef void local_search(
    Climb* climb, Workspace* space, Set* candidates, int64_t number, int need, Set* best
) noexcept nogil:
    """Make the home's climb of that `number`. `best` gets the most candidates seen to fit."""
    cdef Set chosen, tabu, overfull, options
    cdef Style style = style_of(number)
    cdef int vertex, most = 0
    start_climb(climb, space.k, candidates, number)
    clear(&chosen, candidates)
    clear(&tabu, candidates)
    clear(best, candidates)
    for _ in range(moves_of(number, need, words_of(candidates))):
        climb.work += work_per_move(words_of(candidates))
        if climb.work > LONGEST_CLIMB or is_set(space.stop):
            return
        climb.move += 1
        expire_tabu(climb, &tabu)
        if style == SQUEEZE and find_loaded(climb, &chosen, climb.limit, &overfull):
            shed_worst(climb, &chosen, &tabu, &overfull, space.counters)
        elif count(&chosen) > most:
            most = count(&chosen)
            assign(best, &chosen)
        assign(&options, candidates)
        subtract(&options, chosen.bits)
        if is_empty(&options):
            return
        avoid(&options, &tabu)
        if climb.move == 1 or random_below(climb, MOVES_PER_KICK) == 0:
            vertex = random_vertex(climb, &options)
        elif style == SQUEEZE:
            vertex = gentlest_entrant(climb, &chosen, &options, space.counters)
        else:
            vertex = cheap_entrant(climb, &chosen, &options, style)
        enter(climb, &chosen, vertex)
        if style == SQUEEZE:
            make_tabu(climb, &tabu, vertex, 2)
        else:
            make_way(climb, &chosen, &tabu, vertex)
