"""A snapshot as bytes, and back. The format: docs/checkpoints.md."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kplex_fast.arrays import MAX_MATRIX, Vertices
from kplex_fast.prepare.core import Task
from kplex_fast.running.snapshot import OpenWork, Round, Snapshot

MAGIC = b"kplex-checkpoint "
FIRST_LINE = MAGIC + b"1\n"

_ROOTS, _UNTRIED_ROOTS, _LISTED, _BELOW = range(4)
_WHOLE = 10**9  # a share of the search is stored in billionths
_NUMBER = np.dtype("<i4")
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_HEADER = re.compile(
    re.escape(FIRST_LINE)
    + rb"graph ([0-9]{1,10}) ([0-9]{1,19}) ([0-9a-f]{64})\n"
    + rb"k ([0-9]{1,4000})\ninclude((?: [0-9]{1,10})*)\nconnected ([01])\nwriter [ -~]*\n"
)


class DamageError(Exception):
    """Bytes that `encode` did not write. The message says how that shows."""


class Subject(NamedTuple):
    """The question that a checkpoint is about."""

    vertex_count: int
    edge_count: int
    digest: str
    k: int
    include: tuple[int, ...]  # increasing
    connected: bool

    def opening(self) -> bytes:
        """How each of its checkpoints starts."""
        lines = [
            f"graph {self.vertex_count} {self.edge_count} {self.digest}",
            f"k {self.k}",
            " ".join(["include", *map(str, self.include)]),
            f"connected {int(self.connected)}",
        ]
        return FIRST_LINE + "".join(f"{line}\n" for line in lines).encode()


def encode(subject: Subject, snapshot: Snapshot, writer: str) -> bytes:
    chunks = [subject.opening(), f"writer {writer}\n".encode()]
    for numbers in _lists(snapshot):
        chunks += [len(numbers).to_bytes(4, "little"), np.asarray(numbers, _NUMBER).tobytes()]
    content = b"".join(chunks)
    return content + hashlib.sha256(content).digest()


def _lists(snapshot: Snapshot) -> Iterator[Sequence[int] | Vertices]:
    yield from (snapshot.best, [snapshot.upper_bound])
    if snapshot.round is None:
        return
    floor, order, (tasks, deferred), deferred_share = snapshot.round
    yield from ([floor, round(deferred_share * _WHOLE)], order, deferred)
    for task in tasks:
        facts = task.ceiling, round(task.share * _WHOLE)
        if task.roots is not None:
            yield from ([_UNTRIED_ROOTS if task.scouting else _ROOTS, *facts, 0], [], task.roots)
        elif task.candidates is not None:
            yield from ([_LISTED, *facts, task.branch_count], task.partial, task.candidates)
        else:
            yield from ([_BELOW, *facts, task.end], task.partial, task.excluded)


def decode(content: bytes) -> tuple[Subject, Snapshot]:
    """The checksum catches accidents. The other checks keep compiled code within its arrays."""
    content, checksum = content[:-_CHECKSUM_BYTES], content[-_CHECKSUM_BYTES:]
    if hashlib.sha256(content).digest() != checksum:
        raise DamageError("its checksum is wrong, so it was cut short or changed")
    if (header := _HEADER.match(content)) is None:
        raise DamageError("its first lines are malformed")
    vertex_count, edge_count, digest, k, include, connected = header.groups()
    subject = Subject(
        int(vertex_count),
        int(edge_count),
        digest.decode(),
        int(k),
        tuple(map(int, include.split())),
        connected == b"1",
    )
    return subject, _snapshot(_split(content[header.end() :]), subject.vertex_count)


def _split(body: bytes) -> list[Vertices]:
    _require(len(body) % _NUMBER.itemsize == 0, "it ends within a number")
    numbers = np.frombuffer(body, _NUMBER).astype(np.int32)
    _require(numbers.min(initial=0) >= 0, "it has a negative number")
    lists, start = [], 0
    while start < len(numbers):
        end = start + 1 + int(numbers[start])
        _require(end <= len(numbers), "it ends within a list")
        lists.append(numbers[start + 1 : end])
        start = end
    return lists


def _snapshot(lists: list[Vertices], vertex_count: int) -> Snapshot:
    _require(len(lists) % 3 == 2 and len(lists[1]) == 1, "a list is missing")
    best, upper_bound = _distinct(lists[0], vertex_count).tolist(), int(lists[1][0])
    _require(len(best) <= upper_bound <= vertex_count, "its upper bound is impossible")
    if len(lists) == 2:
        return Snapshot(best, upper_bound, None)
    _require(len(lists[2]) == 2, "its round is malformed")
    (floor, share), order, deferred = lists[2].tolist(), _distinct(lists[3], vertex_count), lists[4]
    _require(deferred.max(initial=-1) < len(order), "it names a vertex that is not there")
    tasks = [_task(lists[i : i + 3], len(order)) for i in range(5, len(lists), 3)]
    work = OpenWork(tasks, deferred.tolist())
    return Snapshot(best, upper_bound, Round(floor, order, work, share / _WHOLE))


def _task(lists: list[Vertices], count: int) -> Task:
    facts, partial, others = lists
    _require(len(facts) == 4 and facts[0] <= _BELOW, "a task is of no known kind")
    kind, ceiling, share, number = facts.tolist()
    _distinct(np.concatenate([partial, others]), count)
    task = Task(ceiling, share / _WHOLE, partial=partial.tolist())
    if kind == _LISTED:
        fits = number <= len(others) and len(partial) + len(others) <= MAX_MATRIX
        task = task._replace(candidates=others.tolist(), branch_count=number)
    elif kind == _BELOW:
        fits = partial[1:].max(initial=-1) < number <= count
        fits = fits and (len(partial) > 0 or number <= MAX_MATRIX)
        task = task._replace(end=number, excluded=others.tolist())
    else:
        fits = len(others) > 0 and not len(partial) and not number
        task = task._replace(roots=others, scouting=kind == _UNTRIED_ROOTS)
    _require(fits, "a task is malformed")
    return task


def _distinct(vertices: Vertices, count: int) -> Vertices:
    _require(vertices.max(initial=-1) < count, "it names a vertex that is not there")
    _require(np.diff(np.sort(vertices)).all(), "a list has a vertex twice")
    return vertices


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise DamageError(fault)
