"""The deep run: `python -m tests.deep`. It prints its counts, and stops at the first failure."""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from kplex.common.arguments import available_cores
from tests.deep import stages
from tests.deep.faults import planted_faults
from tests.deep.large import large_graphs
from tests.deep.mutation import mutation

STAGES = {
    "cpsat": stages.against_cpsat,
    "solver": stages.solver_against_cpsat,
    "exhaustive": stages.exhaustive,
    "audit": stages.audit_built_in,
    "large": large_graphs,
}
# These run the tests, in processes of their own.
TESTS_OF_TESTS = {"faults": planted_faults, "mutation": mutation}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=available_cores())
    parser.add_argument("--only", choices=[*STAGES, *TESTS_OF_TESTS])
    args = parser.parse_args()

    def show(stage, counts):
        for name, count in counts.items():
            print(f"{stage:<12}{name:<48}{count:>12,}", flush=True)

    with ProcessPoolExecutor(args.jobs) as pool:
        for name, stage in STAGES.items():
            if args.only in (None, name):
                show(name, sum(pool.map(stage, range(stages.SHARDS)), Counter()))
    for name, stage in TESTS_OF_TESTS.items():
        if args.only in (None, name):
            show(name, stage(args.jobs))


if __name__ == "__main__":
    main()
