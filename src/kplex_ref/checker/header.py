"""What a certificate states. All of it but the upper bound is checked here, before any step."""

from typing import NamedTuple

from kplex_ref.checker.frame import Frame, Invalid
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.sets import Sets, is_connected
from kplex_ref.checker.text import Reader, numbers, shown
from kplex_ref.state import Vertex


class Statement(NamedTuple):
    """`vertices` are a wanted `k`-plex, and no wanted one has more than `upper_bound` vertices.

    A k-plex is *wanted* if it holds `include` and, if `connected` is true, is connected.
    """

    k: int
    vertices: tuple[Vertex, ...]
    upper_bound: int
    include: tuple[Vertex, ...] = ()
    connected: bool = False


def read_version(reader: Reader) -> int:
    words = reader.words()
    if not words:
        raise Invalid("the file is empty")
    if len(words) != 2 or words[0] != b"kplex-certificate":
        raise Invalid("not a certificate: its first line is 'kplex-certificate 1' or 2, in ASCII")
    if words[1] not in (b"1", b"2"):
        raise Invalid(f"format {shown(words[1])} is unknown: this release reads formats 1 and 2")
    return int(words[1])


def read_statement(reader: Reader, version: int, sets: Sets) -> Statement:
    _check_graph(sets.graph, reader.after(b"graph"))
    (k,) = numbers(reader.after(b"k"), 1)
    if k < 1:
        raise Invalid("k must be at least 1")
    include, connected = ((), False) if version == 1 else _narrowing(reader, sets)
    vertices, line = _vertices(reader.after(b"kplex"), sets), reader.line
    bound = len(vertices) if version == 1 else _bound(reader, len(vertices), len(sets.vertices))
    statement = Statement(k, vertices, bound, include, connected)
    if fault := _why_unwanted(statement, sets):
        reader.line = line
        raise Invalid(fault)
    return statement


def first_state(statement: Statement, sets: Sets) -> Frame:
    """Its goals are the wanted k-plexes that would exceed the upper bound."""
    k, target = statement.k, statement.upper_bound + 1
    state = Frame(sets, k, target, set(sets.vertices), parent=None)
    state.paths_matter = statement.connected and target < 2 * k - 1
    state.take_all(statement.include)
    return state


def _check_graph(graph: Arrays, words: list[bytes]) -> None:
    vertices, edges = graph.vertex_count, len(graph.neighbors) // 2
    stated = numbers(words[:-1], 2)
    if stated != [vertices, edges]:
        raise Invalid(
            f"it is for another graph, with {stated[0]} vertices and {stated[1]} edges; "
            f"this one has {vertices} and {edges}"
        )
    if words[-1] != graph.checksum().encode():
        raise Invalid("it is for another graph, or for this one with its vertices in another order")


def _narrowing(reader: Reader, sets: Sets) -> tuple[tuple[Vertex, ...], bool]:
    include = _vertices(reader.after(b"include"), sets)
    (connected,) = numbers(reader.after(b"connected"), 1)
    if connected > 1:
        raise Invalid("connected must be 0 or 1")
    return include, bool(connected)


def _bound(reader: Reader, least: int, most: int) -> int:
    """The last two lines of the header."""
    (bound,) = numbers(reader.after(b"bound"), 1)
    if not least <= bound <= most:
        raise Invalid(f"the bound must lie between {least} and {most}")
    numbers(reader.after(b"steps"), 0)
    return bound


def _why_unwanted(statement: Statement, sets: Sets) -> str | None:
    k, members = statement.k, set(statement.vertices)
    if any(len(members) - len(sets.neighbors[v] & members) > k for v in members):
        return f"these vertices are not a {k}-plex"
    if missing := set(statement.include) - members:
        return f"these vertices lack {min(missing)}, which is to be included"
    if statement.connected and not is_connected(sets, members):
        return "these vertices are not connected"
    return None


def _vertices(words: list[bytes], sets: Sets) -> tuple[Vertex, ...]:
    vertices = numbers(words, 0, or_more=True)
    if vertices and max(vertices) >= len(sets.vertices):
        raise Invalid(f"{max(vertices)} is not a vertex")
    if len(set(vertices)) < len(vertices):
        raise Invalid("a vertex is named twice")
    return tuple(vertices)
