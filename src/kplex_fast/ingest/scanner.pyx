"""Reading lines of integers. A block is whole lines, each of which ends in a line feed.

The scanner takes only lines whose meaning is plain. It stops before any other, and leaves that
line, and the wording of any error, to its caller.
"""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t

import numpy as np

include "digits.pxi"


cdef inline Cursor past_separator(Cursor at, uint8_t delimiter) noexcept nogil:
    """The start of the next field; NULL if no separator is at `at`."""
    if not delimiter:
        return past_blanks(at + 1, 0) if is_blank(at[0]) else NULL
    at = past_blanks(at, delimiter)
    return past_blanks(at + 1, delimiter) if at[0] == delimiter else NULL


cdef inline Cursor past_field(Cursor at, uint8_t delimiter) noexcept nogil:
    """The end of a field; NULL if it is empty or holds a quote, a remark or a control code."""
    cdef Cursor start = at
    while c'#' < at[0] < 127 and at[0] != delimiter:
        at += 1
    return at if at > start else NULL


cdef bint read_weight(Cursor at, Cursor end, double* value) except -1:
    if read_decimal(at, end, value):
        return True
    try:
        value[0] = float(PyBytes_FromStringAndSize(<const char*>at, end - at))
    except ValueError:
        return False
    return value[0] == value[0]


@cython.final
cdef class PairScanner:
    """Takes lines of `width` fields that start with two integers from `low` to `high`.

    A `prefix` comes before the fields. Without a `delimiter`, blanks separate them. Blank lines
    and those that start with one of `comments` are passed over.
    """

    cdef uint8_t prefix, delimiter
    cdef bint is_comment[256]
    cdef Py_ssize_t width, weight_column
    cdef int64_t low, high

    def __init__(
        self, *, width, weight_column=None, delimiter=None, prefix=None, comments="", low=0,
        high=2**63 - 1,
    ):
        self.width, self.low, self.high = width, low, high
        self.weight_column = -1 if weight_column is None else weight_column
        self.delimiter = ord(delimiter) if delimiter else 0
        self.prefix = ord(prefix) if prefix else 0
        if self.delimiter == LINE_FEED or self.prefix == LINE_FEED:
            raise ValueError("a line feed only ends a line")
        if weight_column is not None and not 2 <= weight_column < width:
            raise ValueError("the weight is one of the fields after the pair")
        for mark in comments.encode():
            self.is_comment[mark] = True

    def scan(self, bytes block, Py_ssize_t start):
        """The pairs, their weights or None, where scanning stopped, and the lines passed."""
        cdef Cursor at = start_of(block, start)
        cdef Cursor end = at + (len(block) - start)
        cdef Cursor after
        cdef Py_ssize_t taken, count = 0, lines = 0, room = (end - at) // 4 + 1
        cdef bint weighted = self.weight_column >= 0
        pair_array = np.empty((room, 2), np.int64)
        weight_array = np.empty(room if weighted else 1, np.float64)
        cdef int64_t[:, ::1] pairs = pair_array
        cdef double[::1] weights = weight_array
        while at < end:
            if self.width == 2:
                taken = self.take_usual(&at, end, &pairs[count, 0])
                count, lines = count + taken, lines + taken
            at = past_blanks(at, self.delimiter)
            if at[0] == LINE_FEED or self.is_comment[at[0]]:
                at = past_line(at)
            else:
                after = self.past_pair(at, end, &pairs[count, 0])
                if after != NULL and (self.width > 2 or after[0] != LINE_FEED):
                    after = self.past_extras(after, &weights[count if weighted else 0])
                if after == NULL:
                    break
                at = after + 1
                count += 1
            lines += 1
        weights_read = weight_array[:count] if weighted else None
        return pair_array[:count], weights_read, len(block) - (end - at), lines

    cdef Py_ssize_t take_usual(self, Cursor* start, Cursor end, int64_t* pairs) noexcept:
        """The common case, in few steps: two short integers, one separator. Leaves a line."""
        cdef Cursor line = start[0]
        cdef Cursor at
        cdef uint8_t prefix = self.prefix, delimiter = self.delimiter
        cdef int64_t pair[2]
        cdef int64_t low = self.low, high = self.high
        cdef Py_ssize_t count = 0
        while end - line > LONGEST_USUAL:
            at = line
            if prefix:
                if at[0] != prefix or at[1] != c' ':
                    break
                at += 2
            at = past_usual_pair(at, delimiter, pair)
            if at == NULL or min(pair[0], pair[1]) < low or max(pair[0], pair[1]) > high:
                break
            pairs[2 * count], pairs[2 * count + 1] = pair[0], pair[1]
            line, count = at, count + 1
        start[0] = line
        return count

    cdef inline Cursor past_pair(self, Cursor at, Cursor end, int64_t* pair) noexcept:
        if self.prefix:
            if at[0] != self.prefix or not is_blank(at[1]):
                return NULL
            at = past_blanks(at + 2, 0)
        at = past_integer(at, end, &pair[0])
        if at != NULL:
            at = past_separator(at, self.delimiter)
        if at != NULL:
            at = past_integer(at, end, &pair[1])
        if at != NULL and self.low <= pair[0] <= self.high and self.low <= pair[1] <= self.high:
            return at
        return NULL

    cdef Cursor past_extras(self, Cursor at, double* weight) except? NULL:
        """The line feed after the fields that follow the pair; NULL unless they are plain."""
        cdef Cursor field
        cdef Py_ssize_t column
        for column in range(2, self.width):
            field = past_separator(at, self.delimiter)
            if field == NULL:
                return NULL
            at = past_field(field, self.delimiter)
            if at == NULL or (column == self.weight_column and not read_weight(field, at, weight)):
                return NULL
        at = past_blanks(at, self.delimiter)
        return at if at[0] == LINE_FEED else NULL


def scan_rows(bytes block, Py_ssize_t start):
    """Take lines of any number of integers: the integers, each line's count, where it stopped."""
    cdef Cursor line = start_of(block, start)
    cdef Cursor end = line + (len(block) - start)
    cdef Cursor at
    cdef Py_ssize_t total = 0, rows = 0, count
    value_array = np.empty((end - line) // 2 + 1, np.int64)
    count_array = np.empty(end - line, np.int64)
    cdef int64_t[::1] values = value_array, counts = count_array
    while line < end:
        at, count = past_blanks(line, 0), 0
        while at != NULL and at[0] != LINE_FEED:
            at = past_integer(at, end, &values[total + count])
            if at != NULL:
                at, count = past_blanks(at, 0), count + 1
        if at == NULL:
            break
        counts[rows] = count
        line, rows, total = at + 1, rows + 1, total + count
    return value_array[:total], count_array[:rows], len(block) - (end - line)


def unify_line_ends(bytes data):
    """`data` with each bare CR made a line feed, and the CR of each CRLF a harmless space."""
    cdef Py_ssize_t i, size = len(data)
    unified = PyBytes_FromStringAndSize(NULL, size)
    cdef uint8_t* target = <uint8_t*>PyBytes_AS_STRING(unified)
    cdef Cursor source = data  # with a zero byte after it
    cdef uint8_t stand_in
    for i in range(size):
        stand_in = c' ' if source[i + 1] == LINE_FEED else LINE_FEED
        target[i] = stand_in if source[i] == CARRIAGE_RETURN else source[i]
    return unified
