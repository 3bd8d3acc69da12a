# The bytes of a certificate's steps, and its pieces. The format: docs/certificates.md.

cdef enum Step:
    DROP = 0
    PEEL = 16
    BRANCH = 32
    WEIGHTS = 48
    DEAR = 64
    CHEAP = 80
    HARMLESS = 96
    FOCUS = 112
    CLOSE = 128
    COVER
    CORE
    WIDEN
    MISS
    FORCE
    ROOT
    NEAR
    STRAY
    SCATTER
    PIECE

cdef enum:
    COUNTED = 14  # the form of a list that starts with its length; shorter ones are their own form
    MASK = 15
    NO_NUMBER = -1
    LONGEST_NUMBER = 5  # bytes
    LEAST_PIECE = 256  # work: less is not worth handing to another process

cdef struct Place:
    size_t length
    int64_t steps

cdef struct Span:  # the steps of one state, with those of all the states above it
    Place start
    Place end  # of length 0 while the state is open
    int64_t opened_at  # in work
    int below  # the span of the state below, or -1 if that began in an earlier chunk

cdef struct Names:
    int32_t* items
    int count

cdef struct Script:
    uint8_t* data
    size_t capacity
    size_t longest_step
    Place place
    Place last_step
    Span* spans  # in order: the open states, and the closed ones that lie in no other closed one
    int span_count
    int span_room
    int open_span
    const int64_t* work
    Names listed  # for the next step
    Names postponed  # hopeless candidates, whose removal matters only if the state stays open
    int32_t* weights  # by name
    bint has_parts  # of an earlier cover, which the next part must first forget
    bint failed  # for lack of memory


cdef inline int number_bytes(uint32_t number) noexcept nogil:
    return 1 + (number >= 1 << 7) + (number >= 1 << 14) + (number >= 1 << 21) + (number >= 1 << 28)


cdef inline uint8_t* put_number(uint8_t* end, uint32_t number) noexcept nogil:
    while number >= 128:
        end[0] = number | 128
        end, number = end + 1, number >> 7
    end[0] = number
    return end + 1


cdef inline uint8_t* put_mask(uint8_t* end, Names names, int size) noexcept nogil:
    """May write up to a word beyond the mask."""
    cdef word bits = 0
    cdef int i
    if size <= 8:
        for i in range(names.count):
            bits |= <word>1 << names.items[i]
        memcpy(end, &bits, 8)
    else:
        memset(end, 0, size)
        for i in range(names.count):
            end[names.items[i] >> 3] |= 1 << (names.items[i] & 7)
    return end + size


cdef inline void add_name(Names* names, int name) noexcept nogil:
    names.items[names.count] = name
    names.count += 1


cdef void grow_script(Script* script) noexcept nogil:
    """If memory runs out, the steps so far make way, and are never shown."""
    cdef void* grown = realloc(script.data, 2 * script.capacity)
    if grown:
        script.data, script.capacity = <uint8_t*>grown, 2 * script.capacity
    else:
        script.failed, script.place.length = True, 0


cdef inline uint8_t* begin_step(Script* script, int code, int number) noexcept nogil:
    if script.place.length + script.longest_step > script.capacity:
        grow_script(script)
    cdef uint8_t* end = script.data + script.place.length
    script.last_step = script.place
    script.place.steps += 1
    end[0] = code
    return end + 1 if number == NO_NUMBER else put_number(end + 1, number)


cdef inline void end_step(Script* script, uint8_t* end) noexcept nogil:
    script.place.length = end - script.data


cdef void write_step(Script* script, int code, int number) noexcept nogil:
    end_step(script, begin_step(script, code, number))


cdef inline void write_drop(Script* script, int name) noexcept nogil:
    write_step(script, DROP + 1, name)


cdef void write_sequence(Script* script, Step step, int number, Names* names) noexcept nogil:
    """Write the `names` in their order, and empty the list."""
    cdef const int32_t* items = names.items
    cdef int i, total = names.count
    cdef uint8_t* end = begin_step(script, step + min(total, <int>COUNTED), number)
    if total >= COUNTED:
        end = put_number(end, total)
    for i in range(total):
        end = put_number(end, items[i])
    end_step(script, end)
    names.count = 0


