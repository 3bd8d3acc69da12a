"""`kplex verify`, `kplex.verify` and `kplex show`."""

import gzip
import io
import pickle
import re
import runpy
import shutil
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import kplex
from kplex.certificates.showing import text_lines
from kplex.cli import terminal
from kplex_ref.checker import Rejected, Statement, check, check_statement
from tests.certificates.support import (
    adjacency_of,
    each_checker,
    file_of,
    needs_program,
    text_of,
    verdict,
    whole_2,
)
from tests.certificates.test_bytes import BINARY
from tests.certificates.test_format_2 import proof_of
from tests.certificates.test_reading import CERTIFICATE, GRAPH, TEXT
from tests.manual.test_examples import shell

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copy(GRAPH, "graph.clq")
    shutil.copy(CERTIFICATE, "proof")


@each_checker
def test_a_proof_is_accepted(command, checker):
    assert command(f"verify graph.clq proof --checker {checker}") == (
        0,
        "Verified: the maximum 3-plex has size 7\n"
        f"  members  1, 2, 3, 4, 6, 8, 10\n  checker  {checker}\n",
        "",
    )
    assert command(f"verify graph.clq proof --json --checker {checker}").json == {
        "verified": True,
        "k": 3,
        "size": 7,
        "vertices": [1, 2, 3, 4, 6, 8, 10],
        "upper_bound": 7,
        "optimal": True,
        "include": [],
        "connected": False,
        "checker": checker,
    }


@each_checker
@pytest.mark.parametrize(
    ("statement", "headline"),
    [
        (((0, 1), 5), "Verified bounds, not an optimum: the maximum 2-plex has a size from 2 to 5"),
        (((4, 3, 1), 3, (4,)), "Verified, only among 2-plexes that hold e: the largest has size 3"),
        (
            ((0, 1, 2, 3), 4, (), True),
            "Verified, only among connected 2-plexes: the largest has size 4",
        ),
        (
            ((3, 4), 4, (4, 3), True),
            "Verified bounds, not an optimum, only among connected 2-plexes that hold d, e: "
            "the largest has a size from 2 to 4",
        ),
    ],
    ids=["bound", "include", "connected", "all three"],
)
def test_less_than_the_maximum_is_not_called_the_maximum(command, checker, statement, headline):
    kite, statement = (
        {0: {1, 2}, 1: {0, 2, 3}, 2: {0, 1, 3}, 3: {1, 2, 4}, 4: {3}},
        Statement(2, *statement),
    )
    Path("proof").write_bytes(file_of(proof_of(kite, statement, Random(0))))
    assert command(f"verify kite.txt proof --checker {checker}").out.splitlines()[0] == headline
    facts = command(f"verify kite.txt proof --checker {checker} --json").json
    assert facts["include"] == sorted("abcde"[v] for v in statement.include)
    assert (facts["upper_bound"], facts["connected"]) == (
        statement.upper_bound,
        statement.connected,
    )
    assert facts["optimal"] == ("not an optimum" not in headline)
    assert check_statement(kite, "proof") == statement
    with pytest.raises(Rejected, match="use check_statement"):
        check(kite, "proof")


def test_a_verified_of_two_fields_is_still_a_maximum():
    assert str(kplex.Verified(k=2, vertices=("a",))) == "Verified: the maximum 2-plex has size 1"


@each_checker
def test_gzip_is_told_by_content(command, checker):
    Path("zipped.txt").write_bytes(gzip.compress(TEXT))
    Path("plain.gz").write_bytes(TEXT)
    assert command(f"verify graph.clq zipped.txt --checker {checker}").status == 0
    assert command(f"verify graph.clq plain.gz --checker {checker}").status == 0


