# Reading blanks, integers and decimals in a block of whole lines.

from libc.stdint cimport int64_t, uint8_t, uint64_t


cdef extern from *:
    int lowest_bit "__builtin_ctzll"(uint64_t word) nogil

ctypedef const uint8_t* Cursor

cdef enum:
    LINE_FEED = 10
    CARRIAGE_RETURN = 13
    MOST_DIGITS = 18  # always fit in 63 bits
    LONGEST_USUAL = 21  # 'e 12345678 12345678 ' and its line feed
    EXACT_DIGITS = 15  # always fit in a double


cdef inline bint is_digit(uint8_t byte) noexcept nogil:
    return <uint8_t>(byte - c'0') < 10


cdef inline bint is_blank(uint8_t byte) noexcept nogil:
    return byte == c' ' or byte == c'\t'


cdef inline Cursor past_blanks(Cursor at, uint8_t delimiter) noexcept nogil:
    while is_blank(at[0]) and at[0] != delimiter:
        at += 1
    return at


cdef inline Cursor past_line(Cursor at) noexcept nogil:
    while at[0] != LINE_FEED:
        at += 1
    return at + 1


cdef inline uint64_t eight_bytes(Cursor at) noexcept nogil:
    """The first byte lowest, on any CPU. Compilers make one load of it."""
    return (
        <uint64_t>at[0] | <uint64_t>at[1] << 8 | <uint64_t>at[2] << 16 | <uint64_t>at[3] << 24
        | <uint64_t>at[4] << 32 | <uint64_t>at[5] << 40 | <uint64_t>at[6] << 48
        | <uint64_t>at[7] << 56
    )


cdef inline uint64_t value_of_digits(uint64_t digits) noexcept nogil:
    """Join eight decimal digits, one a byte, in pairs, fours and eights."""
    digits = (digits * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FFULL
    digits = (digits * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFFULL
    return digits * (10000ULL << 32 | 1) >> 32


cdef inline uint64_t non_digits(uint64_t digits) noexcept nogil:
    """Of eight bytes less '0': the lowest bit set is the top bit of the first that is no digit."""
    return ((digits + 0x7676767676767676ULL) | digits) & 0x8080808080808080ULL


cdef inline Py_ssize_t short_integer(Cursor at, int64_t* value) noexcept nogil:
    """Read up to eight digits with no leading zero, and return how many; 0 if there are none."""
    cdef uint64_t digits = eight_bytes(at) ^ 0x3030303030303030ULL
    cdef uint64_t others = non_digits(digits)
    cdef Py_ssize_t length = <unsigned>lowest_bit(others) >> 3 if others else 8
    if not 0 < <uint8_t>digits < 10 and length != 1:
        return 0
    value[0] = value_of_digits(digits << (64 - 8 * length))
    return length


cdef inline Cursor past_usual_pair(Cursor at, uint8_t delimiter, int64_t* pair) noexcept nogil:
    """The next line, if this one is two short integers and one separator; else NULL.

    It may look LONGEST_USUAL bytes ahead. With no `delimiter`, a blank separates.
    """
    cdef Py_ssize_t length = short_integer(at, &pair[0])
    if not length or not (at[length] == delimiter if delimiter else is_blank(at[length])):
        return NULL
    at += length + 1
    length = short_integer(at, &pair[1])
    at += length
    if length and at[0] == LINE_FEED:
        return at + 1
    return at + 2 if length and at[0] == c' ' and at[1] == LINE_FEED else NULL


cdef inline Cursor past_integer(Cursor at, Cursor end, int64_t* value) noexcept nogil:
    """Read a natural number with no leading zero; NULL if there is none."""
    cdef uint64_t total = 0
    cdef Py_ssize_t length = 0
    if not is_digit(at[0]) or (at[0] == c'0' and is_digit(at[1])):
        return NULL
    if end - at >= 8:
        length = short_integer(at, value)
        total = value[0]
    while is_digit(at[length]):
        total = total * 10 + (at[length] - c'0')
        length += 1
    value[0] = <int64_t>total
    return at + length if length <= MOST_DIGITS else NULL


cdef inline bint read_decimal(Cursor at, Cursor end, double* value) noexcept nogil:
    """Read a short decimal. It is one exact division, so it rounds as `float` does."""
    cdef int64_t digits = 0, scale = 1
    cdef bint fraction = False
    if end - at > EXACT_DIGITS or not is_digit(at[0]):
        return False
    while at < end:
        if is_digit(at[0]):
            digits = digits * 10 + (at[0] - c'0')
            scale *= 10 if fraction else 1
        elif at[0] == c'.' and not fraction:
            fraction = True
        else:
            return False
        at += 1
    value[0] = <double>digits / <double>scale
    return True


cdef Cursor start_of(bytes block, Py_ssize_t start) except NULL:
    if not 0 <= start < len(block) or not block.endswith(b"\n"):
        raise ValueError("expected a position in a block of whole lines")
    return <Cursor><const char*>block + start
