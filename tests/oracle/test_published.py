"""Known optima of public benchmark graphs, for the instances that are quick."""

import csv

import pytest

import kplex

EVERY_K = None
QUICK = {
    "karate": EVERY_K,
    "soc-dolphins": EVERY_K,
    "football": EVERY_K,
    "polbooks": EVERY_K,
    "jazz": EVERY_K,
    "ca-GrQc": [2, 3, 5, 10],
    "PGPgiantcompo": EVERY_K,
    "as-22july06": EVERY_K,
    "MANN_a9": EVERY_K,
    "hamming6-2": [2, 5, 6, 10],
    "johnson8-2-4": EVERY_K,
    "c-fat200-5": [2, 3, 5, 6],
    "bio-diseasome": [2, 3, 5, 6, 10],
    "polblogs": [2, 3, 5, 20],
    "johnson8-4-4": [2],
    "p_hat300-1": [2, 3],
    "brock200_2": [2],
    "keller4": [2],
    "soc-slashdot": [3],
    "C125.9": [20],
}


@pytest.mark.parametrize("name", QUICK)
def test_known_optima(shared, name):
    with (shared / "graphs" / "optima.tsv").open() as file:
        rows = csv.DictReader(file, delimiter="\t")
        optima = {int(row["k"]): int(row["size"]) for row in rows if row["graph"] == name}
    assert optima
    (path,) = shared.glob(f"graphs/*/{name}.*")
    graph = kplex.read(path)
    for turn, k in enumerate(QUICK[name] or optima):
        result = kplex.solve(graph, k, threads=2 - turn % 2)
        assert (result.size, result.optimal) == (optima[k], True), f"{k = }"
