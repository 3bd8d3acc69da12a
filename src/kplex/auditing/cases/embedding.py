"""Make a small state large without loosening it.

A fault that shows only at large `k`, or among many members or candidates, usually has a small
cause. These two constructions keep every slack, and they keep a largest witness largest.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from kplex.auditing.cases.case import Case


class Setting(NamedTuple):
    """What a small state is joined to, and the `k` it is lifted to, before the bound sees it."""

    before: Sequence[Case]
    after: Sequence[Case]
    k: int

    def around(self, core: Case) -> Case:
        sides = (*self.before, core, *self.after)
        common_k = max(side.k for side in sides)
        whole = reduce(joined, (lifted(side, common_k) for side in sides))
        return lifted(whole, max(common_k, self.k))


def lifted(case: Case, k: int) -> Case:
    """Raise `k`, and add members of which each old vertex misses as many as `k` rose."""
    rise = k - case.k
    if rise == 0:
        return case
    # Enough new members that each could bear all the vertices that miss it.
    count = max(rise, -(-case.size * rise // (k - 1)))
    new = range(case.size, case.size + count)
    misses = [*case.misses, *(1 << member for member in new)]
    for turn in range(case.size * rise):
        vertex, member = turn // rise, new[turn % count]
        misses[vertex] |= 1 << member
        misses[member] |= 1 << vertex
    witness = case.witness | ((1 << count) - 1) << case.size
    return Case(k, tuple(misses), (*case.partial, *new), case.candidates, witness)


def joined(first: Case, second: Case) -> Case:
    """Two states of one `k` side by side, with every edge between them. Their optima add up."""
    shift = first.size
    return Case(
        first.k,
        (*first.misses, *(row << shift for row in second.misses)),
        (*first.partial, *(member + shift for member in second.partial)),
        (*first.candidates, *(vertex + shift for vertex in second.candidates)),
        first.witness | second.witness << shift,
    )
