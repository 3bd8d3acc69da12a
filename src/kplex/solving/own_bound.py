"""A user's function as a bound. Nothing that it returns is used before it has been checked."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from kplex.common.functions import described, load_function, non_integer
from kplex.common.states import row, spaced, state_text
from kplex.common.text import printable, quoted
from kplex.errors import BoundError, InputError
from kplex_ref import BOUNDS, Bound, Part, State


class Claim(NamedTuple):
    """What a bound says about a state. `parts` is None if it returned only an integer."""

    value: int
    parts: list[Part] | None


@dataclass(frozen=True)
class OwnBound:
    """The function sees vertex numbers. `labels` let an error say what those stand for."""

    name: str
    function: Callable[[State], object]
    labels: Sequence[Hashable] = ()

    def claim(self, state: State) -> Claim:
        """No valid bound is below the partial solution with one candidate added."""
        claim, known = self._answer(state), state.partial + state.candidates[:1]
        if claim.value < len(known):
            why = f"it returned {claim.value:,} on a state with a {state.k}-plex of {len(known):,}"
            raise self.too_low(why, state, known)
        return claim

    def _answer(self, state: State) -> Claim:
        try:
            found: Any = self.function(state)
            value, parts = (found.value, found.parts) if isinstance(found, Bound) else (found, None)
            if not (wrong := non_integer(value)):
                return Claim(int(value), None if parts is None else _cut_up(state, parts))
        except (Exception, SystemExit) as error:
            raise self._error(f"raised {described(error)}", state) from error
        raise self._error(f"returned {wrong}, where an integer is needed", state)

    def too_low(self, why: str, state: State | None, kplex: Sequence[int]) -> BoundError:
        error = self._error(f"is too low: {why}", state, sorted(kplex))
        error.is_too_low = True
        return error

    def _error(self, what: str, state: State | None, kplex: Sequence[int] = ()) -> BoundError:
        error = BoundError(f"the bound {self.name} {printable(what)}")
        error.kplex = tuple(self.labels[vertex] if self.labels else vertex for vertex in kplex)
        if kplex:
            error.add_note(row("k-plex", spaced(kplex)))
        named = set(kplex)
        if state is not None:
            inside = frozenset(state.partial + state.candidates)
            error.state = replace(state, adjacency={v: state.neighbors(v) & inside for v in inside})
            error.add_note(state_text(error.state, many_edges="too many to show"))
            named |= inside
        if self.labels and any(self.labels[vertex] != vertex for vertex in named):
            error.add_note(
                row("labels", spaced(f"{v}={quoted(self.labels[v])}" for v in sorted(named)))
            )
        return error


def _cut_up(state: State, parts: Sequence[Part]) -> list[Part]:
    """Parts that hold each candidate once. A subset of a part provides no more than the part."""
    rest, pieces = frozenset(state.candidates), []
    for part in parts:
        if vertices := rest.intersection(part.vertices):
            capacity = max(0, min(int(part.capacity), len(vertices)))
            pieces.append(Part(vertices, capacity, part.reason))
            rest -= vertices
    return [*pieces, Part(rest, len(rest), "size")] if rest else pieces


def chosen_bound(bound: object) -> str | OwnBound:
    """The name of a built-in bound as it is, and a function or FILE.py:FUNCTION as its own."""
    if isinstance(bound, OwnBound) or (isinstance(bound, str) and bound in BOUNDS):
        return bound
    if callable(bound):
        return OwnBound(printable(getattr(bound, "__name__", type(bound).__name__)), bound)
    file, _, name = bound.rpartition(":") if isinstance(bound, str) else ("", "", "")
    if not (file and name):
        raise InputError(
            f"unknown bound {bound!r}: choose from {', '.join(BOUNDS)}, or give FILE.py:FUNCTION"
        )
    return OwnBound(printable(bound), load_function(file, name))
