"""The declared formats against their specifications, and against what other libraries write."""

import io
import json

import networkx as nx
import pandas as pd
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

import kplex
from kplex.errors import InputError
from kplex.formats import objects
from tests.formats.helpers import described, edges, notices, read
from tests.formats.samples import EDGES, LINKS, MTX, NODES

MUTUAL, HEAVY = {"mutual": True}, {"min_weight": 2}
ROWS, COLUMNS, BOTH = ({"two_mode": side} for side in ("rows", "columns", "both"))
DL = "dl nr=3 nc=2\nrow labels:\na b c\ncol labels:\na y\ndata:\n1 1\n1 1\n0 1\n"
PAJEK = '*Vertices 4 2\n1 "a"\n2 "b"\n3 "7"\n4 "8"\n*Matrix\n1 1\n0 1\n'
WIDE = f"{MTX} real general\n2 3 4\n1 1 1\n1 2 5\n2 2 5\n2 3 0\n"
GEXF = (
    '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" '
    'title="{}"><default>3</default></attribute></attributes><attributes class="node">'
    '<attribute id="0" title="{}"/></attributes><edges><edge source="a" target="b" type="mutual"/>'
    '<edge source="b" target="c"><attvalues><attvalue for="0" value="1"/></attvalues></edge>'
    "</edges></graph></gexf>"
)
TWO_NODES = "node [ id 1 ] node [ id 2 ]"


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{NODES}{body}</graph></graphml>'


def weight_key(domain):
    return f'<key id="w" {domain} attr.name="weight"><default>3</default></key>'


