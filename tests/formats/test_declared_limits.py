import subprocess
import sys

import pytest

from kplex.formats.sources import limits
from tests.formats.helpers import described, read
from tests.formats.test_refusals import CAPPED

DEEP = 100_000


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_limits_under_a_memory_cap(tmp_path):
    crowd = "{" + " ".join(map(str, range(20_000))) + "}"
    cases = [
        ("[" * DEEP + "]" * DEEP, "recursion limit"),
        ('{"a":' * DEEP, "recursion limit"),
        ("[" + "[]," * limits.MOST_JSON_MARKS, "limit for JSON is 8,000,000"),
        ('["' + "a" * limits.LARGEST_JSON, "limit for this format is 64 MiB"),
        ('{"edges": [], "nodes": [' + "0," * limits.MOST_JSON_RECORDS + "0]}", "is 1,000,000"),
        ("[[" + "9" * DEEP + ", 1]]", "limit"),
        ("graph {" + " " * limits.LARGEST_DOT, "limit for this format is 8 MiB"),
        ("graph " + "{" * (limits.LARGEST_DOT - 9), "limit of 100"),
        (f"graph {{ {crowd} -- {crowd} }}", "limit for DOT is 2,000,000"),
        (f"a {10**12}\nb {{}}\n", "truncated"),
        ("# a\nb\n" + "c" * 2 * limits.LONGEST_LINE, "line is longer than the limit"),
        (f"dl nr={10**9} nc={10**9} format=edgelist2\ndata:\n1 1\n", "limit"),
        (f"*Vertices {10**9} 1\n*Edges\n1 2\n", "limit"),
    ]
    paths = [tmp_path / str(number) for number in range(len(cases))]
    for path, (content, _) in zip(paths, cases, strict=True):
        path.write_text(content)
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    for line, (_, said) in zip(run.stderr.splitlines(), cases, strict=True):
        assert said in line


@pytest.mark.parametrize(
    "content",
    [
        "graph [ node [ id a " + "x [ " * DEEP + "] " * DEEP + "] ]",
        "<graphml>" + "<graph>" * DEEP + '<node id="a"/>' + "</graph>" * DEEP + "</graphml>",
        "<gexf><graph>"
        + "<nodes>" * DEEP
        + '<node id="a"/>'
        + "</nodes>" * DEEP
        + "</graph></gexf>",
    ],
    ids=["gml", "graphml", "gexf"],
)
def test_deep_nesting_is_read(content):
    assert described(read(content)) == "a"
