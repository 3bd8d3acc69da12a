"""The array types that cross into compiled code, and the limits that it sets."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Offsets = NDArray[np.int64]
Vertices = NDArray[np.int32]
Flag = NDArray[np.uint8]  # one byte, which compiled loops poll
Part = tuple[list[int], int, str]  # vertices, capacity, reason

MAX_MATRIX = 32_767  # vertices in one bit matrix


def checked_k(offsets: Offsets, k: int, vertices: Sequence[int]) -> int:
    """Refuse what compiled code would trip over, and return a k that fits its integers.

    Every set is a k-plex once k reaches the number of vertices, so a larger k changes nothing.
    """
    count = len(offsets) - 1
    if k < 1:
        raise ValueError(f"k must be at least 1, not {k}")
    if len(set(vertices)) < len(vertices) or not all(0 <= v < count for v in vertices):
        raise ValueError(f"the vertices must be distinct numbers below {count}")
    return min(k, count + 1)
