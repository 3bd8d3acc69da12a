"""graph6 and sparse6, one graph a line, which NetworkX decodes."""

from kplex.errors import InputError
from kplex.formats.reading import Reading, miscounted
from kplex.formats.sources import limits
from kplex.formats.sources.containers import blamed_on_file
from kplex.formats.sources.text import Text
from kplex.graph import Graph

_MOST_SPARSE_VERTICES = 1_000_000  # NetworkX takes some hundred bytes for each


def _order_and_body(line: str) -> tuple[int, int] | None:
    """The count of vertices, and of characters after it; None if the line is not of this form."""
    code = line.removeprefix(":")
    if not code or not "?" <= min(code) <= max(code) <= "~":
        return None
    skipped, length = (2, 6) if code.startswith("~~") else (1, 3) if code[0] == "~" else (0, 1)
    order = 0
    for character in code[skipped : skipped + length]:
        order = order * 64 + ord(character) - 63
    return order, len(code) - skipped - length


def _characters(order: int) -> int:
    return (order * (order - 1) // 2 + 5) // 6


def fits(lines: list[str]) -> bool:
    first = lines[0].strip()
    if first.startswith((">>graph6<<", ">>sparse6<<")):
        return True
    sizes = [_order_and_body(line.strip()) for line in lines[:3]]
    return all(size and (first[0] == ":" or size[1] == _characters(size[0])) for size in sizes)


def read(text: Text, reading: Reading) -> Graph:
    import networkx as nx

    from kplex.formats.declared.libraries import from_networkx

    stripped = (
        line.strip().removeprefix(">>graph6<<").removeprefix(">>sparse6<<") for line in text
    )
    lines = list(filter(None, stripped))
    if not lines:
        raise InputError("it holds no graph")
    line = lines[reading.choose([""] * len(lines), "graph")]
    size = _order_and_body(line)
    if size is None:
        raise InputError("graph6 and sparse6 use only the characters from ? to ~")
    order, length = size
    limits.check_vertex_count(order)
    if line.startswith(":"):
        if order > _MOST_SPARSE_VERTICES:
            raise InputError(
                f"{order:,} vertices are declared, and sparse6's limit is {_MOST_SPARSE_VERTICES:,}"
            )
        parse = nx.from_sparse6_bytes
    elif length != _characters(order):
        raise miscounted(_characters(order), max(length, 0), "characters")
    else:
        parse = nx.from_graph6_bytes
    with blamed_on_file("graph6"):
        parsed = parse(line.encode())
    return from_networkx(parsed, reading)
