"""benchmarks/sample.py, and the suite that it drew."""

from collections import Counter
from pathlib import Path

from benchmarks import sample
from kplex.bench.paper import generated
from kplex.bench.paper.plan import PAPER_KS
from kplex.bench.suites.suite import read_rows

SUITE = Path(__file__).parents[2] / "benchmarks" / "suites" / "campaign.tsv"


def test_an_instance_is_fit_between_the_two_counts_of_nodes(monkeypatch):
    graph = generated.random_graph(60, 0.7)
    nodes = sample.nodes_if_fit(graph, 2)
    assert nodes
    assert sample.nodes_if_fit(generated.johnson(5, 2, 4), 2) is None
    assert sample.nodes_if_fit(generated.random_graph(150, 0.5), 10) is None
    monkeypatch.setattr(sample, "MOST_NODES", nodes)
    assert sample.nodes_if_fit(graph, 2) == nodes
    monkeypatch.setattr(sample, "MOST_NODES", nodes - 1)
    assert sample.nodes_if_fit(graph, 2) is None


def test_the_draw_is_seeded_and_takes_each_fit_instance_at_most_once(monkeypatch):
    graphs = {f"d{n}": generated.random_graph(n, 0.8) for n in range(20, 32)}
    graphs |= {f"s{n}": generated.random_graph(n, 0.05) for n in range(40, 44)}
    monkeypatch.setattr(sample, "nodes_if_fit", lambda graph, k: (graph.vertex_count + k) % 2)
    rows = list(sample.draw(graphs))
    assert rows == list(sample.draw(dict(reversed(graphs.items()))))
    assert len(set(rows)) == len(rows)
    assert all((int(row.graph[1:]) + row.k) % 2 and row.graph[0] == row.group[0] for row in rows)
    assert Counter(row.group for row in rows) == {"dense": 4 * 8, "sparse": 2 * 8}


def test_a_large_family_does_not_crowd_out_the_others(monkeypatch):
    graph = generated.random_graph(20, 0.8)
    graphs = dict.fromkeys([*(f"san{n}" for n in range(40)), "sanr1", "C1", "keller1"], graph)
    monkeypatch.setattr(sample, "nodes_if_fit", lambda *_: 100)
    families = Counter(sample.family(row.graph) for row in sample.draw(graphs))
    assert families == dict.fromkeys(["san", "sanr", "c", "keller"], len(PAPER_KS))


def test_each_round_of_the_stored_sample_has_a_dense_and_a_sparse_instance_at_each_k():
    rows = read_rows(SUITE)
    strata = sorted((group, k) for group in ("dense", "sparse") for k in PAPER_KS)
    assert len(rows) == sample.ROUNDS * len(strata)
    for start in range(0, len(rows), len(strata)):
        assert sorted((row.group, row.k) for row, _, _ in rows[start:][: len(strata)]) == strata
    assert all(sample.LEAST_NODES <= int(row["nodes"]) <= sample.MOST_NODES for _, row, _ in rows)
