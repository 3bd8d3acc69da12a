"""Cells that hold a list of vertices, such as `Ann; Bob` or `['Ann', 'Bob']`."""

import re
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import Column, Kind
from kplex.formats.sources.text import words
from kplex.formats.tables.table import Codes, Table
from kplex.formats.tables.value_table import Listed

_SEPARATORS = (";", ",", "|", "\n", "/", "&", "\u3001\uff0c\uff1b", ";,|\n", r"\s")
_BRACKETS = r"(?s)\[(.*)\]|\{([^:]*)\}|c\((.*)\)"


class Listing(NamedTuple):
    separator: str  # the characters that part the items, as in a regular expression's class
    share: float  # of the items, that are known to be vertices
    is_sure: bool


def items(cell: Hashable, separator: str) -> list[Hashable]:
    if isinstance(cell, Listed):
        return list(cell)
    if not isinstance(cell, str):
        return [cell]
    if inner := re.fullmatch(_BRACKETS, cell):
        cell = re.sub(r"""(?<=[,;])\s+(?=['"])""", "", inner[inner.lastindex or 0])
    elif separator == ",":
        cell = re.sub(r",? and ", ",", cell)
    return [item.strip() for item in words(cell, separator) if item.strip()]


def find(column: Column, vertex: Column, table: Table) -> Listing | None:
    """How the cells of `column` are lists of vertices such as those of `vertex`, if they are."""
    if any(isinstance(cell, Listed) for cell in table.labels(column.keys[:200])):
        return Listing("", 1, True) if column.position > vertex.position or column.title else None
    cells = set(column.cells)
    is_asked_for = titles.is_choice(column.title)
    has_decimal_commas = column.is_numeric and all(
        re.fullmatch(r"[^,;|]*,?[^,;|]*", x) for x in cells
    )
    may_be_weights = has_decimal_commas and not is_asked_for and column.position > 1
    if column.kind is Kind.DATE or titles.is_measure(column.title):
        return None
    if may_be_weights and not (column.title and vertex.is_distinct):
        return None
    joined = "".join(cells).replace(" and ", ", ")
    is_bracketed = any(re.fullmatch(_BRACKETS, cell) for cell in cells) and cells != {"{}"}
    separators = [x for x in _SEPARATORS if re.search(f"[{x}]", joined)] or [","] * is_bracketed
    if not separators:
        return None
    known = set(table.texts(vertex.names))
    listings = []
    for separator in separators:
        parted = [list(map(str, items(cell, separator))) for cell in cells - known]
        singles = {cell[0] for cell in parted if len(cell) == 1}
        several = [x for cell in parted if len(cell) > 1 or is_bracketed for x in cell]
        if several:
            found = sum(x in known or (x in singles and not is_bracketed) for x in several)
            strays = singles.difference(several)
            listings.append(
                (found / (len(several) + len(strays)), found, separator, {*map(len, parted)})
            )
    if not listings:
        return None
    share, found, separator, lengths = max(listings, key=lambda listing: listing[:2])
    if may_be_weights:
        return Listing(separator, share, False) if share == 1 else None
    # "Lee, Ann" and "Ann Lee" are one name each where the vertices are written so too.
    is_in_names = any(re.search(f"[{separator}]", name.replace(" and ", ", ")) for name in known)
    if share >= 0.5 and (not is_in_names or is_bracketed):
        return Listing(separator, share, found > 3 or is_asked_for or is_bracketed)
    if is_in_names or separator == r"\s" or not vertex.is_distinct:
        return None
    is_plural = is_asked_for and column.title.rstrip().endswith("s")
    is_beside = column.position == vertex.position + 1 == 1 and vertex.fill > 1
    is_list_like = is_bracketed or found or max(lengths) > 2 or separator in ";|"
    if is_plural or (is_beside and is_list_like):
        return Listing(separator, share, is_plural)
    return None


def unpacked(table: Table, cells: Codes, separator: str) -> tuple[NDArray[np.int64], Codes]:
    """The row and the code of each item of `cells`."""
    parted = [items(cell, separator) if cell != "" else [] for cell in table.labels(cells)]
    rows = np.repeat(np.arange(len(cells)), [len(cell) for cell in parted])
    return rows, table.encoded([item for cell in parted for item in cell])
