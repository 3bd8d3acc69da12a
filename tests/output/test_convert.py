"""`kplex convert` and `Graph.to_networkx`: the graph as it was read."""

import csv
import io
import json
import os
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import kplex
from kplex import lines
from kplex.cli import graph_input as reading
from kplex.output.graphs import FORMATS

AWKWARD = [
    *("Doe, J.", 'say "hi"', "two\nlines", "a\n\n#b", "a\tb", "a;b", "a|b", "#tag", "% x", "NA"),
    *("nan", "007", "7", "-5", "@ann", "'q", "<a>&amp;", "孫悟空", "two\\nlines", "%b", "graph ["),
    *(
        "source",
        "target",
        "sources",
        "ann",
        "Ann",
        "p edge 1 1",
        "{a}",
        "x",
        "1 2",
        "long" * 20,
        "\u200fא",
    ),
]
UNFIT = [
    *("", " ", " ann", "ann ", "a\rb", "a \nb", "\0", "\\x00", "\udc80", "\ufeffann", "=1+1"),
    *("'=1+1", "#N/A", "total", "é", "e\u0301", "a b", "a\xa0b", "7.0", "7 (2)", 7, -5),
]


@st.composite
def graphs(draw, labels):
    graph = nx.empty_graph(draw(st.lists(labels, min_size=2, max_size=9, unique=True)))
    pairs = list(combinations(graph, 2))
    graph.add_edges_from(draw(st.lists(st.sampled_from(pairs), min_size=1, max_size=20)))
    return kplex.read(graph)


any_graphs = graphs(
    st.sampled_from(AWKWARD + UNFIT) | st.text(st.characters(exclude_categories=()), max_size=4)
)


def converted(graph, format):
    chunks, notices = FORMATS[format](graph)
    file = io.BytesIO(b"".join(chunks))
    file.name = f"graph.{format}"
    return file, notices


def read_as_told(file, notices):
    if any("--format edgelist --delimiter , --header --no-missing" in notice for notice in notices):
        return kplex.read(file, format="edgelist", delimiter=",", header=True, missing=())
    return kplex.read(file)


def as_text(graph):
    copy = graph.to_networkx()
    return sorted(map(str, copy)), sorted(sorted(map(str, edge)) for edge in copy.edges)


def same_arrays(one, other):
    return all(
        getattr(one, name).tolist() == getattr(other, name).tolist()
        for name in ("offsets", "neighbors")
    )


@pytest.mark.parametrize("format", ["graphml", "csv"])
@seed(1)
@settings(max_examples=300)
@given(graph=graphs(st.sampled_from(AWKWARD)) | graphs(st.integers(-3, 12)))
def test_awkward_labels_read_back_as_they_were(format, graph):
    file, notices = converted(graph, format)
    assert as_text(read_as_told(file, notices)) == as_text(graph)
    assert all(notice.startswith(("the header is", "to read this")) for notice in notices)


@pytest.mark.parametrize("label", sorted(set(AWKWARD) - {"graph ["}))  # which looks like GML
def test_one_awkward_label_needs_no_option(label):
    graph = kplex.read(nx.cycle_graph(["Al", "Bo", label, "Cy"]))
    assert as_text(kplex.read(converted(graph, "csv")[0])) == as_text(graph)


@pytest.mark.parametrize("format", ["graphml", "csv"])
@seed(2)
@settings(max_examples=300)
@given(graph=any_graphs)
def test_no_vertices_merge_and_no_label_changes_silently(format, graph):
    file, notices = converted(graph, format)
    found = read_as_told(file, notices)
    assert nx.is_isomorphic(found.to_networkx(), graph.to_networkx())
    assert notices or as_text(found) == as_text(graph)
    assert format == "csv" or same_arrays(found, graph)


@seed(3)
@given(graph=any_graphs)
def test_dimacs_keeps_the_order_and_lists_every_label(graph):
    file, notices = converted(graph, "dimacs")
    comments = [line for line in file.getvalue().decode("ascii").splitlines() if line[0] == "c"]
    listed = [line.split(" ", 3)[2:] for line in comments]
    assert [(int(i), json.loads(label)) for i, label in listed] == list(enumerate(graph.labels, 1))
    assert same_arrays(kplex.read(file), graph)
    assert not notices


@pytest.mark.parametrize("format", FORMATS)
def test_chunks_join_up(format, monkeypatch):
    monkeypatch.setattr(lines, "_CHUNK", 7)
    graph = nx.convert_node_labels_to_integers(nx.gnp_random_graph(60, 0.05, seed=1), 1)
    graph = kplex.read(graph)
    assert as_text(kplex.read(converted(graph, format)[0])) == as_text(graph)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("size", [0, 1, 3])
