"""The pinned certificate of format 1, and files that are not certificates."""

import gzip
import io
import subprocess
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kplex
from kplex_ref import checker
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.reading import STEPS, replay
from tests.certificates.support import (
    adjacency_of,
    each_checker,
    in_each_storage,
    lines_of,
    text_of,
    verdict,
    whole,
)

# Never change these two files: every release must go on accepting them.
GRAPH = Path(__file__).with_name("format-1.clq")
CERTIFICATE = GRAPH.with_suffix(".cert")
TEXT = CERTIFICATE.read_bytes()
CLAIM = (3, (0, 1, 2, 3, 5, 7, 9))
ADJACENCY = {vertex: set() for vertex in range(12)}
for _, one, other in lines_of(GRAPH.read_bytes())[1:]:
    ADJACENCY[one - 1].add(other - 1)
    ADJACENCY[other - 1].add(one - 1)


@each_checker
def test_format_1_is_still_read(checker):
    assert {line[0].encode() for line in lines_of(TEXT)} >= set(STEPS)
    for verified in in_each_storage(partial(kplex.verify, checker=checker), GRAPH, CERTIFICATE):
        assert (verified.k, verified.size, verified.vertices) == (3, 7, (1, 2, 3, 4, 6, 8, 10))


def test_the_checker_needs_only_the_standard_library():
    script = f"""
import sys
sys.path.append({str(Path(checker.__file__).parents[2])!r})
from kplex_ref.checker import check
print(tuple(check({[sorted(row) for row in ADJACENCY.values()]}, {str(CERTIFICATE)!r})))
assert not {{"kplex", "kplex_fast", "numpy"}} & sys.modules.keys()
"""
    done = subprocess.run(
        [sys.executable, "-I", "-S", "-c", script], capture_output=True, text=True
    )
    assert (done.stdout.strip(), done.returncode) == (str(CLAIM), 0), done.stderr


@pytest.mark.parametrize("adjacency", [[[1], []], [[0]], [[2], []], [[-1], [0]]], ids=str)
def test_an_adjacency_list_must_be_a_simple_graph(adjacency):
    with pytest.raises(ValueError, match="0 lists"):
        checker.check(adjacency, CERTIFICATE)


