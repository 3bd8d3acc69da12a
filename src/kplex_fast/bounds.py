"""The eight named bounds, part by part, on the kernels that the search runs on."""

from collections.abc import Sequence

from kplex_fast.arrays import MAX_MATRIX, Offsets, Part, Vertices, checked_k
from kplex_fast.dispatch import UnsupportedError, engine


def bound_parts(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    partial: Sequence[int],
    candidates: Sequence[int],
    bound: str,
    *,
    isa: str | None = None,
) -> list[Part]:
    """Exactly the parts that `kplex_ref.BOUNDS[bound]` gives for the same state and order."""
    vertices = [*partial, *candidates]
    if len(vertices) > MAX_MATRIX:
        raise UnsupportedError(
            f"the fast bounds take at most {MAX_MATRIX:,} members and candidates, "
            f"and this state has {len(vertices):,}"
        )
    k = checked_k(offsets, k, vertices)
    return engine(isa).bound_parts(offsets, neighbors, k, partial, candidates, bound)
