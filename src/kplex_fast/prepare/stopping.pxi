cdef extern from *:
    """
    #define is_set(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
    """
    bint is_set(const uint8_t* flag) nogil
