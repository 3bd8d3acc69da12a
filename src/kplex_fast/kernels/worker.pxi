# One thread's share of a search: it is given a task and works on it a slice at a time.

cdef enum:
    SMALL_MATRIX = 2048  # vertices: up to here a matrix beats lists however sparse it is


cdef Graph graph_of(const int64_t[::1] offsets, const int32_t[::1] neighbors):
    cdef Graph graph
    graph.count, graph.offsets = offsets.shape[0] - 1, &offsets[0]
    graph.neighbors = &neighbors[0] if neighbors.shape[0] else NULL
    return graph


cdef inline bint suits_matrix(Graph* graph, int64_t end) noexcept nogil:
    """Is a matrix of the vertices below `end` small, or no larger than their lists?"""
    return end <= SMALL_MATRIX or end * end <= 32 * graph.offsets[end]


@cython.final
cdef class Arena:
    """Owns zeroed memory, whose pages cost nothing until they are touched."""

    cdef void** last  # each allocation starts with a pointer to the one before

    def __dealloc__(self):
        cdef void** allocation
        while self.last:
            allocation, self.last = self.last, <void**>self.last[0]
            free(allocation)

    cdef void* zeros(self, size_t items, size_t item_size) except NULL:
        """Aligned for vectors, with two items to spare for writes that are never counted."""
        cdef void** allocation = <void**>calloc((items + 2) * item_size + 64, 1)
        if not allocation:
            raise MemoryError("no memory for the search")
        allocation[0], self.last = self.last, allocation
        return <void*>((<size_t>allocation + 64) // 64 * 64)

    cdef int32_t* integers(self, size_t items) except NULL:
        return <int32_t*>self.zeros(items, sizeof(int32_t))

    cdef Workspace workspace(self, int vertices, int k):
        cdef Workspace space
        cdef int i
        space.k, space.work = k, 0
        space.partial = self.integers(vertices)
        space.order = self.integers(vertices)
        space.starts = self.integers(2 * <size_t>vertices + 8)
        for i in range(3):
            space.counters[i] = <Block*>self.zeros(2 * min(words_for(vertices), MAX_WORDS), 64)
        return space

    cdef Pool pool(self, int vertices):
        return Pool(self.integers(vertices), 0, self.integers(vertices), self.integers(vertices))


def bound_parts(
    const int64_t[::1] offsets, const int32_t[::1] neighbors, int k, partial, candidates, bound
):
    """The parts of the named bound, as (vertices, capacity, reason)."""
    cdef Graph graph = graph_of(offsets, neighbors)
    cdef Arena arena = Arena()
    cdef Workspace space = arena.workspace(len(partial) + len(candidates), k)
    cdef Pool pool = arena.pool(graph.count)
    cdef State* state = <State*>arena.zeros(1, sizeof(State))
    for vertex in (*partial, *candidates):
        pool.vertices[pool.count] = vertex
        pool.count += 1
    try:
        if not load_state(&space, state, &graph, &pool, len(partial), k):
            raise MemoryError("no memory for the adjacency matrix")
        return parts_of(&space, state, RECIPES[bound])
    finally:
        release(state)


@cython.final
@cython.no_gc_clear
cdef class Worker:
    """Searches a core whose vertices are numbered in order of falling core number."""

    cdef Arena arena
    cdef object arrays
    cdef const int32_t[::1] core_numbers
    cdef Search search
    cdef Neighborhood around
    cdef Walk walk
    cdef int walk_target
    cdef int32_t* members
    cdef int size
    cdef int end
    cdef const int32_t[::1] roots
    cdef int roots_opened
    cdef int64_t patience
    cdef int64_t opened_at
    cdef int32_t* deferred
    cdef int deferred_count
    cdef int64_t climbed
    cdef int64_t improved_at
    cdef bint has_climbed
    cdef bint unopened

    def __init__(self, offsets, neighbors, core_numbers, int k, bint connected, bint enumerating):
        cdef Graph graph = graph_of(offsets, neighbors)
        cdef Arena arena = Arena()
        cdef Search* search = &self.search
        cdef Walk* walk = &self.walk
        cdef int n = graph.count
        self.arena, self.arrays, self.core_numbers = arena, (offsets, neighbors), core_numbers
        self.members, self.deferred = arena.integers(n), arena.integers(n)
        self.roots = core_numbers[:0]
        self.around = Neighborhood(graph, arena.pool(n), arena.integers(n))
        search.space = arena.workspace(n, k)
        search.goal = Goal(0, connected, enumerating, QUIET, arena.integers(n), 0, 0)
        search.stack = <State*>arena.zeros(2 * min(n, MAX_VERTICES) + 4, sizeof(State))
        search.climb = Climb(&search.home, search.space.counters[2], 0, 1)
        search.relaxation = <Relaxation*>arena.zeros(1, sizeof(Relaxation))
        search.relaxation.amounts = <Block*>arena.zeros(MAX_WEIGHTED_VERTICES, sizeof(uint16_t))
        search.relaxation.sums = <Block*>arena.zeros(MAX_WEIGHTED_VERTICES, sizeof(uint16_t))
        walk.graph, walk.inside = graph, arena.integers(n)
        walk.barred = <uint8_t*>arena.zeros(n, 1)
        walk.gain, walk.touched = self.around.tally, self.around.pool.hits
        walk.levels = <Level*>arena.zeros(n, sizeof(Level))

    def __dealloc__(self):
        cdef int depth
        for depth in range(self.search.deepest):
            release(&self.search.stack[depth])
        release(&self.search.home)
        free(self.walk.choices)

    @property
    def nodes(self):
        return self.search.goal.nodes

    @property
    def share_left(self):
        """A guess at how much of the task remains."""
        cdef double share = self.unopened or self.walk.depth > 0
        cdef int depth
        for depth in range(self.search.depth):
            share += self.search.stack[depth].share
        return (share + len(self.roots) - self.roots_opened) / max(1, len(self.roots))

    def assign_roots(self, roots, bint scouting):
        """Search, for each root, the k-plexes in which it has the highest number.

        When `scouting`, a root that does not yield quickly is deferred.
        """
        self.abandon()
        self.roots, self.patience = roots, scouting * knob[32] * 1000
        self.roots_opened = self.deferred_count = self.unopened = 0

    def assign_state(self, partial, int end, candidates=None):
        """Search the k-plexes that extend `partial` by `candidates`, or by vertices below `end`."""
        cdef Pool* pool = &self.around.pool
        self.assign_roots(self.core_numbers[:0], 0)
        self.size, self.end, self.unopened = len(partial), end, True
        for position, vertex in enumerate(partial):
            self.members[position] = vertex
        if candidates is not None:
            self.end, pool.count = -1, len(candidates)
            for position, vertex in enumerate(candidates):
                pool.vertices[position] = vertex

    def deferred_roots(self):
        return [self.deferred[i] for i in range(self.deferred_count)]

    def give_away(self):
        """Hand over the open state nearest the root as (partial, candidates, share), or None."""
        cdef State* state
        cdef int depth
        for depth in range(0 if self.patience else self.search.depth - 1):
            state = &self.search.stack[depth]
            if not state.exhausted:
                partial = [self.search.space.partial[i] for i in range(state.size)]
                share = state.share / max(1, len(self.roots))
                state.exhausted, state.share = True, 0
                return partial, ids_in(state, bits_of(state, state.candidates)), share
        return None

    def advance(self, int target, int64_t work):
        """Seek k-plexes of `target` vertices or more, for about `work`.

        Returns what was found, if anything, and whether the task is finished.
        """
        cdef Goal* goal = &self.search.goal
        cdef bint finished
        goal.target, goal.signal = target, QUIET
        with nogil:
            finished = self.run(self.search.space.work + work)
        if goal.signal == OUT_OF_MEMORY:
            raise MemoryError("no memory for the search")
        if goal.signal == QUIET:
            return None, finished
        self.improved_at, self.climbed = self.search.space.work, 0
        return [goal.found[i] for i in range(goal.found_size)], finished

    cdef bint run(self, int64_t deadline) noexcept nogil:
        cdef Search* search = &self.search
        while search.space.work < deadline and search.goal.signal == QUIET:
            if self.patience and search.space.work - self.opened_at > self.patience and (
                search.depth or self.walk.depth
            ):
                self.defer()
            elif search.depth:
                self.run_matrix()
            elif self.walk.depth:
                self.run_walk()
            elif self.unopened:
                self.open_state()
            elif self.roots_opened < self.roots.shape[0]:
                self.members[0] = self.end = self.roots[self.roots_opened]
                self.size, self.unopened = 1, True
                self.roots_opened += 1
            else:
                return True
        return False

    cdef void abandon(self) noexcept nogil:
        self.search.depth = 0
        while self.walk.depth:
            close_level(&self.search.space, &self.walk)

    cdef void defer(self) noexcept nogil:
        self.abandon()
        self.deferred[self.deferred_count] = self.members[0]
        self.deferred_count += 1

    cdef void run_walk(self) noexcept nogil:
        if self.search.goal.target == self.walk_target:
            step_walk(&self.search.space, &self.walk, &self.search.goal)
        else:  # a higher target may leave few enough candidates for a matrix
            self.abandon()
            self.unopened = True

    cdef void run_matrix(self) noexcept nogil:
        cdef Search* search = &self.search
        cdef int64_t before = search.space.work, moves = self.moves_due()
        if moves:
            act(search, &search.home, CLIMB, moves)
            self.climbed += search.space.work - before
            self.has_climbed = True
            stat[8] += moves
        else:
            for _ in range(16 if search.has_home else 1):
                act(search, &search.stack[search.depth - 1], EXPAND, 0)
                if search.depth == 0 or search.goal.signal != QUIET:
                    return

    cdef int64_t moves_due(self) noexcept nogil:
        """Local search gets a share of the work that falls while nothing better turns up."""
        cdef Search* search = &self.search
        if not search.has_home or search.goal.enumerating:
            return 0
        if must_check_paths(&search.goal, search.space.k):
            return 0
        cdef int64_t spent = search.space.work - self.improved_at
        cdef int64_t due = min(spent // 2, spent // knob[28] + knob[29] * 1000) - self.climbed
        cdef int64_t moves = knob[30] * search.home.matrix.count
        if not self.has_climbed and self.end >= 0 and knob[31]:
            return knob[31] * (search.goal.target - search.home.size + 1)
        return moves if due > moves * (24 + 8 * search.home.matrix.words) else 0

    cdef int core_end(self, int least_degree) noexcept nogil:
        """How many vertices have a core number of `least_degree` or more."""
        cdef int middle, low = 0, high = self.around.graph.count
        while low < high:
            middle = low + (high - low) // 2
            if self.core_numbers[middle] >= least_degree:
                low = middle + 1
            else:
                high = middle
        return low

    cdef void open_state(self) noexcept nogil:
        cdef Search* search = &self.search
        cdef Pool* pool = &self.around.pool
        cdef int k = search.space.k, target = search.goal.target
        cdef int i, end = self.core_end(target - k)
        cdef bint fits = True
        self.unopened = self.has_climbed = search.has_home = False
        self.opened_at = search.space.work
        search.space.work += 16
        for i in range(self.size):
            if self.members[i] >= end:
                return
        end = min(end, self.end)
        if self.end < 0:
            pass  # the pool was given
        elif self.size and target >= 2 * <int64_t>k - 1:
            if not pool_two_hops(&search.space, &self.around, self.members[0], end, target):
                return
        elif not self.size or suits_matrix(&self.around.graph, end):
            pool_prefix(pool, end)
        else:
            fits = search.goal.connected and pool_nearby(
                &search.space, &self.around, self.members[0], end, 4 * <int64_t>target + 256
            )
            if not fits:
                pool.count = 0
            elif pool.count < target:
                return
        put_members_first(pool, self.members, self.size)
        stat[9] += 1
        stat[10] += pool.count
        if not fits or pool.count > MAX_VERTICES:
            self.walk_target = target
            start_walk(&search.space, &self.walk, &search.goal, self.members, self.size, end)
        elif load_state(&search.space, push(search), &self.around.graph, pool, self.size, k):
            search.stack[0].share = 1
            search.goal.nodes += 1
            act(search, &search.stack[0], START, 0)
        else:
            run_out_of_memory(search)
