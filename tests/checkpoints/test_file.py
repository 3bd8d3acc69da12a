"""What is accepted as a checkpoint, and that everything else is refused and left as it was."""

import os
import shutil
from pathlib import Path
from random import Random

import pytest

import kplex
from kplex.checkpoints.encoding import decode, encode
from tests.checkpoints import model
from tests.checkpoints.model import Checkpoint

HERE = Path(__file__).parent
# The sample has a task of each kind, and a core in an order that is no degeneracy order.
SAMPLE, GRAPH = HERE / "format-1.checkpoint", HERE / "format-1.clq"
SOLVE = "solve graph.clq -k 2 --checkpoint saved"


@pytest.fixture
def saved(folder):
    shutil.copy(GRAPH, folder / "graph.clq")
    return Path(shutil.copy(SAMPLE, folder / "saved"))


@pytest.fixture
def refused(command, saved):
    def check(cause, line=SOLVE):
        before = {file: file.read_bytes() for file in saved.parent.iterdir()}
        command(line).assert_refused(cause)
        assert {file: file.read_bytes() for file in saved.parent.iterdir()} == before

    return check


def test_the_pinned_sample_resumes_to_the_optimum(saved, hobbles):
    sample = Checkpoint.read(saved)
    assert {facts[0] for facts, _, _ in sample.tasks} == {0, 1, 2, 3}
    result = kplex.solve(GRAPH, 2, checkpoint=saved)
    assert result.optimal
    assert len(sample.best) < result.size == kplex.solve(GRAPH, 2, engine="reference").size


def test_the_pinned_sample_is_what_would_be_written():
    assert encode(*decode(SAMPLE.read_bytes()), "0.1.0") == SAMPLE.read_bytes()


def test_every_cut_and_every_changed_byte_is_refused(saved):
    content, graph = SAMPLE.read_bytes(), kplex.read(GRAPH)
    for place in range(len(content)):
        changed = content[:place] + bytes([content[place] ^ 1 << place % 8]) + content[place + 1 :]
        for damaged in (content[:place], changed):
            saved.write_bytes(damaged)
            with pytest.raises(kplex.InputError, match=r"damaged|empty|format|not a kplex"):
                kplex.solve(graph, 2, checkpoint=saved)
            assert saved.read_bytes() == damaged


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda _: b"", "saved is empty"),
        (lambda _: b"my thesis\n", "will not overwrite saved: it is not a kplex checkpoint"),
        (lambda _: b"kplex-certificate 2\n", "it is not a kplex checkpoint"),
        (lambda old: old[:-1], "saved is damaged: its checksum is wrong"),
        (lambda old: old + b"\n", "its checksum is wrong"),
        (lambda old: old.replace(b"\n", b"\r\n"), "its checksum is wrong"),
        (lambda old: old.replace(b" 1\n", b" 12\n", 1), "format 12, and this kplex reads only 1"),
        (lambda old: model.sealed(old[:30]), "its first lines are malformed"),
        (lambda old: model.sealed(old[:-33]), "it ends within a number"),
        (lambda old: model.sealed(old[:-36]), "it ends within a list"),
    ],
)
def test_what_is_no_sound_checkpoint(saved, refused, change, cause):
    saved.write_bytes(change(saved.read_bytes()))
    refused(cause)


@pytest.mark.parametrize(
    ("place", "numbers", "cause"),
    [
        (0, [0, 0], "a vertex twice"),
        (0, [99], "a vertex that is not there"),
        (0, [-1], "a negative number"),
        (0, [0, 1, 2, 3, 4, 5], "its best set is no 2-plex"),
        (1, [], "a list is missing"),
        (1, [1], "its upper bound is impossible"),
        (2, [0], "its round is malformed"),
        (3, [0, 1], "a vertex that is not there"),
        (4, [99], "a vertex that is not there"),
        (5, [4, 9, 0, 0], "no known kind"),
        (5, [model.LISTED, 9, 0, 99], "a task is malformed"),
        (5, [model.BELOW, 9, 0, 99], "a task is malformed"),
        (5, [model.ROOTS, 9, 0, 1], "a task is malformed"),
    ],
)
def test_nonsense_under_a_good_checksum(saved, refused, place, numbers, cause):
    checkpoint = Checkpoint.read(saved)
    checkpoint.lists[place] = numbers
    checkpoint.write(saved)
    refused(cause)


