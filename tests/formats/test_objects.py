import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx
from scipy import sparse

import kplex
from kplex.errors import InputError
from tests.formats.helpers import check_invariants, described, notices

MATRIX = np.array([[0, 2, 0, 0], [2, 0, 1, 0], [0, 0, 0, 0], [0, 0, 0, 0]])
NAMES = list("abcd")
ARCS = [("a", "b", 2), ("b", "a", 2), ("b", "c", 1)]
COLUMNS = {"source": ["a", "b", "b"], "target": ["b", "a", "c"], "weight": [2, 2, 1]}


def _networkx(kind):
    graph = kind()
    graph.add_nodes_from(NAMES)
    graph.add_weighted_edges_from(ARCS)
    return graph


DIRECTED = {
    "DiGraph": (_networkx(nx.DiGraph), "a-b b-c d"),
    "MultiDiGraph": (_networkx(nx.MultiDiGraph), "a-b b-c d"),
    "igraph": (igraph.Graph.TupleList(ARCS, directed=True, weights=True), "a-b b-c"),
    "matrix": (MATRIX, "0-1 1-2 3"),
    "nested lists": (MATRIX.tolist(), "0-1 1-2 3"),
    "csr": (sparse.csr_array(MATRIX), "0-1 1-2 3"),
    "lil": (sparse.lil_matrix(MATRIX), "0-1 1-2 3"),
    "triples": (ARCS, "a-b b-c"),
    "attributes": (_networkx(nx.DiGraph).edges(data=True), "a-b b-c"),
    "mapping": (nx.to_dict_of_dicts(_networkx(nx.DiGraph)), "a-b b-c d"),
    "adjacency view": (_networkx(nx.DiGraph).adj, "a-b b-c d"),
    "rustworkx": (rustworkx.networkx_converter(_networkx(nx.DiGraph)), "a-b b-c d"),
    "igraph's matrix": (igraph.Matrix(MATRIX.tolist()), "0-1 1-2 3"),
    "columns": (COLUMNS, "a-b b-c"),
    "polars": (pl.DataFrame(COLUMNS), "a-b b-c"),
    "lazy polars": (pl.LazyFrame(COLUMNS), "a-b b-c"),
    "Arrow": (pa.table(COLUMNS), "a-b b-c"),
    "groups": (pd.DataFrame(COLUMNS).groupby(["source", "target"]).sum(), "a-b b-c"),
    "weighted array": (np.array([[0, 1, 2], [1, 0, 2], [1, 2, 1], [1, 2, 0.5]]), "0-1 1-2"),
    "table": (pd.DataFrame(ARCS, columns=["x", "y", "w"]), "a-b b-c"),
    "titled table": (pd.DataFrame(ARCS, columns=["From", "To", "weight"]).iloc[:, ::-1], "a-b b-c"),
    "named matrix": (pd.DataFrame(MATRIX, NAMES, NAMES)[list("dbca")], "a-b b-c d"),
}


