"""Every input ends in a graph or in our own error, and the compiled code agrees with Python."""

import itertools
import random
import re
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kplex
from kplex.errors import InputError
from kplex.formats import FORMATS, shapes
from kplex.formats.sources import containers
from kplex.formats.tables.dialect import BLANKS, Dialect
from kplex.formats.tables.text_table import TextTable
from kplex_fast.ingest import adjacency, scanner
from kplex_fast.ingest.cells import Cells
from tests.formats import writers
from tests.formats.helpers import check_invariants, edges, read
from tests.formats.samples import ALL, BY_FORMAT

PIECES = [
    *(bytes([byte]) for byte in b"0129 \t\n\r,;:=\"'#%*-.!{}<>[]~?epcx\0\xff"),
    *(str(n).encode() for n in (2**31 - 1, 2**31, 2**63, 10**18 - 1, 10**30, 12345678)),
    *(word.encode() for word in ("1e999", "nan", "\ufeff", "é", "²", "٣", "\x85", "9" * 5000)),
    *(b"data:", b"labels:", b"*Edges\n", b"*Matrix\n", b"source,target\n", b"\xff" * 4, b""),
]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "mutual": st.just(True),
        "min_weight": st.just(1.5),
        "header": st.booleans(),
        "weight": st.sampled_from([1, 3, "weight"]),
        "columns": st.sampled_from([(2, 1), (1, 3), ("from", "to")]),
        "delimiter": st.sampled_from(" ,\t"),
        "pick": st.just(2),
        "missing": st.sampled_from([(), "NA", ("0", "-")]),
        "two_mode": st.sampled_from(["rows", "columns", "both"]),
    },
)


@st.composite
def damaged(draw, samples):
    content = draw(st.sampled_from(samples))
    tokens = re.findall(rb"(?s)\w+|.", content.encode() if isinstance(content, str) else content)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(tokens)))
        length = draw(st.sampled_from([0, 0, 1, 1, 1, 2, 5, 1000]))
        tokens[start : start + length] = [draw(st.sampled_from(PIECES + tokens))]
    return b"".join(tokens)


def ends_well(data, **options):
    try:
        graph = read(data, **options)
    except InputError as error:
        message = str(error)
    else:
        check_invariants(graph)
        message = "".join(graph.notices)
    assert message.isprintable()


@pytest.mark.parametrize("format", BY_FORMAT)
@given(data=st.data(), options=OPTIONS)
def test_damaged_files(format, data, options):
    content = data.draw(damaged([sample[0] for sample in BY_FORMAT[format].values()]))
    ends_well(content)
    ends_well(content, format=format)
    ends_well(content, **options)


@settings(max_examples=3 * settings.default.max_examples)
@given(st.integers(0, 2**64).map(random.Random), st.data(), OPTIONS)
def test_damaged_tables(chance, data, options):
    sheet = chance.choice(writers.SHAPES)(chance, writers.draw_graph(chance, 5))
    titled = [writers.as_markdown, writers.as_parquet] if sheet.header else []
    file = chance.choice([writers.as_text] * 4 + titled)(chance, sheet)
    content = data.draw(damaged([file.getvalue()]))
    ends_well(content)
    ends_well(content, format=data.draw(st.sampled_from(sorted(shapes.FORMATS))))
    ends_well(content, **options)


CELLS = st.sampled_from([None, 0, 1, 2, -1, 2.5, np.nan, 2**70, True, "", "a", "NA", "a;b", (1, 2)])
TITLES = st.sampled_from(["source", "target", "name", "friend1", "friend2", "a", "", 0, 1])


@settings(max_examples=3 * settings.default.max_examples)
@given(st.lists(st.lists(CELLS | st.lists(CELLS, max_size=2), max_size=4), max_size=5), st.data())
def test_any_cells_in_memory(rows, data):
    titles = data.draw(st.lists(TITLES, min_size=len(rows), max_size=len(rows)))
    options, frame = (
        data.draw(OPTIONS),
        pd.DataFrame(list(itertools.zip_longest(*rows)), columns=titles),
    )
    for source in (rows, dict(zip(titles, rows, strict=True)), frame, frame.T):
        with suppress(InputError):
            check_invariants(kplex.read(source, **options))


@given(
    st.binary()
    | st.lists(st.sampled_from(PIECES)).map(b"".join)
    | st.sampled_from([sample[1] for sample in ALL.values()])
)
def test_anything_as_any_format(data):
    for format in (None, *FORMATS):
        ends_well(data, format=format)


IDS = st.integers(0, 12) | st.integers(0, 10**9) | st.integers(-(2**64), 2**64)


