import numpy as np
from numpy.typing import NDArray

def build(
    ends: NDArray[np.int32],
    span: int,
    *,
    first: int = 0,
    mutual: bool = False,
    keep_all: bool = True,
    two_threads: bool = False,
) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.bool_], dict[str, int]]: ...
def is_simple(offsets: NDArray[np.int64], neighbors: NDArray[np.int32]) -> bool: ...
