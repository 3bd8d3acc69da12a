"""Trivial Graph Format: a line `id label` for each node, `#`, and `id id label` for each edge."""

from kplex.errors import InputError
from kplex.formats.building.collector import NO_WEIGHT, Direction
from kplex.formats.declared.network import Network, as_weight
from kplex.formats.declared.unmarked.opening import in_doubt, opening_lines
from kplex.formats.reading import Reading, shown
from kplex.formats.sources.containers import BLOCK
from kplex.formats.sources.text import Text, is_remark, number
from kplex.graph import Graph

_LONG_LIST = 1000  # of numbered names: as an edge list, no two of its edges would meet


def fits(text: Text, *, hinted: bool) -> bool:
    lines = opening_lines(text)
    start = next((i for i, line in enumerate(lines) if not is_remark(line)), len(lines))
    middle = lines.index("#", start) if "#" in lines[start:] else len(lines)
    nodes = [line.split(maxsplit=1) for line in lines[start:middle]]
    ids = {node[0] for node in nodes}
    if hinted and (middle < len(lines) or lines[:1] == ["#"]):
        return True
    if len(ids) < len(nodes) or any(map(is_remark, ids)):
        return False
    names = [node[1].split()[0] for node in nodes if len(node) > 1 and node[1] != node[0]]
    is_numbered = any(ids == set(map(str, range(low, low + len(ids)))) for low in (0, 1))
    if middle == len(lines):
        are_names = len({node[-1] for node in nodes}) > 0.9 * len(nodes)
        are_names &= all(number(name) is None for name in names)
        is_long_list = len(nodes) > _LONG_LIST and is_numbered and are_names
        return _goes_on(text) and (hinted or is_long_list)
    edges = [line.split()[:2] for line in lines[middle + 1 :]]
    known = sum(len(edge) == 2 and ids.issuperset(edge) for edge in edges)
    are_words = is_numbered and len(ids) > 1 and all(number(name) is None for name in names)
    if are_words and (2 * known > len(edges) or (not edges and len(set(names)) == len(names))):
        return True
    if not edges or known < len(edges):
        return False
    if ids.isdisjoint(names):
        return True
    # Above the mark, labels that are ids of other nodes look like edges.
    if is_numbered and len({node[-1] for node in nodes}) == len(nodes):
        raise in_doubt("tgf")
    return is_numbered and 2 * sum(name in ids for name in names) < len(names)


def _goes_on(text: Text) -> bool:
    """Whether the file may be longer than its opening lines."""
    block = text.rest_of_block()
    return not text.is_short and block is not None and len(block[0]) > BLOCK // 2


def read(text: Text, reading: Reading) -> Graph:
    network, lines, has_nodes = Network(reading), filter(None, map(str.strip, text)), False
    for line in lines:
        if line == "#" and (has_nodes or not _has_later_mark(text)):
            break
        if has_nodes or not is_remark(line):
            id_, *label = line.split(maxsplit=1)
            if network.declares(id_):
                raise text.error(f"two nodes have the id {shown(id_)}: is the '#' line missing?")
            network.add_node(id_, _unquoted(label[0]) if label else None)
            has_nodes = True
    else:
        raise InputError(
            "no line '#' follows the nodes: is the file truncated? "
            "(--format edgelist reads it as an edge list)"
        )
    for line in lines:
        fields = line.split(maxsplit=2)
        if is_remark(line) and not network.declares(fields[0]):
            continue
        if len(fields) < 2:
            raise text.too_short("two vertices", line)
        weight = as_weight(fields[2]) if len(fields) > 2 else NO_WEIGHT
        network.add_edge(fields[0], fields[1], weight)
    return network.graph(Direction.UNKNOWN, undeclared="refuse" if has_nodes else "add")


def _has_later_mark(text: Text) -> bool:
    """A `#` above the first node belongs to a comment, if another follows."""
    return "#" in map(str.strip, text.sample[text.line :])


def _unquoted(label: str) -> str:
    return label[1:-1] if label[0] == label[-1] == '"' and label.count('"') == 2 else label
