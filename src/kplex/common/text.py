"""Labels as plain text, whatever characters they hold."""

import re
from collections.abc import Sequence

# Control codes, line separators, overrides of the writing direction, and what neither UTF-8
# nor XML can hold. Compiled on first use, which most runs never reach.
_UNSAFE = (
    "[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)

# A spreadsheet takes a cell that starts with one of these for a formula. Some also do for the
# full-width forms.
FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")


def printable(label: object) -> str:
    r"""The text of `label`, with what would act on a terminal written as an escape.

    >>> print(printable("caf\xe9\x1b[2J\n"))
    café\x1b[2J\n
    """
    text = str(label)
    if text.isprintable():
        return text
    return re.sub(_UNSAFE, lambda match: ascii(match[0])[1:-1], text)


def quoted(label: object) -> str:
    """`printable(label)`, in quotes if its ends would be unclear in a list."""
    text = printable(label)
    if text and text == text.strip() and "," not in text and '"' not in text:
        return text
    return '"' + text.replace('"', '""') + '"'


def listing(labels: Sequence[object], *, most: int | None = None) -> str:
    """The first `most` of `labels`, separated by commas.

    >>> listing(["Doe, J.", 7, "x", "y"], most=2)
    '"Doe, J.", 7 and 2 more'
    """
    shown = labels[:most]
    rest = f" and {len(labels) - len(shown):,} more" if len(shown) < len(labels) else ""
    return ", ".join(map(quoted, shown)) + rest


def counted(count: int, one: str, many: str | None = None) -> str:
    """A count with its noun.

    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def graph_size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a table whose cells are plain ASCII, aligned to the right.

    >>> columns([("k", "size"), ("10", "7")])
    [' k  size', '10     7']
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def json_label(label: object) -> int | str:
    """An integer stays a number, and any other label is a string."""
    return label if type(label) is int else str(label)
