"""`kplex verify` and `kplex.verify`."""

import gzip
import pickle
import re
import runpy
import shutil
from pathlib import Path

import pytest

import kplex
from kplex.cli import terminal
from tests.certificates.test_reading import CERTIFICATE, GRAPH, TEXT
from tests.manual.test_examples import RUNNERS

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def files(folder):
    shutil.copy(GRAPH, "graph.clq")
    shutil.copy(CERTIFICATE, "proof")


def test_a_proof_is_accepted(command):
    assert command("verify graph.clq proof") == (
        0,
        "Verified: the maximum 3-plex has size 7\n  members  1, 2, 3, 4, 6, 8, 10\n",
        "",
    )
    facts = {"verified": True, "k": 3, "size": 7, "vertices": [1, 2, 3, 4, 6, 8, 10]}
    assert command("verify graph.clq proof --json").json == facts


def test_gzip_is_told_by_content(command):
    Path("zipped.txt").write_bytes(gzip.compress(TEXT))
    Path("plain.gz").write_bytes(TEXT)
    assert command("verify graph.clq zipped.txt").status == 0
    assert command("verify graph.clq plain.gz").status == 0


BAD = {
    "a step": (TEXT.replace(b"drop 4", b"drop 0"), 6, "drop: 0 leaves room"),
    "newer": (TEXT.replace(b"certificate 1", b"certificate 2"), 1, "reads format 1"),
    "empty": (b"", 1, "the file is empty"),
    "junk": (bytes(range(255, -1, -1)), 1, "not a certificate"),
    "UTF-16": (TEXT.decode().encode("utf-16"), 1, "ASCII"),
    "damaged gzip": (b"\x1f\x8b\x08" + bytes(range(200)), 1, "gzip"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_certificate_fails_with_its_line(command, name):
    text, line, reason = BAD[name]
    Path("proof").write_bytes(text)
    status, out, err = command("verify graph.clq proof")
    assert (status, out) == (1, "")
    assert re.fullmatch(f"kplex: the certificate fails at line {line}: .*{reason}.*\n", err)
    with pytest.raises(kplex.CertificateError) as caught:
        kplex.verify("graph.clq", "proof")
    error = pickle.loads(pickle.dumps(caught.value))
    run = command("verify graph.clq proof --json")
    assert run.status == 1
    assert run.json == {"verified": False, "line": line, "reason": error.reason}


def test_the_reading_options_choose_the_graph(command):
    Path("ties.csv").write_text("from,to,weight\na,b,5\nb,c,5\na,c,1\n")
    assert command("solve ties.csv -k 1 --min-weight 2 --certificate ties.cert").status == 0
    assert command("verify ties.csv ties.cert --min-weight 2 --json").json["size"] == 2
    other = command("verify ties.csv ties.cert")
    assert other.status == 1
    assert "line 2: it is for another graph" in other.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("graph.clq gone", "cannot read gone: No such file"),
        ("graph.clq .", "cannot read .: Is a directory"),
        ("gone proof", "gone"),
        ("proof graph.clq", "proof is a certificate"),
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
    assert command("verify graph.clq proof").status == 0
    shares = [int(re.fullmatch(r"line [\d,]+, (\d+)% done", text)[1]) for text in said]
    assert shares == sorted(shares)
    assert shares[0] < 50 < shares[-1] <= 100


def test_the_examples_of_the_manual():
    page, names = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8"), {}
    blocks = re.findall(rf"^```({'|'.join(RUNNERS)})\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert blocks
    for language, block in blocks:
        RUNNERS[language](block, names)
    Path("shown").write_text(re.search(r"^kplex-certificate 1\n.*?^end\n", page, re.M | re.S)[0])
    assert kplex.verify("ring.txt", "shown").vertices == ("a", "b", "c")


def test_the_benchmark_prints_a_row_for_each_item_and_the_means(folder, capsys):
    main = runpy.run_path(str(ROOT / "benchmarks" / "certificates.py"))["main"]
    main([str(folder), "graph:3", "--repeats", "1"])
    rows = [line.split(" | ") for line in capsys.readouterr().out.splitlines() if " | " in line]
    assert [row[:3] for row in rows[1::3]] == [["| graph", "3", "7"]] * 2
    assert all("geometric mean" in row[0] for row in rows[2::3])