@given(
    pairs=st.lists(st.tuples(IDS, IDS), min_size=1),
    separator=st.sampled_from([" ", "\t", ",", ";", " , ", "  "]),
    ending=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    is_weighted=st.booleans(),
    block=st.sampled_from([3, 64, containers.BLOCK]),
    mutual=st.booleans(),
)
def test_edge_lists_come_back(pairs, separator, ending, is_weighted, block, mutual):
    rows = [separator.join(map(str, [*pair, *[2.5] * is_weighted])) for pair in pairs]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(containers, "BLOCK", block)
        graph = read(ending.join(rows), header=False, format="edgelist", mutual=mutual)
    kept = [(u, v) for u, v in pairs if u != v and (not mutual or (v, u) in pairs)]
    assert edges(graph) == set(map(frozenset, kept))
    assert set(graph.labels) == {end for pair in pairs for end in pair}
    check_invariants(graph)


LINES = st.lists(st.sampled_from(PIECES + [b"1 2\n", b"34 5", b"e "] * 9)).map(b"".join)


@given(LINES, st.sampled_from([2, 3]), st.sampled_from([None, ",", "\t"]), st.booleans())
def test_the_scanner_takes_only_what_python_reads_alike(data, width, delimiter, is_prefixed):
    block = data + b"\n"
    pairs, weights, position, lines = scanner.PairScanner(
        width=width,
        weight_column=2 if width == 3 else None,
        delimiter=delimiter,
        prefix="e" if is_prefixed else None,
    ).scan(block, 0)
    taken = block[:position].decode().split("\n")[:-1]
    rows = [
        line.lstrip().removeprefix("e").strip().split(delimiter) for line in taken if line.strip()
    ]
    assert lines == len(taken)
    assert [list(map(str, pair)) for pair in pairs] == [[x.strip() for x in r[:2]] for r in rows]
    assert weights is None or weights.tolist() == [float(row[2]) for row in rows]
    values, counts, position = scanner.scan_rows(block, 0)
    assert list(map(str, values)) == block[:position].decode().split()
    assert counts.tolist() == [len(line.split()) for line in block[:position].splitlines()]


WORDS = st.sampled_from([*"017a ,\t\"'#{}\xa0\u2003é", '"a b"', "12345678", "2147483648", "ab" * 9])


@settings(max_examples=5 * settings.default.max_examples)
@given(st.lists(st.lists(WORDS).map("".join)), st.sampled_from([BLANKS, ",", "\t"]))
def test_the_compiled_code_splits_lines_as_python_does(lines, delimiter):
    dialect, cells = Dialect([], "", delimiter), Cells(None if delimiter == BLANKS else delimiter)
    block, position, number, expected = "".join(f"{x}\n" for x in lines).encode(), 0, 0, []
    while position < len(block):
        position, count = cells.scan(block, position, number)
        expected += [dialect.split(line) for line in lines[number : number + count]]
        position, number = block.find(b"\n", position) + 1 or len(block), number + count + 1
    table = TextTable(cells)
    assert list(map(table.row, range(table.height))) == list(filter(any, expected))


@pytest.mark.parametrize("two_threads", [False, True])
@given(st.lists(st.tuples(*[st.integers(0, 7)] * 2)), st.sampled_from([None, min, max]))
def test_the_builder_counts_what_it_drops(two_threads, pairs, order):
    if order:
        pairs.sort(key=lambda pair: (order(pair), sum(pair)))
    ends = np.array(pairs, np.int32).ravel()
    offsets, neighbors, _, tally = adjacency.build(ends, 8, two_threads=two_threads)
    arcs = {(u, v) for u, v in pairs if u != v}
    both = arcs | {(v, u) for u, v in arcs}
    assert list(zip(np.repeat(range(8), np.diff(offsets)), neighbors, strict=True)) == sorted(both)
    loops, one_way = sum(u == v for u, v in pairs), len(both - arcs)
    assert tally == {
        "loops": loops,
        "repeats": len(pairs) - loops - len(arcs),
        "one_way": one_way,
        "two_way": len(both) // 2 - one_way,
    }
    assert adjacency.is_simple(offsets, neighbors)


@given(st.lists(st.lists(st.integers(-1, 4), max_size=3), max_size=4))
def test_only_simple_rows_skip_the_builder(rows):
    arcs = [(v, u) for v, row in enumerate(rows) for u in row]
    offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    expected = arcs == sorted({(u, v) for v, u in arcs if u != v})
    assert adjacency.is_simple(offsets, np.array([u for _, u in arcs], np.int32)) == expected


def test_many_sparse_ids():
    ids = np.random.default_rng(1).choice(2**60, 5000, replace=False).tolist()
    pairs = list(itertools.pairwise(ids))
    graph = read("".join(f"{u} {v}\n" for u, v in pairs))
    assert (list(graph.labels), edges(graph)) == (sorted(ids), set(map(frozenset, pairs)))
