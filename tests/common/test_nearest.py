"""What the error for a missing vertex offers in its place."""

import networkx as nx
import pytest

import kplex
from kplex.common.nearest import nearest

NAMES = [
    *("Jean Valjean", "Javert", "Éponine", "Cosette", "Mme. Thénardier", "Thénardier", "Marius"),
    *("Søren", "Дмитрий", "孫悟空", "007", "1235", "TP53", "nul\0here", "", "?"),
]
CROWD = [f"user{i}" for i in range(20_000)]


def error(graph, label):
    with pytest.raises(kplex.InputError) as raised:
        kplex.read(graph).index(label)
    return str(raised.value)


@pytest.mark.parametrize("names", [NAMES, CROWD + NAMES], ids=["few", "many"])
@pytest.mark.parametrize(
    ("wanted", "offered"),
    [
        ("valjean", ["Jean Valjean"]),
        ("Valjean, Jean", ["Jean Valjean"]),
        ("jean_valjean", ["Jean Valjean"]),
        ("Valjaen", ["Jean Valjean"]),
        ("EPONINE", ["Éponine"]),
        ("thenardier", ["Thénardier"]),
        ("thenard", ["Thénardier", "Mme. Thénardier"]),
        ("Cosete", ["Cosette"]),
        ("Marius Pontmercy", ["Marius"]),
        ("soren", ["Søren"]),
        ("дмитрии", ["Дмитрий"]),
        ("悟空", ["孫悟空"]),
        ("p53", ["TP53"]),
        ("Sherlock", []),
        ("1234", []),
        ("", []),
        ("\udc80", []),
        pytest.param("x" * 100_000, [], id="long"),
    ],
)
def test_the_nearest_names(names, wanted, offered):
    assert nearest(wanted, names) == offered


def test_the_right_one_of_many_alike_comes_first():
    assert nearest("USER11111", CROWD) == ["user11111"]
    assert nearest("usr19876", CROWD)[0] == "user19876"
    assert len(nearest("user", CROWD)) == 3


def test_the_message():
    graph = nx.path_graph([*NAMES, 5, (1, 2)])
    assert error(graph, "javert") == "the graph has no vertex 'javert': did you mean 'Javert'?"
    assert error(graph, 7) == "the graph has no vertex 7: did you mean '007'?"
    assert error(graph, "Sherlock") == "the graph has no vertex 'Sherlock'"
    assert error(graph, ["Javert"]) == "the graph has no vertex ['Javert']"


def test_integers_get_their_range_and_no_lookalikes(command):
    run = command("solve triangles.txt -k 2 --include 11")
    run.assert_refused("no vertex '11': its vertices are integers between 1 and 6\n")
    assert "did you mean" not in error(nx.path_graph([1234, 12]), "123")
    assert error(nx.empty_graph(0), 1) == "the graph has no vertex 1"


def test_include_gets_the_nearest_names(command):
    command("solve kite.txt -k 2 --include A").assert_refused("did you mean 'a'?")
