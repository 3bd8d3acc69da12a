"""Finding a block of values in a table, by telling its margins from its inside."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from kplex.formats.reading import Reading
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.grids.grid import (
    CORNER,
    Grid,
    counts_up,
    is_binary,
    spelling,
    value_in,
)
from kplex.formats.shapes.evidence.grids.totals import without_totals
from kplex.formats.shapes.evidence.heading.captions import MOST_CAPTIONS, is_sentence
from kplex.formats.tables.table import Rows, Table, filled


def find_grid(table: Table, reading: Reading) -> Grid | None:
    """The block of values, if nearly all of the table is one."""
    head = table.head
    if not head or (table.is_text and max(map(len, head)) < 3 and reading.format != "matrix"):
        return None
    # These rows are neither heading nor footnote, as far as their places tell.
    solid = head[min(len(head) // 2, MOST_CAPTIONS) :][:CORNER]
    margin = min(map(_indent, head)) if table.is_text else 0
    columns = range(margin, max(map(filled if table.is_text else len, solid)))
    words = [x for x in sorted({*columns[:CORNER], *columns[-8:]}) if not _holds_values(solid, x)]
    inner = [place for place in columns if place not in words]
    if len(inner) < 2 and all(map(all, solid)):
        return None
    start, header = _heading(table, inner, margin, reading)
    width = max(columns.stop, filled(list(map(str, header or ()))), *map(filled, head[start:-3]))
    inner = [place for place in range(margin, width) if place not in words]
    if len(inner) < 2 or start >= len(head) or _is_words(head[start], inner):
        return None
    if header is None and table.is_text and _are_lists(head[start:]):
        return None
    header = header and [*header, *[""] * width][:width]
    rows = _without_notes(table, range(start, table.height), width, header)
    grid = _with_names(Grid(table, rows, inner, header, None, False), words)
    if captions := start - (header is not None and table.titles is None):
        grid.notices.append(f"skipped the title above {table.place(captions)}")
    # Short rows of names leave a block of empty cells, which is no block of values.
    bad, good = int(np.isnan(grid.corner).sum()), int((abs(grid.corner) > 0).sum())
    is_names = bad > max(good // 4, 1) or (len(words) > 1 and good <= bad)
    return None if is_names else without_totals(grid)


def _are_lists(rows: Rows) -> bool:
    """Whether several rows end early, without a gap in any, and unlike those of a triangle."""
    widths = list(map(filled, rows))
    steps = {after - before for before, after in pairwise(widths)}
    is_ragged = sum(width < max(widths) for width in widths) > 1 and steps not in ({1}, {-1})
    has_repeats = any(
        len(set(row[1:width])) < width - 1 for row, width in zip(rows, widths, strict=True)
    )
    return is_ragged and not has_repeats and all(all(row[: filled(row)]) for row in rows)


def _indent(row: list[str]) -> int:
    return next(place for place, cell in enumerate(row) if cell)


def _holds_values(rows: Rows, place: int) -> bool:
    """One bad cell should be reported, not change the shape."""
    cells = [row[place] for row in rows if len(row) > place and row[place]]
    bad = sum(value_in(cell) is None for cell in cells)
    return bad <= min(len(cells) // 2, 1 + len(rows) // 20 if place else 0)


def _is_words(row: list[str], inner: list[int]) -> bool:
    places = inner[:CORNER]
    bad = sum(value_in(row[place]) is None for place in places if place < len(row))
    return 2 * bad > len(places) or (2 * bad == len(places) and len(set(row)) == len(row))


def _heading(
    table: Table, inner: list[int], margin: int, reading: Reading
) -> tuple[int, list[Hashable] | None]:
    """The first row of values, and the header above it, with a title for each column."""
    if table.titles is not None:
        return 0, table.titles
    start = _count_captions(table, inner) if table.is_text else 0
    first, *rest = (row[margin:] for row in table.head[start:])
    is_header = reading.header
    if is_header is None:
        numbers = [cell for cell in first if value_in(cell) is not None and not cell.isalpha()]
        is_numbered = len(numbers) == table.height - start - 1 > 2 and len(numbers) < len(first) - 1
        is_header = (
            (is_numbered and counts_up(numbers))
            or _is_words(table.head[start], inner)
            or (
                table.is_text
                and bool(rest)
                and _is_numbering(first, rest, table.height - start - 1)
            )
        )
    if not is_header or not rest:
        return start, None
    header: list[Hashable] = table.labels(table.ragged(range(start, start + 1))[0])
    is_short = len(first) < len(rest[0]) and filled(first) + 1 == max(map(filled, rest[:CORNER]))
    has_names_last = _holds_values(rest, 0) and not _holds_values(rest, len(first))
    if is_short and first[0] and not has_names_last:  # R leaves out the corner.
        header.insert(margin, "")
    return start + 1, header


def _count_captions(table: Table, inner: list[int]) -> int:
    """The rows above the header, or above the values if there is none."""
    head = table.head
    top = [
        (place, row)
        for place, row in enumerate(head[: min(MOST_CAPTIONS, len(head) - 1)])
        if not (table.is_spaced and is_sentence(row, head[place + 1 :]))
    ]
    width, header = max(inner, default=0) + 1, None
    for place, row in top:
        count = sum(map(bool, row))
        if _is_words(row, inner) and count >= min(len(inner), CORNER) - 1:
            header = place
        elif len(row) >= width - 2 and (count > 2 or header is not None):
            break
    if header is not None and len(head[header]) <= max(map(len, head[header + 1 :])) + 1:
        return header
    for place, row in top:
        texts = [cell for cell in row if cell]
        is_lone = len(texts) == 1 and (len(row) == 1 < width or value_in(texts[0]) is None)
        is_prose = len(row) != width and all(value_in(cell) is None for cell in texts[:2])
        is_needed = len(head) - place <= len(inner) and value_in(head[-1][0]) is None
        if (is_needed and len(row) > 1) or not (is_lone or is_prose):
            return place
    return 0


def _is_numbering(cells: list[str], rest: Rows, height: int) -> bool:
    """Whether a row of values names the columns of the `height` rows that start with `rest`."""
    names = cells[1 : filled(cells)]
    if len(set(names)) < len(names) or len(names) < 2 or not all(names):
        return False
    if all(len(row) == len(cells) + 1 for row in rest):
        return cells[0] not in names
    if not cells[0]:
        return all(row[0] for row in rest[:CORNER])
    if all(map(str.isalpha, cells)) and all(x.isdecimal() for row in rest for x in row[1:]):
        return True  # x and y, which could be a cross and a yes
    for side in (0, -1):
        shared = {row[side] for row in rest}.intersection(cells)
        if value_in(cells[side]) is None and len(shared) > max(len(rest) // 2, 2):
            return True
    if height == len(cells):  # With this row, there would be one too many for a square.
        diagonal = {"".join(row[i : i + 1]) for i, row in enumerate(rest[:CORNER])}
        firsts = [row[0] for row in rest]
        is_symmetric = height > 3 and firsts == rest[0]
        is_no_list = len(diagonal) == 1 or len(set(firsts)) < len(firsts) or is_symmetric
        if counts_up(cells) and (is_no_list or height > CORNER):
            return True
        if height > 3 and diagonal <= {"0", "0.0"}:
            return True
    first = int(value_in(cells[0]) is None)
    are_binary = all(is_binary(cell) for row in rest for cell in row[first:CORNER])
    return are_binary and len(rest) > 2 and sum(not is_binary(name) for name in names) > 1


def _without_notes(table: Table, rows: range, width: int, header: list[Hashable] | None) -> range:
    """`rows` without the footnotes below them."""
    names = set(map(spelling, header or ()))
    blanks = max(
        (row[0].count(" ") for row in table.head[rows.start :] if filled(row) > 1), default=0
    )
    while table.is_text and len(rows) > 2:
        last = table.row(rows[-1])
        is_unlike_names = last[0].count(" ") > blanks or ": " in last[0]
        is_lone = filled(last) == 1 and (len(last) < width or is_unlike_names)
        is_prose = table.is_spaced and len(last) > 1 and all(value_in(x) is None for x in last[:2])
        if not (is_lone or is_prose) or spelling(last[0]) in names or value_in(last[0]) is not None:
            break
        if len(last) == 1 and table.is_cut and " " not in last[0]:
            break
        rows = rows[:-1]
    return rows


def _with_names(grid: Grid, words: list[int]) -> Grid:
    """Find the column of the rows' names: one of `words`, or one of ids at either side."""
    columns = grid.columns
    place = _matching_column(grid, words)
    if place is not None:
        others = [column for column in columns if column != place]
        matched = replace(grid, columns=others, names_column=place, names_match=True)
        named = replace(matched, names_column=words[0], names_match=False) if words else matched
        # Beside the numbers that the columns go by, a sociomatrix has the names.
        is_key = place not in words and counts_up(matched.row_names or ())
        is_key = is_key and matched.row_names == matched.column_names
        return named if is_key and len(set(named.row_names or ())) == len(grid.rows) else matched
    if words:
        is_left = words[0] < min(columns[0] + 2, columns[-1])  # perhaps after an index
        others = [column for column in columns if column > words[0] or not is_left]
        return replace(grid, columns=others, names_column=words[0])
    numbered = replace(grid, columns=columns[1:], names_column=columns[0])
    return numbered if _has_ids(numbered) else grid


