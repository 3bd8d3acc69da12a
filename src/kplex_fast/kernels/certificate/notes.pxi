# What the search on a matrix tells a certificate. Each state on its stack is one of the
# checker's, with just the same candidates.
#
# A function that takes a `Log` is compiled twice. With `Silence`, its notes leave no code behind.

cdef struct Silence:
    char nothing

ctypedef fused Log:
    Silence
    Script

cdef enum:
    CHECKER_WORD = 63  # vertices in a word of the proved checker's sets
    PAIRS_IN_A_WORD = 5  # what a word less in one step is worth, as measured on that checker
    STEPS_IN_A_BRANCH = 8  # a guess, until a state has seen one of its own


cdef inline void add_names(Names* names, State* state, Set* vertices) noexcept nogil:
    cdef const int32_t* name_of = state.matrix.names
    cdef int32_t* end = names.items + names.count
    cdef word bits
    cdef int i
    for i in range(words_of(vertices)):
        bits = vertices.bits[i]
        while bits:
            end[0] = name_of[64 * i + lowest_bit(bits)]
            end, bits = end + 1, bits & (bits - 1)
    names.count = end - names.items


cdef void write_vertices(
    Script* script, Step step, int number, State* state, Set* vertices
) noexcept nogil:
    add_names(&script.listed, state, vertices)
    write_set(script, step, number, &script.listed)


cdef inline int first_member(State* state, Set* among) noexcept nogil:
    """Its name, or -1."""
    cdef Set members
    cdef int member
    assign(&members, <Set*>state.members)
    intersect(&members, among.bits)
    return state.matrix.names[member] if pop_first(&members, &member) else -1


cdef inline void note_hopeless(Log* log, State* state, Set* hopeless) noexcept nogil:
    """One member among them is enough."""
    if Log is Script:
        if meets(hopeless, (<Set*>state.members).bits):
            write_drop(log, first_member(state, hopeless))
        elif not is_empty(hopeless):
            write_vertices(log, DROP, NO_NUMBER, state, hopeless)


cdef inline void keep_decisive(
    State* state, const Block* outlook, int too_poor, Set* dropped
) noexcept nogil:
    """If dropping these will leave a member hopeless, keep just enough for the first such one."""
    cdef Set frail
    cdef int member, vertex, extra, limit = too_poor + count(dropped)
    assign(&frail, <Set*>state.members)
    keep_at_most(&frail, outlook, min(limit, 0xffff if Set is WideSet else 0xff))
    while pop_first(&frail, &member):
        extra = count_inside(dropped, neighbors(state, member, dropped))
        extra -= counter(outlook, member, dropped) - too_poor
        if extra >= 0:
            intersect(dropped, neighbors(state, member, dropped))
            for _ in range(extra):
                pop_first(dropped, &vertex)
            return


cdef inline void note_poor_outlook(
    Log* log, State* state, const Block* outlook, int need, Set* hopeless, Set* rest
) noexcept nogil:
    """Only those in the `rest` lower any outlook, so the removal of the others can wait."""
    cdef Set vertices
    if Log is Script:
        assign(&vertices, hopeless)
        if not meets(hopeless, (<Set*>state.members).bits):
            subtract(&vertices, rest.bits)
            add_names(&log.postponed, state, &vertices)
            assign(&vertices, hopeless)
            intersect(&vertices, rest.bits)
            keep_decisive(state, outlook, state.taken + need - 1, &vertices)
        note_hopeless(log, state, &vertices)


cdef inline void note_postponed(Log* log) noexcept nogil:
    if Log is Script:
        if log.postponed.count:
            write_set(log, DROP, NO_NUMBER, &log.postponed)


cdef inline void note_strays(Log* log, State* state, Set* strays) noexcept nogil:
    if Log is Script:
        if not is_empty(strays):
            write_step(log, STRAY, first_member(state, <Set*>state.members))


cdef inline void note_forced(Log* log, State* state, int need, Set* forced) noexcept nogil:
    """A step speaks for one member, so only that member's neighbors stay in `forced`."""
    cdef Set tight
    cdef int member
    if Log is Script:
        assign(&tight, <Set*>state.members)
        keep_at_most(&tight, state.reach, state.taken + need)
        while pop_first(&tight, &member):
            if meets(forced, neighbors(state, member, forced)):
                intersect(forced, neighbors(state, member, forced))
                write_step(log, FORCE, state.matrix.names[member])
                log.has_parts = False
                return


cdef inline void note_taken(Log* log, Step step, State* state, Set* vertices) noexcept nogil:
    if Log is Script:
        if not is_empty(vertices):
            write_vertices(log, step, NO_NUMBER, state, vertices)
            log.has_parts = False