cdef int write_set(Script* script, Step step, int number, Names* names) noexcept nogil:
    """As `write_sequence`, or as a mask if that is shorter. Returns the mask's size, or 0."""
    cdef int i, highest = 0, as_numbers = names.count + (names.count >= COUNTED)
    for i in range(names.count):
        highest = max(highest, names.items[i])
    for i in range(names.count if highest >= 128 else 0):
        as_numbers += number_bytes(names.items[i]) - 1
    cdef int size = highest // 8 + 1
    if as_numbers <= size + number_bytes(size):
        write_sequence(script, step, number, names)
        return 0
    cdef uint8_t* end = put_number(begin_step(script, step + MASK, number), size)
    end_step(script, put_mask(end, names[0], size))
    names.count = 0
    return size


cdef void write_weights(Script* script, int price) noexcept nogil:
    """Those of the listed names."""
    cdef int32_t* names = script.listed.items
    cdef int i, total = script.listed.count
    cdef int mask_size = write_set(script, WEIGHTS, price, &script.listed)
    cdef uint8_t* end = script.data + script.place.length
    cdef const uint8_t* mask = end - mask_size
    cdef word bits
    for i in range(mask_size):
        bits = mask[i]
        while bits:
            end = put_number(end, script.weights[8 * i + lowest_bit(bits)])
            bits &= bits - 1
    for i in range(0 if mask_size else total):
        end = put_number(end, script.weights[names[i]])
    end_step(script, end)


cdef void open_span(Script* script) noexcept nogil:
    """Follows the step that pushes a state."""
    cdef void* grown
    if script.span_count == script.span_room:
        grown = realloc(script.spans, 2 * (script.span_room + 8) * sizeof(Span))
        if not grown:
            script.failed = True
            return
        script.spans, script.span_room = <Span*>grown, 2 * (script.span_room + 8)
    cdef Span* span = &script.spans[script.span_count]
    span.start, span.end.length = script.place, 0
    span.opened_at, span.below = script.work[0], script.open_span
    script.open_span = script.span_count
    script.span_count += 1
    script.has_parts = False


cdef inline void write_branch(Script* script, int name) noexcept nogil:
    write_step(script, BRANCH, name)
    open_span(script)


cdef void write_close(Script* script) noexcept nogil:
    """The state's span takes the place of those inside it."""
    write_step(script, CLOSE, NO_NUMBER)
    script.postponed.count = 0
    if script.open_span < 0:
        return
    cdef Span* span = &script.spans[script.open_span]
    span.end = script.place
    script.span_count = script.open_span + (script.work[0] - span.opened_at >= LEAST_PIECE)
    script.open_span = span.below


cdef void rewind(Script* script, Place place) noexcept nogil:
    """Take back the steps since `place`, none of which has closed a state."""
    if script.open_span >= 0 and script.spans[script.open_span].start.steps > place.steps:
        script.span_count = script.open_span
        script.open_span = script.spans[script.open_span].below
    if not script.failed:
        script.place = place


cdef bytes take_chunk(Script* script):
    """All that was written since the last chunk, with each closed span made a piece."""
    cdef bytearray chunk = bytearray(
        script.place.length + script.span_count * (1 + 2 * LONGEST_NUMBER)
    )
    cdef uint8_t* first = <uint8_t*><char*>chunk
    cdef uint8_t* end = first
    cdef size_t copied = 0
    cdef Span span
    for span in script.spans[:script.span_count]:
        if span.end.length:
            memcpy(end, script.data + copied, span.start.length - copied)
            end, copied = end + (span.start.length - copied), span.start.length
            end[0] = PIECE
            end = put_number(end + 1, span.end.length - span.start.length)
            end = put_number(end, span.end.steps - span.start.steps)
    memcpy(end, script.data + copied, script.place.length - copied)
    end += script.place.length - copied
    script.place.length = script.span_count = 0
    script.open_span = -1
    return first[:end - first]
