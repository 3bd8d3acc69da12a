"""What this processor and its operating system can run."""

cdef extern from *:
    """
    #if defined(__x86_64__)
    #define has(feature) __builtin_cpu_supports(feature)
    #else
    #define has(feature) 0
    #endif
    #define RUNS_AVX2 (has("avx2") && has("bmi") && has("bmi2") && has("popcnt"))
    #define RUNS_AVX512 (RUNS_AVX2 && has("avx512f") && has("avx512bw") && has("avx512vl") \
                         && has("avx512dq"))
    """
    bint RUNS_AVX2
    bint RUNS_AVX512


def instruction_sets():
    """The builds of the engine that can run here, slowest first."""
    return ("portable", "avx2", "avx512")[: 1 + RUNS_AVX2 + RUNS_AVX512]