@each_checker
@pytest.mark.parametrize(
    ("source", "status"),
    [
        ("cat proof", 0),
        ("gzip < proof", 0),
        ("gzip < proof | head -c -4", 1),
        ("head -n 9 proof", 1),
        ("yes", 1),
    ],
)
def test_a_certificate_may_come_down_a_pipe(checker, source, status):
    done = shell(f"cat graph.clq | kplex verify - <({source}) --checker {checker} --threads 2")
    assert (done.returncode, checker in done.stdout) == (status, True), done.stdout


BAD = {
    "a step": (TEXT.replace(b"drop 4", b"drop 0"), 6, "drop: 0 leaves room"),
    "newer": (TEXT.replace(b"certificate 1", b"certificate 3"), 1, "reads formats 1 and 2"),
    "empty": (b"", 1, "the file is empty"),
    "junk": (bytes(range(255, -1, -1)), 1, "not a certificate"),
    "UTF-16": (TEXT.decode().encode("utf-16"), 1, "ASCII"),
    "damaged gzip": (b"\x1f\x8b\x08" + bytes(range(200)), 1, "gzip"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_certificate_fails_with_its_line(command, name):
    text, line, reason = BAD[name]
    Path("proof").write_bytes(text)
    status, out, err = command("verify graph.clq proof --checker python")
    assert (status, out) == (1, "")
    assert re.fullmatch(f"kplex: the certificate fails at line {line}: .*{reason}.*\n", err)
    with pytest.raises(kplex.CertificateError) as caught:
        kplex.verify("graph.clq", "proof", checker="python")
    error = pickle.loads(pickle.dumps(caught.value))
    run = command("verify graph.clq proof --checker python --json")
    assert run.status == 1
    assert run.json == {
        "verified": False,
        "line": line,
        "reason": error.reason,
        "checker": "python",
    }


@needs_program
@pytest.mark.parametrize("name", BAD)
def test_the_proved_checker_names_the_same_line(command, name):
    text, line, _ = BAD[name]
    Path("proof").write_bytes(text)
    run = command("verify graph.clq proof --json")
    assert (run.status, run.json["line"], run.json["checker"]) == (1, line, "proved")
    assert run.err.endswith(f"line {line}: {run.json['reason']} (checker: proved)\n")


def test_the_reading_options_choose_the_graph(command):
    Path("ties.csv").write_text("from,to,weight\na,b,5\nb,c,5\na,c,1\n")
    assert command("solve ties.csv -k 1 --min-weight 2 --certificate ties.cert").status == 0
    assert command("verify ties.csv ties.cert --min-weight 2 --json").json["size"] == 2
    other = command("verify ties.csv ties.cert")
    assert other.status == 1
    assert re.search("line 2: .*another graph", other.err)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("graph.clq gone", "cannot read gone: No such file"),
        ("graph.clq .", "cannot read .: Is a directory"),
        ("gone proof", "gone"),
        ("proof graph.clq", "proof is a certificate"),
        ("graph.clq proof --threads 0", "threads must be"),
        ("graph.clq proof --checker coq", "invalid choice"),
        ("graph.clq", "CERTIFICATE"),
    ],
)
def test_what_cannot_be_read_is_bad_input(command, arguments, cause):
    command(f"verify {arguments}").assert_refused(cause)


@pytest.mark.parametrize("certificate", [None, 0, TEXT, "gone"], ids=["None", "0", "bytes", "gone"])
def test_only_the_name_of_a_file_will_do(certificate):
    with pytest.raises(kplex.InputError):
        kplex.verify("graph.clq", certificate)


def test_a_long_check_reports_its_progress(command, monkeypatch):
    said = []
    monkeypatch.setattr(terminal.Status, "say", lambda _, text: said.append(text))
    Path("proof").write_bytes(TEXT.replace(b"cover\n", b"cover\n" * 100_000))
    assert command("verify graph.clq proof --checker python").status == 0
    shares = [int(re.fullmatch(r"line [\d,]+, (\d+)% done", text)[1]) for text in said]
    assert shares == sorted(shares)
    assert shares[0] < 50 < shares[-1] <= 100


