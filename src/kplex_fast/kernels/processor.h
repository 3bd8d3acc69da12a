/* The instruction sets that this processor and its operating system run, slowest first.
 * The build asks this to choose what to compile, and the installed package to choose what to load.
 */
static const char *runnable_sets(void) {
#if defined(__x86_64__)
#define has(feature) __builtin_cpu_supports(feature)
    if (!(has("avx2") && has("bmi") && has("bmi2") && has("popcnt")))
        return "portable";
    if (!(has("avx512f") && has("avx512bw") && has("avx512vl") && has("avx512dq")))
        return "portable avx2";
    return "portable avx2 avx512";
#undef has
#elif defined(__aarch64__)
    return "portable neon";
#else
    return "portable";
#endif
}
