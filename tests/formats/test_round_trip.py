"""However a graph is written, reading gives that graph or a question that leads to it."""

import random
import unicodedata

from hypothesis import given, settings
from hypothesis import strategies as st

import kplex
from tests.formats import writers
from tests.formats.helpers import edges

SMALLEST, LARGE, LARGEST = 4, 10, 25  # vertices


def _spelled(vertices, pairs):
    def name(vertex):
        return unicodedata.normalize("NFC", str(vertex))

    return sorted(map(name, vertices)), {frozenset(map(name, pair)) for pair in pairs}


def _gives(source, expected, options):
    if hasattr(source, "seek"):
        source.seek(0)
    graph = kplex.read(source, **options)
    return _spelled(graph.labels, edges(graph)) == _spelled(expected, expected.edges)


def is_asked(source, expected):
    """Fails unless `source` is read as `expected`, at once or with an option that is offered."""
    try:
        assert _gives(source, expected, {}), "read as another graph"
    except kplex.AmbiguityError as question:
        offered = question.options
    else:
        return False
    assert any(_gives(source, expected, options) for options in offered), offered
    return True


def is_plain_form_of_another(sheet):
    """The tables that docs/input.md lists as beyond telling."""
    are_integers = all(isinstance(vertex, int) for vertex in sheet.graph)
    return are_integers and sheet.header == [0, 1]


def draw_case(chance, count):
    """A source, the graph that it holds, and whether it is two-mode."""
    graph = writers.draw_graph(chance, count)
    if chance.random() < 0.15:
        return *writers.as_object(chance, graph), False
    sheet = chance.choice(writers.SHAPES)(chance, graph)
    if is_plain_form_of_another(sheet):
        return draw_case(chance, count)
    return writers.dialect_for(chance, sheet)(chance, sheet), sheet.graph, bool(sheet.options)


@settings(max_examples=6 * settings.default.max_examples)
@given(st.integers(0, 2**64).map(random.Random), st.integers(SMALLEST, LARGEST))
def test_never_another_graph(chance, count):
    source, expected, _ = draw_case(chance, count)
    is_asked(source, expected)


def test_few_questions_from_ten_vertices_up():
    """Two-mode data does not count: it holds three graphs, so it always gets a question."""
    cases = (draw_case(random.Random(x), LARGE + x % (LARGEST - LARGE + 1)) for x in range(600))
    asked = [is_asked(source, graph) for source, graph, is_two_mode in cases if not is_two_mode]
    assert 20 * sum(asked) < len(asked)
