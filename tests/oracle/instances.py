"""Graphs on which a first guess is seldom optimal, so that the search has work to do."""

import networkx as nx


def hard_graph(rng, size):
    """A random, clustered, geometric or regular graph, or several small ones side by side."""
    seed = rng.randrange(2**32)
    match rng.randrange(6):
        case 0:
            graph = nx.gnp_random_graph(size, rng.uniform(0.05, 0.3), seed=seed)
        case 1:
            graph = nx.gnp_random_graph(size, rng.uniform(0.3, 0.95), seed=seed)
        case 2:
            graph = nx.powerlaw_cluster_graph(size, rng.randint(1, 4), 0.6, seed=seed)
        case 3:
            graph = nx.random_geometric_graph(size, rng.uniform(0.2, 0.6), seed=seed)
        case 4:
            graph = nx.complement(nx.random_regular_graph(2 * rng.randint(1, 2), size, seed=seed))
        case _:
            sizes = [size // 3, size // 3, size - 2 * (size // 3)]
            between = rng.choice((0, 0.03, 0.15))
            graph = nx.random_partition_graph(sizes, rng.uniform(0.5, 1), between, seed=seed)
    name = rng.sample(range(size), size)
    return {name[v]: {name[u] for u in graph[v]} for v in sorted(graph, key=name.__getitem__)}
