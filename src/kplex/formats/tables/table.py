"""Rows of cells, wherever they came from."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.int32]
Rows = Sequence[list[str]]
Parser = Callable[[Any], float | None]  # from a cell that is no plain number to its value

EMPTY = -1
_HEAD_ROWS = 200
_HEAD_CELLS = 200_000
_CELLS_AT_ONCE = 1 << 20


class Table(ABC):
    """Each cell has a code, and equal cells have equal codes unless the table `has_synonyms`.

    A natural number below 2**31 is its own code, and all other codes are negative.
    """

    height: int
    titles: list[Hashable] | None = None  # if the source keeps them apart from the rows
    index_width: int = 0  # leading columns that were the index of a data frame
    is_text: bool = False  # then "7" is a number, and titles and counts may stand among the rows
    is_spaced: bool = False  # its cells were parted by blanks, so a title falls into words
    is_quoted: bool = False  # its first rows have quotation marks
    is_array: bool = False  # it is one block of values, so a square one is a matrix
    has_synonyms: bool = False  # far down, a long number may have several codes
    is_cut: bool = False  # the last line has no line end
    format: str | None = None  # the shape that the file's name or punctuation declares
    divider: int = 0  # the rows above the first line that holds only #
    comments: Sequence[str] = ()  # the lines above the first row
    commented_titles: Sequence[str] = ()  # the cells of the last of those

    def __init__(self) -> None:
        self.unknown_cells: dict[int, str] = {}  # for a column that has some, what to say

    @abstractmethod
    def codes(self, rows: range, columns: Sequence[int]) -> Codes:
        """A block of cells, with EMPTY beyond the end of a row. It may be a view."""

    @abstractmethod
    def ragged(self, rows: range) -> tuple[Codes, NDArray[np.int64]]:
        """All the cells of `rows`, one row after another, and the width of each row."""

    @abstractmethod
    def width_changes(self, rows: range) -> Iterator[tuple[range, int]]:
        """`rows` in stretches of one width."""

    @abstractmethod
    def labels(self, codes: Codes) -> list[Any]:
        """The cell that each code stands for."""

    @abstractmethod
    def code_of(self, text: str) -> int | None:
        """The code of a text that has been met in a cell."""

    @abstractmethod
    def encoded(self, cells: Sequence[Any]) -> Codes:
        """The code of each of `cells`, which need not have been met."""

    @abstractmethod
    def values(self, rows: range, columns: Sequence[int], parse: Parser) -> NDArray[np.float64]:
        """A block of cells as numbers, with NaN for those that are none."""

    @abstractmethod
    def place(self, row: int) -> str:
        """Where the user finds a row, such as `line 3`."""

    def line(self, row: int) -> int:
        """A count that also takes in the blank rows, which the table does not keep."""
        return row

    def sorts_ids(self, columns: Sequence[int]) -> bool:
        """Whether integer vertices in `columns` go in increasing order, rather than as met."""
        return True

    def texts(self, codes: Codes) -> list[str]:
        return list(map(str, self.labels(codes)))

    def row(self, row: int) -> list[str]:
        return self.texts(self.ragged(range(row, row + 1))[0])

    def column(self, rows: range, column: int) -> Codes:
        return self.codes(rows, [column])[:, 0]

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows as text."""
        first = range(min(self.height, _HEAD_ROWS))
        widest = max((width for _, width in self.width_changes(first)), default=0)
        codes, widths = self.ragged(first[: max(_HEAD_CELLS // (widest + 1), 12)])
        cells, ends = self.texts(codes), np.cumsum(widths).tolist()
        return [cells[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def stretches(rows: range, width: int) -> Iterator[range]:
    """`rows` in pieces that are small enough to convert at once."""
    step = max(1, _CELLS_AT_ONCE // max(width, 1))
    return (rows[start : start + step] for start in range(0, len(rows), step))


def filled(cells: Sequence[str]) -> int:
    """How many cells there are, without the empty ones at the end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width
