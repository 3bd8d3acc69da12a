"""Excel workbooks. A sheet is read as the CSV file that it would be saved as."""

import csv
import io
import warnings
from typing import Any

from openpyxl import load_workbook

from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream, blamed_on_file, check_document_size, open_zip
from kplex.formats.sources.entities import refuse_entities
from kplex.formats.table import filled

_EDGE_SHEETS = ("edges", "edge list", "edgelist", "links", "ties")


def as_csv(stream: Stream, reading: Reading) -> Stream:
    document = stream.document()
    with blamed_on_file("Excel"), warnings.catch_warnings(action="ignore"):
        with open_zip(document) as archive:
            for name in archive.namelist():
                with archive.open(name) as part:
                    refuse_entities(part)
        workbook = load_workbook(document, read_only=True, data_only=True)
        sheets = [sheet for sheet in workbook.worksheets if _has_pairs(sheet)]
        if not sheets:
            raise InputError("it holds no graph: no sheet has two columns")
        titles = [sheet.title for sheet in sheets]
        named = (i for i, title in enumerate(titles) if title.lower() in _EDGE_SHEETS)
        shown = (i for i, sheet in enumerate(sheets) if sheet.sheet_state == "visible")
        sheet = sheets[reading.choose(titles, "sheet", default=next(named, next(shown, 0)))]
        reading.details["sheet"] = sheet.title
        rows = _rows(sheet)
    width = max(map(len, rows), default=0)
    check_document_size(width * len(rows))
    saved = io.StringIO()
    csv.writer(saved).writerows(row + [""] * (width - len(row)) for row in rows)
    reading.delimiter, reading.encoding = ",", None
    return Stream(io.BytesIO(saved.getvalue().encode(errors="replace")).read)


def _has_pairs(sheet: Any) -> bool:
    sheet.reset_dimensions()  # the declared ones are often wrong
    return any(len(row) - row.count(None) > 1 for row in sheet.values)


def _rows(sheet: Any) -> list[list[str]]:
    rows, size = [], 0
    for values in sheet.values:
        cells = list(map(_text, values))
        rows.append(cells[: filled(cells)])
        size += 8 * (len(cells) + 8)
        check_document_size(size)
    return rows


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