def test_a_graph_without_edges_reads_back_or_the_user_is_told(format, size):
    file, notices = converted(kplex.read(nx.empty_graph(size)), format)
    assert (format == "csv" and notices) or kplex.read(file).vertex_count == size


def test_dimacs_is_recognized_whatever_the_length_of_its_labels():
    graph = kplex.read(nx.path_graph([f"{i:>1000}" for i in range(3000)]))
    assert same_arrays(kplex.read(converted(graph, "dimacs")[0]), graph)


def test_networkx_reads_the_graphml_with_the_labels_as_nodes():
    graph = nx.path_graph(AWKWARD)
    found = nx.read_graphml(converted(kplex.read(graph), "graphml")[0])
    assert (list(found), list(found.edges)) == (AWKWARD, list(graph.edges))


def test_csv_guards_what_a_spreadsheet_could_run_and_says_so():
    formulas = ["=1+1", "@SUM(A1)", "-2+3", "+f(x)", "\uff1dA1"]
    file, notices = converted(kplex.read(nx.star_graph(["@ann", "-5", *formulas])), "csv")
    rows = list(csv.reader(io.TextIOWrapper(file, encoding="utf-8")))
    assert rows[1:] == [["@ann", "-5"], *(["@ann", f"'{formula}"] for formula in formulas)]
    assert "changed 5 labels" in notices[0]


def test_csv_keeps_apart_two_spellings_of_a_number():
    file, notices = converted(kplex.read(nx.path_graph(["1", "2", "1.0"])), "csv")
    assert set(kplex.read(file).labels) == {"1", "2", "1.0 (2)"}
    assert "'1.0' to '1.0 (2)'" in notices[0]


@pytest.mark.parametrize("name", ["out.clq", "out.COL", "out.dimacs", "out.graphml"])
def test_a_certificate_of_the_original_verifies(command, name):
    nx.write_edgelist(nx.les_miserables_graph(), "lesmis.txt", data=False)
    command("solve lesmis.txt -k 2 --certificate proof")
    assert command(f"convert lesmis.txt {name}").status == 0
    assert command(f"verify {name} proof --json").json["size"] == 10


def test_the_reading_flags_apply_and_standard_output_holds_only_the_graph(command):
    Path("ties.csv").write_text("from,to,weight\nAnn,Bob,3\nBob,Cy,1\n")
    run = command("convert ties.csv - --to csv --min-weight 2")
    assert (run.status, run.out) == (0, "source,target\nAnn,Bob\nCy,\n")


def test_a_changed_label_is_reported(command):
    Path("ties.csv").write_text("from,to\nAnn,=1+1\n")
    assert "changed 1 label" in command("convert ties.csv out.csv").err


def test_to_overrides_the_extension(command):
    assert command("convert kite.txt out.csv --to dimacs").out == ""
    assert Path("out.csv").read_text().startswith("p edge 5 6\ne 1 2\n")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-", "--to"),
        ("out.txt", "--to"),
        ("out.csv.gz", "--to"),
        ("out --to gml", "invalid choice"),
        ("nowhere/out.csv", "cannot write nowhere/out.csv"),
        (". --to csv", "not a folder"),
        ("./kite.txt --to csv", "it holds the graph"),
    ],
)
def test_a_bad_file_is_refused_before_reading(command, folder, monkeypatch, words, cause):
    monkeypatch.setattr(reading, "read_graph", lambda _args: pytest.fail("the graph was read"))
    before = set(folder.iterdir())
    command(f"convert kite.txt {words}").assert_refused(cause)
    assert set(folder.iterdir()) == before


def test_a_failure_leaves_the_old_file(command, folder, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    Path("out.clq").write_text("old")
    before = set(folder.iterdir())
    monkeypatch.setattr(os, "fsync", full)
    command("convert absent.txt out.clq").assert_refused("absent.txt")
    command("convert triangles.txt out.clq").assert_refused("No space left")
    assert (Path("out.clq").read_text(), set(folder.iterdir())) == ("old", before)


@pytest.mark.parametrize("labels", [[], ["z", (1, 2), 7, "7", "alone"], [30, 10, 20, 5, 40]])
def test_to_networkx_gives_the_labels_in_order(labels):
    graph = nx.empty_graph(labels)
    nx.add_cycle(graph, labels[:4])
    copy = kplex.read(graph).to_networkx()
    assert (type(copy), list(copy), copy.adj) == (nx.Graph, labels, graph.adj)


def test_to_networkx_gives_plain_integers(folder):
    copy = kplex.read("triangles.txt").to_networkx()
    assert {type(end) for edge in copy.edges for end in edge} == {int}
