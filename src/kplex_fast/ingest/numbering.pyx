"""Replacing integer ids, which may have gaps or be huge, by their ranks."""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint64_t

import os

import numpy as np

include "../prefetch.pxi"

cdef enum:
    LOOKAHEAD = 16

ctypedef fused Id:
    int32_t
    int64_t


def replace(int32_t[::1] ends, const int32_t[::1] table):
    """Overwrite each of `ends` with `table[end]`."""
    cdef Py_ssize_t i
    for i in range(ends.shape[0]):
        if not 0 <= ends[i] < table.shape[0]:
            raise ValueError("an id is out of range")
        ends[i] = table[ends[i]]


@cython.final
cdef class IdTable:
    """Numbers ids in the order in which they come, by open addressing."""

    cdef int64_t[::1] ids
    cdef int32_t[::1] slots  # an id's number plus one, or zero
    cdef Py_ssize_t count
    cdef int bits
    cdef uint64_t multiplier

    def __init__(self):
        # Drawn anew, so that no file can make its ids collide. The result does not depend on it.
        self.multiplier = int.from_bytes(os.urandom(8), "little") | 1
        self.ids = np.empty(0, np.int64)
        self.bits = 9
        self.grow()

    cdef inline Py_ssize_t home_of(self, int64_t value) noexcept:
        cdef uint64_t mixed = <uint64_t>value * self.multiplier
        return ((mixed ^ mixed >> 32) * self.multiplier) >> (64 - self.bits)

    cdef inline void expect(self, int64_t later, int64_t sooner) noexcept:
        prefetch(&self.slots[self.home_of(later)])
        prefetch(&self.ids[max(self.slots[self.home_of(sooner)] - 1, 0)])

    cdef inline Py_ssize_t slot_of(self, int64_t value) noexcept:
        cdef Py_ssize_t slot = self.home_of(value)
        while self.slots[slot] and self.ids[self.slots[slot] - 1] != value:
            slot = (slot + 1) & (self.slots.shape[0] - 1)
        return slot

    cdef int grow(self) except -1:
        cdef Py_ssize_t number, room = <Py_ssize_t>1 << self.bits
        if room > INT32_MAX:
            raise MemoryError("too many distinct ids")
        self.ids = np.concatenate([self.ids, np.empty(room - self.count, np.int64)])
        self.slots = np.zeros(2 * room, np.int32)
        self.bits += 1
        for number in range(self.count):
            self.slots[self.slot_of(self.ids[number])] = number + 1
        return 0

    cdef inline int32_t number_of(self, int64_t value) except -1:
        if self.count == self.ids.shape[0]:
            self.grow()
        cdef Py_ssize_t slot = self.slot_of(value)
        if not self.slots[slot]:
            self.ids[self.count] = value
            self.count += 1
            self.slots[slot] = self.count
        return self.slots[slot] - 1


def _number_by_place(const Id[::1] ends, int32_t[::1] numbers, int64_t low, int64_t span):
    """`number_as_met` for ids that lie close together, which need no hashing."""
    cdef int32_t[::1] places = np.full(span, -1, np.int32)
    cdef int64_t[::1] ids = np.empty(span, np.int64)
    cdef Py_ssize_t i, count = 0
    for i in range(ends.shape[0]):
        if i + LOOKAHEAD < ends.shape[0]:
            prefetch(&places[ends[i + LOOKAHEAD] - low])
        if places[ends[i] - low] < 0:
            places[ends[i] - low], ids[count] = count, ends[i]
            count += 1
        numbers[i] = places[ends[i] - low]
    return np.asarray(ids)[:count]


def number_as_met(const Id[::1] ends, int32_t[::1] numbers):
    """The distinct `ends` in order of appearance; `numbers` gets each end's place among them.

    `numbers` may start at the same address as `ends`.
    """
    cdef IdTable table = IdTable()
    cdef Py_ssize_t i
    if numbers.shape[0] != ends.shape[0]:
        raise ValueError("expected room for one number an end")
    if ends.shape[0]:
        low, high = int(np.min(ends)), int(np.max(ends))
        if high - low < min(ends.shape[0], INT32_MAX):
            return _number_by_place(ends, numbers, low, high - low + 1)
    for i in range(ends.shape[0]):
        if i + 2 * LOOKAHEAD < ends.shape[0]:
            table.expect(ends[i + 2 * LOOKAHEAD], ends[i + LOOKAHEAD])
        numbers[i] = table.number_of(ends[i])
    return np.asarray(table.ids)[:table.count]
