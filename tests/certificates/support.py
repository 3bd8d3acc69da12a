"""Certificates as text, and graphs as lists of sets."""

import hashlib
import io
import json
import struct
import subprocess
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import networkx as nx
import pytest

import kplex
from kplex.certificates.proved import find_program
from kplex.certificates.showing import text_lines
from kplex_ref.checker import Claim, Rejected, Statement
from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.reading import replay_statement
from kplex_ref.checker.sets import Masks
from tests.certificates.encoder import encoded

PROGRAM = find_program()
needs_program = pytest.mark.skipif(PROGRAM is None, reason="run `make checker`")
each_checker = pytest.mark.parametrize(
    "checker", ["python", pytest.param("proved", marks=needs_program)]
)


def in_each_storage(work, *arguments):
    """In Python sets, in sets and then masks, and in masks: as on graphs of every size."""
    results = []
    for most in (0, 6, Masks.MOST):
        with patch.object(Masks, "MOST", most):
            results.append(work(*arguments))
    return results


def graph_line(adjacency):
    """As docs/certificate-format.md specifies it."""
    rows = [sorted(adjacency[vertex]) for vertex in range(len(adjacency))]
    numbers = [len(row) for row in rows] + [vertex for row in rows for vertex in row]
    checksum = hashlib.sha256(struct.pack(f"<{len(numbers)}I", *numbers)).hexdigest()
    return ("graph", len(rows), sum(map(len, rows)) // 2, checksum)


def whole(adjacency, k, vertices, steps):
    header = [("kplex-certificate", 1), graph_line(adjacency), ("k", k), ("kplex", *vertices)]
    return [*header, *steps, ("end",)]


def whole_2(adjacency, statement, steps):
    """The lines of format 2."""
    k, vertices, bound, include, connected = statement
    header = [("kplex-certificate", 2), graph_line(adjacency), ("k", k), ("include", *include)]
    header += [("connected", int(connected)), ("kplex", *vertices), ("bound", bound), ("steps",)]
    return [*header, *steps, ("end",)]


def file_of(lines, random=None):
    """In the format that the lines name. `random` chooses among the ways to write a list."""
    if ("steps",) not in lines:
        return text_of(lines)
    start = lines.index(("steps",)) + 1
    return text_of(lines[:start]) + encoded(lines[start:], lines[1][1], random)


def lines_in(file):
    """The inverse of `file_of`, through `kplex show`."""
    lines = lines_of("".join(text_lines(io.BufferedReader(io.BytesIO(file)))).encode())
    return [line[:1] if line[0] == "piece" else line for line in lines]


def text_of(lines):
    return "".join(" ".join(map(str, line)) + "\n" for line in lines).encode()


def lines_of(text):
    """The inverse of `text_of`."""
    rows = map(str.split, text.decode().splitlines())
    return [tuple(int(w) if w.isdigit() and len(w) < 64 else w for w in row) for row in rows]


def verdict(adjacency, file, jobs=(1,)):
    """A `Claim` for a maximum, else a `Statement`, or a `Rejected`. Both checkers must agree."""
    try:
        found = replay_statement(Arrays.of(adjacency), io.BufferedReader(io.BytesIO(file)))
    except Rejected as rejection:
        found = rejection
    for count in jobs if PROGRAM else ():
        _assert_same(found, run_program(dimacs_of(adjacency), bytes(file), count), file, count)
    if isinstance(found, Statement) and found[2:] == (len(found.vertices), (), False):
        return Claim(found.k, found.vertices)
    return found


def _assert_same(found, done, file, jobs):
    if done.returncode == 3:
        assert b"weights" in file, done
        assert b"kplex-certificate 2" not in file, done
        return
    assert done.returncode == isinstance(found, Rejected), (found, done)
    answer = json.loads(done.stdout)
    if isinstance(found, Statement):
        assert answer | {key: sorted(answer[key]) for key in ("vertices", "include")} == {
            "verified": True,
            "k": found.k,
            "size": len(found.vertices),
            "upper_bound": found.upper_bound,
            "optimal": found.upper_bound == len(found.vertices),
            "vertices": sorted(v + 1 for v in found.vertices),
            "include": sorted(v + 1 for v in found.include),
            "connected": found.connected,
        }
        return
    assert answer["verified"] is False
    # Where damaged compression shows depends on the size of a buffer.
    if jobs == 1 and "gzip" not in found.reason + answer["reason"]:
        assert answer["line"] == found.line, (found, answer)


@lru_cache(maxsize=4)  # `in_each_storage` asks three times.
def run_program(dimacs, certificate, jobs=1):
    with TemporaryDirectory() as folder:
        paths = [Path(folder, "graph.clq"), Path(folder, "proof")]
        paths[0].write_bytes(dimacs)
        paths[1].write_bytes(certificate)
        command = [PROGRAM, "--json", "--jobs", str(jobs), *paths]
        return subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL)


def dimacs_of(adjacency):
    count = len(adjacency)
    edges = [("e", u + 1, v + 1) for u in range(count) for v in sorted(adjacency[u]) if u < v]
    return text_of([("p", "edge", count, len(edges)), *edges])


def adjacency_of(graph):
    return {vertex: set(graph[vertex]) for vertex in graph}


def as_graph(adjacency):
    graph = kplex.read(nx.Graph(adjacency))
    assert list(graph.labels) == list(range(len(adjacency)))
    return graph


def random_graph(random, least, most):
    density = random.choice((0.15, 0.3, 0.5, 0.7, 0.85))
    return adjacency_of(nx.gnp_random_graph(random.randint(least, most), density, seed=random))
