# When the local search gets its turn: climbs on the open state, and polishing of the best k-plex.

cdef enum:
    # Amounts of work. One unit is roughly a nanosecond.
    CLIMB_ALLOWANCE = 2_000_000  # for local search after each improvement, beyond its steady share
    LONGEST_ALLOWANCE = 2_000_000_000  # the same, where the search has no end in sight
    LONG_SEARCH = 1_000_000_000  # on one state, beyond which it earns more local search
    LOOK_UP = 50_000  # between two looks at whether local search is due

cdef struct Schedule:
    bint climbing  # or else no local search is ever due
    int64_t improved_at  # the work done when the best k-plex was found
    int64_t climbed  # since then
    int64_t opened_at  # the work done when the open state was opened
    int64_t climbs_here  # on the open state
    int64_t climbed_here
    double share_given  # of the open state, to other threads
    Polish polish


cdef inline void note_improvement(Schedule* schedule, int64_t work) noexcept nogil:
    schedule.improved_at, schedule.climbed = work, 0
    schedule.polish.has_ground, schedule.polish.climbs, schedule.polish.work = False, 0, 0


cdef inline void note_opening(Schedule* schedule, int64_t work) noexcept nogil:
    schedule.opened_at, schedule.share_given = work, 0
    schedule.climbs_here = schedule.climbed_here = 0


cdef inline int64_t usual_allowance(int64_t spent) noexcept nogil:
    return spent // 32 + CLIMB_ALLOWANCE


cdef double long_allowance(Schedule* schedule, Search* search) noexcept nogil:
    """A thousandth of the work that the open state promises to take, which may be years.

    The promise can be far too high, hence the small share. It can also be far too low, so a
    state that has taken long earns an allowance whatever it promises.
    """
    cdef double done = 1 - schedule.share_given - share_open(search)
    cdef int64_t spent = search.space.work - schedule.opened_at - schedule.climbed_here
    if spent < CLIMB_ALLOWANCE:  # too early to tell
        return 0
    cdef double promised = min(spent / max(done, 1e-12) / 1000, <double>LONGEST_ALLOWANCE)
    cdef double earned = min(spent - LONG_SEARCH, <int64_t>LONG_SEARCH) // 2
    return max(promised, earned)


cdef bint is_climb_due(Schedule* schedule, Search* search) noexcept nogil:
    """Local search gets half of the work after an improvement, until its allowance is spent.

    Each state that is opened gets a short climb at its start, and long ones if it proves hard.
    """
    if not schedule.climbing or not search.has_home:
        return False
    if must_check_paths(&search.goal, search.space.k):
        return False
    cdef int64_t spent = search.space.work - schedule.improved_at, cost = 0
    cdef int words = search.home.matrix.words, need = need_of(&search.goal, search.home.size)
    if schedule.climbs_here:
        cost = moves_of(schedule.climbs_here, need, words) * work_per_move(words)
    if 2 * (schedule.climbed_here + cost) > search.space.work - schedule.opened_at + cost:
        return False
    if 2 * schedule.climbed > spent:
        return False
    cost += schedule.climbed
    return cost <= usual_allowance(spent) or cost <= long_allowance(schedule, search)


cdef void run_climb(Schedule* schedule, Search* search) noexcept nogil:
    act(search, &search.home, CLIMB, schedule.climbs_here)
    search.space.work += search.climb.work
    schedule.climbed += search.climb.work
    schedule.climbed_here += search.climb.work
    schedule.climbs_here += 1


cdef inline bint is_polish_due(Schedule* schedule, Search* search, Graph* graph) noexcept nogil:
    """Polishing is scheduled like the other climbs."""
    cdef int64_t spent = search.space.work - schedule.improved_at, cost = schedule.polish.work
    if not schedule.climbing or 2 * cost >= spent or cost >= LONGEST_POLISH:
        return False
    if search.space.script or search.host.branching != NO_HOST:
        return False
    if must_check_paths(&search.goal, search.space.k):
        return False
    if not suits_polishing(graph, search.goal.target):
        return False
    cost += next_polish_cost(&schedule.polish, search.goal.target)
    return cost <= min(spent - schedule.polish.work, usual_allowance(spent))


cdef void run_polish(Schedule* schedule, Search* search, Neighborhood* around) noexcept nogil:
    cdef int64_t before = search.space.work
    polish_best(search, around, &schedule.polish)
    schedule.polish.work += search.space.work - before
    schedule.opened_at += search.space.work - before  # the open state is not to blame
