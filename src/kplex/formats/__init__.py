"""Reading graph files."""

import gzip
import os
from collections.abc import Hashable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.graph import Graph, integer_in


def from_pairs(labels: Sequence[Hashable], pairs: NDArray[np.int64]) -> Graph:
    count = max(len(labels), 1)
    u, v = pairs[pairs[:, 0] != pairs[:, 1]].T
    rows, columns = np.divmod(np.unique(np.concatenate([u * count + v, v * count + u])), count)
    offsets = np.searchsorted(rows, np.arange(len(labels) + 1)).astype(np.int64)
    return Graph(labels=labels, offsets=offsets, neighbors=columns.astype(np.int32))


def read(path: str | os.PathLike[str]) -> Graph:
    """Read a DIMACS, Matrix Market, binary or edge list file, gzipped or not."""
    try:
        data = Path(path).read_bytes()
        return _parse(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
    except (OSError, ValueError, IndexError) as error:
        raise InputError(f"{path}: {error}") from error


def _parse(data: bytes) -> Graph:
    if data.startswith(b"\4\0\0\0"):
        words = np.frombuffer(data, "<u4").astype(np.int64)
        count = int(words[1])
        sources = np.repeat(np.arange(count), words[3 : 3 + count])
        return from_pairs(range(count), np.column_stack([sources, words[3 + count :]]))
    first, _, rest = data.partition(b"\n")
    if first.isdigit():
        return _dimacs_binary(rest[: int(first)], rest[int(first) :])
    rows = [line.replace(",", " ").split() for line in data.decode().splitlines()]
    rows = [row for row in rows if row and row[0][0] not in "#%"]
    problem = next((row for row in rows if row[0] == "p" and len(row) == 4), None)
    if problem:
        return _numbered(int(problem[2]), [row[1:3] for row in rows if row[0] == "e"])
    if b"MatrixMarket" in first:
        return _numbered(int(rows[0][0]), [row[:2] for row in rows[1:]])
    index: dict[str, int] = {}
    ends = [index.setdefault(row[i], len(index)) for row in rows for i in (0, 1)]
    numbered = all(integer_in(name) is not None for name in index)
    labels = tuple(map(int, index)) if numbered else tuple(index)
    return from_pairs(labels, np.array(ends, dtype=np.int64).reshape(-1, 2))


def _numbered(count: int, rows: list[list[str]]) -> Graph:
    return from_pairs(range(1, count + 1), np.array(rows, dtype=np.int64).reshape(-1, 2) - 1)


def _dimacs_binary(preamble: bytes, body: bytes) -> Graph:
    count = int(next(row for row in preamble.splitlines() if row.startswith(b"p")).split()[2])
    starts = np.concatenate([[0], np.cumsum(np.arange(count) // 8 + 1)]) * 8
    bits = np.flatnonzero(np.unpackbits(np.frombuffer(body, np.uint8)))
    rows = np.searchsorted(starts, bits, side="right") - 1
    return from_pairs(range(1, count + 1), np.column_stack([rows, bits - starts[rows]]))
