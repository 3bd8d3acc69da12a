import gzip
import io
import struct
import subprocess
import sys
import zipfile
import zlib

import pyarrow as pa
import pytest
from pyarrow import parquet

import kplex
from kplex.errors import InputError
from tests.formats.helpers import read
from tests.formats.samples import ALL, MTX, words

CONTACTS = "".join(f"{1000 + 20 * i} {i % 7} {(i + 2) % 7}\n" for i in range(20))
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
LAUGHS = f'<?xml version="1.0"?><!DOCTYPE x [<!ENTITY e0 "ha">{ENTITIES}]><graphml>&e10;</graphml>'


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "empty"),
        ("# nothing\n\n", "no edge"),
        ("source,target\n", "no edge"),
        ("1,2\n2,3\n#N/A,2\n", "spreadsheet error"),
        (",a,b,c\na,0,1,0\nb,1,0,yes\nc,0,1,0\n", "line 3: the cell 'yes'"),
        ("0,1,0,0\n1,0,1,0\n0,1,0,?\n0,0,1,0\n", "line 3: the cell"),
        ("1 2\n2 3\n3\n", "line 3: expected two vertices"),
        ("1,2,5\n2,3,5\n3,4", "line 3: .*truncated"),
        ("a,b\nb,c\nc,", "line 3: .*truncated"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quote is never closed"),
        ("a b\nb c\nJean Valjean a\nc a\n", "line 3: expected 2 columns, found 3"),
        ("from,to,weight\na,b,1\nLee, A,b,1\nb,c,1\n", "line 3: expected 3 columns"),
        ("0 1 2 3\n1 2 3\n2 3\n", "--format adjlist"),
        ("a,b,c\nb,c,d\nc,d,a\nd,a,\n", "--format adjlist"),
        (CONTACTS, "--columns"),
        ("target,weight\na,1\nb,2.5\n", "'weight' seems to hold amounts"),
        ("student,choice 1,choice 2\n", "no edge"),
        (",a,b,c\n", "no edge"),
        (",a,b,c\na,ei,joo,ei\nb,joo,ei,joo\nc,ei,joo,ei\n", "looks like a matrix"),
        ("Id,Label\n1,a\n", "table of vertices"),
        ("5 9\n0 1\n1 2\n3 4\n", "truncated.*9 edges declared, 3 found"),
        ("6 5\n0 1\n1 2\n3 4\n", "truncated"),
        ("3 1\n1 2 5\n2 3 5\n", "contradicts"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n", "truncated or not square"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1", "line 4: .*truncated"),
        (",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "name different vertices"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", "truncated.*3 edges declared, 2 found"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "contradicts its header"),
        ("p edge 3 1\ne 1 4\n", "line 2: '4' is not a vertex from 1 to 3"),
        ("p edge 3 1\nc\ne -1 2\n", "line 3: '-1' is not a vertex"),
        ("p edge 3 1\ne 0 2\n", "'0' is not a vertex"),
        ("p edge -3 1\ne 1 2\n", "expected 'p edge"),
        ("p edge three 1\ne 1 2\n", "p edge"),
        ("p edge 3\ne 1 2\n", "p edge"),
        ("e 1 2\ne 2 3\n", "no line 'p edge"),
        ("p cnf 3 1\n1 2 0\n", "not a graph"),
        (b"11\np edge 3 2\n\x00\x80", "truncated"),
        (f"{MTX} pattern general\n3 3 3\n1 2\n", "truncated"),
        (f"{MTX} pattern general\n3 3 1\n1 2\n2 3\n", "contradicts"),
        (f"{MTX} pattern general\n3 4 1\n1 2\n", "3 by 4"),
        (f"{MTX} pattern general\n3 3 1\n1 -2\n", "line 3: '-2' is not a vertex"),
        (f"{MTX} pattern general\n3 3 1\n0 3\n", "both 0 and 3"),
        (f"{MTX} real general\n3 3 2\n1 2 1\n2 3", "line 4: .*truncated"),
        (f"{MTX} real general\n", "no size line"),
        ("6 6\n2 3 4\n1\n1 5\n", "truncated"),
        (words(4, 3, 4, 1, 2, 1, 1, 0), "truncated"),
        (words(4, 2, 2, 1, 1, 1, 2), "not a vertex"),
        (words(4, 2, 2, 1, 2, 1, 0), "contradicts"),
        (words(4, 2, 2, 1, 1, 1, 0, 0), "goes on"),
        ("dl n=3\ndata:\n0 1 0\n1 0\n", "truncated"),
        ("dl n=1\ndata:\n0 1\n", "contradicts"),
        ("dl n=3\nlabels:\na b\ndata:\n", "3 labels declared, 2 found"),
        ("dl n=2 format=edgelist1 labels embedded\ndata:\na b\nb c\n", "line 4: .*contradicts"),
        ("dl n=2 format=blockmatrix\ndata:\n", "not read"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex"),
        ('*Vertices 3\n1 "a"\n', "truncated"),
        ("*Vertices 2\n*Matrix\n0 1\n", "truncated"),
        ("a pp b\nb pp c\nc pp d\nd pp", "line 4: .*truncated"),
        (">>graph6<<E?", "truncated"),
        ("graph [ node [ id 1 ]", "truncated"),
        ("<graphml><graph><node id='a'/>", "truncated"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "gzip data is truncated"),
        (b"PK\3\4 and no more", "zip data is damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "no format that we read"),
        ("<!DOCTYPE html>\n<html>", "web page"),
        ('{"nodes": [],\n"links": [', "JSON"),
        ("(1, 2)\n(2, 3)\n", "bracketed"),
        ("digraph G {\na -> b\n", "DOT"),
        ("version https://git-lfs.github.com/spec/v1\noid x\nsize 3\n", "git lfs pull"),
    ],
)
def test_refusal_names_the_file_and_the_cause(content, said):
    with pytest.raises(InputError, match=f"^name: .*{said}"):
        read(content, "name")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"format": "gdf"}, "unknown format"),
        ({"format": "dimacs"}, "expected 'p edge"),
        ({"min_weight": 1}, "needs weights"),
        ({"min_weight": "1"}, "must be a number"),
        ({"columns": (1, 3)}, "no column '3'"),
        ({"columns": (1, 1)}, "two different columns"),
        ({"columns": "ab"}, "two columns"),
        ({"delimiter": "ab"}, "delimiter"),
        ({"encoding": "zlib"}, "unknown encoding"),
        ({"pick": 2}, "one graph"),
    ],
)
def test_bad_option(options, said):
    with pytest.raises(InputError, match=said):
        read("1 2\n2 3\n", **options)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="absent: No such file"):
        kplex.read(tmp_path / "absent")
    with pytest.raises(InputError, match="directory"):
        kplex.read(tmp_path)


