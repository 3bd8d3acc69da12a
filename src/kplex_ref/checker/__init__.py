"""Checks a certificate that a k-plex is maximum. It follows a proof, and searches for nothing.

Read in this order: `header` (what is stated), `steps` (the rules), `frame` (what they act on),
`reading` (the loop), `text` and `binary` (the bytes), then `sets` and `graph` (storage).
The formats: docs/certificate-format.md.
"""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.header import Statement
from kplex_ref.checker.reading import Claim, Rejected, replay, replay_statement

__all__ = ["Claim", "Rejected", "Statement", "check", "check_statement"]


def check(adjacency: Sequence[Iterable[int]], certificate: str | PathLike[str]) -> Claim:
    """The maximum that the file `certificate` proves, where vertex `v` has `adjacency[v]`.

    Raises:
        Rejected: If it proves nothing, or less than the maximum of all k-plexes.
        ValueError: If `adjacency` is not a simple undirected graph on 0, 1, 2, ...
    """
    with Path(certificate).open("rb") as file:
        return replay(Arrays.of(adjacency), file)


def check_statement(
    adjacency: Sequence[Iterable[int]], certificate: str | PathLike[str]
) -> Statement:
    """As `check`, but it also accepts a proof of an upper bound, or about some k-plexes only."""
    with Path(certificate).open("rb") as file:
        return replay_statement(Arrays.of(adjacency), file)