def test_no_numbers_under_a_good_checksum_crash_the_search(saved):
    pick, graph, searched = Random(1), kplex.read(GRAPH), 0
    for _ in range(300):
        checkpoint = Checkpoint.read(SAMPLE)
        numbers = pick.choice([numbers for numbers in checkpoint.lists if numbers])
        place, new = pick.randrange(len(numbers)), pick.choice([pick.randrange(26), 2**31 - 1])
        numbers[place : place + 1] = pick.choice([[], [new], [new], [new, numbers[place]]])
        checkpoint.write(saved)
        try:
            result = kplex.solve(graph, 2, checkpoint=saved, threads=1)
        except kplex.InputError:
            continue
        searched += 1
        assert kplex.is_kplex(graph, result.vertices, 2)
    assert searched > 30


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve kite.txt -k 2 --checkpoint saved", "saved for another graph, with 24 vertices"),
        ("solve graph.clq -k 3 --checkpoint saved", "was saved for k = 2, not 3"),
        (f"{SOLVE} --connected", "for a search without connected"),
        (f"{SOLVE} --include 1", "for a search that includes no vertex"),
        ("solve graph.clq -k 2 --checkpoint graph.clq", "it holds the graph"),
        ("solve graph.clq -k 2 --checkpoint kite.txt", "it is not a kplex checkpoint"),
        ("solve graph.clq -k 2 --checkpoint .", "not a folder"),
        ("solve graph.clq -k 2 --checkpoint nowhere/saved", "cannot write nowhere/saved"),
        ("solve graph.clq -k 2-3 --checkpoint saved", "a checkpoint is for one value of k"),
        (f"{SOLVE} --certificate ./saved", "names the same file as --certificate"),
        (f"{SOLVE} --engine reference", "the reference engine cannot save its search"),
        (f"{SOLVE} --engine cpsat", "the cpsat engine cannot save its search"),
        (f"{SOLVE} --host maplex", "the maplex host cannot save its search"),
    ],
)
def test_another_question_or_method(refused, line, cause):
    refused(cause, line)


def test_another_graph_of_the_same_size(tmp_path):
    kplex.solve([(1, 2), (2, 3), (3, 4)], 1, checkpoint=tmp_path / "c")
    with pytest.raises(kplex.InputError, match="another graph of the same size"):
        kplex.solve([(1, 2), (2, 3), (2, 4)], 1, checkpoint=tmp_path / "c")


def test_the_order_of_include_is_no_part_of_the_question(tmp_path):
    kplex.solve(GRAPH, 2, include=[1, 2], checkpoint=tmp_path / "c")
    assert kplex.solve(GRAPH, 2, include=[2, 1], checkpoint=tmp_path / "c").nodes == 0


def test_bad_arguments_in_python(folder):
    os.mkfifo("pipe")
    for options, cause in [
        ({"checkpoint": "pipe"}, "needs an ordinary file"),
        ({"checkpoint": True}, "checkpoint must be the name of a file, not bool"),
        ({"checkpoint": folder / "kite.txt"}, "it holds the graph"),
        ({"checkpoint": "c", "certificate": folder / "c"}, "the same file as certificate"),
    ]:
        with pytest.raises(kplex.InputError, match=cause):
            kplex.solve("kite.txt", 2, **options)


def test_a_file_that_appears_during_the_search_is_not_overwritten(tmp_path, hard_graph):
    path = tmp_path / "c"
    with pytest.raises(kplex.WriteError, match="something else is there now") as failure:
        kplex.solve(hard_graph, 5, checkpoint=path, progress=lambda _: path.write_text("mine"))
    assert (path.read_text(), failure.value.result.size > 5) == ("mine", True)


def test_a_full_disk_keeps_the_older_checkpoint_and_the_answer(saved, command, monkeypatch):
    def fail(_file):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    run = command(SOLVE)
    run.assert_refused("cannot write saved: No space left on device")
    assert "proved optimal" in run.out
    assert saved.read_bytes() == SAMPLE.read_bytes()
    assert not list(saved.parent.glob(".*"))