@pytest.mark.parametrize("trait", ["bin: sorted", "dimacs-binary: plain", "gexf: version 1.3"])
def test_no_cut_goes_unnoticed(trait):
    format, content, _, _ = ALL[trait]
    for length in range(len(content)):
        with pytest.raises(InputError):
            read(content[:length], format=format)


def _repeated(piece, mebibytes):
    return gzip.compress(piece * (2**20 // len(piece))) * mebibytes


def _zip_bomb():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("g.txt", "1 2\n")
        archive.filelist[0].file_size = 2**31 - 2  # what the directory claims
    return packed.getvalue()


def _mat_bomb():
    packer = zlib.compressobj()
    first, more = (packer.compress(bytes(2**20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in "12")
    body = first + more * 4000
    return b"MATLAB 5.0".ljust(124) + b"\0\1IM" + struct.pack("<II", 15, len(body)) + body


def _parquet_bomb():
    packed, run = io.BytesIO(), pa.repeat(pa.scalar(7, pa.int8()), 2**24)
    parquet.write_table(pa.table({"source": run, "target": run}), packed)
    return packed.getvalue()


def _workbook_with_entities():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("xl/workbook.xml", LAUGHS)
    return packed.getvalue()


HEADERS = [
    "p edge {} 1\ne 1 2\n",
    MTX + " pattern general\n{0} {0} 1\n1 2\n",
    "{} 1\n0 1\n",
    "% sym\n% 1 {0} {0}\n1 2\n",
    "% bip\n% 1 {0} {0}\n1 2\n",
    "*Vertices {}\n1 a\n*Edges\n1 2\n",
    "dl n={} format=edgelist1\ndata:\n1 2\n",
]
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from kplex.cli import main
for path in sys.argv[1:]:
    assert main(["info", path]) == 2
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_limits_under_a_memory_cap(tmp_path):
    cases = [(h.format(n).encode(), "limit") for h in HEADERS for n in (10**9, 2**31, 10**12)]
    cases += [
        (words(4, 2**31, 2), "limit"),
        (words(4, 10**9, 2**32 - 2), "truncated"),
        (b"20\np edge 1000000000 1\n", "truncated"),
        (b":~~~~~~~~", "limit"),
        (b":~~?~~~~~", "limit"),
        (_repeated(b"a b\n", 4000), "compression bomb"),
        (gzip.compress(_repeated(b"\n", 4000)), "compression bomb"),
        (_zip_bomb(), "compression bomb"),
        (_parquet_bomb(), "compression bomb"),
        (_mat_bomb(), "compression bomb"),
        (LAUGHS.encode(), "entities are refused"),
        (LAUGHS.encode("utf-16"), "entities are refused"),
        (_workbook_with_entities(), "entities are refused"),
        (b"1" * (2**25 + 2**20), "line is longer"),
    ]
    paths = [tmp_path / str(number) for number in range(len(cases))]
    for path, (content, _) in zip(paths, cases, strict=True):
        path.write_bytes(content)
    with paths[-1].open("ab") as file:
        file.truncate(2**30)  # the rest of the gigabyte takes no room on the disk
    run = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    for line, (_, said) in zip(run.stderr.splitlines(), cases, strict=True):
        assert said in line


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
@pytest.mark.parametrize(("people", "said"), [(20_000, "more edges"), (200_000, "memberships")])
def test_the_limits_of_two_mode_data_under_a_memory_cap(people, said, tmp_path):
    path = tmp_path / "crowd.txt"
    path.write_text("".join(f"p{person} fair\n" for person in range(people)))
    program = CAPPED.replace("path]", "path, '--two-mode', 'rows']")
    run = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert said in run.stderr


SHORT_OF_MEMORY = """
import resource, kplex
class Endless:
    def read(self, size):
        return b"1 2\\n" * (size // 4)
kplex.read([(1, 2)])
with open("/proc/self/statm") as usage:
    cap = int(usage.read().split()[0]) * resource.getpagesize() + 2**26
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
try:
    kplex.read(Endless())
except MemoryError:
    print("MemoryError")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_running_out_of_memory():
    assert subprocess.check_output([sys.executable, "-c", SHORT_OF_MEMORY]) == b"MemoryError\n"
