"""LGL: a line `# vertex`, then a line for each of its neighbors, perhaps with a weight."""

import re

from kplex.errors import InputError
from kplex.formats.building.collector import NO_WEIGHT, Collector, Direction
from kplex.formats.building.labels import Numbering, graph_of_names
from kplex.formats.declared import numbered
from kplex.formats.declared.collections import graph6
from kplex.formats.declared.unmarked.opening import in_doubt, opening_lines
from kplex.formats.reading import Reading, shown
from kplex.formats.sources.text import Text, number
from kplex.graph import Graph


def fits(text: Text, *, hinted: bool) -> bool:
    """Whether the lines with `#` are vertices, and not the comments of an edge list."""
    lists: list[tuple[str, list[list[str]]]] = []
    for line in opening_lines(text):
        fields = line.removeprefix("#").split()
        if line[0] == "#" and len(fields) == 1:
            lists.append((fields[0], []))
        elif lists and line[0] != "#" and (len(fields) == 1 or _is_weighted(fields)):
            lists[-1][1].append(fields)
        elif lists or line[0] != "#":  # comments may come first
            return False
    rows = [row for _, own in lists for row in own]
    if hinted or not rows:
        return hinted and bool(lists)
    tails, heads = {tail for tail, _ in lists}, {row[0] for row in rows}
    met = len(tails & heads)
    if all(len(row) == 1 for row in rows):
        are_names = not any(re.search("[,;|:]", head) for head in heads)
        return met > 0 or (are_names and (len(lists) > 1 or not graph6.fits(rows[0])))
    if any(number(head) is not None and not head.lstrip("-").isdecimal() for head in heads):
        return False
    if any(len(row) > 1 and (number(row[1]) or 0) % 1 for row in rows):
        return True
    # With whole weights, each line is an edge too. Lists repeat no vertex, where edges would.
    is_plain = all(len({tail, *(row[0] for row in own)}) > len(own) for tail, own in lists)
    if len(tails) < 2 or not is_plain:
        return False
    if 2 * met >= len(tails) > 2 or not all(map(str.isdecimal, tails & heads)):
        return True
    if sum(bool(own) for _, own in lists) > 1 and _are_alike(tails, heads):
        raise in_doubt("lgl")
    return False


def _is_weighted(fields: list[str]) -> bool:
    return len(fields) == 2 and number(fields[1]) is not None and fields[0][-1] not in ",;|:"


def _are_alike(tails: set[str], heads: set[str]) -> bool:
    """Whether both are names, or both numbers of one size, unlike years above numbered edges."""
    if all(map(str.isdecimal, tails | heads)):
        return min(map(len, tails)) <= max(map(len, heads))
    return not any(map(str.isdecimal, tails | heads))


def read(text: Text, reading: Reading) -> Graph:
    names, collector = Numbering(), Collector(reading, Direction.NONE)
    tail = None
    for line in filter(None, map(str.strip, text)):
        fields = line.removeprefix("#").split()
        if line[0] == "#" and len(fields) == 1:
            tail = names[fields[0]]
        elif line[0] != "#" and len(fields) <= 2 and tail is not None:
            weight = numbered.weight(fields[1], text) if len(fields) > 1 else NO_WEIGHT
            collector.add(tail, names[fields[0]], weight)
        elif line[0] != "#" or tail is not None:
            raise text.error(f"expected '# VERTEX' or 'NEIGHBOR [WEIGHT]', found {shown(line)}")
    if not names:
        raise InputError("it holds no graph: there is no line '# VERTEX'")
    return graph_of_names(collector, names, reading)
