"""What the first rows of a list are: a caption, a header, or already its body."""

from kplex.formats.reading import Reading, shown
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import NUMERIC, common_kind
from kplex.formats.shapes.evidence.heading.body import Body
from kplex.formats.shapes.evidence.heading.captions import MOST_CAPTIONS, count_captions
from kplex.formats.shapes.evidence.heading.header import is_header, is_known_header
from kplex.formats.shapes.evidence.heading.likeness import cells_at
from kplex.formats.tables.table import Rows, Table, filled

__all__ = ["Body", "body_of"]


def body_of(table: Table, reading: Reading) -> Body:
    everything, rows = range(table.height), table.head
    if table.titles is not None:
        return Body(table, everything, list(map(str, table.titles)))
    if reading.header is False or not rows:
        return Body(table, everything, None)
    places = range(min(len(rows), MOST_CAPTIONS if table.is_text else 1))
    known = next((place for place in places if is_known_header(rows, place, reading)), None)
    start = known if known is not None else count_captions(table, reading)
    body = Body(table, everything[start:], None)
    if start:
        caption = shown(" ".join(filter(None, rows[0])))
        body.notices.append(f"skipped the title above {table.place(start)}: {caption}")
    if known is not None or reading.header or (table.is_text and is_header(body, reading)):
        header = _completed(rows[start], rows[start + 1 :], body.notices)
        return Body(table, everything[start + 1 :], header, body.notices)
    commented = list(table.commented_titles)
    if len(commented) == body.width and (reading.columns or titles.named_ends(commented)):
        return Body(table, body.rows, commented, body.notices)
    return body


def _completed(header: list[str], rows: Rows, notices: list[str]) -> list[str]:
    """A title for each column, where the header may be one short."""
    width = len(header) + 1
    if width > 2 and rows and all(filled(row) == width for row in rows):
        one, two, three = (cells_at(rows, place) for place in range(3))
        is_index = all(map(str.isdecimal, one)) and len(set(one)) == len(one)
        if is_index and len(set(two) & set(three)) >= len(set(one) & set(two)):
            notices.append("the header is one title short: read the first column as R's row names")
            return ["", *header]
        if common_kind(cells_at(rows, width - 1)) in NUMERIC:
            notices.append("the header is one title short: assumed that the last column has none")
            return [*header, ""]
    return header
