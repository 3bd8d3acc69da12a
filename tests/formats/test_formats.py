import bz2
import csv
import gzip
import io
import lzma
import subprocess
import sys
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
from scipy import sparse

import kplex
from kplex.errors import InputError
from tests.formats.helpers import check_invariants, described, edges, notices, read
from tests.formats.samples import ALL

TEXTS = {trait: sample for trait, sample in ALL.items() if isinstance(sample[1], str)}
SAVED = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows": lambda text: text.encode("cp1252"),
}


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return packed.getvalue()


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return written(book.save)


@pytest.mark.parametrize("trait", ALL)
def test_sample(trait):
    format, content, expected, name = ALL[trait]
    graph = read(content, name)
    assert (graph.format, described(graph)) == (format, expected)
    assert described(read(content, name, format=format)) == expected
    check_invariants(graph)


@pytest.mark.parametrize("way", SAVED)
def test_the_way_of_saving_does_not_matter(way):
    found = {trait: described(read(SAVED[way](s[1]), s[3])) for trait, s in TEXTS.items()}
    assert found == {trait: sample[2] for trait, sample in TEXTS.items()}


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compression_does_not_matter(pack):
    for _, content, expected, name in ALL.values():
        if name == "graph":
            data = content.encode() if isinstance(content, str) else content
            assert described(read(pack(data))) == expected


def test_name_inside_the_wrapping_is_the_hint():
    assert read(gzip.compress(b"a x b\n"), "g.sif.gz").format == "sif"
    graph = read(zipped(readme_html="<html>", g_sif=gzip.compress(b"a x b\n")))
    assert (graph.format, graph.details["compression"]) == ("sif", "zip, gzip")


def test_zip_with_two_graphs_needs_a_choice():
    data = zipped(one_txt="1 2", two_txt="3 4")
    with pytest.raises(InputError, match=r"2 graphs.*'two\.txt'.*--pick"):
        read(data)
    assert described(read(data, pick="two.txt")) == described(read(data, pick=2)) == "3-4"


def test_konect_archive():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        for name in ("x/README.x", "x/meta.x", "x/out.x"):
            member = tarfile.TarInfo(name)
            member.size = 3
            archive.addfile(member, io.BytesIO(b"1 2" if "out" in name else b"a b"))
    assert described(read(packed.getvalue())) == "1-2"


def _sparse(graph):
    return nx.to_scipy_sparse_array(graph, dtype=float)


WRITERS = {
    "edgelist": nx.write_edgelist,
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
    "graph6": nx.write_graph6,
    "sparse6": nx.write_sparse6,
    "mtx": lambda graph, file: scipy.io.mmwrite(file, _sparse(graph)),
    "mtx array": lambda graph, file: scipy.io.mmwrite(file, nx.to_numpy_array(graph)),
    "savetxt": lambda graph, file: np.savetxt(file, nx.to_numpy_array(graph)),
    "pandas matrix": lambda graph, file: nx.to_pandas_adjacency(graph).to_csv(file),
    "pandas edges": lambda graph, file: nx.to_pandas_edgelist(graph).to_csv(file),
    "mat": lambda graph, file: scipy.io.savemat(
        file, {"A": _sparse(graph), "info": np.ones((len(graph), 7))}, do_compression=True
    ),
    "mat structure": lambda graph, file: scipy.io.savemat(file, {"Problem": {"A": _sparse(graph)}}),
    "npz": lambda graph, file: sparse.save_npz(file, _sparse(graph)),
    "npz of edges": lambda graph, file: np.savez(file, edges=list(graph.edges), name=[{}]),
    "npy": lambda graph, file: np.save(file, nx.to_numpy_array(graph)),
    "xlsx": lambda graph, file: nx.to_pandas_edgelist(graph).to_excel(file, engine="openpyxl"),
    "xlsx matrix": lambda graph, file: nx.to_pandas_adjacency(graph).to_excel(
        file, engine="openpyxl", startrow=2, startcol=1
    ),
}


@pytest.mark.filterwarnings("ignore:Edge attribute")
@pytest.mark.parametrize("writer", WRITERS)
def test_what_other_libraries_write(writer):
    karate = nx.karate_club_graph()
    graph = read(written(lambda file: WRITERS[writer](karate, file)))
    first = graph.labels[0]
    assert list(graph.labels) == list(range(first, first + 34))
    assert edges(graph) == {frozenset((u + first, v + first)) for u, v in karate.edges}


def test_matrix_longer_than_the_sample():
    expected = nx.gnp_random_graph(250, 0.05, seed=1)
    table = nx.to_pandas_adjacency(expected, dtype=int)
    for header, index in [(True, True), (True, False), (False, False)]:
        graph = read(table.to_csv(header=header, index=index))
        assert edges(graph) == set(map(frozenset, expected.edges))


def test_sheets():
    data = workbook(Nodes=[["Id"], ["a"]], Edges=[["from", "to"], [1.0, 2]], More=[["x", "y"]])
    assert described(read(data)) == "1-2"
    assert "2 graphs" in notices(read(data))
    assert described(read(data, pick="more")) == "x-y"


def test_published_files(shared):
    with (shared / "formats/EXPECTED.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            graph = kplex.read(shared / "formats" / row["file"])
            assert str(graph.vertex_count) in row["vertices"].split(" or "), row["file"]
            assert graph.edge_count == int(row["edges"]), row["file"]


def test_published_graphs(shared):
    with (shared / "graphs/SOURCES.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            graph = kplex.read(shared / "graphs" / row["file"])
            expected = (int(row["vertices"]), int(row["edges"]), ())
            assert (graph.vertex_count, graph.edge_count, graph.notices) == expected, row["file"]


def test_plain_text_and_arrays_import_no_heavy_library():
    program = """
import io, sys, numpy, kplex
for text in (b"a,b", b"p edge 1 0", b"dl n=1 data: 0", b"*Vertices 1", b"0 1 0\\n1 0 1\\n0 1 0"):
    kplex.read(io.BytesIO(text))
kplex.read(numpy.eye(4)), kplex.read([(1, 2)])
print(sorted({"scipy", "networkx", "pandas", "rich", "igraph", "openpyxl"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