LIGHT = '<edge source="a" target="c"><data key="w">1</data></edge>'
INNER = '<node id="g"><graph edgedefault="{}"><edge source="a" target="c"/></graph></node>'


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (graphml(EDGES + '<edge source="a" target="c" directed="1"/>'), MUTUAL, "a-b b-c"),
        (graphml('<edge source="a" target="c" directed="0"/>', "", "directed"), MUTUAL, "a-c b"),
        (graphml(EDGES + INNER.format("directed")), MUTUAL, "a-b b-c g"),
        (graphml(EDGES + INNER.format("undirected"), "", "directed"), MUTUAL, "a-c b g"),
        (graphml(EDGES + LIGHT, weight_key('for="all"')), HEAVY, "a-b b-c"),
        (graphml(EDGES + LIGHT, weight_key("")), HEAVY, "a-b b-c"),
        (GEXF.format("weight", "age"), HEAVY, "a-b c"),
        (GEXF.format("age", "weight"), {"min_weight": 1}, "a-b b-c"),
        (GEXF.format("age", "weight"), HEAVY, "a b c"),
        (GEXF.format("age", "size"), HEAVY | {"weight": "age"}, "a-b c"),
        (GEXF.format("x", "y"), MUTUAL, "a-b c"),
        (f"graph [ {TWO_NODES} edge [ source 1 target 2 ] directed 1 ]", MUTUAL, "1 2"),
        (f"graph [ {TWO_NODES} edge [ source 1 target 2 directed 1 ] ]", MUTUAL, "1 2"),
        (f'graph [ ]\ngraph [ label "y" {TWO_NODES} ]', {"pick": "y"}, "1 2"),
        ("digraph { a -> b -> c -> b }", MUTUAL, "b-c a"),
        ("digraph { a -> b [dir=both] b -> c b -> c [dir=back] c -> d }", MUTUAL, "a-b b-c d"),
        ("graph { a -- b edge [weight=2] b -- c c -- d [weight=1] }", HEAVY, "b-c a d"),
        ("graph { { edge [weight=2] a -- b { b -- c } } c -- d }", HEAVY, "a-b b-c d"),
        ("graph { a -- b [weight=3] b -- a [weight=1] }", HEAVY, "a-b"),
        ("strict graph { a -- b [weight=3] b -- a [weight=1] }", HEAVY, "a b"),
        ("graph { a -- b [label=3] b -- c [label=1] }", HEAVY | {"weight": "label"}, "a-b c"),
        ("graph x { a } graph y { b }", {"pick": "y"}, "b"),
        (f'{{"directed": false, "links": {LINKS}}}', MUTUAL, "a-b b-c"),
        (f'{{"directed": true, "links": {LINKS}}}', MUTUAL, "a b c"),
        ('{"edges": [[1, 2, 3], [2, 3, {"value": "1"}]]}', HEAVY, "1-2 3"),
        ('{"graphs": [{"edges": [[1, 2]]}, {"edges": [[3, 4]]}]}', {"pick": 2}, "3-4"),
        ("1 a\n2 b\n3 c\n#\n1 2 3\n2 3 1\n", HEAVY, "a-b c"),
        ("# a\nb 2.5\nc 1\n", HEAVY, "a-b c"),
        ("a 2\nb {'weight': np.float64(2.5)}\nc {'x': 9, 'weight': 1}\n", HEAVY, "a-b c"),
        ("*Vertices 4 2\n*Matrix\n1 1\n0 1", MUTUAL, "1-3 1-4 2-4"),
        ("*Vertices 3 1\n*Arcs\n1 2\n2 1\n1 3", MUTUAL, "1-2 3"),
        ("*Vertices 3 1\n*Edges\n1 2\n2 3", {}, "1-2 2-3"),
        ("*Vertices 4 2\n*Edges\n3 1\n1 4", COLUMNS, "3-4"),
        (PAJEK, ROWS, "a-b"),
        (PAJEK, BOTH, "7-a 8-a 8-b"),
        (DL, ROWS, "a-b a-c b-c"),
        (DL, ROWS | HEAVY, "a-b c"),
        (DL, COLUMNS, "a-y"),
        ("dl nr=2 nc=2\nlabels:\na b\ndata:\n1 0\n1 0\n", COLUMNS, "a b"),
        (WIDE, BOTH, "L1-R1 L1-R2 L2-R2 R3"),
        (WIDE, BOTH | HEAVY, "L1-R2 L2-R2 R1 R3"),
        (WIDE, COLUMNS, "1-2 3"),
        (f"{MTX} pattern symmetric\n3 3 2\n2 1\n3 2\n", ROWS, "1-3 2"),
        ("%%MatrixMarket matrix array real general\n2 1\n1\n1\n", ROWS, "1-2"),
    ],
)
def test_option(content, options, expected):
    assert described(read(content, **options)) == expected


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (WIDE, {}, r"2 by 3.*two-mode.*--two-mode rows\|columns\|both"),
        (f"{MTX} pattern general\n2 3 1\n3 1\n", BOTH, "outside the matrix"),
        (f"{MTX} pattern symmetric\n2 3 1\n2 1\n", BOTH, "is square"),
        (f"{MTX} real general\n% 9 9 9\n3 3 2\n2 1 1\n", {}, "2 entries declared, 1 found"),
        ("*Vertices 3 1\n*Edges\n2 3", ROWS, "edges within a mode"),
        ("*Vertices 3\n*Edgelist\n1 2 3\n", {}, "line 3: .*may hold edges"),
        ("*Vertices 3\n*Collector\n1 2\n", {}, "line 3: .*may hold edges"),
        ("3 7 100\n2 2 3\n1 1\n", {"format": "metis"}, "truncated"),
        (graphml('<edge source="a" target="b" directed="no"/>'), {}, "neither true nor false"),
        (graphml('<node id="g"><locator/></node>'), {}, "another file"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", {}, "line 2: two nodes have the id"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", {}, "'2', which is no node"),
        (f"graph [ {TWO_NODES} edge [ source 1 ] ]", {}, "needs one target"),
        (f"graph [ {TWO_NODES} ] edge [ source 1 target 2 ]", {}, "outside the graph"),
        ("graph [ node [ id 1 node [ id 2 ] ] ]", {}, "is a ']' missing"),
        ("graph { a -> b }", {}, "written --"),
        ("graph {\na -- b-c }", {}, "line 2: .*'-c }'"),
        ("graph { 2a -- b }", {}, "'2a"),
        ("graph { a -- b } graph { c", {}, "truncated"),
        ("graph { a -- b }", HEAVY, "needs weights"),
        ('{"name": "x", "version": "1.0"}', {}, "holds no graph"),
        ('{"scripts": {"a": "b"}, "needs": {"c": "d"}}', {}, "holds no graph"),
        ('{"names": ["a", "b"], "cells": [[0, 1], [1, 0]]}', {}, "holds no graph"),
        ('["a", "b"]', {}, "holds no graph"),
        ('{"a": ["b"], "a": ["c"]}', {}, "'a' twice"),
        ('[["1", "a"], [1, "b"]]', {}, "as a number and as text"),
        ('{"nodes": [{"id": 1}], "connections": []}', {}, "no list called 'links'"),
        ('{"nodes": [1, 1], "links": []}', {}, "two nodes have the id"),
        ('{"nodes": ["x", "y"], "links": [["a", "b"]]}', {}, "'a', which is no node"),
        ('{"nodes": ["1", "0", "2"], "links": [[0, 2]]}', {}, "may be .*'id' or positions"),
        ('{"links": [{"source": 1, "target": null}]}', {}, "expected a node's id"),
        ('{"links": [{"source": 1}]}', {}, "'source' and 'target'"),
        ("1 0\n2 1\n3 2\n#\n1 3\n", {}, "--format tgf or --format edgelist"),
        ("1 a\n2 b\n#\n1 2\n2 1\n1 3\n", {}, "'3', which is no node"),
        ("1 a\n2 b\n", {"format": "tgf"}, "no line '#'"),
        ("# a\nx 1\n# b\nx 2\n", {}, "--format lgl or --format edgelist"),
        ("a 1\nb {}\nb 2\nc {}\n", {}, "truncated.*2 neighbors of 'b' declared, 1 found"),
    ],
)
def test_refusal(content, options, said):
    with pytest.raises(InputError, match=said):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (DL, "two-mode"),
        (PAJEK, "two-mode"),
        ("*Vertices 2\n*Colors\nRed\n*Edges\n1 2\n", "'*colors'"),
        ('{"nodes": ["a", "b"], "links": [[0, 1]]}', "positions"),
        ('{"nodes": ["a", "b"], "links": [["a", "b"], ["b", "c"]]}', "not declared"),
        ("graph { a -- b [style=invis] }", "invisible"),
    ],
)
def test_what_is_assumed_is_said(content, said):
    assert said in notices(read(content))


