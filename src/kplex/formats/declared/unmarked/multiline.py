"""NetworkX's multi-line adjacency list: `vertex count`, then that many lines `neighbor data`."""

import re
from collections.abc import Iterable, Iterator

from kplex.errors import InputError
from kplex.formats.building.collector import NO_WEIGHT, Collector, Direction
from kplex.formats.building.labels import Numbering, graph_of_names
from kplex.formats.declared.network import as_weight, weight_keys
from kplex.formats.declared.unmarked.opening import opening_lines
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources.text import Text, is_remark, natural, number
from kplex.graph import Graph

_SEPARATORS = " \t,;|"
_ENOUGH_LISTS = 10
_LONG_LIST = 2000  # among the first few, such a count is more likely the end of an edge


def _split(line: str) -> tuple[str, str]:
    """A name, and the number or the attributes after it, if there are any."""
    start = line.find("{") if line[-1] == "}" else max(map(line.rfind, _SEPARATORS)) + 1
    name, rest = line[:start].rstrip(_SEPARATORS), line[start:]
    is_data = start > 0 and name and (line[-1] == "}" or number(rest) is not None)
    return (name, rest) if is_data else (line, "")


def _entries(lines: Iterable[str]) -> Iterator[tuple[str, str | None, str]]:
    """Each vertex with no neighbor, and then with each neighbor and its data."""
    tail, count, left = "", 0, 0
    for line in filter(None, map(str.strip, lines)):
        if is_remark(line, "#"):
            continue
        name, data = _split(line)
        if left:
            left -= 1
            yield tail, name, data
        elif (found := natural(data)) is not None:
            tail, count, left = name, found, found
            yield tail, None, data
        else:
            raise InputError(f"expected a vertex and its count of neighbors, found {shown(line)}")
    if left:
        raise miscounted(count, count - left, f"neighbors of {shown(tail)}")


def fits(text: Text, *, is_adjlist: bool) -> bool:
    """Whether the counts hold too well to be the ends of edges."""
    lists: dict[str, set[str]] = {}
    kinds: set[str] = set()
    unseen = 0
    try:
        for tail, head, data in _entries(opening_lines(text)):
            if head is None:
                if tail in lists:
                    return False
                lists[tail], unseen = set(), int(data)
                continue
            kind = "dict" if data[-1:] == "}" else "number" if data else "bare"
            is_word = not re.search(f"[{_SEPARATORS}]", head + tail)
            if kind == "dict" and is_word and not kinds:
                return True
            kinds.add(kind)
            if len(kinds) > 1 or (kind != "dict" and not is_word):
                return False
            is_unlikely = unseen > _LONG_LIST and len(lists) < _ENOUGH_LISTS
            if kind == "number" and (head == tail or head in lists[tail] or is_unlikely):
                return False
            lists[tail].add(head)
            unseen -= 1
    except InputError:
        if text.is_short or not unseen:
            return False
    heads = [head for own in lists.values() for head in own]
    met = sum(head in lists for head in heads)
    if kinds == {"number"}:
        if text.is_short:
            return met == len(heads) >= (4 if all(map(str.isdecimal, lists)) else 2)
        return met >= 20 and len(lists) >= _ENOUGH_LISTS
    if kinds == {"bare"} and len(heads) > 1 and not met:
        return not all(map(str.isdecimal, lists)) or (len(lists) > 1 and not is_adjlist)
    return met > 0


def read(text: Text, reading: Reading) -> Graph:
    names, collector = Numbering(), Collector(reading, Direction.UNKNOWN)
    # NumPy's numbers are written as np.float64(0.5), which no parser of literals takes.
    patterns = [
        re.compile(rf"""[{{ ,](['"]){re.escape(key)}\1: *(?:[\w.]+\()?['"]?([^,'")}}]+)""")
        for key in weight_keys(reading)
    ]
    try:
        for tail, head, data in _entries(text):
            position = names[tail]
            if head is not None:
                collector.add(position, names[head], _weight(data, patterns))
    except InputError as error:
        raise text.error(str(error)) from None
    if not names:
        raise InputError("it holds no graph: there is no vertex in it")
    return graph_of_names(collector, names, reading)


def _weight(data: str, patterns: list[re.Pattern[str]]) -> float:
    if not data.endswith("}"):
        return as_weight(data)
    found = next(filter(None, (pattern.search(data) for pattern in patterns)), None)
    return as_weight(found[2]) if found else NO_WEIGHT
