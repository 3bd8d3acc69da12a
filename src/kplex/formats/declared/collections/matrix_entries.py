"""The stored entries of a sparse matrix, and the weights of the cells that they stand for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.formats.reading import Reading

_BATCH = 1 << 16


class Entries:
    """`listed` counts them, `low` is the least index, and `highs` are the last row and column."""

    def __init__(self) -> None:
        self.listed, self.low, self.highs = 0, 1, (-1, -1)
        self._pairs: list[NDArray[Any]] = [np.empty((0, 2), np.int32)]
        self._values: list[NDArray[Any]] = [np.empty(0)]
        self._batch: list[tuple[int, int, complex]] = []

    def add(self, row: int, column: int, value: complex, /) -> None:
        self._batch.append((row, column, value * 1.0))
        if len(self._batch) == _BATCH:
            self.flush()

    def flush(self) -> None:
        batch, self._batch = self._batch, []
        if batch:
            self.extend(np.array([x[:2] for x in batch]), np.array([x[2] for x in batch]))

    def extend(self, pairs: NDArray[Any], values: NDArray[Any] | None, /) -> None:
        self.listed += len(pairs)
        self.low = min(self.low, int(pairs.min()))
        row, column = map(int, np.maximum(pairs.max(axis=0), self.highs))
        self.highs = row, column
        self._pairs.append(pairs.astype(np.int32))
        # An entry of a pattern has no value, and stands for a one.
        ones = np.ones(len(pairs))
        self._values.append(ones if values is None else np.where(values == values, values, ones))

    @np.errstate(all="ignore")
    def weighed(self, symmetry: str | None, reading: Reading) -> tuple[NDArray[Any], NDArray[Any]]:
        """The pairs and their weights, such that a threshold keeps what it would of the matrix."""
        pairs, values = np.concatenate(self._pairs), np.concatenate(self._values)
        is_summed, is_two_mode = reading.min_weight is not None, reading.two_mode is not None
        if symmetry and (is_summed or is_two_mode):
            off = pairs[:, 0] != pairs[:, 1]
            images = values[off].conj() if symmetry == "hermitian" else values[off]
            pairs = np.concatenate([pairs, pairs[off, ::-1]])
            values = np.concatenate([values, -images if symmetry == "skew-symmetric" else images])
        if is_summed:
            pairs, values = _summed(pairs, values)
        if values.dtype.kind == "c":
            values = np.abs(values)
        elif symmetry == "skew-symmetric" and is_summed and not is_two_mode:
            # Of a cell and its negative, the larger makes an edge and the smaller a mutual one.
            values = -np.abs(values) if reading.mutual else np.abs(values)
        if symmetry and is_summed and not is_two_mode:
            lower = pairs[:, 0] >= pairs[:, 1]
            return pairs[lower], values[lower]
        return pairs, values


def _summed(pairs: NDArray[Any], values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """A cell is the sum of its entries."""
    if not len(pairs):
        return pairs, values
    order = np.lexsort((pairs[:, 1], pairs[:, 0]))
    pairs, values = pairs[order], values[order]
    starts = np.flatnonzero(np.r_[True, (pairs[1:] != pairs[:-1]).any(axis=1)])
    return pairs[starts], np.add.reduceat(values, starts)
