"""The lines of prose that stand above a table."""

from kplex.formats.reading import Reading
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import NUMERIC, Kind, common_kind, kind_of
from kplex.formats.shapes.evidence.heading.likeness import cells_at, recur, stands_out
from kplex.formats.sources.text import number
from kplex.formats.tables.dialect import commonest
from kplex.formats.tables.table import Rows, Table, filled

MOST_CAPTIONS = 30
_SMALL_WORDS = {"the", "of", "among", "between", "and", "for", "with"}


def count_captions(table: Table, reading: Reading) -> int:
    rows, count = table.head, 0
    most = min(len(rows) - 1, MOST_CAPTIONS) if table.is_text else 0
    is_list = "adjlist" in (reading.format, table.format) and not reading.header
    while count < most and (
        _is_set_off(table, count) or _is_caption(rows[count], rows[count + 1 :], table, is_list)
    ):
        count += 1
    return count


def _is_set_off(table: Table, place: int) -> bool:
    """Whether a row is one cell of prose, with a blank line below it."""
    cells, *rest = table.head[place:]
    is_prose = filled(cells) == 1 and is_sentence(cells[0].split(), rest)
    return is_prose and table.line(place + 1) > table.line(place) + 1 and not recur(cells, rest)


def _is_caption(cells: list[str], rest: Rows, table: Table, is_list: bool) -> bool:
    texts = [cell for cell in cells if cell]
    if all(number(text) is not None for text in texts[:2]):
        return False
    are_titles = all(titles.is_usual(text) or titles.is_choice(text) for text in texts)
    if are_titles and len(texts) == len(rest[0]) > 1:
        return False
    if table.is_spaced and is_sentence(texts, rest):
        return True
    later = rest[min(len(rest) // 2, MOST_CAPTIONS) :]
    if all(common_kind(cells_at(later, place)) in NUMERIC for place in (0, 1)):
        if Kind.TEXT in map(kind_of, rest[0][:2]):  # The next row is the header.
            return number(texts[0]) is None and not recur(texts[:2], later)
        if number(texts[0]) is None and len(texts) > len(rest[0]) + 1:
            return True
    is_too_wide = table.is_spaced and len(cells) > commonest(map(len, later))
    # Among rows of many widths, or with lone vertices, an odd width is no sign of a caption.
    widths = set(map(filled, rest[1:]))
    if is_list or len(widths) > 2 or (len(widths) == 2 and not is_too_wide and 1 in widths):
        may_be_prose = table.is_spaced or len(texts) == 1
        return may_be_prose and stands_out(texts, later) and not recur(texts[:2], rest)
    if len(cells) > 2 and cells[0] and not cells[1]:
        return not recur(texts, rest)
    return (len(texts) == 1 or is_too_wide) and not recur(texts, later)


def is_sentence(words: list[str], rest: Rows) -> bool:
    small = list(_SMALL_WORDS.intersection(words))
    return len(words) > 2 and bool(small) and not (recur(small, rest[1:]) or recur(words[:1], rest))
