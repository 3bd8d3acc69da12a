"""Pieces of Markdown that the tables of a suite and of the experiments share."""

from collections.abc import Iterable, Mapping, Sequence

from kplex.common.text import printable


def sections(texts: Mapping[str, str]) -> str:
    """Each text that is not empty, under its heading."""
    return "\n".join(f"## {title}\n\n{text}\n" for title, text in texts.items() if text)


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {printable(item)}" for item in items)


def table(header: Sequence[str], rows: Sequence[Sequence[object]], *, text_columns: int) -> str:
    """An aligned table without its empty columns; those after `text_columns` hold numbers."""
    columns = []
    for index, title in enumerate(header):
        cells = [_cell(title), *(_cell(row[index] if index < len(row) else None) for row in rows)]
        if any(cells[1:]):
            width = max(3, *map(len, cells))
            pad, end = (str.ljust, "-") if index < text_columns else (str.rjust, ":")
            cells.insert(1, end.rjust(width, "-"))
            columns.append([pad(cell, width) for cell in cells])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in zip(*columns, strict=True))


def _cell(value: object) -> str:
    return "" if value is None else printable(str(value)).replace("|", r"\|")
