# A worker that writes down its search, and the open states that it can leave to others.

cdef enum:
    LONG_BRANCH = 1 << 20  # steps, for one that outlasted its task


@cython.final
@cython.no_gc_clear
cdef class OpenState:
    """A state off a prover's stack. Others may be reading its matrix, so that stays here."""

    cdef State state
    cdef OpenState lender  # keeps a matrix and names alive, if the state has none of its own

    def __dealloc__(self):
        release(&self.state)


@cython.final
@cython.no_gc_clear
cdef class Prover:
    """Proves that a worker's tasks hold no k-plex of `target`, a chunk of steps at a time.

    The outermost names are the worker's numbers.
    """

    cdef Worker worker
    cdef Script script
    cdef int target
    cdef OpenState resumed

    def __init__(self, Worker worker, int target):
        cdef Script* script = &self.script
        cdef size_t count = worker.around.graph.count
        self.worker, self.target = worker, target
        script.listed.items = worker.arena.integers(count)
        script.postponed.items = worker.arena.integers(count)
        script.weights = worker.arena.integers(count)
        script.work, script.open_span = &worker.search.space.work, -1
        script.longest_step = 2 * LONGEST_NUMBER * (count + 2)
        script.capacity = 2 * script.longest_step
        script.data = <uint8_t*>malloc(script.capacity)
        if not script.data:
            raise MemoryError("no memory for the certificate")
        worker.search.space.script = script

    def __dealloc__(self):
        free(self.script.data)
        free(self.script.spans)

    def focus_on_core(self, const int32_t[::1] numbers):
        """The first steps of a proof. `numbers` are the graph's own for the worker's vertices."""
        cdef int i
        write_step(&self.script, CORE, NO_NUMBER)
        for i in range(numbers.shape[0]):
            add_name(&self.script.listed, numbers[i])
        write_sequence(&self.script, FOCUS, NO_NUMBER, &self.script.listed)
        return self.chunk()

    def dismiss_core(self, component_size):
        """A whole proof, by the degree rule and, given its operand, the component rule."""
        write_step(&self.script, CORE, NO_NUMBER)
        if component_size is not None:
            write_step(&self.script, SCATTER, component_size)
        write_close(&self.script)
        return self.chunk()

    def assign_roots(self, roots):
        """They must be the last candidates of the first state, in falling order."""
        self.worker.assign_roots(roots, False)

    def assign_first_state(self, members, int end):
        """Its candidates must be all the others below `end`."""
        self.worker.assign_state(members, end, None, 0)
        self.script.has_parts = False

    def assign_open_state(self, OpenState given):
        self.assign_roots(self.worker.core_numbers[:0])
        cdef State* state = push(&self.worker.search)
        free(state.own_vectors.allocation)
        cdef Buffer matrix = state.own_matrix, names = state.own_names
        state[0] = given.state
        state.own_matrix, state.own_names = matrix, names
        state.branch_steps = self.script.place.steps - LONG_BRANCH if state.open_branch >= 0 else 0
        given.state.own_vectors.allocation = NULL
        self.resumed, self.worker.search.has_home = given, True
        open_span(&self.script)
        self.script.has_parts = True

    def advance(self, int64_t work):
        """Go on for about `work`. Returns the new steps, and whether the task is finished.

        In place of the steps there is None if a k-plex of the target has turned up.
        """
        found, finished = self.worker.advance(self.target, work)
        return (self.chunk(), finished) if found is None else (None, True)

    def hand_back(self):
        """End the task. Returns its open states, innermost first, and how many roots are left.

        A search on lists cannot be handed back, and then the answer is None.
        """
        cdef Worker worker = self.worker
        cdef OpenState taken, below = self.resumed
        cdef State* state
        cdef int depth
        if worker.walk.depth or worker.unopened:
            return None
        states = []
        for depth in range(worker.search.depth):
            state, taken = &worker.search.stack[depth], OpenState()
            taken.state, taken.lender = state[0], None if owns_matrix(state) else below
            memset(state, 0, sizeof(State))
            states.append(taken)
            below = taken
        worker.search.depth = 0
        return states[::-1], worker.roots.shape[0] - worker.roots_opened

    cdef bytes chunk(self):
        if self.script.failed:
            raise MemoryError("no memory for the certificate")
        return take_chunk(&self.script)
