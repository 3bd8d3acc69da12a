# One thread's share of a search: it is given a task and works on it a slice at a time.

cdef enum:
    GIVEN_POOL = -1  # in place of the number that all candidates are below
    SCOUTING_PATIENCE = 500_000  # the work for one root, before it is put off
    # What a root may take beyond that. It is neither shared out nor saved while it is scouted.
    MOST_CREDIT = 64 * SCOUTING_PATIENCE


cdef inline bint suits_matrix(Graph* graph, int64_t end, int least_degree) noexcept nogil:
    """Should the vertices below `end` share a matrix? Lists do well while degrees are low."""
    cdef int small = 256 if least_degree <= 5 else SMALL_MATRIX
    return end <= small or end * end <= 16 * graph.offsets[end]


@cython.final
@cython.no_gc_clear
cdef class Worker:
    """Searches a core whose vertices are numbered in order of falling core number."""

    cdef Arena arena
    cdef object arrays
    cdef const int32_t[::1] core_numbers
    cdef Search search
    cdef Neighborhood around
    cdef Schedule schedule
    cdef Walk walk
    cdef int walk_target
    cdef int32_t* members
    cdef int size
    cdef int end
    cdef int branch_count
    cdef object excluded
    cdef const int32_t[::1] roots
    cdef readonly int roots_opened
    cdef int64_t patience
    cdef int64_t credit  # the work on finished roots, since the last find or deferral
    cdef int32_t* deferred
    cdef int deferred_count
    cdef bint unopened
    cdef int max_matrix

    def __init__(
        self, offsets, neighbors, splits, core_numbers, int k, *, bint connected=False,
        bint enumerating=False, bint climbing=True, int max_matrix=MAX_VERTICES, host=None,
        const uint8_t[::1] stop=None,
    ):
        """Tests turn off `climbing`, which would hide a pruning fault, and lower `max_matrix`."""
        cdef Graph graph = graph_of(offsets, neighbors, splits)
        cdef Arena arena = Arena()
        cdef Search* search = &self.search
        cdef Walk* walk = &self.walk
        cdef int n = graph.count
        self.arena, self.core_numbers = arena, core_numbers
        self.arrays = offsets, neighbors, splits, stop, host  # kept alive for the pointers
        self.members, self.deferred = arena.integers(n), arena.integers(n)
        self.roots, self.excluded = core_numbers[:0], ()
        self.schedule.climbing, self.max_matrix = climbing and not enumerating, max_matrix
        if host is not None:
            search.host = host_of(host, arena, n)
        self.around.graph, self.around.pool = graph, arena.pool(n)
        self.around.tally = arena.integers(n)
        self.around.marks = <uint8_t*>arena.zeros(n, 1)
        search.space = arena.workspace(n, k)
        search.space.plain_order = host is not None
        if stop is not None:
            search.space.stop = &stop[0]
        search.goal = Goal(0, connected, enumerating, QUIET, arena.integers(n), 0, 0)
        search.stack = <State*>arena.zeros(2 * min(n, MAX_VERTICES) + 4, sizeof(State))
        prepare_climb(&search.climb, arena, &search.home, n)
        search.relaxation = <Relaxation*>arena.zeros(1, sizeof(Relaxation))
        walk.graph, walk.inside = graph, arena.integers(n)
        walk.barred = <uint8_t*>arena.zeros(n, 1)
        walk.gain, walk.touched = self.around.tally, self.around.pool.hits
        walk.levels = <Level*>arena.zeros(n, sizeof(Level))

    def __dealloc__(self):
        cdef int depth
        for depth in range(self.search.deepest):
            release(&self.search.stack[depth])
        release(&self.search.home)
        release(&self.around.first_hop)
        release(&self.schedule.polish.ground)
        free(self.walk.choices)

    @property
    def nodes(self):
        return self.search.goal.nodes

    @property
    def extractions(self):
        """How many parts a host's bound has extracted, and how many of those were colorings."""
        return self.search.host.extractions, self.search.host.colorings

    @property
    def share_left(self):
        """A guess at how much of the task remains."""
        cdef double share = share_open(&self.search) + (self.unopened or self.walk.depth > 0)
        return (share + len(self.roots) - self.roots_opened) / max(1, len(self.roots))

    def assign_roots(self, roots, bint scouting):
        """Search, for each root, the k-plexes in which it has the highest number.

        When `scouting`, a root that does not yield quickly is deferred.
        """
        self.abandon()
        self.exclude(())
        self.search.relaxation.brake = 0  # A certificate must not show which thread had a task.
        self.roots, self.patience = roots, scouting * SCOUTING_PATIENCE
        self.roots_opened = self.deferred_count = self.unopened = self.branch_count = 0

    def assign_state(self, partial, int end, candidates, int branch_count):
        """Search the k-plexes that extend `partial` by `candidates`, or by vertices below `end`.

        With a `branch_count`, those that hold none of that many last candidates may be left out.
        """
        cdef Pool* pool = &self.around.pool
        self.assign_roots(self.core_numbers[:0], 0)
        self.size, self.end, self.unopened = len(partial), end, True
        self.branch_count = branch_count
        for position, vertex in enumerate(partial):
            self.members[position] = vertex
        if candidates is not None:
            self.end, pool.count = GIVEN_POOL, len(candidates)
            for position, vertex in enumerate(candidates):
                pool.vertices[position] = vertex

    def exclude(self, vertices):
        """The state just assigned may leave out `vertices`. Only a walk gains by that."""
        for vertex in self.excluded:
            self.walk.barred[vertex] = False
        self.excluded = vertices
        for vertex in vertices:
            self.walk.barred[vertex] = True

    def open_states(self):
        """A copy of what is left of the latest root or state, or None if that is all of it.

        Each is (partial, candidates, branch_count, excluded, share), with vertices as the bytes
        of an array. With no candidates, it has those of the root or state less the excluded.
        """
        cdef Search* search = &self.search
        cdef int depth
        if self.unopened or (self.patience and (search.depth or self.walk.depth)):
            return None
        states = copy_open_levels(&search.space, &self.walk, self.size)
        for depth in range(search.depth):
            states.append(copy_open_state(&search.space, &search.stack[depth]))
        return [state for state in states if state is not None]

    def deferred_roots(self):
        return [self.deferred[i] for i in range(self.deferred_count)]

    def give_away(self):
        """Hand over some or all of the open state nearest the root, if there is one.

        Returns (partial, candidates, branch_count) for `assign_state`, and its share.
        """
        cdef State* state
        cdef int depth
        for depth in range(0 if self.patience else self.search.depth - 1):
            state = &self.search.stack[depth]
            if not state.exhausted:
                partial = [self.search.space.partial[i] for i in range(state.size)]
                before = state.share
                candidates, branches = split_state(state)
                self.schedule.share_given += before - state.share
                share = (before - state.share) / max(1, len(self.roots))
                return partial, candidates + branches, len(branches), share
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
        return self.news(), finished

    def climb_beside(self, int target, int64_t work, double share_left):
        """Give the local search its due, for `work` that another worker spent on the open state."""
        cdef Search* search = &self.search
        search.goal.target, search.goal.signal = target, QUIET
        search.space.work += work
        cdef int64_t deadline = search.space.work + work
        self.schedule.share_given = share_left - share_open(search)
        with nogil:
            while search.depth and search.space.work < deadline and search.goal.signal == QUIET:
                if not is_climb_due(&self.schedule, search):
                    break
                run_climb(&self.schedule, search)
        return self.news()

    cdef news(self):
        cdef Goal* goal = &self.search.goal
        if goal.signal == OUT_OF_MEMORY:
            raise MemoryError("no memory for the search")
        if goal.signal == QUIET:
            return None
        note_improvement(&self.schedule, self.search.space.work)
        self.credit = 0
        return [goal.found[i] for i in range(goal.found_size)]

    cdef bint run(self, int64_t deadline) noexcept nogil:
        cdef Search* search = &self.search
        while search.space.work < deadline and search.goal.signal == QUIET:
            if (search.depth or self.walk.depth) and self.is_out_of_patience():
                self.defer()
            elif self.may_polish() and is_polish_due(&self.schedule, search, &self.around.graph):
                run_polish(&self.schedule, search, &self.around)
            elif search.depth and search.host.branching != NO_HOST:
                step_host(search, deadline)
            elif search.depth and search.space.script != NULL:
                step_search(search, deadline)
            elif search.depth:
                self.run_matrix()
            elif self.walk.depth:
                self.run_walk()
            elif self.unopened:
                self.open_state()
            elif not self.next_root():
                return True
        return False

    cdef bint next_root(self) noexcept nogil:
        """False if there is none."""
        if self.roots_opened == self.roots.shape[0]:
            return False
        if self.roots_opened:
            self.credit = min(self.credit + self.work_here(), <int64_t>MOST_CREDIT)
        self.members[0] = self.end = self.roots[self.roots_opened]
        self.size, self.unopened = 1, True
        self.roots_opened += 1
        return True

    cdef inline int64_t work_here(self) noexcept nogil:
        return self.search.space.work - self.schedule.opened_at

    cdef bint is_out_of_patience(self) noexcept nogil:
        """The work on a root that is put off is lost, so the roots that were finished lend theirs.

        Beyond the patience, no more is ever lost than was well spent.
        """
        return self.patience > 0 and self.work_here() > self.patience + self.credit

    cdef void abandon(self) noexcept nogil:
        self.search.depth = 0
        while self.walk.depth:
            close_level(&self.search.space, &self.walk)

    cdef void defer(self) noexcept nogil:
        self.abandon()
        self.deferred[self.deferred_count] = self.members[0]
        self.deferred_count += 1
        self.credit, self.schedule.opened_at = 0, self.search.space.work

    cdef void run_walk(self) noexcept nogil:
        if self.search.goal.target == self.walk_target:
            step_walk(&self.search.space, &self.walk, &self.search.goal)
        else:  # a higher target may leave few enough candidates for a matrix
            self.abandon()
            self.unopened = True

    cdef void run_matrix(self) noexcept nogil:
        cdef Search* search = &self.search
        if is_climb_due(&self.schedule, search):
            run_climb(&self.schedule, search)
        else:
            step_search(search, search.space.work + (LOOK_UP if search.has_home else 1))

    cdef inline bint may_polish(self) noexcept nogil:
        """Polishing overwrites the pool of an unopened state, and cannot keep given members."""
        return not self.unopened and (self.size == 0 or self.roots.shape[0] > 0)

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
        cdef Script* script = search.space.script
        cdef int i, end = self.core_end(search.goal.target - search.space.k)
        self.unopened = False
        note_opening(&self.schedule, search.space.work)
        search.space.work += 64
        for i in range(self.size):
            if self.members[i] >= end:
                return
        end = min(end, self.end)
        if script != NULL and self.has_root() and self.is_hopeless_root():
            write_drop(script, self.members[0])
            return
        cdef Place start = script.place if script else Place(0, 0)
        cdef bint pooled = self.end == GIVEN_POOL or self.pool_candidates(end)
        if pooled:
            put_members_first(pool, self.members, self.size)
            if pool.count < search.goal.target:
                if script:
                    write_close(script)
                return
        if pooled and (pool.count <= self.max_matrix or self.end == GIVEN_POOL or not self.size):
            start_search(search, &self.around.graph, pool, self.size, self.branch_count)
        else:
            if script:  # A walk starts from all the candidates.
                rewind(script, start)
                self.note_root()
            self.walk_target = search.goal.target
            start_walk(&search.space, &self.walk, &search.goal, self.members, self.size, end)

    cdef bint pool_candidates(self, int end) noexcept nogil:
        """Pool all below `end` that a goal might hold. False if they are too many to list."""
        cdef Workspace* space = &self.search.space
        cdef Goal* goal = &self.search.goal
        cdef Neighborhood* around = &self.around
        cdef bint by_bounds = self.search.host.branching == NO_HOST
        cdef int64_t most_nearby = 4 * <int64_t>goal.target + 256
        if self.size and within_two_hops(goal, space.k):
            if self.has_root() or not space.script:
                return pool_two_hops(space, around, self.members[0], end, goal.target, by_bounds)
            pool_near_members(space, around, self.members, self.size, end, goal.target)
            return True
        self.note_root()
        if not self.size or suits_matrix(&around.graph, end, goal.target - space.k):
            pool_prefix(&around.pool, end)
        elif goal.connected and pool_nearby(space, around, self.members[0], end, most_nearby):
            note_nearby(space.script, &around.pool, self.members, self.size)
        else:
            return False
        return True

    cdef inline bint has_root(self) noexcept nogil:
        return self.size == 1 and self.members[0] == self.end

    cdef inline bint is_hopeless_root(self) noexcept nogil:
        cdef Graph* graph = &self.around.graph
        cdef int64_t degree = graph.splits[self.end] - graph.offsets[self.end]
        return degree + self.search.space.k < self.search.goal.target

    cdef inline void note_root(self) noexcept nogil:
        if self.search.space.script != NULL and self.has_root():
            write_branch(self.search.space.script, self.members[0])
