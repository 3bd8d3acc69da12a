"""The cells of a table, at four bytes each.

A cell is kept as a code. The plain spelling of a number below 2**31 is that number. Any other
text is `~n`, where `n` is its number in the vocabulary, so an empty cell is -1.

Weights and times are mostly all different, and looking each up would double the time and memory
of reading. So in a long table, a long number past the second column gets a code of its own.

The scanner takes only lines whose meaning is plain. It stops before any other, and its caller
splits that line and adds the cells.
"""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from libc.math cimport NAN
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t

import os

import numpy as np

include "../prefetch.pxi"
include "digits.pxi"
include "vocabulary.pxi"

cdef enum:
    EMPTY = -1
    QUOTE = 34
    APOSTROPHE = 39
    LONG_TABLE = 100_000  # rows
    LONG_NUMBER = 7  # letters

cdef enum Letter:
    ORDINARY, SEPARATOR, DOUBTFUL

cdef struct Run:  # of rows that are equally wide and stand on consecutive lines
    int64_t row, cell, line, width


cdef inline bint is_rare_space(Cursor at) noexcept nogil:
    """Whether a DOUBTFUL letter may start white space, which is left to Python."""
    if at[0] == 0xC2:
        return at[1] == 0x85 or at[1] == 0xA0
    if at[0] == 0xE2:
        return at[1] == 0x80 or at[1] == 0x81
    return at[0] < 0x80 or at[1] == (0x9A if at[0] == 0xE1 else 0x80)


cdef inline int64_t natural_in(Cursor start, Cursor stop) noexcept nogil:
    """The number that a cell's code can hold, or -1."""
    cdef int64_t value = 0
    if stop - start > 10 or (start[0] == c'0' and stop - start > 1):
        return -1
    while start < stop:
        if not is_digit(start[0]):
            return -1
        value = 10 * value + (start[0] - c'0')
        start += 1
    return value if value <= INT32_MAX else -1


cdef inline bint is_long_number(Cursor start, Cursor stop) noexcept nogil:
    if stop - start < LONG_NUMBER:
        return False
    while start < stop and (is_digit(start[0]) or start[0] == c'.' or start[0] == c'-'):
        start += 1
    return start == stop


