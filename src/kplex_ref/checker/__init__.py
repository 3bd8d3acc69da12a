"""Checks a certificate that a k-plex is maximum. It follows a proof, and searches for nothing.

Read in this order: `steps` (the rules), `frame` (what they act on), `reading` (the file), then
`sets` and `graph` (storage). The format: docs/certificates.md.
"""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from kplex_ref.checker.graph import Arrays
from kplex_ref.checker.reading import Claim, Rejected, replay

__all__ = ["Claim", "Rejected", "check"]


def check(adjacency: Sequence[Iterable[int]], certificate: str | PathLike[str]) -> Claim:
    """What the file `certificate` proves of the graph whose vertex `v` has `adjacency[v]`.

    Raises:
        Rejected: If it proves nothing.
        ValueError: If `adjacency` is not a simple undirected graph on 0, 1, 2, ...
    """
    with Path(certificate).open("rb") as file:
        return replay(Arrays.of(adjacency), file)
