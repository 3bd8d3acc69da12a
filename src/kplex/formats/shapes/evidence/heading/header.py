"""Whether a row is a header, or a part of the graph."""

import re
from collections import Counter

from kplex.formats.reading import Reading, shown
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import NUMERIC, Kind, kind_of
from kplex.formats.shapes.evidence.heading.body import MOST_COLUMNS, Body
from kplex.formats.shapes.evidence.heading.likeness import cells_at, recur, stands_out
from kplex.formats.shapes.fit import HEADER_OR_NOT, Unsure
from kplex.formats.sources.text import number
from kplex.formats.tables.table import Rows, filled

_IN_LISTS = "[;,|\u3001\uff0c]"


def is_known_header(rows: Rows, place: int, reading: Reading) -> bool:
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
    if recur(names, others) or len(like_edges) > 3:
        return False
    if any(recur(row[:2], rows[place:]) for row in like_edges):
        return False
    # node1 and node2 are vertices where node3 is one.
    sibling = re.escape(names[0].rstrip("0123456789AaBb")) + r"(\d+|[A-Za-z])"
    return not any(re.fullmatch(sibling, cell) for end in places for cell in cells_at(others, end))


def is_header(body: Body, reading: Reading) -> bool:
    """Whether the first row, which has no well-known titles or uses them again, is a header."""
    first, *rest = body.head
    below = Body(body.table, body.rows[1:], None)
    verdict = _judge(first[:MOST_COLUMNS], below) if rest else _is_lone_header(first)
    row = f"{body.table.place(body.rows.start)}, {shown(' '.join(first))},"
    if verdict is None and "adjlist" not in (reading.format, body.table.format):
        raise Unsure(f"{row} may be a header or a part of the graph", HEADER_OR_NOT)
    is_apart = not recur(first[:2], rest) and any(number(cell) is None for cell in first[:2])
    if verdict:
        body.notices.append(f"read {row} as a header (--no-header reads it as an edge)")
    elif rest and len(first) > 1 and (is_apart or titles.named_ends(first)):
        body.doubtful_edge = row
    return bool(verdict)


def _is_lone_header(cells: list[str]) -> bool:
    return all(map(titles.is_usual, cells[:2])) or (not cells[0] and len(cells) > 3)


def _judge(cells: list[str], below: Body) -> bool | None:
    """None if it could well be either."""
    rest, words = below.head, [cell for cell in cells if cell]
    if not cells[0] and len(cells) > 2 and all(cells[1:]) and all(row[0] for row in rest):
        return True  # An index has no title.
    is_numbering = words == [str(place) for place in range(len(words))] == cells[-len(words) :]
    if is_numbering and len(cells) == below.width:
        return _judge_numbering(words, below)
    kinds = list(map(kind_of, cells))
    if Kind.TEXT not in kinds:
        return False
    above_numbers = [x for place, x in enumerate(cells) if _titles_numbers(x, place, below)]
    recurring = [word for word in words[:20] if _recurs_anywhere(word, below)]
    is_named = titles.named_ends(cells) is not None
    if above_numbers and not set(recurring) & set(cells[:2]):
        is_mixed = Kind.WHOLE in kinds[:2] and below.column(kinds.index(Kind.WHOLE)).is_numeric
        return None if is_mixed and not is_named else True
    if any(kind in NUMERIC and below.column(i).is_numeric for i, kind in enumerate(kinds)):
        return False
    if not recurring:
        return _judge_new_words(words, rest)
    if any(is_named or titles.is_usual(word) for word in above_numbers):
        return True
    return len(rest) > 1 and _judge_recurring_words(words, recurring, rest, is_named)


def _titles_numbers(cell: str, place: int, below: Body) -> bool:
    """Whether `cell` is a word above a column of numbers or dates."""
    return (
        kind_of(cell) is Kind.TEXT
        and below.column(place).kind in (*NUMERIC, Kind.DATE)
        and 2 * len(cells_at(below.head, place)) > len(below.head)
        and (titles.is_usual(cell) or not recur([cell], below.head))
    )


def _judge_new_words(words: list[str], rest: Rows) -> bool | None:
    """Words that stand nowhere else are titles, or vertices with one edge."""
    is_usual = list(map(titles.is_usual, words))
    if all(is_usual[:2]) and len(words) > 1:
        return True
    stems = list(map(titles.stem, words))
    are_kin = len(set(stems)) < len(stems) or sum(is_usual) > 1 or titles.are_letters(words)
    if stands_out(words, rest):
        if any(is_usual) or are_kin:
            return True
        return None if len(rest) > 2 else False
    if any(is_usual):
        return True if len(words) > 2 and are_kin else None
    if len(words) > 1 and _nearly_all_recur(rest):
        return True if are_kin and len(words) > 2 else None
    return False


def _nearly_all_recur(rows: Rows) -> bool:
    """Then a first row of names that stand nowhere else is a strange edge."""
    uses = Counter(
        x.strip() for row in rows for cell in row[:20] for x in re.split(_IN_LISTS, cell)
    )
    firsts = {row[0] for row in rows}
    return len(firsts) > 5 and 10 * sum(uses[name] > 1 for name in firsts) >= 9 * len(firsts)


def _judge_recurring_words(
    words: list[str], recurring: list[str], rest: Rows, is_named: bool
) -> bool | None:
    """Words that recur are vertices, unless a vertex happens to be called `name` or the like."""
    fresh = [word for word in words if word not in recurring]
    is_chance = all(map(titles.is_usual, recurring)) and len(fresh) >= len(recurring)
    if is_chance and (
        all(map(titles.is_choice, fresh)) or stands_out(fresh, _without(rest, recurring))
    ):
        return True if len(fresh) > 2 else None
    are_usual = all(map(titles.is_usual, words))
    is_worded = (is_named or are_usual) and stands_out(words, _without(rest, words))
    return None if is_worded or (are_usual and len(rest) > 3) else False


def _without(rows: Rows, words: list[str]) -> Rows:
    return [[cell for cell in row if cell not in words] for row in rows]


def _judge_numbering(cells: list[str], below: Body) -> bool | None:
    """pandas titles the columns 0, 1, ... when they have no names."""
    texts = [c for c in below.columns[: below.width] if c.kind in (Kind.TEXT, Kind.DATE)]
    if texts:
        return None if any(set(cells) & set(column.cells) for column in texts) else True
    is_apart = not any(_recurs_anywhere(cell, below) for cell in ("0", "1", "2"))
    return None if is_apart and len(below.head) > 2 and not below.table.is_spaced else False


def _recurs_anywhere(word: str, below: Body) -> bool:
    if recur([word], below.head):
        return True
    code, is_long = below.table.code_of(word), len(below.rows) > len(below.head)
    return is_long and bool((below.table.codes(below.rows, [0, 1]) == code).any())
