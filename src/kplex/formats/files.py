"""From a stream of bytes to the reader of its format."""

from contextlib import ExitStack
from importlib import import_module
from typing import Any

from kplex.errors import InputError
from kplex.formats import declared, shapes
from kplex.formats.declared import detect
from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream, unwrap
from kplex.formats.sources.text import Text, recoded
from kplex.graph import Graph

# Each is imported when it is needed: some bring in openpyxl, PyArrow or SciPy.
_SAVED = {
    "mat": "saved_arrays.read_mat",
    "npy": "saved_arrays.read_npy",
    "npz": "saved_arrays.read_npz",
    "parquet": "parquet.read",
    "xlsx": "spreadsheet.read",
}
_LOOK_AHEAD = 1 << 16
FORMATS = tuple(sorted({*declared.READERS, *_SAVED, *shapes.FORMATS, "json"}))


def read_stream(stream: Stream, reading: Reading) -> tuple[Graph, str]:
    """The graph, and the name of its format."""
    with ExitStack() as stack:
        stream = unwrap(stream, reading, stack)
        if stream.peek(1) == b"":
            raise InputError("it holds no graph: the file is empty")
        format = reading.zipped_format or reading.format
        if format is None or format in shapes.FORMATS:  # A shape may be that of a saved table.
            found = detect.binary_format(stream.peek(_LOOK_AHEAD))
            format = found if format is None or found in _SAVED else format
        if format in _SAVED:
            from kplex.formats.objects import from_object

            return from_object(_load(format, stream, reading), reading), format
        if format in declared.BINARY:
            return declared.read(format, stream, reading), format
        stream = recoded(stream, reading)
        if format in shapes.FORMATS and detect.is_json(stream.peek(_LOOK_AHEAD)):
            format = "json"
        format = format or detect.markup_format(stream.peek(_LOOK_AHEAD))
        if format == "json":  # a document or a table
            from kplex.formats import json_text

            return json_text.read(stream, reading), format
        if format in declared.DOCUMENTS:
            return declared.read(format, stream, reading), format
        text = Text(stream, reading)
        if format is None and reading.columns is None:
            format = detect.text_format(text, reading.name)
        if format in declared.LINES:
            return declared.read(format, text, reading), format
        from kplex.formats.shapes import choice
        from kplex.formats.tables import delimited

        return choice.read(delimited.read(text, reading), reading)


def _load(format: str, stream: Stream, reading: Reading) -> Any:
    """A table, an array or a sparse matrix."""
    module, function = _SAVED[format].split(".")
    return getattr(import_module(f"kplex.formats.tables.{module}"), function)(stream, reading)