SAME = {
    "CRLF": TEXT.replace(b"\n", b"\r\n"),
    "byte-order mark": b"\xef\xbb\xbf" + TEXT,
    "no last line end": TEXT.rstrip(),
    "blank lines": b"\n" + TEXT.replace(b"\n", b"\n \n"),
    "tabs": TEXT.replace(b" ", b" \t"),
    "gzip": gzip.compress(TEXT),
    "gzip in two members": gzip.compress(TEXT[:150]) + gzip.compress(TEXT[150:]),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_certificate_saved_another_way(name):
    assert verdict(ADJACENCY, SAME[name]) == CLAIM


@pytest.mark.parametrize(
    ("number", "line", "reason"),
    [
        (1, "kplex-certificate 3", "format '3' is unknown"),
        (1, "p edge 12 39", "not a certificate"),
        (2, "graph 12 38 0", "with 12 vertices and 38 edges; this one has 12 and 39"),
        (2, "graph 12 39 0", "another graph"),
        (2, "graph", "expected 2 numbers"),
        (3, "kplex 0", "expected 'k', not 'kplex'"),
        (3, "k 0", "at least 1"),
        (3, "k -3", "'-3' is not a number"),
        (3, "k 1_0", "'1_0' is not a number"),
        (3, "k \u0663", "is not a number"),
        pytest.param(3, "k " + "9" * 601, "up to 600 digits", id="huge k"),
        (4, "kplex 0 1 2 3 5 7 9 9", "named twice"),
        (4, "kplex 0 1 12", "12 is not a vertex"),
        (4, "kplex 0 1 2 3 5 7 9 11", "not a 3-plex"),
        (5, "peel 3 0 1 2 3 4", "peel: 5 survive peeling"),
        (5, "peel", "peel: expected 1 number or more, not 0"),
        (5, "peel 4 0 1 2 3 3", "named twice"),
        (5, "widen", "not a first hop"),
        (5, "dear", "no weights"),
        (5, "\x1b[2J", r"'\x1b[2J' is not a step"),
        (6, "peel 1 4", "4 is in a part already"),
        (6, "drop 0", "drop: 0 leaves room for"),
        (6, f"drop {2**64}", "is not a candidate or a member"),
        (7, "close", "close: the parts leave room for 11 candidates, and 8 suffice"),
        (7, "harmless", "'harmless' is not a step"),
        (7, "branch 0 1", "expected 1 number, not 2"),
        (7, "cover 1", "expected 0 numbers, not 1"),
        (8, "root 4", "4 is not a candidate"),
        (9, "branch 0", "not allowed in a first hop"),
        (9, "root 0", "not allowed in a first hop"),
        (10, "miss 0", "0 is not a member"),
        (10, "root 0", "empty partial solution"),
        (10, "force 3", "3 can do without"),
        (13, "core", "only 'close' may follow"),
        (14, "weights 8 0", "no weight"),
        (15, "cheap 10 10", "named twice"),
        (26, "end", "still open"),
        (27, "close", "expected 'end', not 'close'"),
        (27, "end 0", "nothing may follow"),
        (28, "end", "nothing may follow"),
    ],
)
def test_a_bad_line_is_named(number, line, reason):
    lines = TEXT.splitlines(keepends=True)
    lines[number - 1 : number] = [f"{line}\n".encode()]
    for found in in_each_storage(verdict, ADJACENCY, b"".join(lines)):
        assert found.line == number
        assert reason in found.reason


@pytest.mark.parametrize("text", [TEXT.rstrip(), gzip.compress(TEXT)], ids=["plain", "gzip"])
def test_a_file_cut_anywhere_is_rejected(text):
    for length in range(len(text)):
        assert isinstance(verdict(ADJACENCY, text[:length]), checker.Rejected)
    assert "cut short" in verdict(ADJACENCY, text[:-6]).reason


def test_a_wrong_gzip_checksum_is_rejected():
    zipped = bytearray(gzip.compress(TEXT))
    zipped[-5] ^= 1
    assert "gzip data are damaged" in verdict(ADJACENCY, zipped).reason


@given(
    st.sampled_from([TEXT, gzip.compress(TEXT, mtime=0)]),
    st.integers(0, len(TEXT)),
    st.integers(0, 3),
    st.binary(max_size=8) | st.text("0123456789 \n", max_size=3).map(str.encode),
)
def test_any_bytes_give_a_verdict_in_one_printable_line(text, place, cut, junk):
    found = verdict(ADJACENCY, text[:place] + junk + text[place + cut :])
    if isinstance(found, checker.Rejected):
        assert str(found).isprintable()
    else:
        assert (found.k, len(found.vertices)) == (3, 7)


class EndlessLine(io.RawIOBase):
    def readable(self):
        return True

    def readinto(self, buffer):
        buffer[:] = b"1" * len(buffer)
        return len(buffer)


def test_an_endless_line_is_not_read_to_its_end():
    with pytest.raises(checker.Rejected, match="line 1: too long"):
        replay(Arrays.of(ADJACENCY), io.BufferedReader(EndlessLine()))


@pytest.mark.parametrize(("count", "k"), [(0, 1), (0, 7), (1, 1), (5, 5), (5, 10**99)], ids=str)
def test_the_whole_graph_needs_only_close(count, k):
    adjacency = adjacency_of(nx.empty_graph(count))
    text = text_of(whole(adjacency, k, range(count), [("close",)]))
    assert verdict(adjacency, text) == (k, tuple(range(count)))


def test_an_empty_first_hop_with_nothing_to_find_cannot_be_closed():
    """At k = 1 and a target of 1, the root alone is a goal."""
    for step, reason in (("close", "leave room"), ("widen", "the claim is false")):
        steps = [("root", 0), (step,), ("close",), ("close",)]
        assert reason in verdict({0: set()}, text_of(whole({0: set()}, 1, [], steps))).reason


def test_a_proof_deeper_than_the_recursion_limit():
    """Without edges, k vertices are the most."""
    k = 3000
    adjacency = adjacency_of(nx.empty_graph(k + 1))
    steps = [("branch", v) for v in range(k)] + [("close",)] * (k + 1)
    assert verdict(adjacency, text_of(whole(adjacency, k, range(k), steps))).k == k
