from kplex_fast.arrays import Flag, Offsets, Vertices

def degeneracy_order(
    offsets: Offsets, neighbors: Vertices, stop: Flag
) -> tuple[Vertices, Vertices, int]: ...
def induced_subgraph(
    offsets: Offsets, neighbors: Vertices, vertices: Vertices, stop: Flag
) -> tuple[Offsets, Vertices]: ...
