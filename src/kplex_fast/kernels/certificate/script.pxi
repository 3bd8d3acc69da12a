# The text of a certificate's steps. The format: docs/certificates.md.
#
# A rule that takes a `Log` is compiled twice. With `Silence`, its notes leave no code behind.

cdef enum:
    NAME_BYTES = 16  # a space and ten digits, and in the last byte how many are used

cdef struct Silence:
    char nothing

cdef struct Script:
    char* text
    size_t length
    size_t capacity
    size_t line_start
    size_t longest_line
    const char* names  # of the graph's vertices
    bint has_parts  # of an earlier cover, which the next part must first forget
    bint failed  # for lack of memory

ctypedef fused Log:
    Silence
    Script


cdef inline char* write_digits(char* end, uint32_t number) noexcept nogil:
    """Write a space and the number at `end`, and return the new end."""
    cdef uint32_t rest = number // 10
    cdef char* digit
    end[0] = b" "
    end += 2
    while rest:
        end, rest = end + 1, rest // 10
    digit = end - 1
    digit[0] = 48 + number % 10
    while number >= 10:
        digit, number = digit - 1, number // 10
        digit[0] = 48 + number % 10
    return end


cdef void write_names(char* names, const int32_t* numbers, size_t count) noexcept nogil:
    cdef size_t i
    cdef char* name
    for i in range(count):
        name = names + i * NAME_BYTES
        name[NAME_BYTES - 1] = write_digits(name, numbers[i]) - name


cdef void grow_script(Script* script) noexcept nogil:
    """If memory runs out, the text so far makes way, and is never shown."""
    cdef void* grown = realloc(script.text, 2 * script.capacity)
    if grown:
        script.text, script.capacity = <char*>grown, 2 * script.capacity
    else:
        script.failed, script.length = True, 0


cdef inline void begin_line(Script* script, const char* step) noexcept nogil:
    if script.length + script.longest_line > script.capacity:
        grow_script(script)
    script.line_start = script.length
    memcpy(script.text + script.length, step, strlen(step))
    script.length += strlen(step)


cdef inline void end_line(Script* script) noexcept nogil:
    script.text[script.length] = b"\n"
    script.length += 1


cdef inline void write_number(Script* script, uint32_t number) noexcept nogil:
    script.length = write_digits(script.text + script.length, number) - script.text


cdef inline char* write_name(char* end, const char* names, size_t vertex) noexcept nogil:
    cdef const char* name = names + vertex * NAME_BYTES
    memcpy(end, name, NAME_BYTES)
    return end + name[NAME_BYTES - 1]


cdef inline void write_vertex(Script* script, int vertex) noexcept nogil:
    script.length = write_name(script.text + script.length, script.names, vertex) - script.text


cdef inline void write_set(Script* script, State* state, Set* vertices) noexcept nogil:
    cdef char* end = script.text + script.length
    cdef const char* names = script.names
    cdef const int32_t* ids = state.matrix.ids
    cdef word bits
    cdef int i
    for i in range(words_of(vertices)):
        bits = vertices.bits[i]
        while bits:
            end = write_name(end, names, ids[64 * i + lowest_bit(bits)])
            bits &= bits - 1
    script.length = end - script.text


cdef inline void write_step(Script* script, const char* step) noexcept nogil:
    begin_line(script, step)
    end_line(script)


cdef inline void write_step_on(Script* script, const char* step, int vertex) noexcept nogil:
    begin_line(script, step)
    write_vertex(script, vertex)
    end_line(script)


cdef inline void write_step_on_set(
    Script* script, const char* step, State* state, Set* vertices
) noexcept nogil:
    if not is_empty(vertices):
        begin_line(script, step)
        write_set(script, state, vertices)
        end_line(script)


cdef inline void note_hopeless(Log* log, State* state, Set* hopeless) noexcept nogil:
    """One member among them is enough."""
    cdef Set members
    cdef int member
    if Log is Script:
        assign(&members, <Set*>state.members)
        intersect(&members, hopeless.bits)
        if pop_first(&members, &member):
            write_step_on(log, "drop", state.matrix.ids[member])
        else:
            write_step_on_set(log, "drop", state, hopeless)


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
            write_step(log, "cover")
            log.has_parts = False
        if part.reason == PARTITION:
            write_step_on(log, "miss", state.matrix.ids[member_behind(state, pool, vertices, part)])
        else:
            begin_line(log, "peel")
            write_number(log, part.capacity)
            write_set(log, state, vertices)
            end_line(log)


cdef inline void note_weights(
    Log* log, State* state, const uint16_t* weights, int price
) noexcept nogil:
    cdef int vertex
    if Log is Script:
        begin_line(log, "weights")
        write_number(log, price)
        for vertex in range(state.matrix.count):
            if weights[vertex]:
                write_vertex(log, state.matrix.ids[vertex])
                write_number(log, weights[vertex])
        end_line(log)


cdef inline void note_outliers(Log* log, State* state, Set* hopeless, Set* forced) noexcept nogil:
    """Follows `note_weights`, whose line is taken back if it led to nothing."""
    if Log is Script:
        if is_empty(hopeless) and is_empty(forced):
            log.length = log.line_start
        write_step_on_set(log, "dear", state, hopeless)
        write_step_on_set(log, "cheap", state, forced)
