"""Tables of each shape that are read without an option, and those that get a question."""

import csv
import datetime
import importlib
import pickle

import pytest

import kplex
from kplex.cli import main
from kplex.formats.shapes import SHAPES
from tests.formats.helpers import described, notices, read
from tests.formats.test_formats import workbook

RING = "a-b a-d b-c c-d"
CONTACTS = "".join(f"{1000 + 20 * i} {i % 7} {(i + 2) % 7}\n" for i in range(20))
ATTENDANCE = "name,dance,picnic,concert\nAnn,1,1,0\nBob,1,1,1\nCy,0,0,1\nDi,0,0,0\n"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (",u,v\n0,a,b\n1,b,c\n2,c,d\n3,d,a\n", RING),
        ("2001,a,b\n2001,b,c\n2002,c,d\n2003,d,a\n", RING),
        ("2021-05-01 1 2\n2021-05-02 2 3\n2021-05-04 3 1\n", "1-2 1-3 2-3"),
        ("p,q,from,to\na,b,2001-01-01,2002-01-01\nb,c,2003-01-01,2004-01-01\n", "a-b b-c"),
        ("0,1\na,b\nb,c\n", "a-b b-c"),
        ("from,to\na,b\nc,NA\nd,NA\ne,NA\n", "a-b c d e"),
        ("from,to\nUS,NA\nNA,ZA\nDE,NA\nDE,US\n", "DE-NA DE-US NA-US NA-ZA"),
        ("name,friend1,friend2\na,b,d\nb,c,\nc,d,\nd,,\ne,,\n", f"{RING} e"),
        ("age,name,friend1,friend2\n9,a,b,d\n9,b,c,NA\n8,c,d,NA\n9,d,NA,NA\n", RING),
        ('name,friends\na,"b, d"\nb,c\nc,"b, d"\nd,\n', RING),
        ("name|friends\na|b;d\nb|a;c\nc|b;d\nd|a;c\n", RING),
        ("name;friends\na;b,d\nb;a,c\nc;b,d\nd;a,c\n", RING),
        ("a,b,c,d\n0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n", RING),
        ("c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", "a-b b-c"),
        (",a,b,c,Sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nSum,1,2,1,4\n", "a-b b-c"),
        (",a,b,c\na,,x,\nb,x,,X\nc,,x,\n", "a-b b-c"),
        (",a,b,c\na,no,sí,no\nb,sí,no,sí\nc,no,sí,no\n", "a-b b-c"),
        ("No,Name,1,2,3\n1,Ann,0,1,0\n2,Bob,1,0,1\n3,Cy,0,1,0\n", "Ann-Bob Bob-Cy"),
        ("Name,Pal? [Al],Pal? [Bo],Pal? [Cy]\nAl,0,1,0\nBo,1,0,1\nCy,0,1,0\n", "Al-Bo Bo-Cy"),
        ("name,friends\nAnn,Bob and Cy\nBob,Cy\nCy,Ann and Bob\n", "Ann-Bob Ann-Cy Bob-Cy"),
        ("name,friends\n王,李、张\n李,张\n张,王、李\n", "张-李 张-王 李-王"),
        (",a,b,c\na,no,yes,no\nb,yes,no,yes\nc,no,yes,no\n", "a-b b-c"),
        (
            "# Club\n\n| from | to |\n|---|:-:|\n| **a** | b |\n| b | c\\|d |\n\nMore.\n",
            "a-b b-c|d",
        ),
    ],
)
def test_one_shape_fits(content, expected):
    assert described(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1 2 3\n2 3 4\n3 4 1\n4 1 2\n", {"format": "adjlist"}, "1-2 1-3 1-4 2-3 2-4 3-4"),
        ("a,b\nb,-\nc,-\nc,a\n", {"missing": ("-",)}, "a-b a-c"),
        ("a,b\nb,-\nc,-\nc,a\n", {"missing": ()}, "--b --c a-b a-c"),
        ("u,b,c,d\na,1,0,0\nb,0,1,0\nc,0,0,1\n", {"format": "matrix"}, "a-b b-c c-d"),
        (
            "g1,g2,e1,e2\nHR,IT,5,2\nIT,IT,2,3\nIT,HR,3,5\n",
            {"columns": ("e1", "e2")},
            "2-3 2-5 3-5",
        ),
        (
            "from,to,p,q\n2015,2022,4,7\n2021,2019,7,9\n2019,2017,9,4\n",
            {"columns": ("p", "q")},
            "4-7 4-9 7-9",
        ),
        (
            "Jefe,Socio\nAl,Bo\nBo,Cy\nCy,Di\nDi,Ed\nEd,Jo\nJo,Al\n",
            {"header": True},
            "Al-Bo Al-Jo Bo-Cy Cy-Di Di-Ed Ed-Jo",
        ),
        (
            "mail,team,asks\nal,HR,bo;cy\nbo,IT,cy\ncy,HR,al;bo\n",
            {"header": True},
            "al-bo al-cy bo-cy",
        ),
        (ATTENDANCE, {"two_mode": "rows"}, "Ann-Bob Bob-Cy Di"),
        (ATTENDANCE, {"two_mode": "columns"}, "concert-dance concert-picnic dance-picnic"),
    ],
)
def test_a_question_offers_the_option(content, options, expected):
    with pytest.raises(kplex.AmbiguityError) as question:
        read(content)
    assert options in question.value.options
    assert described(read(content, **options)) == expected


