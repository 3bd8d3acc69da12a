"""The search with no first solution and no local search, either of which can hide a bad rule."""

from collections import deque

import numpy as np

from kplex_fast.prepare.core import Core, Task
from kplex_fast.prepare.degeneracy import Degeneracy
from tests.checks import arrays


def bare_search(adjacency, k, target, *, include=(), by_roots=False, split=False, **options):
    """Yield what one worker finds of `target` vertices or more, with the target held there.

    `by_roots` gives each vertex its subproblem even in a dense graph. `split` makes the worker
    give work away at every chance, as if other threads were waiting.
    """
    never = np.zeros(1, np.uint8)
    core = Core(Degeneracy(arrays(adjacency), k, never), target, never)
    worker = core.new_worker(options.pop("isa", None), climbing=False, **options)
    tasks = deque(core.tasks(target, include, scouting=False))
    if by_roots and not include:
        tasks = deque([Task(0, 1.0, np.arange(len(core.originals), dtype=np.int32))])
    while tasks:
        tasks.popleft().assign_to(worker)
        finished = False
        while not finished:
            found, finished = worker.advance(target, 1 if split else 10**9)
            if found is not None:
                yield frozenset(core.original_numbers(found))
            if split and (spare := worker.give_away()):
                tasks.append(
                    Task(0, 1.0, partial=spare[0], candidates=spare[1], branch_count=spare[2])
                )
