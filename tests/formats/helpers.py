import io

import kplex


def read(content, name="graph", **options):
    """Read text or bytes as a file of that name."""
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return kplex.read(file, **options)


def edges(graph):
    labels, offsets = graph.labels, graph.offsets
    return {
        frozenset((labels[vertex], labels[other]))
        for vertex in range(graph.vertex_count)
        for other in graph.neighbors[offsets[vertex] : offsets[vertex + 1]].tolist()
    }


def described(graph):
    """The edges and isolated vertices in one line, such as 'a-b b-c d'."""
    pairs = ["-".join(sorted(map(str, edge))) for edge in edges(graph)]
    touched = set().union(*edges(graph))
    return " ".join(sorted(pairs) + sorted(str(x) for x in graph.labels if x not in touched))


def notices(graph):
    return "; ".join(graph.notices)


def check_invariants(graph):
    offsets, neighbors = graph.offsets.tolist(), graph.neighbors.tolist()
    assert (graph.offsets.dtype, graph.neighbors.dtype) == ("int64", "int32")
    assert len(offsets) == graph.vertex_count + 1
    assert (offsets[0], offsets[-1]) == (0, len(neighbors))
    if graph.vertex_count > 10_000:
        return
    assert len(set(graph.labels)) == graph.vertex_count
    arcs = [(v, u) for v in range(len(offsets) - 1) for u in neighbors[offsets[v] : offsets[v + 1]]]
    assert arcs == sorted({(u, v) for v, u in arcs if u != v})