@pytest.mark.parametrize(
    ("content", "options", "labels"),
    [
        (PAJEK, COLUMNS, (7, 8)),
        (DL, {}, ("a (1)", "b", "c", "a (4)", "y")),
        ("dl nr=2 nc=2 labels embedded\ndata:\nb a\na 1 0\nb 0 1\n", {}, ("b", "a")),
        (
            '<graphml><graph><edge source="z" target="b"/>' + NODES + "</graph></graphml>",
            {},
            "abcz",
        ),
        ("graph { c -- a; b; a [color=red] }", {}, "cab"),
    ],
)
def test_the_order_of_the_vertices(content, options, labels):
    assert tuple(read(content, **options).labels) == tuple(labels)


@pytest.mark.parametrize(
    "content",
    [
        "# edges\n1 2\n2 3\n",
        "# edges\na,b\nb,c\n",
        "# people\nAnn 1\nBob 2\n",
        "# 2001\n1 2\n# 2002\n2 3\n",
        "# 1\n1 2\n1 3\n# 2\n2 3\n",
        "# train\n1 2\n# test\n3 4\n",
        "#\n# edges\n#\n1 2\n2 3\n",
        "1 2\n2 3\n#\n3 4\n",
        "a b\nb c\nc a\n#\nb a\n",
        "1 2\n2 3\n#\n",
        "7 1\n5 7\n3 6\n#\n7 5\n",
        "# edges\n1 4\n3 5\n# 3\n",
        "0 1\n1 2\n",
        "1 0\n2 0\n3 0\n",
        "3 2\n0 1 {}\n1 2 {}\n",
        "graph b {}\nb c {}\n",
        "graph b {'weight': 1}\n",
        "dl n\nn x\n",
        "[a] [b]\n[b] [c]\n",
        "{a} {b}\n",
        pytest.param("".join(f"{i} {i + 1}\n" for i in range(50_000)), id="path"),
        pytest.param("".join(f"{i} g{i % 9}\n" for i in range(50_000)), id="groups"),
        pytest.param("".join(f"u{i} {i % 5}\n" for i in range(50_000)), id="ratings"),
    ],
)
def test_an_edge_list_is_no_declared_format(content):
    assert read(content).format == "edgelist"


