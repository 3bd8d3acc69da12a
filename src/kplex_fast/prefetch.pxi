cdef extern from *:
    """
    /* Without the empty statement, GCC deletes a function that does nothing but prefetch. */
    #define prefetch(address) ({ __builtin_prefetch(address); __asm__ volatile(""); })
    """
    void prefetch(const void* address) nogil