def _matching_column(grid: Grid, words: list[int]) -> int | None:
    """The column that holds the titles of the others, for most of the rows."""
    table, header, columns = grid.table, grid.header, grid.columns
    if header is None:
        return None
    best, most = None, max(1, min(len(grid.rows), 2 * len(columns)) // 2)
    for place in [*words, columns[0], columns[-1]]:
        names = list(map(spelling, table.texts(table.column(grid.rows[: len(columns) + 3], place))))
        titled = {spelling(header[column]) for column in columns if column != place}
        shared = len(titled.intersection(names))
        if shared > most and (place in words or len(set(names)) == len(names)):
            best, most = place, shared
    return best


def _has_ids(grid: Grid) -> bool:
    """Whether the numbers in the column before the block name its rows."""
    place, corner = grid.columns[0] - 1, grid.corner
    title = str(grid.header[place]) if grid.header else None
    if title == "":
        return True
    ids = grid.table.texts(grid.table.column(grid.rows[:200], place))
    if len(set(ids)) < len(ids):
        return False
    if place < grid.table.index_width or titles.is_role(title or ""):
        return True
    is_hollow = len(grid.rows) == len(grid.columns) > 3 and not corner.diagonal().any()
    is_marked = 2 * np.count_nonzero(corner) < corner.size or np.isin(corner, (0, 1)).all()
    is_square_with_it = len(grid.rows) == len(grid.columns) + 1
    return len(ids) > 2 and not is_square_with_it and bool(is_hollow or is_marked)
