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
    parts: list[Part] = []
    k = _checked_k(offsets, k, [*partial, *candidates])
    engine(isa).evaluate_bound(offsets, neighbors, k, partial, candidates, bound, 1, parts)
    return parts


def bound_value(
    offsets: Offsets,
    neighbors: Vertices,
    k: int,
    partial: Sequence[int],
    candidates: Sequence[int],
    bound: str,
    *,
    repeats: int = 1,
    isa: str | None = None,
) -> int:
    """The bound alone. For timing, it can be worked out `repeats` times on one matrix."""
    k = _checked_k(offsets, k, [*partial, *candidates])
    return engine(isa).evaluate_bound(
        offsets, neighbors, k, partial, candidates, bound, max(1, repeats), None
    )


def _checked_k(offsets: Offsets, k: int, vertices: Sequence[int]) -> int:
    if len(vertices) > MAX_MATRIX:
        raise UnsupportedError(
            f"the fast bounds take at most {MAX_MATRIX:,} members and candidates, "
            f"and this state has {len(vertices):,}"
        )
    return checked_k(offsets, k, vertices)
