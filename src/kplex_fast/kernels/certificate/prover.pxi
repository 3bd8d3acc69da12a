# Writing the proof that a core holds no k-plex of the target, root by root from the last.

cdef void drop_first_hop_from_second(Neighborhood* around, int root, int first_hop) noexcept nogil:
    """The root's neighbors that were thinned out may have come back with the second hop."""
    cdef Pool* pool = &around.pool
    cdef Graph* graph = &around.graph
    cdef int64_t edge
    cdef int i, kept = first_hop
    for edge in range(graph.offsets[root], graph.splits[root]):
        around.marks[graph.neighbors[edge]] = True
    for i in range(first_hop, pool.count):
        pool.vertices[kept] = pool.vertices[i]
        kept += not around.marks[pool.vertices[i]]
    for edge in range(graph.offsets[root], graph.splits[root]):
        around.marks[graph.neighbors[edge]] = False
    pool.count = kept


cdef bint pool_two_hops_aloud(
    Workspace* space, Neighborhood* around, int root, int target, Script* script
) noexcept nogil:
    """As `pool_two_hops`. False if the pool is too large for a matrix."""
    cdef Pool* pool = &around.pool
    cdef int k = space.k
    write_step_on(script, "root", root)
    write_step(script, "core")
    script.has_parts = False
    pool_neighbors(around, root, root)
    if not thin_first_hop(space, around, target - k, script):
        return False
    cdef int first_hop = pool.count
    if first_hop < target - k:
        return True
    write_step(script, "widen")
    if k > 1:
        pool_second_hop(space, around, root, root, target - 2 * k + 2)
        drop_first_hop_from_second(around, root, first_hop)
    if pool.count > SMALL_MATRIX // 2:
        peel_pool(space, around, target - k - 1, target - 1)
    if pool.count < target - 1:
        write_step(script, "core")
    return True


@cython.final
@cython.no_gc_clear
cdef class Prover:
    """Drives a worker's memory. The vertices below `shared` are the last state, in one matrix."""

    cdef Worker worker
    cdef Script script
    cdef int32_t* pending  # by depth, for whichever search is under way
    cdef int shared
    cdef int left  # the vertices below this are the candidates of the outermost state
    cdef bint on_last_state

    def __init__(self, Worker worker, const int32_t[::1] numbers, int target, int shared):
        """`numbers` are what the certificate calls the worker's vertices."""
        cdef size_t count = numbers.shape[0]
        cdef char* names = <char*>worker.arena.zeros(count, NAME_BYTES)
        self.worker, self.shared, self.left = worker, shared, count
        self.pending = worker.arena.integers(count)
        worker.search.goal.target = target
        if count:
            write_names(names, &numbers[0], count)
        self.script.names, self.script.longest_line = names, 2 * NAME_BYTES * (count + 2)
        self.script.capacity = 2 * self.script.longest_line
        self.script.text = <char*>malloc(self.script.capacity)
        if not self.script.text:
            raise MemoryError("no memory for the certificate")
        write_step(&self.script, "core")

    def __dealloc__(self):
        free(self.script.text)

    def advance(self, int64_t work):
        """Go on for about `work`. Returns the new steps, and whether the proof is complete.

        In place of the steps there is None if a k-plex of the target has turned up.
        """
        cdef Search* search = &self.worker.search
        cdef bint finished
        with nogil:
            finished = self.run(search.space.work + work)
        if search.goal.signal == OUT_OF_MEMORY or self.script.failed:
            raise MemoryError("no memory for the certificate")
        if search.goal.signal == FOUND:
            return None, True
        length, self.script.length = self.script.length, 0
        return self.script.text[:length], finished

    cdef bint run(self, int64_t deadline) noexcept nogil:
        cdef Search* search = &self.worker.search
        cdef Walk* walk = &self.worker.walk
        while search.space.work < deadline and search.goal.signal == QUIET:
            search.space.work += 16
            if search.depth:
                step_aloud(search, &self.script, &self.pending[search.depth - 1])
            elif walk.depth:
                step_walk_aloud(&search.space, walk, &search.goal, &self.script, self.pending)
            elif self.on_last_state:
                return True
            elif self.left > self.shared and self.left >= search.goal.target:
                self.left -= 1
                self.open_root(self.left)
            else:
                self.on_last_state = True
                pool_prefix(&self.worker.around.pool, self.left)
                self.open_matrix(0)
        return False

    cdef void open_root(self, int32_t root) noexcept nogil:
        cdef Search* search = &self.worker.search
        cdef Neighborhood* around = &self.worker.around
        cdef int k = search.space.k, target = search.goal.target
        cdef size_t start = self.script.length
        cdef bint pooled
        if around.graph.splits[root] - around.graph.offsets[root] + k < target:
            write_step_on(&self.script, "drop", root)
            return
        if within_two_hops(&search.goal, k):
            pooled = pool_two_hops_aloud(&search.space, around, root, target, &self.script)
        else:
            pooled = suits_matrix(&around.graph, root, target - k)
            write_step_on(&self.script, "branch", root)
            pool_prefix(&around.pool, root * pooled)
        if pooled and around.pool.count < self.worker.max_matrix:
            put_members_first(&around.pool, &root, 1)
            self.open_matrix(1)
        else:
            self.script.length = min(start, self.script.length)
            self.open_walk(root)

    cdef void open_matrix(self, int size) noexcept nogil:
        cdef Search* search = &self.worker.search
        cdef Neighborhood* around = &self.worker.around
        if around.pool.count < search.goal.target:
            write_step(&self.script, "close")
            return
        start_search(search, &around.graph, &around.pool, size, 0)
        self.pending[0] = -1
        if search.depth:
            step_aloud(search, &self.script, NULL)

    cdef void open_walk(self, int root) noexcept nogil:
        cdef Search* search = &self.worker.search
        cdef Walk* walk = &self.worker.walk
        walk.end = root
        add_member(&search.space, walk, root)
        open_level_aloud(&search.space, walk, &search.goal, &self.script, self.pending)
