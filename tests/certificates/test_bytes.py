"""The pinned certificates of format 2, and each way in which its header or bytes can be wrong."""

import gzip
from pathlib import Path

import networkx as nx
import pytest

import kplex
from kplex_ref.checker import Rejected, Statement, check
from kplex_ref.checker.reading import RULES
from tests.certificates.encoder import number
from tests.certificates.support import (
    adjacency_of,
    each_checker,
    file_of,
    lines_in,
    text_of,
    verdict,
    whole_2,
)
from tests.certificates.test_reading import ADJACENCY, CLAIM, GRAPH

# Never change these files: every release must go on accepting them.
SAMPLES = Path(__file__).with_name("format-2")
BINARY = (SAMPLES / "maximum.cert").read_bytes()
PINNED = {
    "maximum.cert": (GRAPH, (3, (1, 2, 3, 4, 6, 8, 10), 7, (), False)),
    "narrowed.cert": (SAMPLES / "sparse.clq", (4, (8, 9), 3, (8,), True)),
    "scattered.cert": (SAMPLES / "sparse.clq", (2, (8, 9, 10), 3, (), False)),
}
RING = adjacency_of(nx.cycle_graph(5))
HEADER = whole_2(RING, Statement(2, (0, 1, 2), 3), [])[:-1]
PROOF = [("root", 0), ("widen",), ("close",), ("core",), ("close",), ("end",)]
STEPS = file_of(HEADER + PROOF).removeprefix(text_of(HEADER))


@each_checker
@pytest.mark.parametrize("name", PINNED)
def test_format_2_is_still_read(checker, name):
    graph, statement = PINNED[name]
    v = kplex.verify(graph, SAMPLES / name, checker=checker, threads=2)
    assert (v.k, v.vertices, v.upper_bound, v.include, v.connected) == statement


def test_the_samples_use_every_step():
    lines = [line for name in PINNED for line in lines_in((SAMPLES / name).read_bytes())]
    assert {line[0].encode() for line in lines} >= set(RULES)
    assert any(line[0] == "branch" and line[2:] for line in lines)


def test_check_gives_a_maximum_as_it_does_for_format_1():
    assert check(ADJACENCY, SAMPLES / "maximum.cert") == CLAIM


HEAD, MARK, DATA = BINARY.partition(b"steps\n")
SAME = {
    "CRLF in the header": (HEAD + MARK).replace(b"\n", b"\r\n") + DATA,
    "byte-order mark": b"\xef\xbb\xbf" + BINARY,
    "blank lines and tabs": b"\n" + HEAD.replace(b"\n", b"\t\n \n") + b" steps \n" + DATA,
    "gzip": gzip.compress(BINARY),
    "gzip in two members": gzip.compress(BINARY[:200]) + gzip.compress(BINARY[200:]),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_certificate_saved_another_way(name):
    assert verdict(ADJACENCY, SAME[name], (1, 3)) == CLAIM


@pytest.mark.parametrize(
    ("changes", "line", "reason"),
    [
        ({4: "connected 0"}, 4, "expected 'include', not 'connected'"),
        ({4: "include 5"}, 4, "5 is not a vertex"),
        ({4: "include 1 1"}, 4, "named twice"),
        ({4: "include 0 3"}, 6, "lack 3"),
        ({5: "connected 2"}, 5, "0 or 1"),
        ({5: "connected"}, 5, "expected 1 number"),
        ({5: "connected 1", 6: "kplex 0 2"}, 6, "not connected"),
        ({6: "kplex 0 1 3"}, 6, "not a 2-plex"),
        ({7: "bound 2"}, 7, "between 3 and 5"),
        ({7: "bound 6"}, 7, "between 3 and 5"),
        ({7: f"bound {2**63 + 3}"}, 7, "between 3 and 5"),
        ({7: "bound 3 3"}, 7, "expected 1 number"),
        ({8: "steps 6"}, 8, "expected 0 numbers"),
        ({8: "root 0"}, 8, "expected 'steps'"),
        ({4: "include 1"}, 9, "empty partial solution"),
        ({3: f"k {2**63 + 2}"}, 9, "2k - 1"),
        ({3: "k 3", 5: "connected 1"}, 9, "2k - 1"),
    ],
)
def test_a_bad_header_is_named(changes, line, reason):
    lines = [(changes[n],) if n in changes else row for n, row in enumerate(HEADER, 1)]
    found = verdict(RING, text_of(lines) + STEPS)
    assert (found.line, reason in found.reason) == (line, True), found


LARGEST = number(2**32 - 1).hex()


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (f"10 {LARGEST}", None),
        ("10 8080808010", "below 2^32"),
        ("10 8080808000", None),
        ("10 808080808000", "five bytes"),
        (f"32 00 00 01 {number(2**32 - 2).hex()} 01", None),
        (f"32 00 00 01 {LARGEST} 01", "total less than 2^32"),
        ("7e 05 00 01 02 03 04", None),
        ("7e 06 00 01 02 03 04 00", "above the number of vertices"),
        ("76 00 01 02 03 04 00", "named twice"),
        ("7f 05 1f 00 00 00 00", None),
        ("7f 06 1f 00 00 00 00 00", "above the number of vertices"),
        (f"0f {LARGEST}", "above the number of vertices"),
        ("7f 01 3f", "stands for no vertex"),
        ("7f 01 0f", "4 is left out"),
        ("0e 00", None),
        ("0f 00", None),
        ("60", None),
        ("01 05", "stands for no vertex"),
        (f"20 {LARGEST}", "stands for no vertex"),
        ("22 00 01 01", "named twice"),
        ("21 00 00", "named twice"),
        (f"89 {LARGEST}", "leave room"),
        ("8b", "still open"),
        ("8c", "140 is not the code"),
        ("ff", "255 is not the code"),
    ],
)
def test_the_limits_of_numbers_and_lists(step, reason):
    """One more step at the start of a valid proof."""
    found = verdict(RING, text_of(HEADER) + bytes.fromhex(step) + STEPS)
    if reason is None:
        assert found == (2, (0, 1, 2))
    else:
        assert (found.line, reason in found.reason) == (9, True), found


@pytest.mark.parametrize(
    ("place", "step", "reason"),
    [
        (1, ("focus", 1, 4), "first hop"),
        (1, ("harmless",), "first hop"),
        (1, ("scatter", 1), "first hop"),
        (1, ("piece",), None),
        (5, ("close",), "expected 'end', not 'close'"),
        (5, ("piece",), "expected 'end', not 'piece'"),
        (6, ("end",), "nothing may follow"),
    ],
)
def test_where_a_step_may_stand(place, step, reason):
    found = verdict(RING, file_of([*HEADER, *PROOF[:place], step, *PROOF[place:]]), (1, 2))
    if reason is None:
        assert found == (2, (0, 1, 2))
    else:
        assert (found.line, reason in found.reason) == (9 + place, True), found


@pytest.mark.parametrize("file", [BINARY, gzip.compress(BINARY)], ids=["plain", "gzip"])
def test_a_file_cut_anywhere_is_rejected(file):
    for length in range(len(file)):
        assert isinstance(verdict(ADJACENCY, file[:length], (1 + length % 2,)), Rejected)
    assert "cut short" in verdict(ADJACENCY, file[:-1]).reason


def test_a_piece_may_be_longer_than_any_buffer():
    lines = [*HEADER, ("piece",), *[("peel", 300), ("cover",)] * 40_000, *PROOF]
    assert verdict(RING, file_of(lines), (1, 2)) == (2, (0, 1, 2))
