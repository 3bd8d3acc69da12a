"""The deep run: `python -m tests.deep`. It prints its counts, and stops at the first failure."""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from kplex.common.arguments import available_cores
from tests.deep import stages
from tests.deep.mutation import mutation

STAGES = {
    "cpsat": stages.against_cpsat,
    "solver": stages.solver_against_cpsat,
    "exhaustive": stages.exhaustive,
    "audit": stages.audit_built_in,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=available_cores())
    parser.add_argument("--only", choices=[*STAGES, "mutation"])
    args = parser.parse_args()

    def show(stage, counts):
        for name, count in counts.items():
            print(f"{stage:<12}{name:<48}{count:>12,}", flush=True)

    with ProcessPoolExecutor(args.jobs) as pool:
        for name, stage in STAGES.items():
            if args.only in (None, name):
                show(name, sum(pool.map(stage, range(stages.SHARDS)), Counter()))
    if args.only in (None, "mutation"):
        show("mutation", mutation(args.jobs))


if __name__ == "__main__":
    main()
