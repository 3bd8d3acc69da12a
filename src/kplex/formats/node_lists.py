"""A vertex and its neighbors on each line: adjacency lists, and Cytoscape's SIF."""

from kplex.errors import InputError
from kplex.formats import columns
from kplex.formats.building.labels import Numbering, graph_of_names
from kplex.formats.building.ties import Direction, Ties
from kplex.formats.reading import Reading
from kplex.formats.sources.text import Text, is_remark, number
from kplex.formats.table import BLANKS, Table, filled
from kplex.graph import Graph

_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with"}


def fits_sif(table: Table) -> bool:
    """Whether the second column holds a few kinds of interaction, and no vertices."""
    rows = [row.cells for row in table.sample if filled(row.cells) > 1]
    if not rows or table.delimiter not in (BLANKS, "\t") or filled(rows[0]) < 3:
        return False
    rows = [cells for cells in rows if filled(cells) > 2]
    kinds = {cells[1] for cells in rows}
    tails, heads = {cells[0] for cells in rows}, {cells[2] for cells in rows}
    if not kinds.isdisjoint(tails | heads) or columns.named_ends(rows[0]):
        return False
    if kinds <= _INTERACTIONS:
        return True
    are_words = all(number(kind) is None for kind in kinds)
    return are_words and 2 * len(kinds) <= min(len(rows), 30) and not tails.isdisjoint(heads)


def read_sif(text: Text, reading: Reading) -> Graph:
    """With a tab anywhere, only tabs separate, and names may hold spaces."""
    has_tabs = any("\t" in line.strip() for line in text.sample if not is_remark(line))
    reading.delimiter = reading.delimiter or ("\t" if has_tabs else BLANKS)
    table = Table(text, reading)
    names, ties = Numbering(), Ties(reading, Direction.UNKNOWN)
    if table.sample and reading.header is not False:
        first = table.sample[0]
        if reading.header or (columns.named_ends(first.cells) == (0, 2) and len(first.cells) > 2):
            reading.details["header"] = ", ".join(first.cells)
            text.skip(first.position + 1)
    for row in table:
        cells = list(filter(None, row))
        if len(cells) == 2:
            raise text.too_short("a vertex, an interaction and a vertex", " ".join(cells))
        _add(cells[0], cells[2:], names, ties)
    return _graph(ties, names, reading)


def read_adjacency_list(text: Text, reading: Reading) -> Graph:
    names, ties = Numbering(), Ties(reading, Direction.UNKNOWN)
    rows = iter(Table(text, reading))
    if reading.header:
        next(rows, None)
    for row in rows:
        tail, *heads = filter(None, row)
        _add(tail.removesuffix(":") or tail, heads, names, ties)
    return _graph(ties, names, reading)


def _add(tail: str, heads: list[str], names: Numbering, ties: Ties) -> None:
    position = names[tail]
    for head in heads:
        ties.add(position, names[head])


def _graph(ties: Ties, names: Numbering, reading: Reading) -> Graph:
    if not names:
        raise InputError("it holds no graph: there is no vertex in it")
    return graph_of_names(ties, names, reading)
