"""A small exact search, quick enough to run on every state tried. It uses none of the bounds."""

import math

from kplex.auditing.cases.case import Case, mask_of, vertices_of


def best_extension(case: Case, pool: int, *, effort: float = math.inf) -> tuple[int, bool]:
    """The largest k-plex found that adds only candidates in `pool`, and whether none is larger.

    The search starts from the witness and gives up after `effort` nodes.
    """
    k, misses = case.k, case.misses
    members = mask_of(case.partial)
    best = case.witness & pool | members
    open_nodes = [(members, pool)]
    while open_nodes and effort > 0:
        taken, free = open_nodes.pop()
        everyone = taken | free
        droppable = everyone.bit_count() - best.bit_count() - 1
        if droppable < 0:
            continue
        effort -= 1
        worst, most, hopeless = -1, k, 0
        for vertex in vertices_of(everyone):
            missed = (misses[vertex] & everyone).bit_count()
            if missed > most:
                worst, most = vertex, missed
            if missed - droppable > k:
                hopeless |= 1 << vertex
        if worst < 0:
            best = everyone
        elif not hopeless:
            # Branch on the vertex that misses most, or on one that it misses if it is taken.
            choices = free & 1 << worst or free & misses[worst]
            bit = choices & -choices
            open_nodes.append((taken | bit, case.joinable(taken | bit, free ^ bit)))
            open_nodes.append((taken, free ^ bit))
        elif not hopeless & taken:
            open_nodes.append((taken, free ^ hopeless))
    return best, not open_nodes
