"""UCINET DL: full and half matrices, edge lists and node lists, of one mode or two."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.declared import numbered
from kplex.formats.declared.social import sides, ucinet_header
from kplex.formats.declared.social.ucinet_header import SEPARATORS, Header, same_labels
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import Text, natural, words
from kplex.graph import Graph

_MOST_MATRICES = 100_000
_MISSING = 1e37  # and above: UCINET writes a missing value as 1e38


class _Axis:
    """The vertices of the rows or of the columns, which the data calls by number or by label."""

    def __init__(self, size: int, names: list[str], text: Text) -> None:
        self.size, self.names, self._text = size, list(names), text
        self._positions = {name.casefold(): i for i, name in enumerate(names)}
        self._positions |= {name: i for i, name in enumerate(names)}

    def position(self, word: str, *, is_label: bool) -> int:
        if not is_label and (natural(word) is not None or not self.names):
            return numbered.vertex(word, self._text, self.size) - 1
        known = self._positions.get(word, self._positions.get(word.casefold()))
        if known is not None:
            return known
        if len(self.names) == self.size:
            raise self._text.error(
                f"the file contradicts its header: {shown(word)} is none of {self.size:,} vertices"
            )
        # UCINET does not tell upper case from lower.
        self._positions[word.casefold()] = len(self.names)
        self.names.append(word)
        return len(self.names) - 1


class _Body:
    """Reads the data, and adds the edges of one matrix."""

    def __init__(self, text: Text, header: Header, chosen: int, collector: Collector) -> None:
        self._text, self._header, self._chosen, self._ties = text, header, chosen, collector
        row_names, column_names = (header.labels.get(key, []) for key in ("row", "col"))
        self._column_order: list[int] | None = None
        if header.is_two_mode:
            self.rows = _Axis(header.rows, row_names, text)
            self.columns = _Axis(header.columns, column_names, text)
        else:
            self.rows = self.columns = _Axis(header.rows, row_names or column_names, text)
            if row_names != column_names and same_labels(row_names, column_names):
                self._column_order = [self.rows.position(x, is_label=True) for x in column_names]
        self._shift = header.rows * header.is_two_mode

    def _lines(self) -> Iterator[list[str]]:
        lines = chain([self._header.first_data], self._text)
        return filter(None, (words(line, SEPARATORS) for line in lines))

    def _value(self, cell: str) -> float:
        """Zero for no edge, and for one that is missing."""
        value = 0 if cell in ("0", ".", "NA") else numbered.weight(cell, self._text)
        return value if value < _MISSING else 0

    def merge_modes(self) -> _Axis:
        """Make one vertex of the row and the column that have the same label."""
        axis = self.rows if "row" in self._header.labels else self.columns
        names = self.rows.names + self.columns.names
        self._ties.translate(np.array([axis.position(x, is_label=True) for x in names], np.int64))
        self._ties.direction = Direction.CELLS
        return axis

    def read_lists(self) -> None:
        header, matrix, row = self._header, 0, 0
        rows_named, columns_named = ("row" in header.embedded), ("col" in header.embedded)
        for fields in self._lines():
            if fields in (["!"], ["|"]):
                matrix, row = matrix + 1, 0
                continue
            if header.layout == "nodelist1b":
                row += 1
                if natural(fields[0]) != len(fields) - 1:
                    raise self._text.too_short(f"{fields[0][:20]} neighbors", " ".join(fields[1:]))
                fields[0] = str(row)
            weight = 1.0
            if header.layout.startswith("edgelist"):
                weight = self._value(fields[2]) if len(fields) > 2 else 1
                if len(fields) < 2 and not rows_named:
                    raise self._text.too_short("two vertices", fields[0])
                del fields[2:]
            tail = self.rows.position(fields[0], is_label=rows_named)
            for word in fields[1:]:
                head = self.columns.position(word, is_label=columns_named)
                if matrix == self._chosen:
                    self._ties.add(tail, head + self._shift, weight)
        if matrix + 1 < header.matrix_count:
            raise miscounted(header.matrix_count, matrix + 1, "matrices")

    def read_matrices(self) -> None:
        cells = chain.from_iterable(self._lines())
        try:
            for matrix in range(self._header.matrix_count):
                self._read_matrix(cells, keep=matrix == self._chosen)
        except StopIteration:
            raise InputError(
                "the file is truncated, or its header is wrong: the data ends within a matrix"
            ) from None
        if next(cells, None) is not None:
            raise self._text.error("the file contradicts its header: there are cells left over")

    def _read_matrix(self, cells: Iterator[str], *, keep: bool) -> None:
        header, order = self._header, self._column_order
        if "col" in header.embedded:
            order = []
            for _ in range(header.columns):
                order.append(self.columns.position(next(cells), is_label=True))
        for row in range(header.rows if header.columns else 0):
            tail = row
            if "row" in header.embedded:
                tail = self.rows.position(next(cells), is_label=True)
            start = row if header.layout == "upperhalf" else 0
            stop = row + 1 if header.layout == "lowerhalf" else header.columns
            for column in range(start, min(stop, header.columns)):
                if column == row and not header.has_diagonal:
                    continue
                if (value := self._value(next(cells))) and keep:
                    self._ties.add(tail, (order[column] if order else column) + self._shift, value)


def read(text: Text, reading: Reading) -> Graph:
    header = ucinet_header.parse(text, wants_two_modes=reading.two_mode is not None)
    if not 1 <= header.matrix_count <= _MOST_MATRICES:
        raise InputError(f"NM must be from 1 to {_MOST_MATRICES:,}")
    reading.details["layout"] = header.layout
    chosen = reading.choose(header.labels.get("level") or [""] * header.matrix_count, "matrix")
    if header.is_two_mode or header.layout.endswith("half"):
        direction = Direction.NONE
    else:
        direction = Direction.CELLS if header.layout == "fullmatrix" else Direction.UNKNOWN
    collector = Collector(reading, direction, zero_is_absent=True)
    body = _Body(text, header, chosen, collector)
    if "list" in header.layout:
        body.read_lists()
    else:
        body.read_matrices()
    names = body.rows.names, body.columns.names
    axis = body.rows
    if header.awaits_labels and len(axis.names) == axis.size and same_labels(*names):
        axis = body.merge_modes()
    elif header.is_two_mode:
        return sides.two_mode_graph(collector, (header.rows, header.columns), reading, names)
    collector.flush()
    limits.check_unused_vertices(axis.size, collector.listed)
    return collector.graph(sides.named(axis.names, range(1, axis.size + 1), reading))
