"""Graphs too large for brute force, on which every way of solving must agree with a certificate.

A run that stops at its time limit is counted, and must still agree: no run may find a k-plex
above the upper bound of another, or above the bound that the checker has verified.
"""

import os
from collections import Counter
from itertools import pairwise
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

import networkx as nx

import kplex
import kplex_fast
from tests.deep.stages import SHARDS

CASES = 128
SECONDS = 1.0  # for each run of the default solver
HOST_SECONDS = 0.25  # The hosts are far slower at large k, and only their bounds then count.


def random_graph(rng, size, _k, densities=(0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9)):
    return nx.fast_gnp_random_graph(size, rng.choice(densities), seed=rng.randrange(2**32))


def planted(rng, size, k):
    """A k-plex of 2k vertices or more, if they fit, whose members have no slack to spare."""
    graph = random_graph(rng, size, k, (0.05, 0.2, 0.4))
    members = min(size - 5, 2 * k + rng.randint(0, 4) + rng.choice((8, size // 4)))
    graph.add_edges_from(nx.complete_graph(members).edges)
    graph.remove_edges_from(nx.circulant_graph(members, range(1, (k + 1) // 2)).edges)
    if k % 2 == 0:
        graph.remove_edges_from((v, v + members // 2) for v in range(members // 2))
    return graph


def with_hubs(rng, size, _k):
    graph = nx.powerlaw_cluster_graph(size, rng.randint(1, 8), 0.6, seed=rng.randrange(2**32))
    for hub in range(rng.randint(1, 4)):
        graph.add_edges_from((hub, v) for v in rng.sample(range(4, size), size // 2))
    return graph


def near_complete(rng, size, k):
    """Each vertex misses about as many as it can bear, so that a few have to go."""
    missed = max(0.3, k - rng.uniform(1, 2.5) * k**0.5)
    return nx.complement(random_graph(rng, size, k, [min(0.9, missed / size)]))


def disjoint_union(rng, size, k):
    cuts = [0, *sorted(rng.sample(range(10, size - 5, 10), rng.randint(1, 4))), size]
    sizes = [end - start for start, end in pairwise(cuts)]
    return nx.disjoint_union_all(
        near_complete(rng, part, k) if rng.random() < 0.5 else random_graph(rng, part, k, [0.2])
        for part in sizes
    )


FAMILIES = (random_graph, planted, with_hubs, near_complete, disjoint_union)
SIZES = (60, 64, 65, 90, 128, 129, 192, 193, 255, 256, 257, 400, 600)
KS = (1, 2, 2, 3, 3, 4, 5, 6, 8, 12, 20, 40, 64, 127, 128, 255, 256)


class Case(NamedTuple):
    graph: nx.Graph
    k: int
    include: list
    connected: bool


def drawn_case(number):
    """One case in three has `include`, `connected` or both. The included are adjacent."""
    rng = Random(f"large {number}")
    k = KS[number % len(KS)]
    size = rng.choice([size for size in SIZES if size > k + 10])
    graph = FAMILIES[number % len(FAMILIES)](rng, size, k)
    scope = rng.choice(("include", "connected", "include connected")) if number % 3 == 2 else ""
    include = rng.choice(list(graph.edges))[: rng.randint(1, 2)] if "include" in scope else ()
    return Case(graph, k, list(include), "connected" in scope)


def relabelled(rng, graph):
    """The labels stay. The order of the vertices, by which the solver numbers them, changes."""
    copy = nx.empty_graph(rng.sample(list(graph), len(graph)))
    copy.add_edges_from(graph.edges)
    return kplex.read(copy)


def check_case(number, seconds=SECONDS, host_seconds=HOST_SECONDS):
    rng, counts, answers = Random(number), Counter(cases=1), {}
    graph, k, include, connected = drawn_case(number)

    def solve(name, graph, isa=None, **options):
        options = {"threads": 1, "time_limit": seconds, **options}
        with patch.dict(os.environ, KPLEX_ISA=kplex_fast.instruction_set(isa)):
            result = kplex.solve(graph, k, include=include, connected=connected, **options)
        answers[name] = result.size, result.upper_bound
        runs = "runs of a host" if "host" in options else "runs of the default solver"
        counts.update({runs: 1, f"{runs} at their time limit": not result.optimal})
        return result

    same = kplex.read(graph)
    for isa in kplex_fast.instruction_sets():
        solve(isa, same, isa)
    for threads in (1, 2, 5):
        solve(f"relabelled, {threads} threads", relabelled(rng, graph), threads=threads)
    for host in () if include or connected else kplex_fast.HOSTS:
        solve(host, same, host=host, time_limit=host_seconds)
    with TemporaryDirectory() as folder:
        path = Path(folder, "proof.cert")
        options = {"certificate": path, "certify_bound": True, "threads": 1 + number % 2}
        result = solve("certifying", same, **options)
        if result.certified_bound is None:
            counts["no certificate within the time limit"] += 1
        else:
            proof = kplex.verify(same, path, threads=1)
            claim = k, set(result.vertices), result.certified_bound, set(include), connected
            shown = proof.k, set(proof.vertices), proof.upper_bound, set(proof.include)
            assert (*shown, proof.connected) == claim, f"case {number}"
            answers["verified"] = proof.size, proof.upper_bound
            kind = "optima" if proof.optimal else "upper bounds"
            counts[f"{kind} verified by the {proof.checker} checker"] += 1
    sizes, bounds = zip(*answers.values(), strict=True)
    assert max(sizes) <= min(bounds), f"case {number}, as (size, upper bound): {answers}"
    return counts


def large_graphs(shard):
    return sum(map(check_case, range(shard, CASES, SHARDS)), Counter())
