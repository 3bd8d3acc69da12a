"""What the cells of a column say that it holds."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum
from functools import cached_property
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from kplex.formats.reading import shown
from kplex.formats.shapes.evidence import missing
from kplex.formats.sources.text import number
from kplex.formats.tables.table import EMPTY, Codes, Table

_ROWS = 20_000  # compared with other columns
_CELLS = 200  # read one by one
_DATE = (
    r"\d{4}([-/.])\d\d?\1\d\d?([ T]\d\d?:\d\d.*)?"
    r"|\d\d?([-/.])\d\d?\3(\d{4}|\d\d)([ T]\d\d?:\d\d.*)?"
    r"|\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?|(19|20)\d\d-[01]\d"
    r"|(\d\d?[ -])?[A-Z][a-z]{2,8}\.?[ -](\d\d?,? )?(19|20)\d\d"
)


class Kind(Enum):
    BLANK = "nothing"
    WHOLE = "whole numbers"
    MEASURE = "fractions, or NetworkX's attributes"
    DATE = "dates or times of day"
    TEXT = "anything else"


NUMERIC = (Kind.WHOLE, Kind.MEASURE)


def kind_of(cell: str) -> Kind:
    if not cell or cell in missing.MARKS:
        return Kind.BLANK
    if (value := number(cell)) is not None:
        return Kind.WHOLE if value.is_integer() else Kind.MEASURE
    return Kind.MEASURE if cell[0] == "{" else Kind.DATE if re.fullmatch(_DATE, cell) else Kind.TEXT


def common_kind(cells: Iterable[str]) -> Kind:
    """The kind of nearly all cells. One bad cell does not make text of a column of numbers."""
    uses = Counter(map(kind_of, cells))
    total = uses.total() - uses[Kind.BLANK]
    if not total:
        return Kind.BLANK
    if 4 * (total - uses[Kind.WHOLE] - uses[Kind.MEASURE]) < total:
        return Kind.MEASURE if uses[Kind.MEASURE] else Kind.WHOLE
    return Kind.DATE if 4 * (total - uses[Kind.DATE]) < total else Kind.TEXT


def number_in(cell: object) -> float | None:
    if isinstance(cell, str):
        return number(cell)
    return float(cell) if isinstance(cell, Real | np.bool_) else None


class Column:
    """A column below the heading. It is judged on its first rows, unless a method says more."""

    def __init__(self, table: Table, rows: range, position: int, title: str) -> None:
        self.position, self.title = position, title
        self._table, self._rows = table, rows

    def __str__(self) -> str:
        return self.title or f"column {self.position + 1}"

    @cached_property
    def cells(self) -> list[str]:
        """The first cells that are not empty."""
        codes = self._table.column(self._rows[:_CELLS], self.position)
        if (codes == EMPTY).all() and len(self._rows) > _CELLS:
            codes = self._table.column(self._rows[:_ROWS], self.position)
        return self._table.texts(codes[codes != EMPTY][:_CELLS])

    @cached_property
    def kind(self) -> Kind:
        return common_kind(self.cells)

    @property
    def is_numeric(self) -> bool:
        return self.kind in NUMERIC

    @cached_property
    def numbers(self) -> NDArray[np.float64]:
        return self._table.values(self._rows[:_ROWS], [self.position], number_in)[:, 0]

    def _keys(self, rows: range) -> Codes:
        """Codes, but with 7.0 as 7, and with EMPTY for `NA` and the like."""
        codes = self._table.column(rows, self.position)
        if codes.min(initial=0) >= 0:
            return codes
        if self.kind is Kind.WHOLE:
            values = self._table.values(rows, [self.position], number_in)[:, 0]
            is_natural = (values >= 0) & (values < 2**31) & (values == np.floor(values))
            codes = np.where(is_natural, values, codes).astype(np.int32)
        return np.where(np.isin(codes, list(missing.marks_in(self._table))), EMPTY, codes)

    @cached_property
    def keys(self) -> Codes:
        return self._keys(self._rows[:_ROWS])

    @cached_property
    def names(self) -> Codes:
        """The distinct keys."""
        return np.array(sorted(set(self.keys.tolist()) - {EMPTY}), np.int32)

    @property
    def fill(self) -> int:
        return int(np.count_nonzero(self.keys != EMPTY))

    @property
    def is_distinct(self) -> bool:
        return len(self.names) == self.fill > 0

    @cached_property
    def is_counter(self) -> bool:
        """Whether it goes 1, 2, 3 or e1, e2, e3, from any number."""
        parts = [re.fullmatch(r"(\D*)(\d{1,18})", cell) for cell in self.cells]
        steps = {part and (part[1], int(part[2]) - row) for row, part in enumerate(parts)}
        return len(steps) == 1 and None not in steps and self.is_distinct

    def found_in(self, others: Sequence["Column"]) -> int:
        """How many of its names stand anywhere in `others`."""
        found = np.zeros(len(self.names), bool)
        for other in others:
            found |= np.isin(self.names, other.keys)
        for other in others if len(self._rows) > _ROWS else ():
            if not found.all() and self._may_meet(other):
                found |= np.isin(self.names, other._keys(self._rows))
        return int(np.count_nonzero(found))

    def _may_meet(self, other: "Column") -> bool:
        """A pass over all the rows is wasted on fractions, or on times beside small ids."""
        if not (self.is_numeric and other.is_numeric):
            return True
        is_far = np.nanmin(self.numbers) > 1000 * len(self._rows) + np.nanmax(other.numbers)
        return self.kind is other.kind and not is_far

    def repeats(self, other: "Column") -> int:
        """In how many rows it holds what `other` does."""
        return int(np.count_nonzero((self.keys == other.keys) & (self.keys != EMPTY)))

    def holds_vertices_of(self, others: Sequence["Column"]) -> bool:
        """Whether it is text, and more of it stands in `others` than chance would explain."""
        if self.kind is not Kind.TEXT and all(other.kind is not Kind.TEXT for other in others):
            return False
        found = self.found_in(others)
        if self.kind is not Kind.TEXT:  # unless it is names that all happen to be numbers
            return self.kind is Kind.WHOLE and found == len(self.names) and self.fill < 4
        return 2 * found >= len(self.names) or (found > 1 and 5 * found >= len(self.names))


def likeness(one: Column, other: Column) -> float:
    """The share of their names that both columns hold."""
    shared = len(np.intersect1d(one.names, other.names, assume_unique=True))
    return shared / max(len(one.names) + len(other.names) - shared, 1)


def named(columns: Sequence[Column]) -> str:
    """Such as `columns 2 and 3`, or `'from' and 'to'`."""
    is_titled = all(column.title for column in columns)
    words = [shown(x.title) if is_titled else str(x.position + 1) for x in columns]
    if len(words) > 5:
        words[3:-1] = ["..."]
    listed = " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
    return listed if is_titled else f"column{'s' * (len(words) > 1)} {listed}"


def count_names(columns: Iterable[Column]) -> int:
    return len(set().union(*(column.names.tolist() for column in columns)))
