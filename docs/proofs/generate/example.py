"""What a worked example is, and the helpers that its text is written with."""

import inspect
import textwrap
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from kplex_ref import BOUNDS, Part, State
from kplex_ref.state import Vertex, is_kplex


@dataclass(frozen=True)
class Example:
    """A state, the groups of vertices that its figure colors, and the text below the figure."""

    state: State
    groups: Sequence[tuple[str, Collection[Vertex]]]
    paragraphs: Sequence[str]

    @property
    def description(self) -> str:
        adjacency = self.state.adjacency
        edges = " ".join(f"{u}-{v}" for u, v in edges_of(self.state))
        return (
            f"k = {self.state.k}, partial {braces(self.state.partial)}, "
            f"vertices 0 to {max(adjacency)}, edges {edges}"
        )

    def markdown(self, figure: str) -> str:
        def wrapped(text: str) -> str:
            if text.startswith("|"):
                return text
            return textwrap.fill(inspect.cleandoc(text), 100, break_on_hyphens=False)

        return "\n\n".join([f"![{self.description}]({figure})", *map(wrapped, self.paragraphs)])


def state_of(edges: str, *, k: int, partial: Sequence[Vertex] = ()) -> State:
    """The state on the vertices from 0 to the last that `edges` names, as in "0-1 1-3"."""
    pairs = [{int(end) for end in edge.split("-")} for edge in edges.split()]
    vertices = range(max(map(max, pairs)) + 1)
    adjacency = {v: {u for u in vertices if u != v and {u, v} in pairs} for v in vertices}
    return State.of(adjacency, k, partial)


def edges_of(state: State) -> list[tuple[Vertex, Vertex]]:
    return [(u, v) for u, v in combinations(state.adjacency, 2) if v in state.adjacency[u]]


def goals(state: State, need: int) -> list[frozenset[Vertex]]:
    """By brute force: the k-plexes with `need` or more candidates, smallest first."""
    return [
        frozenset(state.partial + taken)
        for count in range(max(need, 0), len(state.candidates) + 1)
        for taken in combinations(state.candidates, count)
        if is_kplex(state.adjacency, state.partial + taken, state.k)
    ]


def largest(state: State) -> frozenset[Vertex]:
    return max(goals(state, 0), key=len)


def value(state: State, bound: str) -> int:
    return BOUNDS[bound](state).value


def braces(vertices: Iterable[Vertex]) -> str:
    return "{" + ", ".join(map(str, sorted(vertices))) + "}"


def listed(sets: Iterable[Iterable[Vertex]]) -> str:
    return ", ".join(map(braces, sets)) or "none"


def part_groups(parts: Iterable[Part]) -> list[tuple[str, Collection[Vertex]]]:
    return [(f"capacity {part.capacity} ({part.reason})", part.vertices) for part in parts]


def table(headings: Sequence[object], *rows: Sequence[object]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def bounds_table(state: State, *names: str) -> str:
    def row(name: str) -> list[object]:
        bound = BOUNDS[name](state)
        parts = ", ".join(f"{braces(part.vertices)} → {part.capacity}" for part in bound.parts)
        return [f"`{name}`", parts, bound.value]

    exact = largest(state)
    return table(
        ["Bound", "Parts → capacities", "Value"],
        *map(row, names),
        ["exact", f"a largest k-plex is {braces(exact)}", len(exact)],
    )
