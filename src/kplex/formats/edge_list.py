"""Edge lists: a row for each edge, with its two ends and any other columns."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from kplex.errors import InputError
from kplex.formats import counts, layout
from kplex.formats.building.labels import Numbering, graph_of_names
from kplex.formats.building.ties import NO_WEIGHT, Direction, Ties
from kplex.formats.declared import numbered
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources.text import number
from kplex.formats.table import BLANKS, Table, filled
from kplex.graph import Graph, integer_in
from kplex.text import counted
from kplex_fast.ingest.scanner import PairScanner


def read(table: Table, reading: Reading) -> Graph:
    found = layout.find(table, reading)
    ties = Ties(reading, _direction(table))
    rows = _Rows(table, found, ties, reading)
    table.text.skip(found.start)
    if found.ends == (0, 1) and found.weight not in found.ends and rows.type_column is None:
        _scan(table, found, ties)
    names = rows.add_the_rest() if table.text.rest_of_block() else None
    if names is not None and _restore_ids(names, ties, reading):
        names = None
    if table.hidden:
        reading.note(f"skipped {counted(table.hidden, 'line')} starting with # or %, as comments")
    declared = found.counts
    if found.doubtful and (
        names is not None or not counts.are_counts(declared, len(found.titles), ties, reading)
    ):
        declared = []
        rows.add_first(found.doubtful, names)
    if not ties.listed and not declared:
        raise InputError("it holds no graph: there is no edge in it")
    if names is not None:
        if counts.konect_kind(table.comments) == "bip":
            raise InputError("KONECT's bipartite graphs have numbers for vertices, not names")
        if len(declared) > 1 and declared[-1] != ties.listed:
            raise miscounted(declared[-1], ties.listed, "edges")
        return graph_of_names(ties, names, reading)
    if declared:
        return counts.counted_graph(declared, ties, reading)
    return counts.commented_graph(table.comments, ties, reading)


def _scan(table: Table, found: layout.Layout, ties: Ties) -> None:
    """Add the rows, as long as they are plain and their ends are integers."""
    scanner = PairScanner(
        width=len(found.titles),
        weight_column=found.weight,
        delimiter=None if table.delimiter == BLANKS else table.delimiter,
    )
    numbered.scan(table.text, scanner, ties)
    while table.skip_comment():
        numbered.scan(table.text, scanner, ties)


def _direction(table: Table) -> Direction:
    if kind := counts.konect_kind(table.comments):
        return Direction.ARCS if kind == "asym" else Direction.NONE
    if any(re.match(r"(?i)#\s*undirected", line) for line in table.comments):
        return Direction.NONE
    return Direction.UNKNOWN


class _Rows:
    """Adds the rows that the scanner leaves: names, quotes, other columns, uneven rows."""

    def __init__(self, table: Table, found: layout.Layout, ties: Ties, reading: Reading) -> None:
        self._table, self._layout, self._ties, self._reading = table, found, ties, reading
        self._widths = {len(found.titles)}
        self._is_settled = reading.format == "edgelist" or reading.columns is not None
        titles = [title.lower() for title in found.titles]
        # Gephi says of each edge whether it is directed.
        self.type_column = titles.index("type") if reading.mutual and "type" in titles else None

    def add_the_rest(self) -> Numbering:
        """Add the remaining rows. From here on, `ties` holds positions among the names."""
        ties, titles, width = self._ties, self._layout.titles, len(self._layout.titles)
        names = Numbering((str(id_), i) for i, id_ in enumerate(ties.rank().tolist()))
        (first, second), weight_column = self._layout.ends, self._layout.weight
        weight_in = lru_cache(maxsize=4096)(self._weight)  # most files have few distinct weights
        lone = []
        for cells in self._table:
            if len(cells) != width:
                cells = self._evened(cells)
            tail, head = cells[first], cells[second]
            if tail == titles[first] and head == titles[second] and tail:
                continue  # the header again, where files were joined
            if not tail or not head:
                lone.append(self._table.text.line)
                self._add_lone(tail or head, names)
                continue
            weight = NO_WEIGHT if weight_column is None else weight_in(cells[weight_column])
            if self.type_column is not None and cells[self.type_column].lower() == "undirected":
                ties.add_undirected(names[tail], names[head], weight)
            else:
                ties.add(names[tail], names[head], weight)
        ties.flush()
        if lone:
            self._reading.note(
                f"{counted(len(lone), 'row')} with an empty end gave no edge, as line {lone[0]}"
            )
        return names

    def _add_lone(self, name: str, names: Numbering) -> None:
        if self._is_last_and_cut():
            raise self._table.text.too_short("two vertices", name)
        if name and name.lower() not in ("total", "sum"):
            self._ties.add_vertex(names[name])

    def add_first(self, cells: list[str], names: Numbering | None) -> None:
        """Add the first row, which was held back in case it gave counts."""
        column = self._layout.weight
        weight = self._weight(cells[column]) if column and column < len(cells) else NO_WEIGHT
        tail, head = (int(cell) if names is None else names[cell] for cell in cells[:2])
        self._ties.add(tail, head, weight)
        self._ties.flush()

    def _is_last_and_cut(self) -> bool:
        return self._table.text.is_cut and self._table.text.rest_of_block() is None

    def _evened(self, cells: list[str]) -> list[str]:
        """A row with more or fewer cells than is usual, if it can still be trusted."""
        text, titles = self._table.text, self._layout.titles
        width, row = len(titles), self._table.delimiter.join(cells)
        if len(cells) <= max(self._layout.ends):
            raise text.error(
                f"expected two vertices, found {shown(row)}: is the file truncated? "
                "(--delimiter names the separator; --format adjlist reads lists of neighbors)"
            )
        if len(cells) < width and len(self._widths) == 1 and self._is_last_and_cut():
            raise text.too_short(f"{width} columns", row)
        if len(cells) < width or filled(cells) > width:
            self._widths.add(filled(cells))
            extra = (
                cells[min(width, filled(cells) - 1) : filled(cells)] if len(cells) > width else []
            )
            if any(titles):
                is_safe = len(cells) < width
            else:
                is_safe = len(self._widths) < 3 and all(number(x) is not None for x in extra)
            if not is_safe and not self._is_settled:
                raise text.error(
                    f"expected {width} columns, found {filled(cells)} in {shown(row)}: quote names "
                    "that hold the delimiter, or give --format adjlist for lists of neighbors, or "
                    "--format edgelist to ignore extra columns"
                )
            if not any(titles) and not self._is_settled:
                self._reading.note(
                    "the rows differ in length: read the first two columns of each as an edge "
                    "(--format adjlist reads lists of neighbors)"
                )
        return cells + [""] * (width - len(cells))

    def _weight(self, cell: str) -> float:
        if cell.startswith("{"):
            found = re.search(r"""['"]weight['"]: *([^,}]+)""", cell)
            cell = found[1] if found else ""
        value = number(cell)
        if value is None and self._reading.min_weight is not None:
            raise self._table.text.error(f"the weight {shown(cell)} is not a number")
        if self._reading.min_weight is not None and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell):
            self._reading.note("read the comma in weights such as 1,234 as a decimal point")
        return NO_WEIGHT if value is None else value


def _restore_ids(names: Numbering, ties: Ties, reading: Reading) -> bool:
    """If every name is an integer, put the integers back in `ties`."""
    spellings = list(map(str, names))
    ids = _integers(spellings)
    if ids is None:
        return False
    if any(integer_in(name) is None for name in spellings):
        reading.note("the vertices are whole numbers written as decimals: read 1.0 as 1")
    ties.translate(np.array(ids, np.int64))
    return True


def _integers(names: Sequence[str]) -> list[int] | None:
    ids = []
    for name in names:
        value = integer_in(name)
        if value is None and re.fullmatch(r"-?(0|[1-9]\d*)\.0+|-?\d(\.\d+)?[eE]\+\d\d", name):
            real = float(name)
            value = int(real) if abs(real) < 2**53 and real.is_integer() else None
        if value is None or not -(2**63) <= value < 2**63:
            return None
        ids.append(value)
    return ids
