"""A table whose cells are text, kept by the compiled code."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from kplex.formats.tables.table import EMPTY, Codes, Parser, Table, stretches
from kplex_fast.ingest.cells import Cells


class TextTable(Table):
    is_text = True

    def __init__(self, cells: Cells, unit: str = "line") -> None:
        super().__init__()
        self.height, self.has_synonyms = cells.height, cells.has_synonyms
        self._cells, self._unit = cells, unit
        self._codes, runs = cells.lend()
        # A run is rows that are equally wide and stand on consecutive lines.
        self._first_rows, self._first_cells, self._first_lines, self._widths = runs.T.copy()

    def _run(self, row: int) -> int:
        return int(np.searchsorted(self._first_rows, row, side="right")) - 1

    def _extents(self, rows: range) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The first cell and the width of each row."""
        numbers = np.arange(rows.start, rows.stop)
        runs = np.searchsorted(self._first_rows, numbers, side="right") - 1
        widths = self._widths[runs]
        return self._first_cells[runs] + (numbers - self._first_rows[runs]) * widths, widths

    def width_changes(self, rows: range) -> Iterator[tuple[range, int]]:
        if rows:
            first = self._run(rows.start)
            widths = self._widths[first : self._run(rows[-1]) + 1]
            runs = first + np.flatnonzero(np.diff(widths, prepend=-1))
            starts = [rows.start, *self._first_rows[runs[1:]].tolist()]
            pieces = map(range, starts, [*starts[1:], rows.stop])
            yield from zip(pieces, self._widths[runs].tolist(), strict=True)

    def codes(self, rows: range, columns: Sequence[int]) -> Codes:
        wanted = list(columns)
        stretch, width = next(self.width_changes(rows), (None, 0))
        if stretch == rows and wanted and max(wanted) < width:
            start = int(self._extents(rows[:1])[0][0])
            block = self._codes[start : start + width * len(rows)].reshape(-1, width)
            is_slice = wanted == list(range(wanted[0], wanted[0] + len(wanted)))
            return block[:, wanted[0] : wanted[-1] + 1] if is_slice else block.take(wanted, axis=1)
        block = np.empty((len(rows), len(wanted)), np.int32)
        for part in stretches(rows, len(wanted)):
            starts, widths = self._extents(part)
            found = self._codes.take(starts[:, None] + np.array(wanted, int), mode="clip")
            found[widths[:, None] <= wanted] = EMPTY
            block[part.start - rows.start : part.stop - rows.start] = found
        return block

    def ragged(self, rows: range) -> tuple[Codes, NDArray[np.int64]]:
        starts, widths = self._extents(rows)
        start = starts[0] if rows else 0
        return self._codes[start : start + widths.sum()], widths

    def labels(self, codes: Codes) -> list[str]:
        return self._cells.texts(codes)

    texts = labels

    def code_of(self, text: str) -> int | None:
        return self._cells.code_of(text)

    def encoded(self, cells: Sequence[str]) -> Codes:
        return self._cells.encoded(list(cells))

    def values(self, rows: range, columns: Sequence[int], parse: Parser) -> NDArray[np.float64]:
        block = self.codes(rows, columns)
        codes = block.ravel()
        values = self._cells.values(codes)
        if (others := np.isnan(values)).any():
            words, positions = np.unique(codes[others], return_inverse=True)
            values[others] = np.array(list(map(parse, self.labels(words))), float)[positions]
        return values.reshape(block.shape)

    def line(self, row: int) -> int:
        run = self._run(row)
        return int(self._first_lines[run] + row - self._first_rows[run])

    def place(self, row: int) -> str:
        return f"{self._unit} {self.line(row)}"