def test_the_examples_of_the_formats():
    page = (ROOT / "docs" / "certificate-format.md").read_text(encoding="utf-8")
    first, second = re.findall(r"^kplex-certificate \d\n.*?^end\n", page, re.M | re.S)
    data = bytes.fromhex(re.search(r"^(?:[0-9a-f]{2} +)+8b$", page, re.M)[0])
    binary = second[: second.index("steps\n") + 6].encode() + data
    assert "".join(text_lines(io.BufferedReader(io.BytesIO(binary)))) == second
    for file in (first.encode(), binary):
        assert verdict(adjacency_of(nx.cycle_graph(5)), file) == (2, (0, 1, 2))


def test_show_prints_format_1_line_for_line(command):
    spaced = TEXT.replace(b"cover\n", b"cover\n\n")
    Path("proof").write_bytes(gzip.compress(spaced.replace(b" ", b"\t").replace(b"\n", b"\r\n")))
    assert command("show proof") == (0, spaced.decode(), "")


def test_show_prints_the_graphs_numbers_in_place_of_names(command):
    ring = adjacency_of(nx.cycle_graph(5))
    steps = [("focus", 4, 2, 0), ("branch", 2, 0), ("focus", 0, 4), ("weights", 1, 4, 300)]
    steps += [("close",), ("root", 4), ("widen",), ("peel", 4, 2), ("close",), ("close",)]
    lines = whole_2(ring, Statement(2, (0, 1), 3, (1,), connected=True), steps)
    Path("proof").write_bytes(file_of(lines))
    assert command("show proof") == (0, text_of(lines).decode(), "")


@pytest.mark.parametrize(
    ("file", "line", "reason"),
    [
        (BINARY[:-1], 102, "cut short"),
        (BINARY[:-1] + b"\xff", 102, "255 is not the code of a step"),
        (BINARY + b"\n", 103, "nothing may follow"),
        (BINARY.replace(b"graph 12", b"graph " + b"9" * 600)[:-1], 102, "cut short"),
        (TEXT.replace(b"drop 4", b"\x1b[2J"), 6, "is not a step"),
        (TEXT.replace(b" d19", b" \x1b19"), 2, "is not a checksum"),
        (TEXT[:-4], 27, "still open"),
        (b"", 1, "empty"),
    ],
    ids=range(8),
)
def test_show_prints_what_comes_before_damage(command, file, line, reason):
    Path("proof").write_bytes(file)
    status, out, err = command("show proof")
    assert (status, out.count("\n")) == (1, line - 1)
    assert re.fullmatch(f"kplex: the certificate fails at line {line}: .*{reason}.*\n", err)
    assert "\x1b" not in out + err


def test_show_needs_a_file(command):
    command("show gone").assert_refused("cannot read gone")


def test_show_streams_and_is_quiet_when_its_reader_has_enough():
    done = shell("set -o pipefail; kplex show <(head -n 4 proof; yes cover) | head -n 5")
    assert (done.returncode, done.stdout.splitlines()[4:]) == (0, ["cover"])


@needs_program
def test_the_benchmark_prints_a_row_for_each_item_and_the_means(folder, capsys):
    Path("suite.tsv").write_text("graph\tk\ngraph\t3\n")
    main = runpy.run_path(str(ROOT / "benchmarks" / "certificates.py"))["main"]
    main(["suite.tsv", str(folder), "--repeats", "1"])
    lines = capsys.readouterr().out.splitlines()
    _, row, means = (line.split(" | ") for line in lines if " | " in line)
    assert row[:3] == ["| graph", "3", "7"]
    assert "geometric mean" in means[0]


def test_a_gzipped_certificate_in_place_of_the_graph(folder, command):
    Path("proof.gz").write_bytes(gzip.compress(Path("proof").read_bytes()))
    command("verify proof.gz graph.clq").assert_refused("proof.gz is a certificate")
