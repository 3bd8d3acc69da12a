"""One open state of a proof: `kplex_ref.State`, made to be changed in place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kplex_ref.checker.sets import Masks, Sets, VertexSet, is_connected, without
from kplex_ref.state import Vertex


class Invalid(Exception):
    """Why a line does not hold."""


class Budget(NamedTuple):
    """What `weights` found. Most candidates of a sparse graph cost the same, the `usual`."""

    spare: int
    usual: int
    beyond_usual: Mapping[Vertex, int]

    def surcharge(self, candidate: Vertex) -> int:
        """Its cost less the price."""
        return self.usual + self.beyond_usual.get(candidate, 0)


class Frame:
    """A *goal* is a k-plex of the partial solution and `need` or more candidates.

    If `paths_matter`, a goal must also be connected.

    A frame may share its parent's Python sets, since a copy could be as large as the graph. So it
    notes what it has `taken` and `removed`, and undoes that when it closes.
    """

    def __init__(
        self, sets: Sets | Masks, k: int, need: int, candidates: VertexSet, parent: Frame | None
    ) -> None:
        self.sets = sets
        self.k = k
        self.need = need
        self.candidates = candidates
        self.parent = parent
        self.paths_matter: bool = parent is not None and parent.paths_matter
        self.partial: VertexSet = sets.pack(())
        self.taken: VertexSet = sets.pack(())
        self.removed: VertexSet = sets.pack(())
        self.first_hop_of: Vertex | None = None
        self.refuted = False
        self.budget: Budget | None = None
        self.forget_parts()

    def forget_parts(self) -> None:
        self.parts: list[tuple[VertexSet, int]] = []
        self.covered: VertexSet = self.sets.pack(())

    def add_part(self, vertices: VertexSet, capacity: int) -> None:
        self.parts.append((vertices, capacity))
        self.covered |= vertices

    def slack(self, vertex: Vertex) -> int:
        count = self.sets.count
        return self.k - count(self.partial) + count(self.sets.neighbors[vertex] & self.partial)

    def reach(self, vertex: Vertex) -> int:
        return self.slack(vertex) + self.sets.count(self.sets.neighbors[vertex] & self.candidates)

    def is_safe(self, vertex: Vertex) -> bool:
        """Whether it would miss at most k even if all the candidates joined."""
        return self.reach(vertex) >= self.sets.count(self.candidates)

    def surplus(self, vertices: VertexSet) -> int:
        """By how much these candidates overfill the parts."""
        count, total = self.sets.count, 0
        for part, capacity in self.parts:
            if (held := count(vertices & part)) > capacity:
                total += held - capacity
        return total

    def named(self, vertices: Sequence[Vertex], *, or_members: bool = False) -> VertexSet:
        """The set of `vertices`, which must be distinct candidates."""
        pack, count = self.sets.pack, self.sets.count
        chosen = pack(vertices)
        members = count(chosen & self.partial) if or_members else 0
        if count(chosen & self.candidates) + members == len(vertices):
            return chosen
        allowed = self.candidates | self.partial if or_members else self.candidates
        for vertex in vertices:
            if not pack([vertex]) & allowed:
                raise Invalid(f"{vertex} is not a candidate{' or a member' * or_members}")
        raise Invalid("a vertex is named twice")

    def require_member(self, vertex: Vertex) -> None:
        if not self.sets.pack([vertex]) & self.partial:
            raise Invalid(f"{vertex} is not a member")

    def remove(self, candidates: VertexSet) -> None:
        self.candidates -= candidates
        self.removed |= candidates

    def take_all(self, candidates: Sequence[Vertex]) -> None:
        """Take candidates that are in every goal. If one shuts out another, there is no goal."""
        for vertex in candidates:
            if not self.sets.single(vertex) & self.candidates:
                self.refuted = True
                return
            self.remove(self.sets.single(vertex))
            self.admit(vertex)

    def admit(self, vertex: Vertex) -> None:
        """Make a member of what was a candidate, and keep the candidates that can still join."""
        sets, neighbors = self.sets, self.sets.neighbors
        self.partial |= sets.single(vertex)
        self.taken |= sets.single(vertex)
        self.need -= 1
        self.budget = None
        self.forget_parts()
        size = sets.count(self.partial)
        if self.need <= 0 and self.paths_matter and not is_connected(sets, self.partial):
            self.need = 1  # The members are enough, but it takes another to join them up.
        if self.need <= 0:
            raise Invalid(f"the claim is false: this step reaches a {self.k}-plex of size {size}")
        if size < self.k:  # Any k vertices are a k-plex.
            return
        # Only those that miss the new member have lost slack.
        kept = self.candidates
        for member in sets.unpack(without(self.partial, neighbors[vertex])):
            if self.slack(member) == 0:
                kept = kept & neighbors[member]
        if size == self.k:  # Through the members' neighbors, as the candidates may be very many.
            adjacent = sets.pack(())
            for member in sets.unpack(self.partial):
                adjacent |= kept & neighbors[member]
            self.candidates = adjacent
        else:
            strangers = sets.unpack(without(kept, neighbors[vertex]))
            self.candidates = kept - sets.pack([v for v in strangers if self.slack(v) == 0])

    def compact(self) -> Frame:
        """This frame, which has no parts or weights, in bit masks if it is small enough."""
        if isinstance(self.sets, Sets) and len(self.partial) + len(self.candidates) <= Masks.MOST:
            masks = Masks(self.sets, self.partial | self.candidates)
            self.partial, self.candidates = masks.pack(self.partial), masks.pack(self.candidates)
            self.restore_parent()
            self.sets, self.taken, self.removed, self.covered = masks, 0, 0, 0
        return self

    def restore_parent(self) -> None:
        if self.parent is not None and self.parent.sets is self.sets:
            self.parent.partial -= self.parent.partial & self.taken
            self.parent.candidates |= self.removed
