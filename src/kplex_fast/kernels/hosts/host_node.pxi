# What a host does at one state, in place of search/node.pxi: only its own reductions, the
# bound that it was given, and its own branching. See running/hosts.py.

cdef enum Branching:
    NO_HOST
    COLOR_ORDER
    BRANCHING_SET
    BINARY
    PIVOT

cdef struct Host:
    Branching branching
    bint degree_rule
    bint second_order
    bint inprocessing
    bint steering
    bint reordering
    bint authors_order
    bint within_need
    bint trading
    bint core_order
    bint plain_partitions
    bint sole_branch
    int pairing_members
    uint64_t* keys  # scratch for the authors' order
    Recipe recipe
    void* own_bound  # each of these three is a callback or NULL
    void* extra_bound
    void* watcher
    int64_t unwatched  # states that the watcher has yet to skip
    int inprocessed_for  # the target at which the top state was last reduced
    int64_t extractions
    int64_t colorings

cdef dict BRANCHINGS = {
    "color order": COLOR_ORDER, "branching set": BRANCHING_SET, "binary": BINARY, "pivot": PIVOT
}


cdef void* pointer_to(callback):
    return NULL if callback is None or isinstance(callback, str) else <void*>callback


cdef Host host_of(host, Arena arena, int vertices):
    cdef Host made
    memset(&made, 0, sizeof(Host))
    made.branching, made.steering = BRANCHINGS[host.branching], host.steering
    made.degree_rule, made.second_order = host.degree_rule, host.second_order
    made.inprocessing = host.inprocessing
    made.own_bound, made.extra_bound = pointer_to(host.bound), pointer_to(host.extra_bound)
    made.watcher = pointer_to(host.watcher)
    if not made.own_bound:
        made.recipe = RECIPES[host.bound]
    made.reordering = host.reordering or made.own_bound != NULL or made.recipe.coloring != SIZE
    made.authors_order, made.trading = host.authors_order, host.trading
    made.within_need = host.within_need and made.recipe.coloring in (TISUB, RELAXED)
    made.core_order, made.sole_branch = host.core_order, host.sole_branch
    made.plain_partitions = host.plain_partitions and host.bound == "disepub"
    made.pairing_members = INT_MAX if host.pairing_members is None else host.pairing_members
    made.keys = <uint64_t*>arena.zeros(2 * min(vertices, MAX_VERTICES), sizeof(uint64_t))
    return made


cdef inline Verdict reduce_as_host(
    Workspace* space, Host* host, State* state, Set* candidates, int need
) noexcept nogil:
    """One round of the host's rules. Those on common neighbors include the degree rule."""
    cdef bint inprocess = host.inprocessing and state.size == 0 and host.inprocessed_for != need
    cdef bint reduced = False
    if not (host.degree_rule or host.second_order or inprocess):
        return MUST_BRANCH
    if not reduce_to_core(state, candidates, need):
        return NO_GOAL
    if (host.second_order or inprocess) and owns_matrix(state):
        reduced = delete_hopeless_edges(space, state, candidates, need)
    if host.second_order and not state.exhausted:
        reduced |= drop_by_common_neighbors(space, state, candidates, need)
    if reduced:
        return REDUCED
    if inprocess:
        host.inprocessed_for = need
    return MUST_BRANCH


cdef inline Recipe recipe_for(Workspace* space, Host* host, State* state, int need) noexcept nogil:
    if host.plain_partitions and (state.size < 5 or need <= space.k):
        return Recipe(SIZE, IN_TURN)
    return host.recipe


cdef inline Part extract_part(
    Workspace* space, Host* host, State* state, Set* rest, Set* members, Set* vertices,
    Recipe recipe, int spare,
) noexcept nogil:
    """`spare` is the capacity that is left below the need. `members` is needed only with some."""
    cdef Part part
    if host.own_bound:
        return next_stored_part(space, rest, vertices)
    if host.within_need and spare:
        part = part_within_need(space, state, rest, members, vertices, recipe, spare)
    else:
        part = next_part(space, state, rest, vertices, recipe)
    space.work += (32 + 2 * state.size) * words_of(rest)
    host.extractions += 1
    host.colorings += part.reason != PARTITION
    return part


cdef inline void rank_part(State* state, Set* vertices, int rank) noexcept nogil:
    cdef Set unranked
    cdef int vertex
    assign(&unranked, vertices)
    while pop_first(&unranked, &vertex):
        set_counter(state.outlook, vertex, rank, vertices)


cdef inline void rank_by_parts(
    Workspace* space, Host* host, State* state, Set* uncovered, Set* first_part
) noexcept nogil:
    """Go on extracting, and note in the outlook which part each of the `uncovered` falls in."""
    cdef Set rest, vertices
    cdef int rank = 0
    assign(&rest, uncovered)
    assign(&vertices, first_part)
    while True:
        rank_part(state, &vertices, rank)
        subtract(&rest, vertices.bits)
        if is_empty(&rest):
            return
        extract_part(space, host, state, &rest, <Set*>NULL, &vertices, host.recipe, 0)
        rank += 1