def test_a_question_shows_the_rows_and_each_reading(tmp_path, capsys):
    path = tmp_path / "contacts.txt"
    path.write_text(CONTACTS)
    assert main(["solve", str(path), "-k", "2"]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert "\n  1020  1  3\n" in err
    assert "--columns 2 3 reads edges between columns 2 and 3 (7 vertices, 7 edges)" in err
    assert "--columns 1 2 reads edges between columns 1 and 2 (27 vertices, 20 edges)" in err


def test_a_question_crosses_between_processes():
    with pytest.raises(kplex.AmbiguityError) as question:
        read(CONTACTS)
    copy = pickle.loads(pickle.dumps(question.value))
    assert (str(copy), copy.options) == (str(question.value), question.value.options)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (ATTENDANCE, {"two_mode": "rows", "min_weight": 2}, "Ann-Bob Cy Di"),
        (ATTENDANCE, {"two_mode": "columns", "min_weight": 2}, "dance-picnic concert"),
        ("who,x,y\na,1,0\nb,1,1\nc,0,0\n", {"two_mode": "both"}, "a-x b-x b-y c"),
        ("actor,film\na,F\nb,F\nb,G\nc,G\n", {"two_mode": "rows"}, "a-b b-c"),
        ("who,p,q\nA B,x,\nC D,x,x\nE F,,\n", {"two_mode": "rows"}, "A B-C D E F"),
        ("1 1\n2 1\n2 2\n", {"two_mode": "both"}, "L1-R1 L2-R1 L2-R2"),
    ],
)
def test_two_modes(content, options, expected):
    assert described(read(content, **options)) == expected


def test_two_modes_need_two_kinds_of_vertex():
    with pytest.raises(kplex.InputError, match="has one kind"):
        read("p edge 2 1\ne 1 2\n", two_mode="rows")


def test_a_formula_without_a_value_is_refused():
    with pytest.raises(kplex.InputError, match=r"cell B2 has no saved value: open .* save it"):
        read(workbook(edges=[["a", "b"], ["b", "=A1"], ["c", "a"]]))


def test_a_name_that_became_a_date_is_noticed():
    rows = [["gene1", "gene2"], ["TP53", datetime.datetime(2020, 3, 1)], ["TP53", "MDM2"]]
    assert "date" in notices(read(workbook(edges=rows)))


def test_long_ids_past_the_second_column_of_a_long_table():
    first = 10**12
    rows = (f"2021-05-01 {first + i % 1000} {first + (i + 1) % 1000}\n" for i in range(120_000))
    text = "".join(rows)
    ring, sides = read(text, columns=(2, 3)), read(text, columns=(2, 3), two_mode="both")
    assert (list(ring.labels), ring.edge_count) == (list(range(first, first + 1000)), 1000)
    assert (sides.vertex_count, sides.edge_count) == (2000, 1000)


def test_each_shape_is_listed_with_its_format():
    modules = {name: importlib.import_module(f"kplex.formats.shapes.{name}") for name in SHAPES}
    assert {name: module.FORMAT for name, module in modules.items()} == SHAPES


def test_made_up_files(shared):
    with (shared / "inputs/EXPECTED.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for row in rows:
        path, question = shared / "inputs" / row["file"], None
        try:
            graphs = [kplex.read(path)]
        except kplex.AmbiguityError as error:
            question, graphs = str(error), [kplex.read(path, **x) for x in error.options]
        if row["may_ask"] == "must":
            assert "two-mode matrix" in question, path
            assert "--two-mode rows" in question, path
        else:
            assert question is None or row["may_ask"] == "yes", path
            sizes = [(graph.vertex_count, graph.edge_count) for graph in graphs]
            assert (int(row["vertices"]), int(row["edges"])) in sizes, path
