"""A table whose cells are Python or NumPy values, which keep their types as labels."""

import sys
from collections.abc import Hashable, Iterator, Sequence
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.formats.building.labels import Numbering
from kplex.formats.reading import shown
from kplex.formats.tables.table import EMPTY, Codes, Parser, Table

_NATURALS = range(2**31)


class Listed(tuple[Hashable, ...]):
    """A cell that holds a list. A plain tuple is one vertex, as it is in NetworkX."""


class Unhashable(str):
    """The text of any other cell that cannot be a vertex."""


class ValueTable(Table):
    """`columns` are equally long arrays. `row_names` are for error messages."""

    def __init__(
        self,
        columns: Sequence[NDArray[Any]] | NDArray[Any],
        titles: Sequence[Hashable] | None = None,
        row_names: Sequence[object] | None = None,
    ) -> None:
        super().__init__()
        self.height = len(columns[0]) if len(columns) else 0
        self.titles = None if titles is None else list(titles)
        self._columns, self._row_names = columns, row_names
        self._words = Numbering({"": ~EMPTY})
        self._spellings: list[Hashable] = []

    def width_changes(self, rows: range) -> Iterator[tuple[range, int]]:
        if rows:
            yield rows, len(self._columns)

    def codes(self, rows: range, columns: Sequence[int]) -> Codes:
        block = np.full((len(rows), len(columns)), EMPTY, np.int32)
        for place, column in enumerate(columns):
            if column < len(self._columns):
                block[:, place] = self._encoded(self._columns[column][rows.start : rows.stop])
        return block

    def ragged(self, rows: range) -> tuple[Codes, NDArray[np.int64]]:
        width = len(self._columns)
        return self.codes(rows, range(width)).ravel(), np.full(len(rows), width)

    def encoded(self, cells: Sequence[Any]) -> Codes:
        return self._encoded(objects(cells))

    def _encoded(self, cells: NDArray[Any]) -> NDArray[Any]:
        if cells.dtype.kind in "iuf":
            is_small = not len(cells) or (cells.min() >= 0 and float(cells.max()) < 2**31)
            if is_small and (cells.dtype.kind != "f" or (cells == np.floor(cells)).all()):
                return cells
            values, positions = np.unique(cells, return_inverse=True)
            distinct = [_whole(value) for value in values.tolist()]
        else:
            items, met = cells.tolist(), Numbering()
            try:
                positions = np.fromiter(map(met.__getitem__, items), np.int32, len(items))
            except TypeError:
                positions = np.array([met[_hashable(item)] for item in items], np.int32)
            distinct = list(met)
        return np.array(list(map(self._code, distinct)), np.int32)[positions]

    def _code(self, cell: Any) -> int:
        if type(cell) is not str:
            if is_blank(cell):
                return EMPTY
            cell = cell.item() if isinstance(cell, np.generic) else cell
            is_real = isinstance(cell, Number) and not isinstance(cell, complex)
            if is_real and 0 <= cell < 2**31 and cell == int(cell):
                return int(cell)  # as in a dictionary, where 1, 1.0 and True are one key
        return ~self._words[cell]

    def labels(self, codes: Codes) -> list[Any]:
        if len(self._spellings) < len(self._words):
            self._spellings = list(self._words)
        return [code if code >= 0 else self._spellings[~code] for code in codes.tolist()]

    def code_of(self, text: str) -> int | None:
        spellings = [text, int(text)] if text.removeprefix("-").isdecimal() else [text]
        number = next((self._words[x] for x in spellings if x in self._words), None)
        if number is None:
            return int(text) if text.isdecimal() and int(text) in _NATURALS else None
        return ~number

    def values(self, rows: range, columns: Sequence[int], parse: Parser) -> NDArray[np.float64]:
        if isinstance(self._columns, np.ndarray):
            block = self._columns.T[rows.start : rows.stop].take(list(columns), axis=1)
            return _numbers(block.ravel(), parse).reshape(block.shape)
        parts = (self._columns[column][rows.start : rows.stop] for column in columns)
        return np.array([_numbers(part, parse) for part in parts]).T

    def place(self, row: int) -> str:
        return f"row {shown(row if self._row_names is None else self._row_names[row])}"

    def sorts_ids(self, columns: Sequence[int]) -> bool:
        width = len(self._columns)
        return all(x < width and self._columns[x].dtype.kind in "iuf" for x in columns)


def is_blank(cell: Any) -> bool:
    """Whether `cell` is one of the ways in which Python says that there is no value."""
    if cell is None or cell is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return isinstance(cell, Hashable) and bool(cell != cell)


def _numbers(cells: NDArray[Any], parse: Parser) -> NDArray[np.float64]:
    if cells.dtype.kind not in "biufc":
        return np.array([parse("" if is_blank(cell) else cell) for cell in cells.tolist()], float)
    values = (np.abs(cells) if cells.dtype.kind == "c" else cells).astype(np.float64)
    if cells.dtype.kind in "fc" and (blank := parse("")) is not None:
        values[np.isnan(values)] = blank
    return values


def _whole(cell: Any) -> Any:
    return (
        int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53 else cell
    )


def _hashable(cell: Any) -> Hashable:
    if isinstance(cell, list | set | np.ndarray):
        return Listed(map(_hashable, cell.tolist() if isinstance(cell, np.ndarray) else cell))
    try:
        hash(cell)
    except TypeError:
        return Unhashable(cell)
    whole: Hashable = cell
    return whole


def objects(cells: Sequence[Any]) -> NDArray[Any]:
    """A column of any values, which NumPy must not look into."""
    return np.fromiter(cells, object, len(cells))
