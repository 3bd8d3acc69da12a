# Giving each distinct word a number, by open addressing.
#
# A look-up waits on memory three times: for the slot, the word's start and its bytes. So words are
# looked up a batch at a time, and each of the three is fetched for the whole batch first.

from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy


cdef extern from "Python.h":
    double PyOS_string_to_double(const char* text, char** end, PyObject* error) except? -1.0

cdef enum:
    BATCH = 128
    MOST_WORDS = 1 << 30

cdef struct Word:
    Cursor start
    Py_ssize_t length
    uint32_t hash
    Py_ssize_t cell  # where its code is wanted


cdef void* with_room(void* items, Py_ssize_t* room, Py_ssize_t needed, size_t size) except NULL:
    """`items`, moved if need be so that it has room for `needed` of them."""
    if needed <= room[0]:
        return items
    needed = max(needed + needed // 4, 1024)
    items = PyMem_Realloc(items, needed * size)
    if items == NULL:
        raise MemoryError
    room[0] = needed
    return items


cdef inline uint64_t mixed(uint64_t value, uint64_t multiplier) noexcept nogil:
    value *= multiplier
    return (value ^ value >> 32) * multiplier


cdef inline uint32_t hash_of(Cursor at, Py_ssize_t length, uint64_t multiplier) noexcept nogil:
    cdef uint64_t total = length, last = 0
    cdef Py_ssize_t i
    if length < 8:
        for i in range(length):
            last = last << 8 | at[i]
        return mixed(last << 8 | total, multiplier) >> 32
    for i in range(0, length - 8, 8):
        total = mixed(total ^ eight_bytes(at + i), multiplier)
    return mixed(total ^ eight_bytes(at + length - 8), multiplier) >> 32


@cython.final
cdef class Vocabulary:
    """Word 0 is the empty one. Each word is kept with a zero byte after it."""

    cdef char* letters
    cdef int64_t* starts
    cdef Py_ssize_t count, slots_used, letter_room, start_room
    cdef uint64_t[::1] slots  # a hash above a word's number, or zero
    cdef int shift  # from a hash to its first slot
    cdef uint64_t multiplier

    def __cinit__(self):
        # Drawn anew, so that no file can make its words collide. The result does not depend on it.
        self.multiplier = int.from_bytes(os.urandom(8), "little") | 1
        self.slots, self.shift = np.zeros(1 << 10, np.uint64), 32 - 10
        self.starts = <int64_t*>with_room(NULL, &self.start_room, 1, sizeof(int64_t))
        self.starts[0] = 0
        self.append(<Cursor><const char*>b"", 0)

    def __dealloc__(self):
        PyMem_Free(self.letters)
        PyMem_Free(self.starts)

    cdef inline Word word(self, Cursor start, Py_ssize_t length, Py_ssize_t cell) noexcept:
        return Word(start, length, hash_of(start, length, self.multiplier), cell)

    cdef inline Py_ssize_t length_of(self, Py_ssize_t number) noexcept:
        return self.starts[number + 1] - self.starts[number] - 1

    cdef inline bint holds(self, uint64_t entry, const Word* word) noexcept:
        cdef uint32_t number = <uint32_t>entry
        return (
            entry >> 32 == word.hash
            and self.length_of(number) == word.length
            and memcmp(self.letters + self.starts[number], word.start, word.length) == 0
        )

    cdef inline uint64_t* slot_of(self, const Word* word) noexcept:
        cdef Py_ssize_t slot = word.hash >> self.shift
        while self.slots[slot] and not self.holds(self.slots[slot], word):
            slot = (slot + 1) & (self.slots.shape[0] - 1)
        return &self.slots[slot]

    cdef int32_t append(self, Cursor start, Py_ssize_t length) except -1:
        """Keep a word, and return its number. It has no slot yet."""
        cdef Py_ssize_t used = self.starts[self.count]
        if self.count == MOST_WORDS:
            raise MemoryError("too many distinct words")
        self.letters = <char*>with_room(self.letters, &self.letter_room, used + length + 1, 1)
        self.starts = <int64_t*>with_room(
            self.starts, &self.start_room, self.count + 2, sizeof(int64_t)
        )
        memcpy(self.letters + used, start, length)
        self.letters[used + length] = 0
        self.count += 1
        self.starts[self.count] = used + length + 1
        return self.count - 1

    cdef int grow(self) except -1:
        cdef uint64_t[::1] old = self.slots
        cdef Py_ssize_t i, slot
        self.slots = np.zeros(2 * old.shape[0], np.uint64)
        self.shift -= 1
        for i in range(old.shape[0]):
            if old[i]:
                slot = old[i] >> 32 >> self.shift
                while self.slots[slot]:
                    slot = (slot + 1) & (self.slots.shape[0] - 1)
                self.slots[slot] = old[i]
        return 0

    cdef inline int32_t number_of(self, const Word* word) except -1:
        if 2 * self.slots_used > self.slots.shape[0]:
            self.grow()
        cdef uint64_t* slot = self.slot_of(word)
        if not slot[0]:
            slot[0] = <uint64_t>word.hash << 32 | self.append(word.start, word.length)
            self.slots_used += 1
        return <uint32_t>slot[0]

    cdef inline uint32_t likely_number(self, const Word* word) noexcept:
        return <uint32_t>self.slots[word.hash >> self.shift]

    cdef int encode(self, const Word* words, Py_ssize_t count, int32_t* codes) except -1:
        """Write the code of each of `words` into its cell."""
        cdef Py_ssize_t i
        for i in range(count):
            prefetch(&self.slots[words[i].hash >> self.shift])
        for i in range(count):
            prefetch(&self.starts[self.likely_number(&words[i])])
        for i in range(count):
            prefetch(self.letters + self.starts[self.likely_number(&words[i])])
        for i in range(count):
            codes[words[i].cell] = ~self.number_of(&words[i])
        return 0

    cdef str text_of(self, Py_ssize_t number):
        cdef const char* start = self.letters + self.starts[number]
        return start[:self.length_of(number)].decode("utf-8")

    cdef double value_of(self, Py_ssize_t number) except? -1.0:
        """The value of a plain decimal, and NaN for any other word."""
        cdef Cursor start = <Cursor>self.letters + self.starts[number]
        cdef Cursor end = start + self.length_of(number)
        cdef char* stop
        cdef double value = NAN
        if read_decimal(start, end, &value) or not is_digit(start[start[0] == c'-']):
            return value
        value = PyOS_string_to_double(<const char*>start, &stop, NULL)
        return value if <Cursor>stop == end else NAN
