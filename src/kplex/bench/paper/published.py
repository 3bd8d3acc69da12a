"""The paper's Table 1, from a file."""

import re
from pathlib import Path

from kplex.bench.paper.configurations import OWN, TABLE_1, Pair
from kplex.bench.results.records import Published
from kplex.bench.suites.suite import read_rows
from kplex.errors import InputError

FILE_NAME = "table1.tsv"
Figures = dict[Pair, Published]

_NUMBER = re.compile(
    r"([0-9]{1,15}|[1-9][0-9]{0,2}(,[0-9]{3}){1,4})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?"
)
_NODES_UNIT = 100_000


def read_published(path: Path) -> dict[str, dict[int, Figures]]:
    """The figures by graph, k and configuration."""
    table: dict[str, dict[int, Figures]] = {}
    for row, cells, where in read_rows(path):
        figures = {pair: _figures(pair, cells, where) for pair in TABLE_1}
        table.setdefault(row.graph, {})[row.k] = figures
    return table


def _figures(pair: Pair, cells: dict[str, str], where: str) -> Published:
    own = pair == OWN[pair.host]

    def number(quantity: str, unit: str = "") -> float | None:
        column = f"{pair.host}_{'own' if own else pair.bound}_{quantity}"
        if column not in cells:
            raise InputError(f"{where}: the column {column} is missing")
        text = cells[column].removesuffix(unit).rstrip()
        if text in ("-", "\N{EN DASH}", "\N{EM DASH}"):
            return None
        if not _NUMBER.fullmatch(text):
            raise InputError(
                f"{where}: {column} must be a number such as 1,615.5 or a dash, "
                f"not {cells[column]!r}"
            )
        return float(text.replace(",", ""))

    nodes = number("nodes_1e5")
    return Published(
        nodes=None if nodes is None else round(nodes * _NODES_UNIT),
        seconds=number("seconds"),
        percent=None if own else number("percent", "%"),
    )
