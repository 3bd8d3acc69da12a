"""The results file. format-1.jsonl holds made-up runs, and must stay readable as it is."""

import bz2
import gzip
import json
import lzma
from pathlib import Path

import pytest

from kplex.bench.results.store import open_store, read_results
from kplex.bench.results.summary import summarize
from kplex.bench.suites.timings import markdown
from kplex.errors import InputError
from tests.bench.mocks import section

PINNED = Path(__file__).parents[1] / "format-1.jsonl"
LINES = PINNED.read_bytes().splitlines(keepends=True)


def runs_in(path):
    return [run for line in summarize(read_results(path)) for run in line.runs]


def test_format_1_gives_its_table():
    rows = section(markdown(summarize(read_results(PINNED))), "Times")
    assert [list(row.values()) for row in rows] == [
        ["toy", "square", "1", "2", "0.500", "2.00", "4.00"],
        ["toy", "square", "2", "4", "0.500", "time-out, ≥ 60.0", "≥ 120"],
        ["toy", "square", "3", "", "wrong", "memory", ""],
        ["toy", "square", "4", "", "", "crash", ""],
    ]


def test_format_1_is_what_is_written(tmp_path):
    with open_store(tmp_path / "runs") as store:
        for run in runs_in(PINNED):
            store.append(run)
    assert (tmp_path / "runs").read_bytes() == PINNED.read_bytes()


def test_later_options_and_statistics_are_kept_and_later_keys_ignored(tmp_path):
    line = json.loads(LINES[0])
    line["configuration"]["options"] |= {"host": "maplex", "bound": "relaxpub"}
    line["outcome"]["statistics"]["percent"] = 46.1
    line["worker"] = "w3"
    (tmp_path / "runs").write_text(json.dumps(line))
    (run,) = runs_in(tmp_path / "runs")
    assert run.configuration.options["host"] == "maplex"
    assert run.outcome.statistics["percent"] == 46.1


@pytest.mark.parametrize("written", [1, 12, 200, len(LINES[1]) - 2, len(LINES[1]) - 1])
def test_a_write_cut_short_costs_no_finished_run(tmp_path, written):
    path = tmp_path / "runs"
    path.write_bytes(LINES[0] + LINES[1][:written])
    whole = 2 if written == len(LINES[1]) - 1 else 1
    assert len(runs_in(path)) == whole
    with open_store(path) as store:
        store.append(runs_in(PINNED)[2])
    assert path.read_bytes() == b"".join([*LINES[:whole], LINES[2]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"my notes", "line 1: not a run"),
        (b"[1]\n", "line 1: not a run"),
        (b"\xff\xfe\x00", "line 1: not a run"),
        (LINES[0][:50] + b"\n" + LINES[1], "line 1: not a run"),
        (LINES[0] + LINES[1].replace(b'"k": 1', b'"k": "1"'), "line 2: not a run"),
        (LINES[0].replace(b'"seconds": 0.5', b'"seconds": 0'), "line 1: not a run"),
        (LINES[0].replace(b'"nodes": 7', b'"nodes": "7"'), "line 1: not a run"),
        (LINES[0].replace(b'"format": 1', b'"format": 2'), "format 2 is unknown"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_not_understood_is_left_alone(tmp_path, content, message):
    path = tmp_path / "runs"
    path.write_bytes(content)
    with pytest.raises(InputError, match=message), open_store(path):
        pass
    assert path.read_bytes() == content


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_compressed_file_is_read_whole_or_not_at_all_and_never_added_to(tmp_path, packer):
    path, packed = tmp_path / "runs", packer.compress(PINNED.read_bytes())
    path.write_bytes(packed)
    assert runs_in(path) == runs_in(PINNED)
    with pytest.raises(InputError, match="is compressed: unpack it"), open_store(path):
        pass
    assert path.read_bytes() == packed
    path.write_bytes(packed[:-20])
    with pytest.raises(InputError, match=r"runs: the \w+ data is truncated"):
        read_results(path)


@pytest.mark.parametrize("end", [b"\r\n", b"\r"])
def test_other_line_ends_are_not_taken_for_a_torn_line(tmp_path, end):
    path = tmp_path / "runs"
    path.write_bytes(PINNED.read_bytes().replace(b"\n", end))
    with open_store(path):
        pass
    assert runs_in(path) == runs_in(PINNED)


def test_there_is_one_writer_at_a_time(tmp_path):
    path = tmp_path / "runs"
    with open_store(path), pytest.raises(InputError, match="another kplex bench"), open_store(path):
        pass
