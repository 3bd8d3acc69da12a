import numpy as np
from numpy.typing import NDArray

def replace(ends: NDArray[np.int32], table: NDArray[np.int32]) -> None: ...
def number_as_met(
    ends: NDArray[np.int32] | NDArray[np.int64], numbers: NDArray[np.int32]
) -> NDArray[np.int64]: ...
