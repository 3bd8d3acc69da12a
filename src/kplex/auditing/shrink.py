"""Reduce a failing state to a small one that fails in the same way."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from itertools import combinations
from random import Random

from kplex.auditing.cases.case import Case, mask_of, vertices_of
from kplex.auditing.cases.moves import neighboring_case
from kplex.auditing.judge import Fault, Judge, Spent

DRIFT_STEPS = 1500
SMALL_ENOUGH_TO_DRIFT = 40


def shrunk(fault: Fault, judge: Judge, seed: int) -> Fault:
    """The simplest such fault that turns up within the budget of `judge`."""
    shrinker = _Shrinker(fault, judge)
    with suppress(Spent):
        shrinker.cut()
        shrinker.descend()
        if shrinker.best.case.size <= SMALL_ENOUGH_TO_DRIFT:
            shrinker.drift(Random(f"shrink {seed}"))
            shrinker.descend(tidy=True)
    return shrinker.best


def _complexity(case: Case) -> tuple[int, int, int, int, tuple[int, ...]]:
    """Fewer vertices, then smaller `k`, fewer members, fewer edges, and names in order."""
    edges = -sum(row.bit_count() for row in case.misses)
    return case.size, case.k, len(case.partial), edges, case.partial + case.candidates


class _Shrinker:
    def __init__(self, fault: Fault, judge: Judge) -> None:
        self.best = fault
        self._judge = judge

    def _failing(self, edited: Case) -> Case | None:
        """The edited state if it still fails. It becomes the best if it is also simpler."""
        case = edited.repaired()
        if case is None:
            return None
        try:
            self._judge(case, effort=math.inf if case.size <= 16 else 200)
        except Fault as fault:
            if fault.kind == "did not return":
                raise Spent from None  # each such call would take many seconds
            if fault.kind == self.best.kind:
                if _complexity(fault.case) < _complexity(self.best.case):
                    self.best = fault
                return fault.case
        return None

    def cut(self) -> None:
        """Try to lose all the members or all the decoys at once, before the slower steps."""
        self._failing(self.best.case.keeping(self.best.case.candidates))
        self._failing(self.best.case.keeping(vertices_of(self.best.case.witness)))

    def descend(self, *, tidy: bool = False) -> None:
        """Take simpler states that fail for as long as there is one."""
        while True:
            before = self.best
            self._delete_runs()
            for edited in _tidier(before.case) if tidy and self.best is before else ():
                if self._failing(edited) and self.best is not before:
                    break
            for edited in _smaller(before.case) if self.best is before else ():
                if self._failing(edited) and self.best is not before:
                    break
            if self.best is before:
                return

    def _delete_runs(self) -> None:
        """Delete runs of vertices, long ones first. Then name the rest in their order."""
        length = max(1, self.best.case.size // 2)
        while length:
            stop = self.best.case.size
            while stop > 0:
                run = range(stop - 1, max(0, stop - length) - 1, -1)
                self._failing(reduce(Case.deleting, run, self.best.case))
                stop -= length
            length //= 2
        case = self.best.case
        named = case.partial + case.candidates
        self._failing(case.keeping([*named, *(v for v in range(case.size) if v not in named)]))

    def drift(self, rng: Random) -> None:
        """Wander among the failing states, to escape one from which nothing can be deleted."""
        here, patience = self.best.case, DRIFT_STEPS
        while patience and here.size:
            patience -= 1
            before = self.best
            draw = rng.random()
            if draw < 0.3:
                edited = here.deleting(rng.randrange(here.size))
            elif draw < 0.4:
                edited = _with_smaller_k(here, rng.sample(here.partial, len(here.partial)))
            else:
                edited = neighboring_case(rng, here)
            if edited.size <= before.case.size + (draw > 0.98) and edited.k <= here.k:
                here = self._failing(edited) or here
            if _complexity(self.best.case)[:2] < _complexity(before.case)[:2]:
                patience = DRIFT_STEPS


def _with_smaller_k(case: Case, members: list[int]) -> Case:
    """Lower `k`, and let each vertex miss one member fewer, so that slacks stay as they are."""
    relieved = 0
    for member in members:
        missed = case.misses[member] & ~relieved & ~(1 << member)
        case = case.flipping((member, vertex) for vertex in vertices_of(missed))
        relieved |= missed | (1 << member if missed & mask_of(members) else 0)
    return case._replace(k=case.k - 1)


def _smaller(case: Case) -> Iterator[Case]:
    lower = case._replace(k=case.k - 1)
    yield from (case._replace(k=case.k // 2), lower, _with_smaller_k(case, list(case.partial)))
    yield from (lower.deleting(vertex) for vertex in range(case.size))
    if case.size <= 16:
        for one, other in combinations(range(case.size), 2):
            yield case.deleting(other).deleting(one)


def _tidier(case: Case) -> Iterator[Case]:
    for member in case.partial:
        yield from (case.releasing(member, 0), case.releasing(member, case.size))
    if case.size <= 16:
        for one, other in combinations(range(case.size), 2):
            if not case.misses[one] >> other & 1:
                yield case.flipping([(one, other)])
