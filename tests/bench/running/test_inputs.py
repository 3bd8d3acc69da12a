"""Peers files, the graph files that solvers are given, and the answers that they give."""

import json
import struct

import networkx as nx
import pytest

from kplex.bench.running import inputs
from kplex.bench.running.inputs import Inputs, checksum
from kplex.bench.running.peers import read_peers
from kplex.bench.running.solvers import Ours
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
