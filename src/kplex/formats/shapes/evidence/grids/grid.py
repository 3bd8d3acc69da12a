"""A block of values in a table, with the names along its sides."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.reading import Reading, shown, some
from kplex.formats.shapes.evidence.columns import number_in
from kplex.formats.tables.table import Table, stretches

_MARK = float(np.nextafter(1, 2))  # a 1 that was written as a cross
_WORDS = {
    **dict.fromkeys(["", "-", "\N{EN DASH}", "\N{EM DASH}", ".", "na", "nan", "n/a"], 0.0),
    **dict.fromkeys(["false", "no", "n", "nein", "non", "falsch", "faux"], 0.0),
    **dict.fromkeys(["nee", "nej", "nie", "não", "нет", "否", "absent"], 0.0),
    **dict.fromkeys(["sí", "sì", "si", "sim", "tak", "да", "是", "+", "present"], _MARK),
    **dict.fromkeys(["true", "wahr", "vrai"], 1.0),
    **dict.fromkeys(["x", "yes", "y", "ja", "oui", "\N{MULTIPLICATION SIGN}", "✓", "✔"], _MARK),
}
CORNER = 30  # rows and columns that are looked at to tell what a block is


def value_in(cell: object) -> float | None:
    word = _WORDS.get(cell.lower()) if isinstance(cell, str) else None
    return number_in(cell) if word is None else word


def is_binary(cell: str) -> bool:
    return value_in(cell) in (0, 1, _MARK)


def spelling(name: object) -> str:
    """R respells column names: `Jean Valjean` as `Jean.Valjean`, and `7` as `X7`.

    A grid of Google Forms puts the question before each name: `Who is a friend? [Ann]`.
    """
    whole = re.sub(
        r"^(\d+)\.0$|^.+[?:.] \[(.+)\]$", r"\1\2", unicodedata.normalize("NFC", str(name))
    )
    return re.sub(r"^X(?=[\d.])", "", re.sub(r"\W", ".", whole)).casefold()


def counts_up(names: Sequence[object]) -> bool:
    digits = [str(name).lstrip("VX") for name in names]
    return any(digits == [str(i + base) for i in range(len(names))] for base in (0, 1))


@dataclass
class Grid:
    table: Table
    rows: range
    columns: list[int]
    header: list[Hashable] | None  # a title for each column of the table
    names_column: int | None
    names_match: bool  # its rows and its columns mostly name the same vertices
    notices: list[str] = field(default_factory=list)

    @property
    def column_names(self) -> list[Hashable] | None:
        return self.header and [self.header[column] for column in self.columns]

    @property
    def row_names(self) -> list[Hashable] | None:
        if self.names_column is None:
            return None
        return self.table.labels(self.table.column(self.rows, self.names_column))

    def values(self, rows: slice, columns: slice) -> NDArray[np.float64]:
        values = self.table.values(self.rows[rows], self.columns[columns], value_in)
        return np.where(values == _MARK, 1, values)

    @property
    def corner(self) -> NDArray[np.float64]:
        return self.values(slice(CORNER), slice(CORNER))

    def cells(self) -> tuple[NDArray[np.int32], NDArray[np.float64], NDArray[np.bool_]]:
        """The cells that are not zero: their rows and columns, values, and which are crosses."""
        self._check_widths()
        places, found = [np.empty((0, 2), np.int32)], [np.empty(0)]
        for rows in stretches(self.rows, len(self.columns)):
            values = self.table.values(rows, self.columns, value_in)
            row, column = np.nonzero(values)
            places.append(np.column_stack([row + rows.start - self.rows.start, column]))
            found.append(values[row, column])
        pairs, weights = np.concatenate(places, dtype=np.int32), np.concatenate(found)
        if np.isnan(weights).any():
            raise self.bad_cell(*pairs[np.isnan(weights).argmax()])
        is_mark = weights == _MARK
        weights[is_mark] = 1
        return pairs, weights, is_mark

    def bad_cell(self, row: int, column: int) -> InputError:
        cell = self.table.row(self.rows[row])[self.columns[column]]
        return InputError(
            f"{self.table.place(self.rows[row])}: the cell {shown(cell)} is not a number"
        )

    def _check_widths(self) -> None:
        """Rows may end early, as in a triangle. If just one does, cells were lost."""
        width = max(*self.columns, self.names_column or 0) + 1
        changes = list(self.table.width_changes(self.rows))
        short = [(rows, found) for rows, found in changes if found < width]
        if sum(len(rows) for rows, _ in short) == 1 or (short and self.table.is_spaced):
            is_triangle = [found for _, found in changes] == list(range(changes[0][1], width + 1))
            if not (is_triangle and len(changes) > 2):
                raise self._uneven(*short[0], width)
        known = len(self.header) if self.header else width
        for rows, found in changes:
            if found > known and any(any(self.table.row(row)[known:]) for row in rows):
                raise self._uneven(rows, found, known)

    def _uneven(self, rows: range, found: int, width: int) -> InputError:
        return InputError(
            f"{self.table.place(rows[0])}: expected {width:,} cells, found {found:,}: "
            "is the file truncated? (--format edgelist reads it as an edge list)"
        )

    def report(self, reading: Reading) -> None:
        for notice in self.notices:
            reading.note(notice)
        used = {*self.columns, self.names_column}
        names = self.header or ()
        skipped = [name for i, name in enumerate(names) if i not in used and name != ""]
        if skipped:
            reading.note(f"left out the column{'s' * (len(skipped) > 1)} {some(skipped)}")
