"""Who forms the tightest large group in Les Misérables? Run with `make demo`.

The graph ships with NetworkX. It joins two characters if they appear in the same chapter.
"""

import sys
import tempfile
import textwrap
from pathlib import Path

import networkx

import kplex
from kplex.cli.bound import LEGEND, side_by_side
from kplex_ref import BOUNDS

K = 3
PARTIAL = ["Valjean", "Cosette", "Javert"]


def show_answer(graph: networkx.Graph) -> None:
    print(f"Les Misérables: {len(graph)} characters, {graph.number_of_edges()} ties.")
    print(f"In a {K}-plex, each member is tied to all but at most {K - 1} of the others.\n")
    for line in str(kplex.solve(graph, K)).splitlines():
        print(textwrap.fill(line, width=80, subsequent_indent=" " * 11))


def show_bounds(graph: networkx.Graph) -> bool:
    """Is every bound at least the true size?"""
    print(f"\nEight upper bounds on a {K}-plex that holds {', '.join(PARTIAL)}:\n")
    bounds = {name: kplex.upper_bound(graph, K, partial=PARTIAL, bound=name) for name in BOUNDS}
    print(f"{side_by_side(bounds)}\n\n{LEGEND}\n")
    size = kplex.solve(graph, K, include=PARTIAL).size
    print(f"The largest such {K}-plex has {size} members.")
    return all(bound.value >= size for bound in bounds.values())


def show_engines(graph: networkx.Graph) -> bool:
    """Do all the engines prove the same size?"""
    print(f"\nThe maximum {K}-plex, by three independent engines:\n")
    results = []
    for engine in ("fast", "reference", "cpsat"):
        result = kplex.solve(graph, K, engine=engine, threads=1)
        print(f"  {engine:<10} size {result.size}, upper bound {result.upper_bound}")
        results.append(result)
    agree = all(result.optimal and result.size == results[0].size for result in results)
    print("\nThe engines agree." if agree else "\nThe engines DISAGREE.")
    return agree


def show_certificate(graph: networkx.Graph) -> bool:
    """Does the checker confirm the answer?"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lesmis.cert")
        result = kplex.solve(graph, K, certificate=path)
        verified = kplex.verify(graph, path)
        size = path.stat().st_size
    print(f"\nThe {verified.checker} checker read the solver's certificate of {size} bytes:\n")
    print(verified)
    return verified.vertices == result.vertices


def main() -> int:
    graph = networkx.les_miserables_graph()
    show_answer(graph)
    checks = [show_bounds(graph), show_engines(graph), show_certificate(graph)]
    return 0 if all(checks) else 1


if __name__ == "__main__":
    sys.exit(main())
