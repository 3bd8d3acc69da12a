"""What the first rows of an edge table are: titles, counts, a header, or already edges."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from kplex.errors import InputError
from kplex.formats import columns
from kplex.formats.reading import Reading, at_line, shown
from kplex.formats.sources.text import natural, number
from kplex.formats.table import BLANKS, Row, Table, commonest, filled

_MOST_TITLES = 30


class Layout(NamedTuple):
    start: int  # lines before the first edge
    titles: list[str]  # one a column; empty without a header
    ends: tuple[int, int]
    weight: int | None
    counts: list[int]  # numbers above the edges, which may count the vertices and edges
    doubtful: list[str] | None  # the cells of `counts`, if they could be an edge instead


def find(table: Table, reading: Reading) -> Layout:
    if table.sample and reading.columns is None and reading.format != "edgelist":
        _refuse_other_tables(table.sample)
    rows, header = _past_header(table, reading)
    counts: list[int] = []
    doubtful = None
    if header is None and reading.header is not False and reading.columns is None:
        rows, counts, doubtful = _past_counts(rows, table.text.is_short, reading)
    elif header and reading.header and all(map(str.isdecimal, header)) and len(header) < 4:
        counts, header = [natural(cell) or 0 for cell in header], None
    width = commonest(len(row.cells) for row in rows)
    if header is None and reading.header is not False and table.comments:
        commented = table.split(table.comments[-1].lstrip("#% "))
        if len(commented) == width and (reading.columns or columns.named_ends(commented)):
            header = commented
    if header is None:
        titles = [""] * max(width, 2)
    else:
        reading.details["header"] = ", ".join(header)
        titles = _titles(header, rows, reading)
    ends = columns.chosen_ends(titles, reading) or _first_ends(titles, rows, reading)
    if ends[0] == ends[1]:
        raise InputError("the two ends of an edge need two different columns")
    numeric = [
        column
        for column in range(min(len(titles), 200))
        if column > min(ends) and column not in ends and _is_numeric(rows, column)
    ]
    weight = columns.weight_column(titles, numeric, reading)
    described = [titles[column] or f"column {column + 1}" for column in range(len(titles))]
    reading.details["ends"] = f"{described[ends[0]]}, {described[ends[1]]}"
    if weight is not None:
        reading.details["weight"] = described[weight]
    start = rows[0].position if rows else _end_of_sample(table)
    return Layout(start, titles, ends, weight, counts, doubtful)


def _refuse_other_tables(rows: list[Row]) -> None:
    titles = rows[0].cells
    named = set(titles[:-1])
    if len(named) > 2 and not titles[-1] and named == set(_column(rows, len(titles) - 1)):
        raise InputError("it looks like a matrix with its names last: put them in the first column")
    starts = [title.lower() for title in titles[:2]]
    if starts in (["id", "label"], ["id", "name"]) and not columns.named_ends(titles):
        raise InputError("it is a table of vertices: give the table of edges, or --columns")


def _end_of_sample(table: Table) -> int:
    return table.sample[-1].position + 1 if table.sample else 0


def _column(rows: Sequence[Row], column: int) -> list[str]:
    return [row.cells[column] for row in rows if len(row.cells) > column and row.cells[column]]


def _is_numeric(rows: Sequence[Row], column: int) -> bool:
    """Whether nearly all of a column is numbers."""
    cells = [cell for cell in _column(rows, column) if cell not in ("NA", "nan", "NaN")]
    others = sum(number(cell) is None and cell[0] != "{" for cell in cells)
    return 4 * others < len(cells)


def _past_header(table: Table, reading: Reading) -> tuple[list[Row], list[str] | None]:
    """The rows below any titles and header, and the header."""
    rows = table.sample
    if reading.header is False or not rows:
        return rows, None
    start = next(
        (i for i in range(min(len(rows), _MOST_TITLES)) if _is_known_header(rows, i, reading)), None
    )
    is_known = start is not None
    if start is None:
        start = 0
        while start < min(len(rows) - 1, _MOST_TITLES) and _is_title(rows[start:], table):
            start += 1
    if start:
        title = shown(" ".join(filter(None, rows[0].cells)))
        reading.note(f"skipped the title above line {rows[start].position + 1}: {title}")
    first, rest = rows[start], rows[start + 1 :]
    if is_known or reading.header:
        return rest, first.cells
    line = f"line {first.position + 1}, {shown(' '.join(first.cells))},"
    ends = first.cells[:2]
    if _differs_in_kind(first, rest) or (columns.are_roles(ends) and not _recur(ends, rest)):
        reading.note(f"read {line} as a header (--no-header reads it as an edge)")
        return rest, first.cells
    is_apart = not _recur(ends, rest) and any(number(cell) is None for cell in ends)
    if rest and (is_apart or columns.named_ends(first.cells)):
        reading.note(f"read {line} as an edge (--header reads it as a header)")
    return rows[start:], None


def _recur(cells: Sequence[str], rows: Sequence[Row]) -> bool:
    wanted = set(filter(None, cells))
    return any(not wanted.isdisjoint(row.cells) for row in rows)


def _is_known_header(rows: list[Row], position: int, reading: Reading) -> bool:
    cells = rows[position].cells
    if all(cell.isdecimal() for cell in cells[:3]):
        return False
    if reading.columns and any(isinstance(c, str) and not c.isdecimal() for c in reading.columns):
        titles = {cell.casefold() for cell in cells}
        return any(str(column).casefold() in titles for column in reading.columns)
    ends = columns.named_ends(cells)
    if ends is None:
        return False
    names = [cells[end] for end in ends]
    others = [row for row in rows if row.cells != cells]
    like_edges = [row for row in rows[:position] if filled(row.cells) == filled(cells)]
    if _recur(names, others) or len(like_edges) > 3:
        return False
    if any(_recur(row.cells[:2], rows[position:]) for row in like_edges):
        return False
    # node1 and node2 are vertices where node3 is one.
    sibling = re.escape(names[0].rstrip("0123456789AaBb")) + r"(\d+|[A-Za-z])"
    return not any(re.fullmatch(sibling, cell) for end in ends for cell in _column(others, end))


def _is_title(rows: list[Row], table: Table) -> bool:
    cells, rest = rows[0].cells, rows[1:]
    texts = [cell for cell in cells if cell]
    if all(number(cell) is not None for cell in texts[:2]):
        return False
    later = rest[min(len(rest) // 2, _MOST_TITLES) :]
    if _is_numeric(later, 0) and _is_numeric(later, 1):
        is_last = all(number(cell) is not None for cell in rest[0].cells[:2])
        if not is_last:
            return all(number(cell) is None for cell in texts[:1]) and not _recur(texts[:2], later)
        if number(texts[0]) is None and len(texts) > len(rest[0].cells) + 1:
            return True
    if _recur(texts, later):
        return False
    width = commonest(len(row.cells) for row in later)
    has_gap = len(cells) > 2 and bool(cells[0]) and not cells[1]
    return len(texts) == 1 or has_gap or (table.delimiter == BLANKS and len(cells) > width)


def _differs_in_kind(first: Row, rest: Sequence[Row]) -> bool:
    """Whether `first` has text at the top of columns of numbers."""
    cells = first.cells[:200]
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and all(r.cells[0] for r in rest):
        return True
    odd = [
        column
        for column, cell in enumerate(cells)
        if cell and cell[0] != "{" and number(cell) is None and _is_numeric(rest, column)
    ]
    is_missing = all(cells[column].lower() in ("na", "nan", "null", "none", "-") for column in odd)
    return not is_missing and not _recur(cells[:2], rest)


def _past_counts(
    rows: list[Row], is_short: bool, reading: Reading
) -> tuple[list[Row], list[int], list[str] | None]:
    """Set aside a first row of `n`, `n m` or `n n m`, or two rows of `n` and `m`."""
    if not rows:
        return rows, [], None
    first = rows[0].cells[: filled(rows[0].cells)]
    counts = [int(cell) for cell in first if re.fullmatch(r"0|[1-9][0-9]{0,17}", cell)]
    if len(counts) != len(first) or len(counts) > 3 or (len(counts) == 3 and first[0] != first[1]):
        return rows, [], None
    rest = rows[1:]
    if len(counts) == 1:
        if rest and filled(rest[0].cells) == 1 and (edges := natural(rest[0].cells[0])) is not None:
            return rest[1:], [*counts, edges], None
        return (rest, counts, None) if rest else (rows, [], None)
    if not rest and is_short and counts[-1] == 0 and reading.name == "edges.txt":
        return rest, counts, None
    if not rest or any(natural(cell) is None for row in rest for cell in row.cells[:2]):
        return rows, [], None
    return rest, counts, first


def _titles(header: list[str], rows: Sequence[Row], reading: Reading) -> list[str]:
    """A title for each column, where the header may be one short."""
    width = len(header) + 1
    if width > 2 and rows and all(filled(row.cells) == width for row in rows):
        one, two, three = (_column(rows, column) for column in range(3))
        is_index = all(map(str.isdecimal, one)) and len(set(one)) == len(one)
        if is_index and len(set(two) & set(three)) >= len(set(one) & set(two)):
            reading.note("the header is one title short: read the first column as R's row names")
            return ["", *header]
        if _is_numeric(rows, width - 1):
            reading.note("the header is one title short: assumed that the last column has none")
            return [*header, ""]
    return header + [""] * (2 - len(header))


def _first_ends(titles: list[str], rows: list[Row], reading: Reading) -> tuple[int, int]:
    """The first two columns, past empty ones and row numbers."""
    first = 0
    while first + 2 < len(titles) and rows and not _column(rows, first):
        first += 1
    if first + 2 < len(titles) and any(titles):
        cells = _column(rows, first)
        counts_rows = any(cells == [str(i + base) for i in range(len(cells))] for base in (0, 1))
        is_index = titles[first].lower() in ("id", "index", "#", "no", "edge", "edge_id")
        first += not titles[first] or (is_index and counts_rows)
    if first + 2 < len(titles) and reading.format != "edgelist":
        _check_third_column(rows, first)
    used = max((filled(row.cells) for row in rows), default=0) - first
    if used > 3 or (used == 3 and (any(titles) or not _is_numeric(rows, first + 2))):
        reading.note(
            f"took the ends from columns {first + 1} and {first + 2} (--columns names others)"
        )
    return first, first + 1


def _check_third_column(rows: list[Row], first: int) -> None:
    """Refuse a table whose third column holds vertices too."""
    one, two, three = (set(_column(rows, first + i)) for i in range(3))
    if not three:
        return
    if _is_numeric(rows, first + 2):
        # As in contact data: a time, then two people.
        apart = one.isdisjoint(two | three)
        is_vertex = apart and len(two & three) >= max(5, len(two | three) // 4)
    else:
        is_vertex = 2 * len(three & (one | two)) >= len(three)
    if is_vertex:
        raise at_line(
            rows[0].position + 1,
            f"column {first + 3} seems to hold vertices too: name the two ends with --columns, "
            "or give --format adjlist if each row is a vertex and its neighbors",
        )
