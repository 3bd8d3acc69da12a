"""Saved arrays: MATLAB's `.mat`, and NumPy's and SciPy's `.npz` and `.npy`.

Each function loads the array or sparse matrix, which is then read as if it had been passed in.
"""

import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.sources import limits
from kplex.formats.sources.containers import BLOCK, Stream, blamed_on_file, open_zip

_USUAL_NAMES = ("A", "Problem.A", "network", "adj", "adjacency")
_COMPRESSED = 15  # MATLAB's type of a zlib element


def read_mat(stream: Stream, reading: Reading) -> Any:
    from scipy.io import loadmat

    document = stream.document()
    if document.getvalue().startswith(b"MATLAB 7.3"):
        raise InputError("a MATLAB 7.3 file is HDF5, which is not read: save it with -v7")
    with blamed_on_file("MATLAB"), warnings.catch_warnings(action="ignore"):
        _check_expansion(document.getvalue())
        variables = dict(_arrays_in(loadmat(document)))
    return _chosen(variables, reading)


def _check_expansion(data: bytes) -> None:
    tag = struct.Struct("<II" if data[126:128] == b"IM" else ">II")
    position, unpacked = 128, 0
    while position + tag.size <= len(data):
        kind, size = tag.unpack_from(data, position)
        position += tag.size
        if kind == _COMPRESSED:
            inflater, end = zlib.decompressobj(), position + size
            for start in range(position, min(end, len(data)), BLOCK // 16):
                unpacked += len(inflater.decompress(data[start : min(start + BLOCK // 16, end)]))
                limits.check_expansion(start + BLOCK // 16, unpacked)
        position += size


def _arrays_in(variables: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The variables, and the fields of those that are structures."""
    for name, value in variables.items():
        if hasattr(value, "dtype") and value.dtype.names and value.size == 1:
            fields = {f"{name}.{field}": value.flat[0][field] for field in value.dtype.names}
            yield from _arrays_in(fields)
        elif hasattr(value, "dtype") and value.dtype.kind in "biufc":
            yield name, value


def read_npy(stream: Stream, reading: Reading) -> Any:
    with blamed_on_file("NumPy"):
        array = np.load(stream.document(), allow_pickle=False)
    return np.asarray(array)


def read_npz(stream: Stream, reading: Reading) -> Any:
    from scipy import sparse

    document = stream.document()
    variables = {}
    with blamed_on_file("NumPy"):
        open_zip(document).close()
        document.seek(0)
        with np.load(document, allow_pickle=False) as saved:
            if {"format", "shape", "data"} <= set(saved):
                limits.check_vertex_count(int(saved["shape"].max()))
                document.seek(0)
                variables["A"] = sparse.load_npz(document)
            for name in [] if variables else saved:
                if name.endswith("indptr"):  # the parts of a CSR matrix, saved one by one
                    stem = name.removesuffix("indptr")
                    parts = tuple(saved[stem + part] for part in ("data", "indices", "indptr"))
                    matrix = sparse.csr_array(parts, shape=tuple(saved[stem + "shape"]))
                    variables[stem.rstrip("_.")] = matrix
                elif not name.endswith(("data", "indices", "shape")) or name == "data":
                    variables |= _unless_pickled(saved, name)
    return _chosen(variables, reading)


def _unless_pickled(saved: Any, name: str) -> dict[str, Any]:
    try:
        return {name: saved[name]}
    except ValueError as error:
        if "allow_pickle" not in str(error):
            raise
        return {}


def _chosen(variables: dict[str, Any], reading: Reading) -> Any:
    tables = {name: x for name, x in variables.items() if x.ndim == 2 and min(x.shape) > 1}
    names = list(tables)
    if reading.pick is None:
        names = [name for name, x in tables.items() if x.shape[0] == x.shape[1]] or names
    if not names:
        raise InputError("it holds no adjacency matrix and no array of edges")
    usual = next((names.index(name) for name in _USUAL_NAMES if name in names), None)
    name = reading.details["variable"] = names[reading.choose(names, "variable", default=usual)]
    if hasattr(tables[name], "check_format"):
        with blamed_on_file("sparse matrix"):
            tables[name].check_format(full_check=True)
    return tables[name]