@pytest.mark.parametrize("orient", ["records", "columns", "values"])
def test_a_table_in_json_is_handed_on_as_a_table(orient, monkeypatch):
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]}, index=[3, 7])
    given = []
    graph = kplex.read([(1, 2)])
    monkeypatch.setattr(objects, "from_object", lambda value, _: given.append(value) or graph)
    read(frame.to_json(orient=orient))
    assert pd.DataFrame(given[0]).to_numpy().tolist() == [["a", "b"], ["b", "c"]]


def _lgl(graph, weight):
    lists = ((u, [v for v in graph[u] if str(v) > str(u)]) for u in graph)
    return "".join(f"# {u}\n" + "".join(f"{v}{weight}\n" for v in own) for u, own in lists)


def _tgf(graph):
    ids = {node: i for i, node in enumerate(graph, 1)}
    nodes = "".join(f"{i} {node}\n" for node, i in ids.items())
    return nodes + "#\n" + "".join(f"{ids[u]} {ids[v]}\n" for u, v in graph.edges)


def _multiline(graph, data):
    return "\n".join(nx.generate_multiline_adjlist(graph)).replace(" {}", data)


WRITERS = {
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph), indent=1),
    "adjacency data": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "Cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
    "neighbor lists": lambda graph: json.dumps(nx.to_dict_of_lists(graph)),
    "neighbor objects": lambda graph: json.dumps(nx.to_dict_of_dicts(graph)),
    "TGF": _tgf,
    "LGL": lambda graph: _lgl(graph, ""),
    "LGL, whole weights": lambda graph: _lgl(graph, " 2"),
    "multi-line": lambda graph: _multiline(graph, " {}"),
    "multi-line, bare": lambda graph: _multiline(graph, ""),
    "multi-line, whole weights": lambda graph: _multiline(graph, " 2"),
}


@pytest.mark.parametrize(
    ("writer", "order"),
    [
        *((writer, order) for writer in WRITERS for order in (12, 400)),
        *((writer, 30_000) for writer in ("TGF", "LGL, whole weights", "multi-line, bare")),
    ],
)
@pytest.mark.parametrize("name", [lambda v: v + 1, "v{}x".format], ids=["numbers", "names"])
def test_known_without_a_suffix(writer, order, name):
    expected = nx.relabel_nodes(nx.gnm_random_graph(order, 2 * order, seed=order), name)
    graph = read(WRITERS[writer](expected))
    assert (set(graph.labels), edges(graph)) == (set(expected), set(map(frozenset, expected.edges)))


@pytest.mark.parametrize("format", ["gml", "graphml", "dot", "lgl", "pajek"])
def test_what_igraph_writes(format, tmp_path):
    source = pytest.importorskip("igraph").Graph.Famous("Zachary")
    source.vs["name"] = [f"v{i}" for i in range(34)]
    source.es["weight"] = [1 + i % 2 for i in range(78)]
    source.write(str(tmp_path / "graph"), format)
    graph = kplex.read(tmp_path / "graph", min_weight=2)
    heavy = {frozenset(f"v{end}" for end in edge) for edge in source.get_edgelist()[1::2]}
    assert (graph.format, graph.vertex_count, edges(graph)) == (format, 34, heavy)


@given(
    entries=st.lists(st.tuples(*[st.integers(1, 3)] * 2, *[st.integers(-4, 4)] * 2)),
    field=st.sampled_from(["pattern", "integer", "real", "complex"]),
    symmetry=st.sampled_from(["general", "symmetric", "skew-symmetric", "hermitian"]),
    least=st.sampled_from([-2, 0, 1, 2, 4.5]),
    mutual=st.booleans(),
)
def test_a_threshold_keeps_what_it_would_of_the_matrix(entries, field, symmetry, least, mutual):
    width = {"pattern": 2, "complex": 4}.get(field, 3)
    lines = "".join(" ".join(map(str, entry[:width])) + "\n" for entry in entries)
    content = f"{MTX} {field} {symmetry}\n3 3 {len(entries)}\n{lines}"
    options = {"min_weight": least, "mutual": mutual}
    matrix = kplex.read(scipy.io.mmread(io.BytesIO(content.encode())), **options)
    graph = read(content, **options)
    assert edges(graph) == {frozenset(end + 1 for end in edge) for edge in edges(matrix)}
