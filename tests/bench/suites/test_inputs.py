"""Suites, peers files, and the graph files that solvers are given."""

import json
import struct

import networkx as nx
import pytest

from kplex.bench.running import inputs
from kplex.bench.running.inputs import Inputs, checksum
from kplex.bench.running.peers import read_peers
from kplex.bench.running.solvers import Ours
from kplex.bench.suites.suite import Row, find_graphs, read_suite
from kplex.errors import InputError
from kplex.formats import read
from tests.bench.mocks import write_peers

SQUARE = read([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)])


def test_each_format_holds_the_same_graph(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_CHUNK", 3)
    graph = nx.empty_graph("abcde")  # The first and the last vertex have no edges.
    graph.add_edges_from(["bc", "bd", "cd"])
    files = Inputs(read(graph), tmp_path)
    words = 4, 5, 6, *(0, 2, 2, 2, 0), *(2, 3, 1, 3, 1, 2)
    assert files.file("bin").read_bytes() == struct.pack("<14I", *words)
    assert files.file("dimacs").read_text() == "p edge 5 3\ne 2 3\ne 2 4\ne 3 4\n"
    assert files.file("edges").read_text() == "5 3\n1 2\n1 3\n2 3\n"


def test_the_checksum_never_changes():
    assert checksum(SQUARE) == "d2d851151fe62c4475766191753ed161794080f4b052af902637ad5f3366a708"


def test_a_suite_may_have_other_columns_and_gaps(tmp_path):
    path = tmp_path / "suite.tsv"
    path.write_bytes(
        b"\xef\xbb\xbfk\tnote\tgraph\tsize\r\n2\tx\ta\t7\r\n\r\n3\t\tb\t-\r\n4\t\tb\r\n"
    )
    assert read_suite(path) == [Row("a", 2, size=7), Row("b", 3), Row("b", 4)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "columns graph and k"),
        (b"graph,k\na,2\n", "columns graph and k"),
        (b"graph\tk\n", "no rows"),
        (b"graph\tk\na\t0\n", "line 2: k must be a positive integer"),
        (b"graph\tk\tsize\na\t2\t4.5\n", "line 2: size must be"),
        (b"graph\tk\n\t2\n", "line 2: the graph has no name"),
        (b"graph\tk\na\t2\na\t2\n", "line 3: 'a' at k = 2 is listed twice"),
        (b"\x1f\x8b\x08", "not tab-separated text"),
    ],
)
def test_a_bad_suite_is_refused(tmp_path, content, message):
    (tmp_path / "suite.tsv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_suite(tmp_path / "suite.tsv")


def test_graphs_are_found_by_name_or_path(tmp_path):
    (tmp_path / "in").mkdir()
    for name in ("in/C125.9.clq.gz", "in/twin.txt", "twin.mtx"):
        (tmp_path / name).touch()
    assert find_graphs(tmp_path, ["C125.9", "C125", "in/twin"], []) == {
        "C125.9": tmp_path / "in/C125.9.clq.gz",
        "in/twin": tmp_path / "in/twin.txt",
    }
    with pytest.raises(InputError, match="'twin' could be"):
        find_graphs(tmp_path, ["twin"], [])


@pytest.mark.parametrize(("suite", "found"), [("speed", 19), ("table1", 23), ("optima", 313)])
def test_the_published_suites_find_their_graphs(shared, suite, found):
    rows = read_suite(shared / "graphs" / f"{suite}.tsv")
    files = find_graphs(shared / "graphs", [row.graph for row in rows], [])
    assert sum(row.graph in files for row in rows) == found


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[[peer]]", "[[peer", "not TOML"),
        ("[[peer]]", "[[solver]]", r"\[\[peer\]\] tables"),
        ("nodes =", "node =", "unknown key 'node'"),
        ('format = "dimacs"', "", "format must be given"),
        ('"dimacs"', '"gml"', "format must be one of"),
        ('"q"', '"p"', "peer 2: the name 'p' is taken"),
        ('"q"', '"kplex-q"', "kept for kplex"),
        (" {k}", "", "must hold {k}"),
        (" {k}", " '{k}", "No closing quotation"),
        ("./p.sh", "./gone.sh", "not a program"),
        ("^size (", "^size ((", "not a regular expression"),
        ("^size (", "^(size) (", "one group"),
    ],
)
def test_a_bad_peers_file_is_refused(tmp_path, old, new, message):
    path = write_peers(tmp_path, p="", q="")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_peers(path)


def test_a_peers_last_size_counts(tmp_path):
    (peer,) = read_peers(write_peers(tmp_path, p=""))
    outcome = peer.outcome("size 3\nnodes 12\nsize 4\n", SQUARE, 2)
    assert (outcome.size, outcome.statistics) == (4, {"nodes": 12})


@pytest.mark.parametrize(
    ("changes", "status", "detail"),
    [
        ({}, "solved", ""),
        ({"vertices": [0, 1, 2, 4]}, "invalid", "vertex 0 has 1 neighbors"),
        ({"vertices": [0, 1, 2, 2]}, "invalid", "twice"),
        ({"vertices": [0, 1, 2, -2]}, "invalid", "not in the graph"),
        ({"size": 5, "upper_bound": 5}, "invalid", "size 5 for 4 vertices"),
        ({"upper_bound": 5}, "invalid", "upper bound of 5"),
        ({"upper_bound": 5, "optimal": False}, "crash", "without a proof"),
        ({"vertices": None}, "crash", "not an answer"),
    ],
)
def test_our_answer_is_checked_against_the_graph(changes, status, detail):
    answer = {"vertices": [0, 1, 2, 3], "size": 4, "upper_bound": 4, "optimal": True}
    answer |= {"nodes": 1, "read_seconds": 0.1, "solve_seconds": 0.1}
    outcome = Ours("fast", "portable", 1).outcome(json.dumps(answer | changes), SQUARE, 2)
    assert outcome.status == status
    assert detail in outcome.detail
