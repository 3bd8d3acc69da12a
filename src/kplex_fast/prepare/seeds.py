"""First solutions that cost next to nothing."""

from collections.abc import Iterator, Sequence
from itertools import islice

from kplex_fast.arrays import Flag, Offsets, Vertices


def padded(include: Sequence[int], count: int, k: int) -> list[int]:
    """`include`, filled up to k vertices: any k vertices are a k-plex."""
    members = set(include)
    others = (vertex for vertex in range(count) if vertex not in members)
    return [*include, *islice(others, max(0, k - len(include)))]


def _steps_from(
    graph: tuple[Offsets, Vertices], sources: Sequence[int], depth: int, stop: Flag
) -> Iterator[tuple[int, int]]:
    """Breadth first: each vertex within `depth` steps of `sources`, and the one that led to it."""
    offsets, neighbors = graph
    seen, frontier = set(sources), list(sources)
    while frontier and depth:
        previous, frontier, depth = frontier, [], depth - 1
        for vertex in previous:
            if stop[0]:
                return
            for other in neighbors[offsets[vertex] : offsets[vertex + 1]].tolist():
                if other not in seen:
                    seen.add(other)
                    frontier.append(other)
                    yield other, vertex


def joined_by_paths(
    graph: tuple[Offsets, Vertices], include: Sequence[int], k: int, stop: Flag
) -> set[int] | None:
    """`include` with shortest paths between. None if one would need more than k steps."""
    unreached, parents = set(include[1:]), {}
    steps = _steps_from(graph, include[:1], k, stop)
    while unreached:
        if (step := next(steps, None)) is None:
            return None
        parents[step[0]] = step[1]
        unreached.discard(step[0])
    joined = set(include[:1])
    for vertex in include:
        while vertex not in joined:
            joined.add(vertex)
            vertex = parents[vertex]
    return joined


def connected_seed(
    graph: tuple[Offsets, Vertices], connected: set[int], k: int, stop: Flag
) -> list[int]:
    """Grow a connected set to k + 1 vertices, which makes it a k-plex. Empty if it is too big."""
    members = sorted(connected)
    if len(members) > k + 1:
        return []
    grown = islice(_steps_from(graph, members, k, stop), k + 1 - len(members))
    return members + [vertex for vertex, _ in grown]
