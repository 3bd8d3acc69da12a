"""Local search toward a zero gap, and then along it, where a fault has nowhere to hide."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from kplex.auditing.cases.case import Case
from kplex.auditing.cases.moves import neighboring_case


class Stop(NamedTuple):
    """A state on a walk, with what the bound made of it."""

    case: Case
    gap: float
    undercuts: bool  # the bound is below the closest built-in one
    size: int  # of the state that the bound saw, which may be `case` in a larger setting


def walk(
    rng: Random, visit: Callable[[Case], Stop], start: Case, *, decoys: int, steps: int
) -> Iterator[int]:
    """Anneal from `start`, aiming at this many `decoys`. Yields the size of each state tried."""
    here = visit(start)
    yield here.size
    wanted_size = here.case.witness.bit_count()
    most_vertices = start.size + decoys + 3
    temperature = rng.choice((0.15, 0.3))

    def energy(stop: Stop) -> float:
        # The gap alone is least where every candidate joins and no rule has work to do.
        lacking = max(0, decoys - len(stop.case.decoys))
        lacking += max(0, wanted_size - stop.case.witness.bit_count())
        return stop.gap + 0.3 * lacking - 2.5 * stop.undercuts

    steps_left: float = steps
    while steps_left > 0:
        steps_left -= 0.25 if here.undercuts else 1
        case = neighboring_case(rng, here.case)
        if case.size <= most_vertices:
            there = visit(case)
            yield there.size
            if energy(there) <= energy(here) + temperature * rng.expovariate(1):
                here = there
