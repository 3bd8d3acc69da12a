"""From a stream of bytes to the reader of its format."""

from contextlib import ExitStack
from importlib import import_module

from kplex.errors import InputError
from kplex.formats import declared
from kplex.formats.declared import detect
from kplex.formats.reading import Reading
from kplex.formats.sources.containers import Stream, unwrap
from kplex.formats.sources.text import Text, recoded
from kplex.graph import Graph

# Each reader is imported when it is needed: some bring in NetworkX or SciPy.
_BINARY = {"mat": "arrays.read_mat", "npy": "arrays.read_npy", "npz": "arrays.read_npz"}
_LINES = {"adjlist": "node_lists.read_adjacency_list", "sif": "node_lists.read_sif"}
FORMATS = tuple(sorted([*declared.READERS, *_BINARY, *_LINES, "edgelist", "matrix", "xlsx"]))
_LOOK_AHEAD = 1 << 16


def read_stream(stream: Stream, reading: Reading) -> tuple[Graph, str]:
    """The graph, and the name of its format."""
    with ExitStack() as stack:
        stream = unwrap(stream, reading, stack)
        if stream.peek(1) == b"":
            raise InputError("it holds no graph: the file is empty")
        if "xlsx" in (reading.format, reading.zipped_format):
            from kplex.formats.spreadsheet import as_csv

            return _read_table(Text(as_csv(stream, reading), reading), reading)[0], "xlsx"
        format = reading.zipped_format or reading.format
        format = format or detect.binary_format(stream.peek(_LOOK_AHEAD))
        if format in _BINARY:
            return _call(_BINARY[format], stream, reading), format
        if format in declared.BINARY:
            return declared.read(format, stream, reading), format
        stream = recoded(stream, reading)
        format = format or detect.markup_format(stream.peek(_LOOK_AHEAD))
        if format in declared.DOCUMENTS:
            return declared.read(format, stream, reading), format
        text = Text(stream, reading)
        if format is None and reading.columns is None:
            format = detect.text_format(text, reading.name)
        if format in declared.LINES:
            return declared.read(format, text, reading), format
        if format in _LINES:
            return _call(_LINES[format], text, reading), format
        return _read_table(text, reading)


def _call(reader: str, source: Stream | Text, reading: Reading) -> Graph:
    module, function = reader.rsplit(".", 1)
    graph: Graph = getattr(import_module(f"kplex.formats.{module}"), function)(source, reading)
    return graph


def _read_table(text: Text, reading: Reading) -> tuple[Graph, str]:
    from kplex.formats import edge_list, matrix, node_lists
    from kplex.formats.table import Table

    if reading.format in ("adjlist", "sif"):  # in a workbook
        return _call(_LINES[reading.format], text, reading), reading.format
    table = Table(text, reading)
    if reading.format != "edgelist":
        if shape := matrix.find(table, reading):
            reading.details["layout"] = "adjacency matrix"
            return matrix.read(table, shape, reading), "matrix"
        if reading.format == "matrix":
            raise InputError("it holds no graph: there is no row in it")
        if reading.columns is None and node_lists.fits_sif(table):
            reading.note("read the second column as a kind of interaction (or give --columns 1 2)")
            return node_lists.read_sif(text, reading), "sif"
    return edge_list.read(table, reading), "edgelist"
