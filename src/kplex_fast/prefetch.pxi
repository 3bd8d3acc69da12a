cdef extern from *:
    """
    /* Without the empty statement, GCC deletes a function that does nothing but prefetch. */
    #define prefetch(address) ({ __builtin_prefetch(address); __asm__ volatile(""); })
    """
    void prefetch(const void* address) nogil

# Where the place of a store comes from a load, a processor may hold back all later loads until
# it knows that place. So such loops do this many loads, and only then their stores.
cdef enum:
    AT_ONCE = 4
