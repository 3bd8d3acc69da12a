import numpy as np
from numpy.typing import NDArray

class PairScanner:
    def __init__(
        self,
        *,
        width: int,
        weight_column: int | None = None,
        delimiter: str | None = None,
        prefix: str | None = None,
        comments: str = "",
        low: int = 0,
        high: int = ...,
    ) -> None: ...
    def scan(
        self, block: bytes, start: int
    ) -> tuple[NDArray[np.int64], NDArray[np.float64] | None, int, int]: ...

def scan_rows(block: bytes, start: int) -> tuple[NDArray[np.int64], NDArray[np.int64], int]: ...
def unify_line_ends(data: bytes) -> bytes: ...
