# What a search is looking for, and what it has to tell.

cdef enum Signal:
    QUIET
    FOUND
    OUT_OF_MEMORY

cdef struct Goal:
    int target  # the least size worth finding
    bint connected
    bint enumerating  # if so, the target stays put and no k-plex is larger
    Signal signal
    int32_t* found
    int found_size
    int64_t nodes


cdef inline bint within_two_hops(Goal* goal, int k) noexcept nogil:
    """From 2k - 1 vertices on, any two members are adjacent or share a neighbor."""
    return goal.target >= 2 * <int64_t>k - 1


cdef inline bint must_check_paths(Goal* goal, int k) noexcept nogil:
    return goal.connected and not within_two_hops(goal, k)


cdef inline int need_of(Goal* goal, int size) noexcept nogil:
    """At least 1: members that reach the target but are not connected may yet be joined up."""
    return max(1, goal.target - size)


cdef inline void announce(Goal* goal, const int32_t* vertices, int size) noexcept nogil:
    memmove(goal.found, vertices, size * sizeof(int32_t))
    goal.found_size = size
    goal.signal = FOUND
    if not goal.enumerating:
        goal.target = size + 1
