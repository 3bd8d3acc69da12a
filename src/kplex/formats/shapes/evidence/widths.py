"""Rows of an edge list that have more or fewer cells than the others."""

from collections.abc import Sequence

import numpy as np

from kplex.errors import InputError
from kplex.formats.reading import shown
from kplex.formats.shapes.evidence.columns import Column, number_in
from kplex.formats.shapes.evidence.heading import Body
from kplex.formats.tables.table import EMPTY, filled

_MOST_EXTRA = 8  # cells beyond the usual width that are looked at


def first_rows_by_width(body: Body, rows: range) -> dict[int, int]:
    """For each width, the first row that has it."""
    found: dict[int, int] = {}
    for stretch, width in body.table.width_changes(rows):
        found.setdefault(width, stretch.start)
    return found


def _quoted(body: Body, row: int) -> str:
    return shown((" " if body.table.is_spaced else ",").join(body.table.row(row)))


def check_last_row(body: Body, ends: Sequence[int]) -> None:
    """Refuse a short last row that has no line end, unless other rows are short too."""
    table, rows = body.table, body.rows
    if not table.is_cut or not rows:
        return
    last = table.row(rows[-1])
    has_ends = all(end < len(last) and last[end] for end in ends)
    others = table.codes(rows[:-1], ends)
    if has_ends and (len(last) >= body.width or len(first_rows_by_width(body, rows[:-1])) > 1):
        return
    if has_ends or not (others == EMPTY).any():
        expected = f"{body.width} columns" if has_ends else "two vertices"
        raise InputError(
            f"{table.place(rows[-1])}: expected {expected}, found {_quoted(body, rows[-1])}: "
            "is the file truncated?"
        )


def uneven_row(body: Body, ends: Sequence[Column], *, skip_first: bool) -> str | None:
    """What is wrong with the first row whose width puts its ends in doubt."""
    table, rows, width = body.table, body.rows[skip_first:], body.width
    firsts = first_rows_by_width(body, rows)
    last_end = max(end.position for end in ends)
    if short := [row for found, row in firsts.items() if found <= last_end]:
        return (
            f"{table.place(short[0])}: expected two vertices, found {_quoted(body, short[0])}: "
            "is the file truncated, or does it need --delimiter?"
        )
    if set(firsts) <= {width}:
        return None
    places = range(width, min(max(firsts, default=0), width + _MOST_EXTRA))
    is_extra = table.codes(rows, places) != EMPTY
    narrower = [row for found, row in firsts.items() if found < width]
    if body.header:
        odd = np.flatnonzero(is_extra.any(axis=1)) + rows.start
    elif len(set(is_extra.sum(axis=1).tolist())) + len(narrower) > 2:
        odd = np.array(sorted([*narrower, *np.flatnonzero(is_extra.any(axis=1))[:1] + rows.start]))
    else:  # Some rows may have a weight that others lack.
        is_word = is_extra & np.isnan(table.values(rows, places, _weight_in))
        odd = np.flatnonzero(is_word.any(axis=1)) + rows.start
    if not len(odd):
        return None
    row = int(odd[0])
    return (
        f"{table.place(row)}: expected {width} columns, found {filled(table.row(row))} in "
        f"{_quoted(body, row)}: does a name that holds the delimiter lack its quotes?"
    )


def _weight_in(cell: object) -> float | None:
    return 0 if str(cell).startswith("{") else number_in(cell)
