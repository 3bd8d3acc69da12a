"""What a shape says of a table, and how it says that it cannot be sure."""

from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple, Protocol

from kplex.formats.reading import Reading
from kplex.formats.tables.table import Table
from kplex.graph import Graph


class Choice(NamedTuple):
    """One way to read a table, and the options of `kplex.read` that pick it."""

    what: str
    options: Mapping[str, object]


HEADER_OR_NOT = (Choice("a header", {"header": True}), Choice("no header", {"header": False}))


class Verdict(Enum):
    SURE = "the table has this shape, whatever else it could be taken for"
    PLAIN = "it has this shape, unless another one fits"
    DOUBTFUL = "it may have this shape, so the user has to say"
    POSSIBLE = "this shape is worth offering, if the user is asked anyway"


class Fit(NamedTuple):
    verdict: Verdict
    why: str
    choices: Sequence[Choice] = ()  # by default, the shape's format
    must_ask: bool = False  # see `Unsure`


class Shape(Protocol):
    """A module that reads one shape of table."""

    FORMAT: str
    NAME: str

    def fit(self, table: Table, reading: Reading) -> Fit | None: ...
    def read(self, table: Table, reading: Reading) -> Graph: ...


class Unsure(Exception):
    """Raised at any step that would have to guess. Each of `choices` is then read in full.

    If they all give one graph, nobody is asked, unless `must_ask`, as for a damaged table.
    """

    def __init__(self, why: str, choices: Sequence[Choice], *, must_ask: bool = False) -> None:
        super().__init__(why)
        self.why, self.choices, self.must_ask = why, choices, must_ask
