"""The types of what each compiled build offers. Their documentation is in the .pxi files."""

from collections.abc import Callable, Sequence
from typing import Protocol

from kplex_fast.arrays import Offsets, Part, Vertices


class Worker(Protocol):
    @property
    def nodes(self) -> int: ...
    @property
    def extractions(self) -> tuple[int, int]: ...
    @property
    def share_left(self) -> float: ...
    def assign_roots(self, roots: Vertices, scouting: bool) -> None: ...
    def assign_state(
        self, partial: Sequence[int], end: int, candidates: Sequence[int] | None, branch_count: int
    ) -> None: ...
    def advance(self, target: int, work: int) -> tuple[list[int] | None, bool]: ...
    def deferred_roots(self) -> list[int]: ...
    def give_away(self) -> tuple[list[int], list[int], int, float] | None: ...


class Prover(Protocol):
    def advance(self, work: int) -> tuple[bytes | None, bool]: ...


class Engine(Protocol):
    Prover: Callable[..., Prover]
    Worker: Callable[..., Worker]
    evaluate_bound: Callable[
        [Offsets, Vertices, int, Sequence[int], Sequence[int], str, int, list[Part] | None], int
    ]
