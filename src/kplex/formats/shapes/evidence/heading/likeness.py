"""Whether the cells of one row are like those of the rows below it."""

from collections.abc import Sequence

from kplex.formats.tables.table import Rows


def cells_at(rows: Rows, position: int) -> list[str]:
    return [row[position] for row in rows if len(row) > position and row[position]]


def recur(cells: Sequence[str], rows: Rows) -> bool:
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


def stands_out(cells: Sequence[str], rows: Rows) -> bool:
    """Whether most of `cells` are written unlike anything in `rows`."""
    styles = {_style(cell) for row in rows for cell in row[:20] if cell}
    return 2 * sum(_style(cell) not in styles for cell in cells) > len(cells)
