import io
import json

import pytest

import kplex
from kplex.cli import main
from tests.formats.helpers import described, notices, read
from tests.formats.samples import EDGES, MTX, NODES

WEIGHTED = "from,to,year,weight\na,b,2001,1\nb,a,2002,5\nb,c,2003,2\nc,c,2004,9\nb,c,2005,0\n"
ARC = '<edge source="a" target="c" directed="true"/>'
GML = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight {} ] ]"
GEXF = '<gexf><graph><edges><edge source="a" target="b" weight="3"/>{}</edges></graph></gexf>'


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (WEIGHTED, {"mutual": True}, "a-b c"),
        (WEIGHTED, {"min_weight": 2}, "a-b b-c"),
        (WEIGHTED, {"min_weight": 3}, "a-b c"),
        (WEIGHTED, {"min_weight": 2, "mutual": True}, "a b c"),
        (WEIGHTED, {"min_weight": 2003, "weight": "YEAR"}, "b-c a"),
        ("1 2 0.3\n2 3 0.29\n7 8 1e-9\n", {"min_weight": 0.3}, "1-2 3 7 8"),
        ("a b {'weight': 3}\nb c {'weight': 1}\n", {"min_weight": 2}, "a-b c"),
        ("a;b;0,5\nb;c;1,5\n", {"min_weight": 1}, "b-c a"),
        ("3 2 1\n2 3\n1 3 3 1\n2 1\n", {"min_weight": 2}, "1-2 3"),
        (f"{MTX} real general\n3 3 3\n1 2 1\n2 1 1\n2 3 1\n", {"mutual": True}, "1-2 3"),
        (f"{MTX} pattern symmetric\n2 2 1\n2 1\n", {"mutual": True}, "1-2"),
        ("% sym\n1 2\n", {"mutual": True}, "1-2"),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed\n", {"mutual": True}, "a-b c"),
        ("*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n", {"mutual": True}, "1-2 3"),
        (f"<graphml><graph>{NODES}{EDGES}{ARC}</graph></graphml>", {"mutual": True}, "a-b b-c"),
        (GEXF.format('<edge source="b" target="c"/>'), {"min_weight": 2}, "a-b c"),
        (GML.format("1e-05"), {"min_weight": 0.5}, "1 2"),
        (GML.format("-Inf"), {"min_weight": 0.5}, "1 2"),
        ("a;b;1.200,5\nb;c;999\n", {"min_weight": 1000}, "a-b c"),
        ("é,b\ne\u0301,c\n", {}, "b-é c-é"),
        ("x,y\na,b\n", {"header": True}, "a-b"),
        ("from,to\na,b\n", {"header": False}, "a-b from-to"),
        ("3 2\n0 1\n1 2\n", {"header": False}, "0-1 1-2 2-3"),
        ("9 1\n0 1\n", {"header": True}, "0-1 2 3 4 5 6 7 8"),
        ("20 1 2\n40 2 3\n", {"columns": (2, 3)}, "1-2 2-3"),
        ("t,p,q\n20,a,b\n", {"columns": ("q", "p")}, "a-b"),
        ("a b:c\n", {"delimiter": ":"}, "a b-c"),
        ("я,ю\n".encode("cp1251"), {"encoding": "cp1251"}, "ю-я"),
        ("Bg\nBw\n", {"pick": 2}, "0-1 0-2 1-2"),
        ("dl n=2 nm=2\nlevel labels:\nx y\ndata:\n0 0 0 0 0 1 1 0", {"pick": "y"}, "1-2"),
        ('*Vertices 3\n*Arcs :1 "x"\n1 2\n*Arcs :2 "y"\n2 3\n', {"pick": "y"}, "2-3 1"),
        ("1 2 3\n2 4\n5\n", {"format": "adjlist"}, "1-2 1-3 2-4 5"),
        ("0 1 0\n1 0 1\n0 1 0\n", {"format": "edgelist"}, "0-1"),
    ],
)
def test_option(content, options, expected):
    assert described(read(content, **options)) == expected


def test_one_notice_counts_what_was_dropped_and_ignored():
    assert read(WEIGHTED).notices == (
        "dropped 1 loop, 1 repeated edge; ignored direction (1 edge listed one way, 1 both ways: "
        "--mutual keeps only the latter); ignored weights (1 of them zero or negative: "
        "--min-weight sets a threshold)",
    )


def test_min_weight_counts_edges_and_not_their_listings():
    assert "dropped 1 edge of weight" in notices(read("0 1 5\n1 0 5\n5 5 0\n", min_weight=2))


@pytest.mark.parametrize("options", [{"mutual": True}, {"min_weight": 9}])
def test_an_option_that_leaves_no_edge_says_so(options):
    assert "no edge is left" in notices(read("a b 1\nb c 2\n", **options))


@pytest.mark.parametrize("content", ["1 2\n2 3\n", "from,to\na,b\n", "a b\nb c"])
def test_a_plain_file_has_no_notice(content):
    assert read(content).notices == ()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("x,y\na,b\nb,c\n", "as an edge (--header"),
        ("node1 node2\nnode3 node4\n", "as an edge (--header"),
        ("node1 node2\nnode2 node3\n", "as an edge (--header"),
        ("x y\n1 2\n", "as a header (--no-header"),
        ("3 2\n0 1\n1 2\n", "as counts of vertices and edges (--no-header"),
        ("0 1 0\n1 0 1\n0 1 0\n", "--format edgelist"),
        ("Bg\nBw\n", "2 graphs: read number 1 (--pick"),
        ("é,b\n".encode("cp1252"), "--encoding"),
        ("Ann,b\nb,ann\n", "'Ann' and 'ann'"),
        ("Ann,b\nb,Ann.\n", "'Ann' and 'Ann.'"),
        ("1,2\n2,3\n3,4\nTotal,3\n", "'Total' was read as a vertex"),
        ("# Nodes: 9 Edges: 7\n1 2\n", "truncated"),
        ("% sym\n% 7 9 9\n1 2\n", "truncated"),
        ("p edge 3 4\ne 1 2\ne 2 3\n", "counts each twice"),
        ("a,b\n#x,b\nb,c\n", "skipped 1 line"),
    ],
)
def test_what_is_assumed_is_said(content, said):
    assert said in notices(read(content))


def test_labels_and_their_lookup():
    numbers, names = read("70 5\n5 9\n"), read("007 7\n")
    assert (list(numbers.labels), numbers.index(70), numbers.index("9")) == ([5, 9, 70], 2, 1)
    assert (names.labels, names.index("007"), names.index(7)) == (("007", "7"), 0, 1)
    for absent in (6, "05", 10**30, [], None):
        with pytest.raises(kplex.InputError, match="no vertex"):
            numbers.index(absent)


def test_info_from_standard_input(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(WEIGHTED.encode())))
    assert main(["info", "-", "--json", "--min-weight", "3", "--delimiter", "comma"]) == 0
    out, err = capsys.readouterr()
    found = json.loads(out)
    assert [found[key] for key in ("format", "vertices", "edges", "isolated")] == [
        "edgelist",
        3,
        1,
        1,
    ]
    assert found["details"]["weight"] == "weight"
    assert err == "kplex: note: dropped 1 loop, 1 edge of weight below 3\n"


def test_info_prints_labels_as_text(tmp_path, capsys):
    path = tmp_path / "g.csv"
    path.write_text("source,target,\x1b[2J\n[bold]a,\x1b]0;b,x\n")
    assert main(["info", str(path)]) == 0
    out, err = capsys.readouterr()
    assert "[bold]a, \\x1b]0;b" in out
    assert "\x1b" not in out + err
