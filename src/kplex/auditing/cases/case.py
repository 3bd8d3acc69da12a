"""A state in a form that is cheap to edit, with a k-plex that no valid bound may fall below."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from kplex_ref import State


def mask_of(vertices: Iterable[int]) -> int:
    """Distinct vertices as the bits of one integer."""
    return sum(1 << vertex for vertex in vertices)


@lru_cache(maxsize=4096)
def vertices_of(mask: int) -> tuple[int, ...]:
    return tuple(vertex for vertex, bit in enumerate(reversed(bin(mask))) if bit == "1")


@lru_cache(maxsize=4096)
def _set_of(mask: int) -> frozenset[int]:
    return frozenset(vertices_of(mask))


class Case(NamedTuple):
    """A state on the vertices `0..n-1`, and a `witness`: a k-plex that extends it.

    `misses[v]` is the mask of the non-neighbors of `v`, itself included. A vertex that is
    neither member nor candidate is an *outsider*: a bound can see it, but must not count it.
    An edit may break the conditions on a state; `repaired` restores them.
    """

    k: int
    misses: tuple[int, ...]
    partial: tuple[int, ...]
    candidates: tuple[int, ...]
    witness: int = 0

    @classmethod
    def of(cls, state: State) -> Case:
        """The case of a state whose vertices are `0..n-1`."""
        count = len(state.adjacency)
        misses = tuple((1 << count) - 1 - mask_of(state.adjacency[v]) for v in range(count))
        return cls(state.k, misses, state.partial, state.candidates, mask_of(state.partial))

    @property
    def size(self) -> int:
        return len(self.misses)

    @property
    def decoys(self) -> list[int]:
        """The candidates outside the witness."""
        return [vertex for vertex in self.candidates if not self.witness >> vertex & 1]

    def state(self) -> State:
        everyone = (1 << self.size) - 1
        adjacency = {vertex: _set_of(everyone ^ row) for vertex, row in enumerate(self.misses)}
        return State(adjacency, self.k, self.partial, self.candidates)

    def spare(self, vertex: int, among: int) -> int:
        """How many more non-neighbors `vertex` can bear than it has in `among`."""
        return self.k - (self.misses[vertex] & among).bit_count()

    def joinable(self, plex: int, pool: int) -> int:
        """Those of `pool` that can each join the k-plex `plex`."""
        k, misses = self.k, self.misses
        for member in vertices_of(plex):
            if (misses[member] & plex).bit_count() == k:
                pool &= ~misses[member]
        for vertex in vertices_of(pool):
            if (misses[vertex] & plex).bit_count() >= k:
                pool ^= 1 << vertex
        return pool

    def repaired(self) -> Case | None:
        """Drop the candidates and the witness's vertices that no longer fit.

        None if the partial solution itself is no longer a k-plex.
        """
        members = mask_of(self.partial)
        if self.k < 1 or any(self.spare(member, members) < 0 for member in self.partial):
            return None
        pool = self.joinable(members, mask_of(self.candidates))
        witness = self.witness & pool | members
        for vertex in vertices_of(witness):
            while witness >> vertex & 1 and self.spare(vertex, witness) < 0:
                culprits = self.misses[vertex] & witness & pool
                witness ^= culprits & -culprits
        candidates = tuple(vertex for vertex in self.candidates if pool >> vertex & 1)
        return Case(self.k, self.misses, self.partial, candidates, witness)

    def flipping(self, pairs: Iterable[tuple[int, int]]) -> Case:
        """Add each of these edges that is absent, and remove each that is present."""
        misses = list(self.misses)
        for one, other in pairs:
            if one != other:
                misses[one] ^= 1 << other
                misses[other] ^= 1 << one
        return self._replace(misses=tuple(misses))

    def with_outsider(self, missed: int) -> Case:
        """Add the vertex `size`, adjacent to all but those in `missed`."""
        bit = 1 << self.size
        misses = (row | bit if missed >> v & 1 else row for v, row in enumerate(self.misses))
        return self._replace(misses=(*misses, missed | bit))

    def deleting(self, vertex: int) -> Case:
        """Remove `vertex` from the graph; those above it move down by one."""
        below = (1 << vertex) - 1
        rows = (*self.misses[:vertex], *self.misses[vertex + 1 :], self.witness)
        *misses, witness = (row & below | row >> 1 & ~below for row in rows)
        partial = tuple(v - (v > vertex) for v in self.partial if v != vertex)
        candidates = tuple(v - (v > vertex) for v in self.candidates if v != vertex)
        return Case(self.k, tuple(misses), partial, candidates, witness)

    def keeping(self, vertices: Sequence[int]) -> Case:
        """The case on `vertices` alone, renamed `0, 1, ...` in that order."""
        name = {vertex: position for position, vertex in enumerate(vertices)}

        def renamed(old: Iterable[int]) -> tuple[int, ...]:
            return tuple(name[vertex] for vertex in old if vertex in name)

        misses = tuple(mask_of(renamed(vertices_of(self.misses[v]))) for v in vertices)
        witness = mask_of(renamed(vertices_of(self.witness)))
        return Case(self.k, misses, renamed(self.partial), renamed(self.candidates), witness)

    def taking(self, candidate: int) -> Case:
        """Move `candidate` into the partial solution."""
        candidates = tuple(vertex for vertex in self.candidates if vertex != candidate)
        return self._replace(partial=(*self.partial, candidate), candidates=candidates)

    def releasing(self, member: int, position: int) -> Case:
        """Move `member` to this position among the candidates."""
        candidates = (*self.candidates[:position], member, *self.candidates[position:])
        partial = tuple(vertex for vertex in self.partial if vertex != member)
        return self._replace(partial=partial, candidates=candidates)
