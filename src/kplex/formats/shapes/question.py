"""The words in which the user is asked to choose among the readings of a table."""

import shlex
from collections.abc import Mapping
from typing import Any, NamedTuple

from kplex.common.text import graph_size, printable
from kplex.errors import AmbiguityError
from kplex.formats.reading import Reading
from kplex.formats.shapes.fit import Choice
from kplex.formats.tables.table import Table
from kplex.graph import Graph

_ROWS, _CELLS, _LETTERS = 5, 8, 14


class Trial(NamedTuple):
    choice: Choice
    graph: Graph | None
    failure: str  # why there is no graph


def question(table: Table, why: str, trials: list[Trial], reading: Reading) -> AmbiguityError:
    spell = _as_flags if reading.is_file else _as_keywords
    works = [trial for trial in trials if trial.graph is not None]
    failed = [trial for trial in trials if trial.graph is None]
    offers = [f"{spell(t.choice.options)} reads {t.choice.what} ({_size(t.graph)})" for t in works]
    offers += [f"as {t.choice.what} it fails ({t.failure})" for t in failed[: 1 + (not works)]]
    options = [dict(trial.choice.options) for trial in works]
    return AmbiguityError(printable(why), list(map(printable, offers)), _first_rows(table), options)


def _size(graph: Graph | None) -> str:
    assert graph is not None
    return graph_size(graph.vertex_count, graph.edge_count)


def _as_keywords(options: Mapping[str, object]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def _as_flags(options: Mapping[str, Any]) -> str:
    flags = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool) or value == ():
            flags.append(f"--{flag}" if value else f"--no-{flag}")
        elif name == "missing":  # A word that starts with a dash would pass for a flag.
            flags += [f"--{flag}{'=' if x[:1] == '-' else ' '}{shlex.quote(x)}" for x in value]
        else:
            words = value if isinstance(value, tuple) else [value]
            flags.append(f"--{flag} {shlex.join(map(str, words))}")
    return " ".join(flags)


def _first_rows(table: Table) -> list[str]:
    rows = [list(map(str, table.titles))] if table.titles else []
    rows = [*rows, *table.head[:_ROWS]][:_ROWS]
    cells = [[*map(_short, row[:_CELLS]), *["..."] * (len(row) > _CELLS)] for row in rows]
    widths = [
        max(len(row[i]) for row in cells if len(row) > i)
        for i in range(max(map(len, cells), default=0))
    ]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def _short(cell: str) -> str:
    return printable(cell if len(cell) <= _LETTERS else cell[: _LETTERS - 3] + "...")
