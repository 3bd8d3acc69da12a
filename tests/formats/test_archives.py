import gzip
import io
import tarfile
import zipfile

import pytest

from kplex.errors import InputError
from tests.formats.helpers import described, notices, read

TIES = "a,b\nb,c\n"
TABLE = "| from | to |\n|---|---|\n| a | b |\n"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for name, content in members.items():
            data = content.encode() if isinstance(content, str) else content
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("README", "x y\n"),
        ("x/LICENSE.txt", "MIT"),
        ("COPYING", "All rights reserved"),
        ("guide.md", TABLE),
        ("load.py", "import os\n"),
        ("empty.txt", ""),
        ("nodes.csv", "id,age\n1,2\n2,3\n3,1\n"),
        ("nodes.csv", '# index, name, _pos\n0,a,"array([1, 2])"\n1,b,"array([3, 4])"\n'),
        ("nodes.csv.gz", gzip.compress(b"id\na\n", mtime=0)),
        ("vertices.csv", "a\nb\nc\n"),
        ("people.csv", "class,name\n1,a\n1,b\n"),
        ("club_nodelist.txt", "1 a\n2 b\n"),
        ("department-labels.txt", "0 1\n1 1\n2 0\n"),
        ("attributes.tsv", "who\thair\na\tred\nb\tred\n".encode("utf-16")),
        ("gprops.csv", "# prop_name, value\nname,club\n"),
        ("notes.txt", "Collected in May\n"),
        ("info.txt", "vertices 3\nedges 2\n"),
        ("metadata.json", '{"tags": ["social"]}'),
        ("x.json", '{"title": "club", "year": 2020}'),
        ("x.csv", "Id,Label,Gender\n0,a,f\n1,b,m\n"),
        ("x.txt", "The ties of a club, in May.\n\nPlease cite the survey.\n"),
        ("x.txt", "Title: Club\nAuthor: Ann\nYear: 2020\n"),
        ("x.txt", "1 Ann\n2 Bob\n3 Cy\n"),
    ],
)
def test_one_graph_opens_beside(pack, name, content):
    graph = read(pack({name: content, "x/club.csv": TIES, "__MACOSX/._club.csv": "\0"}))
    assert described(graph) == "a-b b-c"
    assert f"left {name!r} unread" in notices(graph)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("x.txt", "1 2\n2 3\n"),
        ("x.txt", "0 1\n1 2\n2 3\n"),
        ("x.txt", "0 5\n1 6\n2 7\n"),
        ("x.txt", "a b c d\nb c\nc\n"),
        ("x.txt", "the of and is\nof the\n"),
        ("x.txt", "Bg\nBw\nBW\n"),
        ("x.txt", "c The graph of a club.\nc It is from a survey.\np edge 2 1\ne 1 2\n"),
        ("x.csv", "id,a,b\na,0,1\nb,1,0\n"),
        ("x.csv", "name,age,friend\na,20,b\nb,21,a\n"),
        ("x.csv", "name,group\na,x\na,y\nb,x\n"),
        ("x.csv", "from,to,note\na,b,they met in the park.\n"),
        ("people.csv", "source,target\na,b\n"),
        ("people.csv", "a,b\nb,c\n"),
        ("people.txt", "1 2\n1 3\n"),
        ("info.txt", "1 2\n3 4\n"),
        ("citations.csv", "1,2\n2,3\n"),
        ("nodes.gml", "graph [ ]"),
        ("node-link.json", '{"name": "x", "nodes": [], "links": []}'),
        ("x.json", '{"a": ["b"]}'),
        ("x.bin", b"\4\0\0\0"),
    ],
)
def test_a_second_graph_needs_a_choice(name, content):
    with pytest.raises(InputError, match=rf"2 graphs \('{name}', 'club.csv'\).*--pick"):
        read(zipped({"README": "x", name: content, "nodes.csv": "id\na\n", "club.csv": TIES}))


def test_any_member_can_be_picked():
    data = zipped({"x/README": "p q\n", "x/nodes.csv": "u,v\n", "x/edges.csv": TIES})
    assert described(read(data, pick="x/README")) == "p-q"
    assert described(read(data, pick="Nodes.csv")) == described(read(data, pick=1)) == "u-v"
    assert described(read(data, pick=2)) == "a-b b-c"


def test_a_pick_that_is_no_member_goes_to_the_one_graph_file():
    two = "graph x { a } graph y { b }"
    assert described(read(zipped({"README": "x", "g.dot": two}), pick=2)) == "b"
    assert described(read(zipped({"nodes.csv": "id\na\n", "g.dot": two}), pick="y")) == "b"


def test_the_likeliest_member_is_read_if_none_looks_like_a_graph():
    assert described(read(zipped({"README": "x", "people.csv": "a,b\n"}))) == "a-b"
    with pytest.raises(InputError, match=r"none looks like a graph.*--pick"):
        read(zipped({"notes.txt": "x", "people.csv": "a,b\n"}))


def test_a_markdown_table_is_the_graph_if_nothing_else_is():
    members = {"README.md": TABLE, "guide.md": "# Club", "nodes.csv": "id\na\n", "club.md": TABLE}
    assert read(zipped(members), format="adjlist").details["member"] == "club.md"
