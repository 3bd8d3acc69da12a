"""The vector bound in exact arithmetic. Any input gives a true bound, if perhaps a poor one."""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

MOST_VERTICES = 2048
UNIT = 2**20  # what a coordinate of 1 is rounded to
# With these limits, no sum below exceeds 2**62.
LARGEST_COORDINATE = 2**25
LARGEST_WEIGHT = 2**60
ROWS_AT_ONCE = 32


def rounded(values: NDArray[np.floating], unit: int, least: int, most: int) -> NDArray[np.int64]:
    scaled = np.nan_to_num(values.astype(np.float64) * unit)
    return np.rint(np.clip(scaled, least, most)).astype(np.int64)


def most_by_vectors(
    missing: NDArray[np.bool_], k: int, factor: NDArray[np.floating], weights: NDArray[np.floating]
) -> Generator[None, None, int]:
    """Return a size that no k-plex exceeds, and yield now and then on the way.

    `missing` marks the pairs that are not adjacent. The vectors are the rows of the lower triangle
    of `factor`. They and the weights are rounded first, and all that follows is in integers.

    Twin: `kplex_ref.vectors.most_by_vectors`.
    """
    count = len(missing)
    if not 2 <= count <= MOST_VERTICES:
        return count
    whole_weights = rounded(weights, UNIT**2, 0, LARGEST_WEIGHT)
    vectors = np.zeros((count, count), np.int64)
    for first in range(0, count, ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        block = rounded(factor[rows], UNIT, -LARGEST_COORDINATE, LARGEST_COORDINATE)
        vectors[rows] = np.tril(block, first)
    repulsions, loads = [], []
    for first in range(0, count, ROWS_AT_ONCE):
        yield
        rows = slice(first, first + ROWS_AT_ONCE)
        # These rows against themselves and all later ones. They are zero from column `rows.stop`.
        products = np.einsum("ux,vx->uv", vectors[rows, : rows.stop], vectors[first:, : rows.stop])
        excused = missing[rows, first:] * (whole_weights[rows, None] + whole_weights[first:])
        if len(pairs := (excused - products)[np.eye(*products.shape) == 0]):
            repulsions.append(int(pairs.min()))
        lengths = zip(products.diagonal().tolist(), whole_weights[rows].tolist(), strict=True)
        loads += [square + 2 * (k - 1) * weight for square, weight in lengths]
    return min(count, 1 + int(max(loads)) // min(repulsions)) if min(repulsions) > 0 else count