@pytest.mark.parametrize("kind", DIRECTED)
def test_direction_and_weights(kind):
    source, expected = DIRECTED[kind]
    graph = kplex.read(source)
    assert described(graph) == expected
    assert "ignored direction" in notices(graph)
    check_invariants(graph)
    for options in ({"mutual": True}, {"min_weight": 2}):
        strong = kplex.read(source, **options)
        assert (strong.edge_count, list(strong.labels)) == (1, list(graph.labels))
        assert described(strong).split()[0] == expected.split()[0]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (_networkx(nx.MultiGraph), "a-b b-c d"),
        (nx.Graph([((0, 1), "x")]), "(0, 1)-x"),
        (igraph.Graph(3, [(0, 1)]), "0-1 2"),
        (np.array([[5, 7], [7, 2**40], [7, 5]]), f"{2**40}-7 5-7"),
        (np.array([[0, 1], [1, 2]]), "0-1 1-2"),
        (np.array([[1, 2], [2, 3]], np.uint8), "1-2 2-3"),
        (np.array([[False, True], [True, False]]), "0-1"),
        (np.array([[0, 1, 2, 3], [1, 2, 3, 4]]), "0-1 1-2 2-3 3-4"),
        (np.array([["a", "b"], ["b", "c"]]), "a-b b-c"),
        (np.array([[0.0, np.nan, 1], [np.nan, 0, 0], [1, 0, 0]]), "0-2 1"),
        (np.empty((0, 2), int), ""),
        (sparse.coo_array(([1, -1, 0, 1], ([0, 0, 1, 0], [1, 1, 2, 2])), (3, 3)), "0-2 1"),
        (pd.DataFrame({"source": [1, 2], "target": [2.0, 3.0]}), "1-2 2-3"),
        (pd.DataFrame([[0, 1], [1, 2]]), "0-1 1-2"),
        ({"a": ["b"], "c": []}, "a-b c"),
        (iter([(1, 2), [2, 3], {3, 4}]), "1-2 2-3 3-4"),
        ([(0, 1, 1), (1, 2, 1), (2, 3, 1)], "0-1 1-2 2-3"),
        ([], ""),
        ({"source": ["a", "a"], "target": ["b", "source"]}, "a-b a-source"),
        (pd.DataFrame(MATRIX, NAMES, NAMES).to_dict(), "a-b b-c d"),
        (pd.DataFrame({"p": list("aab"), "q": list("bcc")}).to_dict(), "a-b a-c b-c"),
        (nx.complete_graph(3).edges, "0-1 0-2 1-2"),
        (nx.MultiGraph([(0, 1), (0, 1), (1, 2)]).edges, "0-1 1-2"),
        (pl.DataFrame({"s": [1, 2, 3, 4], "t": [5, 6, 7, 8]}), "1-5 2-6 3-7 4-8"),
        (np.ma.masked_less([[1, 0.9, 0.1], [0.9, 1, 0.2], [0.1, 0.2, 1]], 0.5), "0-1 2"),
        (pd.DataFrame(MATRIX > 0, columns=NAMES), "a-b b-c d"),
    ],
)
def test_object(source, expected):
    assert described(kplex.read(source)) == expected


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_array])
def test_repeated_entries_are_summed(kind):
    matrix = kind(([1, 1, 1], [1, 1, 2], [0, 2, 3, 3]), (3, 3))
    assert described(kplex.read(matrix, min_weight=2)) == "0-1 2"
    assert matrix.nnz == 3


class Keyed:
    def keys(self):
        return ["ab"]

    def __iter__(self):
        return iter([(1, 2)])


@pytest.mark.parametrize(
    "source",
    [Keyed(), nx.path_graph(3).degree, pl.Series([1, 2]), pd.DataFrame(COLUMNS).groupby("source")],
    ids=lambda source: type(source).__name__,
)
def test_an_unknown_object_is_a_type_error_that_names_it(source):
    with pytest.raises(TypeError, match=type(source).__name__):
        kplex.read(source)


def test_the_source_is_left_as_it_was():
    pairs = np.array([[3, 2], [2, 1], [0, 1]], np.int32)
    kplex.read(pairs)
    assert pairs.tolist() == [[3, 2], [2, 1], [0, 1]]


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (None, "not NoneType"),
        (b"1 2", "not bytes"),
        (["ab", "bc"], "pair of vertices"),
        ([(1,)], "pair of vertices"),
        ([([], 1)], "pair of vertices"),
        ({"a": "bc"}, "neighbors"),
        (np.zeros((4, 5)), "shape"),
        (np.zeros((2, 3)), "not clearly"),
        (np.zeros(4), "shape"),
        (np.array([[1, np.nan], [1, 2], [2, 3]]), "pair of vertices"),
        (sparse.eye(2, 3), "square"),
        (sparse.coo_array((10**12, 10**12)), "limit"),
        (pd.DataFrame({"from": ["a", None], "to": ["b", "c"]}), "row '1'"),
    ],
)
def test_refusal(source, said):
    with pytest.raises(InputError, match=said):
        kplex.read(source)
