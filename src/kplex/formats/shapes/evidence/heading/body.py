"""The rows of a list below its heading."""

from dataclasses import dataclass, field
from functools import cached_property

from kplex.formats.reading import Reading
from kplex.formats.shapes.evidence.columns import Column
from kplex.formats.tables.dialect import commonest
from kplex.formats.tables.table import Rows, Table

MOST_COLUMNS = 200  # that are looked at


@dataclass
class Body:
    """The rows below the heading, and the header if there is one."""

    table: Table
    rows: range
    header: list[str] | None
    notices: list[str] = field(default_factory=list)
    doubtful_edge: str = ""  # the first row, if it is a little like a header

    @cached_property
    def head(self) -> Rows:
        return self.table.head[self.rows.start :]

    @cached_property
    def width(self) -> int:
        return max(len(self.header) if self.header else commonest(map(len, self.head)), 2)

    @cached_property
    def columns(self) -> list[Column]:
        widest = max(self.width, *map(len, self.head), 0)
        return [self.column(position) for position in range(min(widest, MOST_COLUMNS))]

    @property
    def titles(self) -> list[str]:
        return [*(self.header or ()), *[""] * self.width][: self.width]

    def column(self, position: int) -> Column:
        title = self.header[position] if self.header and position < len(self.header) else ""
        return Column(self.table, self.rows, position, title)

    def report(self, reading: Reading) -> None:
        for notice in self.notices:
            reading.note(notice)
        if self.header and self.table.is_text:
            reading.details["header"] = ", ".join(self.header)