cdef inline int member_behind(State* state, Set* pool, Set* vertices, Part part) noexcept nogil:
    """A member whose partition part of the `pool` this is."""
    cdef Set members
    cdef int member = 0
    cdef Part own
    assign(&members, <Set*>state.members)
    while pop_first(&members, &member):
        if not meets(vertices, neighbors(state, member, pool)):
            own = partition_part(state, pool, member)
            if own.size == part.size and own.capacity == part.capacity:
                break
    return member


cdef inline void note_part(
    Log* log, State* state, Set* pool, Set* vertices, Part part
) noexcept nogil:
    if Log is Script:
        if log.has_parts:
            write_step(log, COVER, NO_NUMBER)
            log.has_parts = False
        if part.reason == PARTITION:
            write_step(log, MISS, state.matrix.names[member_behind(state, pool, vertices, part)])
        else:
            write_vertices(log, PEEL, part.capacity, state, vertices)


cdef inline void note_cover(Log* log) noexcept nogil:
    """The cover is complete, and a further part belongs to another."""
    if Log is Script:
        log.has_parts = True


cdef inline void note_weights(
    Log* log, State* state, const uint16_t* weights, int price
) noexcept nogil:
    cdef int vertex
    if Log is Script:
        for vertex in range(state.matrix.count):
            if weights[vertex]:
                add_name(&log.listed, state.matrix.names[vertex])
                log.weights[state.matrix.names[vertex]] = weights[vertex]
        write_weights(log, price)


cdef inline void note_outliers(Log* log, State* state, Set* hopeless, Set* forced) noexcept nogil:
    """Follows `note_weights`, whose step is taken back if it led to nothing."""
    if Log is Script:
        if not is_empty(hopeless):
            write_vertices(log, DEAR, NO_NUMBER, state, hopeless)
        elif is_empty(forced):
            rewind(log, log.last_step)
        note_taken(log, CHEAP, state, forced)


cdef int32_t* own_names(Script* script, State* state) noexcept nogil:
    """Room for names that only this state and those above it use. NULL if memory runs out."""
    if not reserve(&state.own_names, (state.matrix.count + 1) * sizeof(int32_t)):
        script.failed = True
        return NULL
    state.matrix.names = <int32_t*>state.own_names.data
    return state.matrix.names


cdef void carry_names(Script* script, State* packed, State* state, int32_t* order) noexcept nogil:
    """Repacking has put the vertices in a new `order`, which the checker need not hear of."""
    cdef int32_t* names = own_names(script, packed)
    cdef int i
    for i in range(packed.matrix.count if names else 0):
        names[i] = state.matrix.names[order[i]]
    packed.matrix.in_focus = state.matrix.in_focus


cdef inline int checker_words(int vertices) noexcept nogil:
    return (vertices + CHECKER_WORD - 1) // CHECKER_WORD


cdef inline bint worth_focusing(State* state, Set* candidates) noexcept nogil:
    """A focus costs the checker a look at every pair, and saves it words in each later step.

    The branches ahead are taken to be as long as the last one.
    """
    cdef int64_t vertices = state.size + count(candidates)
    cdef int saved = min(checker_words(state.matrix.in_focus), vertices) - checker_words(vertices)
    cdef int branches = 2 if state.binary else count(<Set*>state.branches)
    cdef int64_t steps = max(<int64_t>STEPS_IN_A_BRANCH, state.branch_steps)
    return <double>PAIRS_IN_A_WORD * saved * branches * steps > vertices * vertices


cdef void write_focus(Script* script, State* state, Set* candidates) noexcept nogil:
    cdef Set vertices
    cdef int vertex, name = 0
    all_vertices(&vertices, state, candidates)
    add_names(&script.listed, state, &vertices)
    write_sequence(script, FOCUS, NO_NUMBER, &script.listed)
    cdef int32_t* names = own_names(script, state)
    while names != NULL and pop_first(&vertices, &vertex):
        names[vertex] = name
        name += 1
    state.matrix.in_focus = state.size + count(candidates)


cdef inline void note_focus(Log* log, State* state, Set* candidates) noexcept nogil:
    if Log is Script:
        if worth_focusing(state, candidates):
            write_focus(log, state, candidates)


cdef inline void note_branch(
    Log* log, State* state, State* child, int vertex, Set* dominating
) noexcept nogil:
    if Log is Script:
        write_vertices(log, BRANCH, state.matrix.names[vertex], state, dominating)
        open_span(log)
        state.open_branch, state.branch_steps = vertex, log.place.steps
        child.open_branch, child.branch_steps = -1, 0


cdef inline int resume_after_branch(Script* script, State* state) noexcept nogil:
    """Returns the vertex of the branch that has just been closed."""
    cdef int vertex = state.open_branch
    state.open_branch, state.branch_steps = -1, script.place.steps - state.branch_steps
    script.has_parts = True
    return vertex