cdef inline void cover_first(Set* uncovered, Set* vertices, int spare) noexcept nogil:
    """Spend the `spare` capacity on the first of `vertices`, one each."""
    cdef int vertex = 0
    for _ in range(spare):
        pop_first(vertices, &vertex)
        remove(uncovered, vertex)


cdef inline Verdict plan_without_parts(State* state, Set* candidates) noexcept nogil:
    """One branch on any candidate, after which the bound is asked again."""
    assign(<Set*>state.branches, candidates)
    state.planned = state.binary = True
    return MUST_BRANCH


cdef inline Verdict plan_roots(State* state, Set* candidates, int need) noexcept nogil:
    """No bound is asked: the branches are all but the first candidates, too few for a goal."""
    assign(<Set*>state.branches, candidates)
    cover_first(<Set*>state.branches, <Set*>state.branches, need - 1)
    state.planned, state.binary = True, False
    return MUST_BRANCH


cdef inline Verdict plan_by_parts(
    Workspace* space, Host* host, State* state, Set* candidates, int need
) noexcept nogil:
    """Prune if the bound is below `need`. Or else the branches are what its first parts leave."""
    cdef Set* rest = <Set*>state.branches
    cdef Set members, vertices, gainless
    cdef Part part
    cdef Recipe recipe = recipe_for(space, host, state, need)
    cdef int spare = need - 1
    assign(rest, candidates)
    assign(&members, <Set*>state.members)
    keep_unsafe(state, candidates, &members)
    clear(&gainless, candidates)
    while count(rest) > spare:
        if spare == 0 and host.within_need and host.branching != COLOR_ORDER:
            break
        part = extract_part(space, host, state, rest, &members, &vertices, recipe, spare)
        if part.capacity > spare:
            break
        spare -= part.capacity
        subtract(rest, vertices.bits)
        if part.capacity == part.size and host.trading:
            unite(&gainless, vertices.bits)
    else:
        return NO_GOAL
    if not host.steering:
        return plan_without_parts(state, candidates)
    if host.branching == COLOR_ORDER:
        rank_by_parts(space, host, state, rest, &vertices)
        cover_first(rest, &vertices, spare)
    else:
        # With `trading`, any vertices can stand in for a part that saves nothing. Those of high
        # degree come first, and are the worst to branch on.
        unite(rest, gainless.bits)
        cover_first(rest, rest, spare + count(&gainless))
    state.planned = True
    state.binary = host.branching in (BINARY, PIVOT) and not (host.sole_branch and count(rest) == 1)
    return MUST_BRANCH


cdef inline Verdict plan_as_host(
    Workspace* space, Host* host, State* state, Set* candidates, int need
) noexcept nogil:
    cdef Reply reply
    if host.watcher:
        host.unwatched = host.unwatched - 1 if host.unwatched else show(space, host.watcher, state)
    if host.own_bound:
        reply = ask(space, host.own_bound, state, need)
        if reply != GAVE_PARTS:
            return NO_GOAL if reply == PRUNED else plan_without_parts(state, candidates)
    if plan_by_parts(space, host, state, candidates, need) == NO_GOAL:
        return NO_GOAL
    if host.extra_bound and ask(space, host.extra_bound, state, need) == PRUNED:
        return NO_GOAL
    return MUST_BRANCH


cdef inline int least_by(const Block* counters, Set* vertices, int sign) noexcept nogil:
    """The last of those whose counter, times `sign`, is least."""
    cdef int i, vertex
    cdef int64_t key, least = <int64_t>1 << 32
    cdef word bits
    for i in range(words_of(vertices)):
        bits = vertices.bits[i]
        while bits:
            vertex = 64 * i + lowest_bit(bits)
            key = sign * counter(counters, vertex, vertices)
            least = min(least, key * 0x10000 - vertex)
            bits &= bits - 1
    return -least & 0xffff


cdef inline int pivot_or_non_neighbor(State* state, Set* candidates) noexcept nogil:
    """A vertex of least degree and then, once it is a member, the candidates that it misses."""
    cdef Set vertices
    all_vertices(&vertices, state, candidates)
    cdef int pivot = least_by(state.reach, &vertices, 1)
    if contains(candidates.bits, pivot):
        return pivot
    assign(&vertices, candidates)
    subtract(&vertices, neighbors(state, pivot, candidates))
    return least_by(state.reach, candidates if is_empty(&vertices) else &vertices, 1)


cdef inline int next_branch(Host* host, State* state, Set* candidates) noexcept nogil:
    """Reach is the degree within the state, plus a constant."""
    if host.branching == COLOR_ORDER and not state.binary:
        return least_by(state.outlook, <Set*>state.branches, -1)
    if host.branching == PIVOT and state.binary:
        return pivot_or_non_neighbor(state, candidates)
    if host.authors_order:  # the last in that order
        return least_by(state.reach, <Set*>state.branches, 0)
    return least_by(state.reach, <Set*>state.branches, 1)


cdef inline bint needs_own_matrix(Host* host, State* state, Set* candidates) noexcept nogil:
    """Colorings get the candidates in order of degree, and deleting edges needs a copy.

    On wide rows a copy for every state would take too much memory.
    """
    if Set is WideSet:
        return has_shrunk(state, candidates, 0)
    else:
        return not owns_matrix(state) and (host.second_order or host.reordering)
