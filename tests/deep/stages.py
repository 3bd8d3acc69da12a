"""The stages of the deep run. Each does one of `SHARDS` equal shares and returns its counts."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache, partial
from itertools import cycle, permutations
from random import Random

import kplex
import kplex_fast
from kplex.auditing.cases.blocks import block_case
from kplex.auditing.cases.case import mask_of
from kplex.auditing.cases.exact import best_extension
from kplex.auditing.cases.planting import planted_case
from kplex.solving import oracle
from kplex_ref import BOUNDS
from tests.checks import (
    atlas_states,
    check_fast_parts,
    check_fast_solver,
    check_valid,
    fast_bounds,
    reference_bounds,
)
from tests.oracle.instances import hard_graph

SHARDS = len(BOUNDS)
CPSAT_STATES = 20_000
SOLVER_GRAPHS = 600
AUDIT_STATES = 4_000
OTHER_ORDERS = 6


def exhaustive(shard):
    """Every state of 7 vertices. Those that use all 7 also go to the fast path, in more orders."""
    counts, rng = Counter(), Random(shard)
    instruction_sets = cycle(kplex_fast.instruction_sets())
    for state, most_provided in atlas_states(7, slice(shard, None, SHARDS)):
        most_provided = cache(most_provided)
        bounds = reference_bounds(state)
        check_valid(state, bounds, most_provided)
        counts["states in the atlas's order"] += 1
        if len(state.partial) + len(state.candidates) < 7:
            continue
        check_fast_parts(state, bounds, [next(instruction_sets)])
        for order in other_orders(rng, state.candidates):
            reordered = replace(state, candidates=order)
            bounds = fast_bounds(reordered, next(instruction_sets))
            check_valid(reordered, bounds, most_provided)
            counts["states in other orders"] += 1
            if rng.random() < 0.02:
                assert bounds == reference_bounds(reordered), reordered
                counts["of those, also on the reference"] += 1
    return counts


def other_orders(rng, candidates):
    if math.factorial(len(candidates)) <= OTHER_ORDERS + 1:
        return list(permutations(candidates))[1:]
    orders = {candidates}
    while len(orders) <= OTHER_ORDERS:
        orders.add(tuple(rng.sample(candidates, len(candidates))))
    return sorted(orders - {candidates})


def against_cpsat(shard):
    """CP-SAT gives each optimum. The audit's exact search must match it, and judges the parts."""
    counts, rng = Counter(), Random(shard)
    instruction_sets = cycle(kplex_fast.instruction_sets())
    for turn in range(CPSAT_STATES // SHARDS):
        k = rng.randint(1, 7)
        sizes = rng.randint(0, 7), rng.randint(2, 7), rng.randint(1, 6)
        case = block_case(rng, k, 4) if turn % 2 else planted_case(rng, k, *sizes)
        state = case.state()
        optimum = len(oracle.best_extension(state)) - len(state.partial)
        assert provided(case, state.candidates) == optimum, state
        bounds = reference_bounds(state)
        check_fast_parts(state, bounds, [next(instruction_sets)])
        tight = check_valid(state, bounds, partial(provided, case))
        counts.update(["states", *(f"{name} tight" for name in tight)])
    return counts


def provided(case, pool):
    return best_extension(case, mask_of(pool))[0].bit_count() - len(case.partial)


def solver_against_cpsat(shard):
    rng = Random(f"solver {shard}")
    graphs = (hard_graph(rng, rng.randint(14, 30)) for _ in range(SOLVER_GRAPHS // SHARDS))
    return Counter(graphs=len([check_fast_solver(rng, graph) for graph in graphs]))


def audit_built_in(shard):
    report = kplex.audit(
        [*BOUNDS.values()][shard], seed=1, time_limit=None, max_states=AUDIT_STATES
    )
    assert report.passed, report
    return Counter({"bounds passed": 1, "states": report.states})
