"""Format 1 as docs/checkpoints.md describes it, with none of the product's code."""

import hashlib
import struct
from dataclasses import dataclass
from pathlib import Path

ROOTS, UNTRIED_ROOTS, LISTED, BELOW = range(4)


@dataclass
class Checkpoint:
    lines: list[bytes]
    lists: list[list[int]]

    @classmethod
    def read(cls, path):
        content = Path(path).read_bytes()
        assert hashlib.sha256(content[:-32]).digest() == content[-32:]
        *lines, body = content[:-32].split(b"\n", 6)
        numbers, lists = iter(struct.unpack(f"<{len(body) // 4}i", body)), []
        for length in numbers:
            lists.append([next(numbers) for _ in range(length)])
        return cls(lines, lists)

    def write(self, path):
        body = b"".join(struct.pack(f"<{len(x) + 1}i", len(x), *x) for x in self.lists)
        Path(path).write_bytes(sealed(b"\n".join([*self.lines, body])))

    @property
    def best(self):
        return self.lists[0]

    @property
    def upper_bound(self):
        return self.lists[1][0]

    @property
    def floor(self):
        return self.lists[2][0] if self.lists[2:] else None

    @property
    def deferred(self):
        return self.lists[4] if self.lists[2:] else []

    @property
    def tasks(self):
        return [self.lists[i : i + 3] for i in range(5, len(self.lists), 3)]

    def leaves_open(self, kplex):
        """Whether the file asks a solver to look at this set of the graph's vertices."""
        if len(kplex) > self.upper_bound:
            return False
        if self.floor is None or len(kplex) < self.floor:
            return True
        order = self.lists[3]
        if not set(kplex) <= set(order):
            return False
        positions = set(map(order.index, kplex))
        return max(positions) in self.deferred or any(_holds(*t, positions) for t in self.tasks)


def _holds(facts, members, others, positions):
    kind, ceiling, _, number = facts
    added = positions - set(members)
    if len(positions) > ceiling or not positions >= set(members):
        return False
    if kind == LISTED:
        return added <= set(others) and (not number or not added.isdisjoint(others[-number:]))
    if kind == BELOW:
        return added <= set(range(number)) - set(others)
    return max(positions) in others


def sealed(content):
    return content + hashlib.sha256(content).digest()
