"""Cytoscape's SIF: each row is a vertex, a kind of interaction, and the vertices that it meets."""

import numpy as np

from kplex.errors import InputError
from kplex.formats.reading import Reading, shown
from kplex.formats.shapes import vertices
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import Kind, common_kind, kind_of
from kplex.formats.shapes.fit import Fit, Verdict
from kplex.formats.tables.table import EMPTY, Table, filled
from kplex.graph import Graph

FORMAT, NAME = "sif", "interactions (SIF)"
_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", "interacts-with"}
_ARROWS = {"-", "--", "->", "<->", "-->", "=>"}


def fit(table: Table, reading: Reading) -> Fit | None:
    """Whether the second column holds a few kinds of interaction, and no vertices."""
    rows = [row for row in table.head if filled(row) > 1]
    if not rows or filled(rows[0]) < 3 or reading.details.get("delimiter") not in ("blanks", "tab"):
        return None
    rows = [row for row in rows if filled(row) > 2]
    tails, kinds, heads = ({row[place] for row in rows} for place in range(3))
    if not kinds.isdisjoint({row[0] for row in table.head} | heads) or titles.named_ends(rows[0]):
        return None
    are_words = all(kind_of(kind) is Kind.TEXT for kind in kinds)
    are_few = 2 * len(kinds) <= min(len(rows), 30) and not tails.isdisjoint(heads)
    has_pairs = any(filled(row) == 2 for row in table.head[:-1])
    if not (kinds <= _KINDS | _ARROWS or (are_words and are_few and not has_pairs)):
        return None
    # Past the third cell come more vertices, and not a weight or a date.
    others = {cell for row in rows for cell in row[3:] if cell}
    is_column = len(set(map(filled, rows))) == 1 and others.isdisjoint(tails | heads)
    if others and is_column and (len(rows) > 3 or common_kind(others) is not common_kind(heads)):
        return None
    if (kinds & _ARROWS and others) or any(map(titles.is_usual, rows[0][:3])):
        return None
    return Fit(Verdict.SURE, "its second column holds kinds of interaction")


def read(table: Table, reading: Reading) -> Graph:
    rows = range(table.height)
    if table.head and reading.header is not False:
        first = table.head[0]
        named = titles.named_ends(first)
        if reading.header or (named and named.columns == (0, 2)):
            reading.details["header"] = ", ".join(first)
            rows = rows[1:]
    if reading.format is None:
        reading.note("read the second column as a kind of interaction (or give --columns 1 2)")
    pairs, places, owners = vertices.lists_in(table, rows)
    is_kind = places == 1
    lacks_end = is_kind & np.append(places[1:] == 0, True)
    if lacks_end.any():
        row = rows[owners[lacks_end.argmax()]]
        raise InputError(
            f"{table.place(row)}: expected a vertex, an interaction and a vertex, found "
            f"{shown(' '.join(table.row(row)))}: is the file truncated?"
        )
    pairs[is_kind, 1] = EMPTY
    return vertices.graph_of_choices(table, pairs, reading, is_declared=True)
