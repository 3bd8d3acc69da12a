"""Suite files, and finding the graphs that they name."""

import pytest

from kplex.bench.suites.suite import Row, find_graphs, read_suite
from kplex.errors import InputError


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