@cython.final
cdef class Cells:
    """Rows of any width, without the blank ones. With no `delimiter`, blanks separate cells."""

    cdef Vocabulary vocabulary
    cdef int32_t* codes
    cdef Run* runs
    cdef Py_ssize_t count, code_room, run_count, run_room, waiting_count, row_start
    cdef readonly Py_ssize_t height
    cdef readonly bint has_synonyms  # some text may have several codes
    cdef Word waiting[BATCH]  # for their codes
    cdef uint8_t delimiter
    cdef uint8_t letters[256]
    cdef bint is_lent

    def __cinit__(self, delimiter=None):
        self.vocabulary = Vocabulary()
        self.delimiter = ord(delimiter) if delimiter else 0
        for letter in (*range(9), *range(11, 32), 0xC2, 0xE1, 0xE2, 0xE3):
            self.letters[letter] = DOUBTFUL
        for letter in (delimiter or " \t").encode() + b"\n":
            self.letters[letter] = SEPARATOR

    def __dealloc__(self):
        PyMem_Free(self.codes)
        PyMem_Free(self.runs)

    cdef int reserve(self, Py_ssize_t more) except -1:
        if self.is_lent:
            raise ValueError("no row can be added while the codes are in use")
        self.codes = <int32_t*>with_room(
            self.codes, &self.code_room, self.count + more + 1, sizeof(int32_t)
        )
        return 0

    cdef inline int settle(self) except -1:
        cdef Py_ssize_t count = self.waiting_count
        self.waiting_count = 0
        return self.vocabulary.encode(self.waiting, count, self.codes)

    cdef inline int add_cell(self, Cursor start, Cursor stop) except -1:
        cdef int64_t code = natural_in(start, stop) if start < stop else EMPTY
        cdef bint is_late = self.height > LONG_TABLE and self.count > self.row_start + 1
        if code < 0 and is_late and is_long_number(start, stop):
            code = ~self.vocabulary.append(start, stop - start)
            self.has_synonyms = True
        elif code < 0 and start < stop:
            if self.waiting_count == BATCH:
                self.settle()
            self.waiting[self.waiting_count] = self.vocabulary.word(start, stop - start, self.count)
            self.waiting_count += 1
            code = 0
        self.codes[self.count] = code
        self.count += 1
        return 0

    cdef inline int add_rows(self, int64_t rows, int64_t width, int64_t line) except -1:
        """Make `rows` rows of the last cells, starting on `line`."""
        cdef Run* last = self.runs + self.run_count - 1 if self.run_count else NULL
        if last == NULL or last.width != width or last.line - last.row != line - self.height:
            self.runs = <Run*>with_room(self.runs, &self.run_room, self.run_count + 1, sizeof(Run))
            self.runs[self.run_count] = Run(self.height, self.count - rows * width, line, width)
            self.run_count += 1
        self.height += rows
        return 0

    cdef inline int end_row(self, int64_t line) except -1:
        cdef Py_ssize_t cell
        for cell in range(self.row_start, self.count):
            if self.codes[cell] != EMPTY:
                return self.add_rows(1, self.count - self.row_start, line)
        self.count = self.row_start
        return 0

    def add(self, list cells, int64_t line):
        """Add a row of strings, which stood on `line`."""
        cdef bytes cell
        cdef list encoded = [text.encode(errors="replace") for text in cells]
        self.reserve(len(encoded))
        self.row_start = self.count
        for cell in encoded:
            self.add_cell(<Cursor><const char*>cell, <Cursor><const char*>cell + len(cell))
        self.settle()
        self.end_row(line)

    def scan(self, bytes block, Py_ssize_t start, int64_t line):
        """Add the plain lines of `block` from `start`, which is on `line`.

        Returns where scanning stopped, and how many lines it passed.
        """
        cdef Cursor at = start_of(block, start)
        cdef Cursor end = at + (len(block) - start)
        cdef Cursor after
        cdef Py_ssize_t lines = 0
        self.reserve(end - at)
        while at < end:
            lines += self.take_pairs(&at, end, line + lines)
            self.row_start = self.count
            after = self.past_row(at, end)
            if after == NULL:
                self.settle()
                self.count = self.row_start
                break
            self.end_row(line + lines)
            at, lines = after, lines + 1
        self.settle()
        return len(block) - (end - at), lines

    cdef inline Py_ssize_t take_pairs(self, Cursor* start, Cursor end, int64_t line) except -1:
        """The common case, in few steps: two short integers, one separator. Leaves a line."""
        cdef int32_t* codes = self.codes + self.count
        cdef int64_t pair[2]
        cdef Cursor at = start[0]
        cdef Cursor after
        cdef Py_ssize_t rows = 0
        while end - at > LONGEST_USUAL:
            after = past_usual_pair(at, self.delimiter, pair)
            if after == NULL:
                break
            codes[2 * rows], codes[2 * rows + 1] = pair[0], pair[1]
            at, rows = after, rows + 1
        if rows:
            start[0] = at
            self.count += 2 * rows
            self.add_rows(rows, 2, line)
        return rows

    cdef inline Cursor past_row(self, Cursor at, Cursor end) except? NULL:
        """Add the cells of a line and return the next line; NULL if it is not plain."""
        cdef uint8_t first = past_blanks(at, 0)[0]
        if first == c'#' or first == c'%' or first == c'`':
            return NULL
        while True:
            at = past_blanks(at, self.delimiter)
            if not self.delimiter and at[0] == LINE_FEED:
                return at + 1
            at = self.past_cell(at, end)
            if at == NULL:
                return NULL
            if at[0] == LINE_FEED:
                return at + 1
            at += 1

    cdef inline Cursor past_cell(self, Cursor at, Cursor end) except? NULL:
        """Add a cell and return its separator; NULL if it is not plain."""
        cdef int64_t value = 0
        cdef Py_ssize_t length = short_integer(at, &value) if end - at > 8 else 0
        if length and self.letters[at[length]] == SEPARATOR:
            self.codes[self.count] = value
            self.count += 1
            return at + length
        if at[0] == QUOTE:
            return self.past_quoted(at + 1)
        if not self.delimiter and (
            at[0] == APOSTROPHE or at[0] == c'#' or (at[0] == c'{' and at[1] != c'}')
        ):
            return NULL
        return self.past_bare(at)

    cdef inline Cursor past_bare(self, Cursor start) except? NULL:
        cdef Cursor at = start
        cdef Cursor stop
        while True:
            while self.letters[at[0]] == ORDINARY:
                at += 1
            if self.letters[at[0]] == SEPARATOR:
                break
            if is_rare_space(at):
                return NULL
            at += 1
        stop = at
        while stop > start and is_blank((stop - 1)[0]):
            stop -= 1
        self.add_cell(start, stop)
        return at

    cdef inline Cursor past_quoted(self, Cursor start) except? NULL:
        cdef Cursor stop = start
        cdef Cursor after
        while stop[0] != QUOTE:
            if stop[0] == LINE_FEED or (self.letters[stop[0]] == DOUBTFUL and is_rare_space(stop)):
                return NULL
            stop += 1
        after = stop + 1
        if after[0] == c' ' and after[1] == LINE_FEED:
            after += 1
        if self.letters[after[0]] != SEPARATOR or is_blank(start[0]) or is_blank((stop - 1)[0]):
            return NULL
        self.add_cell(start, stop)
        return after

    def lend(self):
        """The codes of all cells, row after row, and the runs as (row, cell, line, width).

        The codes are not copied, and no row can be added afterwards.
        """
        runs = np.empty((self.run_count, 4), np.int64)
        cdef int64_t[:, ::1] copy = runs
        if self.run_count:
            memcpy(&copy[0, 0], self.runs, self.run_count * sizeof(Run))
        PyMem_Free(self.runs)
        self.runs, self.run_count, self.run_room = NULL, 0, 0
        self.reserve(0)
        self.is_lent = True
        return np.frombuffer(self, np.int32), runs

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, self.codes, self.count * sizeof(int32_t), False, flags)

    def texts(self, const int32_t[:] codes):
        """The text of each code."""
        self.check(codes)
        return [str(code) if code >= 0 else self.vocabulary.text_of(~code) for code in codes]

    def values(self, const int32_t[:] codes):
        """The value of each code that is a plain decimal, and NaN for the others."""
        self.check(codes)
        array = np.empty(codes.shape[0])
        cdef double[::1] values = array
        cdef Py_ssize_t i
        for i in range(codes.shape[0]):
            values[i] = codes[i] if codes[i] >= 0 else self.vocabulary.value_of(~codes[i])
        return array

    cdef int check(self, const int32_t[:] codes) except -1:
        cdef Py_ssize_t i
        for i in range(codes.shape[0]):
            if ~codes[i] >= self.vocabulary.count:
                raise ValueError("a code is out of range")
        return 0

    def encoded(self, list texts):
        """The code of each of `texts`, which join the vocabulary."""
        array = np.empty(len(texts), np.int32)
        cdef int32_t[::1] codes = array
        cdef Py_ssize_t i
        for i, text in enumerate(texts):
            codes[i] = self.look_up(text.encode(errors="replace"), True)
        return array

    def code_of(self, str text):
        """The code that `text` has, or would have if it is a number or empty; else None."""
        cdef int32_t code = self.look_up(text.encode(errors="replace"), False)
        return None if text and code == EMPTY else code

    cdef int32_t look_up(self, bytes text, bint is_kept) except? 0:
        cdef Cursor start = text
        cdef int64_t natural = natural_in(start, start + len(text)) if text else EMPTY
        if natural >= 0 or not text:
            return natural
        cdef Word word = self.vocabulary.word(start, len(text), 0)
        if is_kept:
            return ~self.vocabulary.number_of(&word)
        return ~<int32_t><uint32_t>self.vocabulary.slot_of(&word)[0]
