"""Excel workbooks. A cell is the text that it would have in a CSV file."""

import warnings
from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import iterparse

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple

from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream, blamed_on_file, check_document_size, open_zip
from kplex.formats.sources.entities import refuse_entities
from kplex.formats.tables.table import Table, filled
from kplex.formats.tables.text_table import TextTable
from kplex_fast.ingest.cells import Cells

_EDGE_SHEETS = ("edges", "edge list", "edgelist", "links", "ties")


def read(stream: Stream, reading: Reading) -> Table:
    document = stream.document()
    with (
        blamed_on_file("Excel"),
        warnings.catch_warnings(action="ignore"),
        open_zip(document) as archive,
    ):
        for name in archive.namelist():
            with archive.open(name) as part:
                refuse_entities(part)
        workbook = load_workbook(document, read_only=True, data_only=True)
        never_calculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        unsaved = {}
        for sheet in workbook.worksheets:
            with archive.open(sheet._worksheet_path) as part:
                unsaved[sheet.title] = _unsaved_formulas(part, never_calculated)
        sheets = [x for x in workbook.worksheets if _has_pairs(x) or unsaved[x.title]]
        sheet = _chosen(sheets, reading)
        rows = list(_rows(sheet))
    width = max((len(row) for _, row in rows), default=0)
    check_document_size(4 * width * len(rows))
    cells = Cells()
    for number, row in rows:
        cells.add(row + [""] * (width - len(row)), number)
    table = TextTable(cells, "row")
    table.unknown_cells = unsaved[sheet.title]
    return table


def _chosen(sheets: list[Any], reading: Reading) -> Any:
    if not sheets:
        raise InputError("it holds no graph: no sheet has two columns")
    titles = [sheet.title for sheet in sheets]
    named = (i for i, title in enumerate(titles) if title.lower() in _EDGE_SHEETS)
    shown = (i for i, sheet in enumerate(sheets) if sheet.sheet_state == "visible")
    sheet = sheets[reading.choose(titles, "sheet", default=next(named, next(shown, 0)))]
    reading.details["sheet"] = sheet.title
    return sheet


def _has_pairs(sheet: Any) -> bool:
    sheet.reset_dimensions()  # the declared ones are often wrong
    return any(len(row) - row.count(None) > 1 for row in sheet.values)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank or comments, with their numbers."""
    size = 0
    for number, values in enumerate(sheet.values, start=1):
        cells = list(map(_text, values))
        size += 8 * (len(cells) + 8)
        check_document_size(size)
        width = filled(cells)
        if width > 1 or (width and not cells[0].startswith(("#", "%"))):
            yield number, cells[:width]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _unsaved_formulas(part: IO[bytes], never_calculated: bool) -> dict[int, str]:
    """For each column that has a formula without its value, what to tell the user.

    Libraries do not calculate. openpyxl then saves no value, and XlsxWriter saves 0 for every one.
    """
    if not _has_formulas(part):
        return {}
    part.seek(0)
    lacking: dict[int, str] = {}
    formulas: dict[int, str] = {}
    all_zero = never_calculated
    for _, element in iterparse(part):
        if element.tag.endswith("}c") and element.find("{*}f") is not None:
            name, value = element.get("r", "A1"), element.findtext("{*}v")
            column = coordinate_to_tuple(name)[1] - 1
            formulas.setdefault(column, name)
            all_zero = all_zero and value == "0"
            if not value and element.get("t") != "str":
                lacking.setdefault(column, name)
        elif element.tag.endswith("}row"):
            element.clear()
    return {
        column: f"the formula in cell {name} has no saved value: open the file in a spreadsheet "
        "program, and save it"
        for column, name in (formulas if all_zero else lacking).items()
    }


def _has_formulas(part: IO[bytes]) -> bool:
    last = b""
    while data := part.read(1 << 20):
        if any(tag in last + data for tag in (b"</f>", b":f>")):
            return True
        last = data[-4:]
    return False
