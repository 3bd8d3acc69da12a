"""What the first rows of a list are: a caption, a header, or already its body."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from kplex.formats.reading import Reading, shown
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import Column, Kind, common_kind, kind_of
from kplex.formats.shapes.fit import Choice, Unsure
from kplex.formats.sources.text import number
from kplex.formats.tables.dialect import commonest
from kplex.formats.tables.table import Table, filled

Rows = Sequence[list[str]]
MOST_CAPTIONS = 30
_MOST_COLUMNS = 200  # that are looked at
_SMALL_WORDS = {"the", "of", "among", "between", "and", "for", "with"}  # of prose
_NUMERIC = (Kind.WHOLE, Kind.MEASURE)


@dataclass
class Body:
    """The rows below the heading, and the header if there is one."""

    table: Table
    rows: range
    header: list[str] | None
    notices: list[str] = field(default_factory=list)

    @cached_property
    def head(self) -> Rows:
        return self.table.head[self.rows.start :]

    @cached_property
    def width(self) -> int:
        return max(len(self.header) if self.header else commonest(map(len, self.head)), 2)

    @cached_property
    def columns(self) -> list[Column]:
        widest = max(self.width, *map(len, self.head), 0)
        return [self.column(position) for position in range(min(widest, _MOST_COLUMNS))]

    @property
    def titles(self) -> list[str]:
        return [*(self.header or ()), *[""] * self.width][: self.width]

    def column(self, position: int) -> Column:
        title = self.header[position] if self.header and position < len(self.header) else ""
        return Column(self.table, self.rows, position, title)

    def report(self, reading: Reading) -> None:
        for notice in self.notices:
            reading.note(notice)
        if self.header and self.table.is_text:
            reading.details["header"] = ", ".join(self.header)


def body_of(table: Table, reading: Reading) -> Body:
    everything, rows = range(table.height), table.head
    if table.titles is not None:
        return Body(table, everything, list(map(str, table.titles)))
    if reading.header is False or not rows:
        return Body(table, everything, None)
    places = range(min(len(rows), MOST_CAPTIONS if table.is_text else 1))
    known = next((place for place in places if _is_known_header(rows, place, reading)), None)
    start = known if known is not None else _count_captions(table, reading)
    body = Body(table, everything[start:], None)
    if start:
        caption = shown(" ".join(filter(None, rows[0])))
        body.notices.append(f"skipped the title above {table.place(start)}: {caption}")
    if known is not None or reading.header or (table.is_text and _is_header(body, reading)):
        header = _completed(rows[start], rows[start + 1 :], body.notices)
        return Body(table, everything[start + 1 :], header, body.notices)
    commented = list(table.commented_titles)
    if len(commented) == body.width and (reading.columns or titles.named_ends(commented)):
        return Body(table, body.rows, commented, body.notices)
    return body


def _column(rows: Rows, position: int) -> list[str]:
    return [row[position] for row in rows if len(row) > position and row[position]]


def _recur(cells: Sequence[str], rows: Rows) -> bool:
    wanted = set(filter(None, cells))
    return any(not wanted.isdisjoint(row) for row in rows)


def _style(cell: str) -> tuple[object, ...]:
    """How a name is written: its case, and whether it has digits, many words or one letter."""
    first = "A" if cell[:1].isupper() else "a" if cell[:1].islower() else "0"
    return (
        first,
        any(map(str.isdigit, cell)),
        cell.count(" ") > 2,
        cell.isalpha() and len(cell) == 1,
    )


def _stands_out(cells: Sequence[str], rows: Rows) -> bool:
    """Whether most of `cells` are written unlike anything in `rows`."""
    styles = {_style(cell) for row in rows for cell in row[:20] if cell}
    return 2 * sum(_style(cell) not in styles for cell in cells) > len(cells)


def _is_known_header(rows: Rows, place: int, reading: Reading) -> bool:
    """Whether a row is made of words that title columns, and is not used as vertices are."""
    cells = rows[place]
    if all(cell.isdecimal() for cell in cells[:3]):
        return False
    if reading.columns and any(isinstance(c, str) and not c.isdecimal() for c in reading.columns):
        folded = {cell.casefold() for cell in cells}
        return any(str(column).casefold() in folded for column in reading.columns)
    words = [cell for cell in cells if cell]
    if ends := titles.named_ends(cells):
        places = list(ends.columns)
    elif place and len(words) > 1 and all(map(titles.is_usual, words)):
        places = [cells.index(word) for word in words[:2]]
    else:
        return False
    names = [cells[end] for end in places]
    others = [row for row in rows if row != cells]
    like_edges = [row for row in rows[:place] if filled(row) == filled(cells)]
    if _recur(names, others) or len(like_edges) > 3:
        return False
    if any(_recur(row[:2], rows[place:]) for row in like_edges):
        return False
    # node1 and node2 are vertices where node3 is one.
    sibling = re.escape(names[0].rstrip("0123456789AaBb")) + r"(\d+|[A-Za-z])"
    return not any(re.fullmatch(sibling, cell) for end in places for cell in _column(others, end))


def _count_captions(table: Table, reading: Reading) -> int:
    rows, count = table.head, 0
    most = min(len(rows) - 1, MOST_CAPTIONS) if table.is_text else 0
    is_list = "adjlist" in (reading.format, table.format) and not reading.header
    while count < most and _is_caption(rows[count], rows[count + 1 :], table, is_list):
        count += 1
    return count


def _is_caption(cells: list[str], rest: Rows, table: Table, is_list: bool) -> bool:
    texts = [cell for cell in cells if cell]
    if all(number(cell) is not None for cell in texts[:2]):
        return False
    if len(texts) == len(rest[0]) > 1 and all(
        titles.is_usual(x) or titles.is_choice(x) for x in texts
    ):
        return False
    if table.is_spaced and len(texts) > 2 and _SMALL_WORDS & set(texts):
        if not _recur(list(_SMALL_WORDS & set(texts)), rest[1:]) and not _recur(texts[:1], rest):
            return True
    later = rest[min(len(rest) // 2, MOST_CAPTIONS) :]
    if all(common_kind(_column(later, place)) in _NUMERIC for place in (0, 1)):
        if Kind.TEXT in map(kind_of, rest[0][:2]):
            return number(texts[0]) is None and not _recur(texts[:2], later)
        if number(texts[0]) is None and len(texts) > len(rest[0]) + 1:
            return True
    width = commonest(map(len, later))
    has_gap = len(cells) > 2 and bool(cells[0]) and not cells[1]
    is_prose = table.is_spaced and len(cells) > width
    # Among rows of many widths, or with lone vertices, an odd width is no sign of a caption.
    widths = set(map(filled, rest[1:]))
    if is_list or len(widths) > 2 or (len(widths) == 2 and not is_prose and 1 in widths):
        is_prose = table.is_spaced or len(texts) == 1
        return is_prose and _stands_out(texts, later) and not _recur(texts[:2], rest)
    return (len(texts) == 1 or has_gap or is_prose) and not _recur(
        texts, rest if has_gap else later
    )


def _is_header(body: Body, reading: Reading) -> bool:
    """Whether the first row, which has no well-known titles or uses them again, is a header."""
    first, *rest = body.head
    below = Body(body.table, body.rows[1:], None)
    verdict = _judge(first[:_MOST_COLUMNS], below) if rest else _is_lone_header(first)
    row = f"{body.table.place(body.rows.start)}, {shown(' '.join(first))},"
    if verdict is None and "adjlist" not in (reading.format, body.table.format):
        choices = [Choice(f"{x} header", {"header": x == "a"}) for x in ("a", "no")]
        raise Unsure(f"{row} may be a header or a part of the graph", choices)
    is_apart = not _recur(first[:2], rest) and any(number(cell) is None for cell in first[:2])
    if verdict:
        body.notices.append(f"read {row} as a header (--no-header reads it as an edge)")
    elif rest and len(first) > 1 and (is_apart or titles.named_ends(first)):
        body.notices.append(f"read {row} as an edge (--header reads it as a header)")
    return bool(verdict)


def _is_lone_header(cells: list[str]) -> bool:
    return all(map(titles.is_role, cells[:2]))


def _judge(cells: list[str], below: Body) -> bool | None:
    """None if it could well be either."""
    rest, words = below.head, [cell for cell in cells if cell]
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and all(row[0] for row in rest):
        return True
    if cells == [str(place) for place in range(len(cells))] and len(cells) == below.width:
        return _judge_numbering(cells, below)
    kinds = list(map(kind_of, cells))
    if Kind.TEXT not in kinds:
        return False
    texts = [place for place, kind in enumerate(kinds) if kind is Kind.TEXT]
    above_numbers = [
        place
        for place in texts
        if below.column(place).kind in (*_NUMERIC, Kind.DATE)
        and 2 * len(_column(rest, place)) > len(rest)
        and (titles.is_usual(cells[place]) or not _recur([cells[place]], rest))
    ]
    recurring = [word for word in words[:20] if _recurs_anywhere(word, below)]
    is_usual = [titles.is_usual(word) for word in words]
    is_named = titles.named_ends(cells) is not None
    if above_numbers and not set(recurring) & set(cells[:2]):
        is_mixed = Kind.WHOLE in kinds[:2] and below.column(kinds.index(Kind.WHOLE)).is_numeric
        return None if is_mixed and not is_named else True
    if any(kind in _NUMERIC and below.column(i).is_numeric for i, kind in enumerate(kinds)):
        return False
    if recurring:
        if any(is_named or titles.is_usual(cells[place]) for place in above_numbers):
            return True
        fresh = [word for word in words if word not in recurring]
        if fresh and all(map(titles.is_usual, recurring)) and len(fresh) >= len(recurring):
            if all(map(titles.is_choice, fresh)) or _stands_out(fresh, _without(rest, recurring)):
                return True if len(fresh) > 2 else None
        is_worded = (is_named or all(is_usual)) and _stands_out(words, _without(rest, words))
        return None if is_worded or (all(is_usual) and len(rest) > 3) else False
    if all(is_usual[:2]) and len(words) > 1:
        return True
    stems = [titles.stem(word) for word in words]
    is_numbered = len(set(stems)) < len(stems) or sum(is_usual) > 1 or titles.are_letters(words)
    if _stands_out(words, rest):
        return True if any(is_usual) or is_numbered else None if len(rest) > 2 else False
    if any(is_usual):
        return True if len(words) > 2 and is_numbered else None
    return False


def _without(rows: Rows, words: list[str]) -> Rows:
    return [[cell for cell in row if cell not in words] for row in rows]


def _judge_numbering(cells: list[str], below: Body) -> bool | None:
    """pandas titles the columns 0, 1, ... when they have no names."""
    texts = [c for c in below.columns[: len(cells)] if c.kind in (Kind.TEXT, Kind.DATE)]
    if texts:
        return None if any(set(cells) & set(column.cells) for column in texts) else True
    is_apart = not any(_recurs_anywhere(cell, below) for cell in ("0", "1", "2"))
    return None if is_apart and len(below.head) > 2 and not below.table.is_spaced else False


def _recurs_anywhere(word: str, below: Body) -> bool:
    if _recur([word], below.head):
        return True
    code, is_long = below.table.code_of(word), len(below.rows) > len(below.head)
    return is_long and bool((below.table.codes(below.rows, [0, 1]) == code).any())


def _completed(header: list[str], rows: Rows, notices: list[str]) -> list[str]:
    """A title for each column, where the header may be one short."""
    width = len(header) + 1
    if width > 2 and rows and all(filled(row) == width for row in rows):
        one, two, three = (_column(rows, place) for place in range(3))
        is_index = all(map(str.isdecimal, one)) and len(set(one)) == len(one)
        if is_index and len(set(two) & set(three)) >= len(set(one) & set(two)):
            notices.append("the header is one title short: read the first column as R's row names")
            return ["", *header]
        if common_kind(_column(rows, width - 1)) in _NUMERIC:
            notices.append("the header is one title short: assumed that the last column has none")
            return [*header, ""]
    return header
