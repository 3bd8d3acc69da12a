"""Adjacency lists: each row is a vertex and its neighbors, and nothing else."""

from itertools import dropwhile

from kplex.formats.reading import Reading
from kplex.formats.shapes import vertices
from kplex.formats.shapes.evidence.columns import Column, Kind
from kplex.formats.shapes.evidence.heading import Body, body_of
from kplex.formats.shapes.fit import Fit, Verdict
from kplex.formats.tables.table import Table, filled
from kplex.graph import Graph

FORMAT, NAME = "adjlist", "an adjacency list"
FEW_ROWS = 6  # Fewer have distinct first cells, and hold the same names, by chance.


def fit(table: Table, reading: Reading) -> Fit | None:
    if reading.format == FORMAT or max(map(len, table.head), default=0) < 3:
        return None
    body = body_of(table, reading)
    widths = set(map(filled, body.head))
    if max(widths, default=0) < 3 or (body.header and max(widths) <= filled(body.header)):
        return None
    columns = list(dropwhile(lambda column: not column.cells, body.columns))
    if len(columns) < 3:
        return None
    vertex, *others = columns
    later = [column for column in others[1:] if column.cells]
    if any(column.kind in (Kind.MEASURE, Kind.DATE) for column in others[:2] if column.fill > 2):
        return None
    why = "each row may be a vertex and its neighbors"
    found = sum(column.found_in([vertex, others[0]]) for column in later)
    share = found / max(sum(len(column.names) for column in later), 1)
    is_foreign = any(_is_attribute(column, columns) for column in columns[:20])
    if not vertex.is_distinct or is_foreign or share < (0.25 if len(widths) > 2 else 0.5):
        return Fit(Verdict.POSSIBLE, why) if len(widths) > 1 or (share and not is_foreign) else None
    if all(column.kind is not Kind.TEXT for column in (vertex, others[0])):
        return Fit(_verdict_on_numbers(body, widths), why)
    return Fit(Verdict.SURE if len(body.rows) >= FEW_ROWS else Verdict.DOUBTFUL, why)


def _is_attribute(column: Column, columns: list[Column]) -> bool:
    """Whether most rows have a cell in `column`, and none of them is a vertex of the others."""
    first, second = columns[:2]
    texts = [other for other in (first, second) if other.kind is Kind.TEXT]
    if column.kind is Kind.WHOLE and texts:
        return column.fill > 3 and column.found_in(texts) < len(column.names)
    others = columns[:20] if column in (first, second) else (first, second)
    is_full = 2 * column.fill > len(column.keys)
    return is_full and not column.found_in([other for other in others if other is not column])


def _verdict_on_numbers(body: Body, widths: set[int]) -> Verdict:
    """Weights and counts are numbers too, so only the structure can tell."""
    rows = [[cell for cell in row if cell] for row in body.head]
    own_rows = {row[0] for row in rows}
    padding = {"0", "-1"} - own_rows if max(widths) > 3 else set()
    twice = sum(
        len(named := [x for x in row if x not in padding]) > len(set(named)) for row in rows
    )
    if twice and (len(widths) < 3 or 5 * twice > len(rows)):
        return Verdict.POSSIBLE  # A weight is now and then equal to an end.
    may_count = len(rows[0]) == 2 and rows[0][0] == str(len(body.rows) - 1) and len(widths) > 2
    if may_count and not any(rows[0][0] in row for row in rows[1:]):
        return Verdict.POSSIBLE  # The first row counts the others.
    arcs = {(row[0], cell) for row in rows for cell in row[1:] if cell in own_rows}
    if len(arcs) >= FEW_ROWS and all((head, tail) in arcs for tail, head in arcs):
        return Verdict.SURE
    if len(widths) < 3:
        second, third = ({cell for row in rows for cell in row[x : x + 1]} for x in (1, 2))
        are_small = all(len(cell) <= 2 for cell in third)
        are_weights = widths == {3} and are_small and 2 * len(third) <= len(second)
        return Verdict.DOUBTFUL if len(rows) > 3 and not are_weights else Verdict.POSSIBLE
    has_counts = all(row[1:2] == [str(len(row) - 2)] for row in rows)
    has_weights = all(width % 2 for width in widths)
    is_clear = len(rows) >= FEW_ROWS and not has_counts and not has_weights
    return Verdict.SURE if is_clear else Verdict.DOUBTFUL


def read(table: Table, reading: Reading) -> Graph:
    body = body_of(table, reading)
    if reading.format is None:
        reading.note("read each row as a vertex and its neighbors")
    body.report(reading)
    pairs, _, _ = vertices.lists_in(table, body.rows)
    return vertices.graph_of_choices(table, pairs, reading, is_declared=table.format == FORMAT)
