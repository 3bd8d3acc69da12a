"""From the names in a file to the labels of its graph."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from kplex.common.text import counted
from kplex.errors import InputError
from kplex.formats.building.collector import Collector
from kplex.formats.reading import Reading, shown
from kplex.graph import Graph, integer_in

SPREADSHEET_ERRORS = ("#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")
_MADE_A_DATE = r"\n(\d{4}-\d\d-\d\d 00:00:00|\d\d?-(?:Feb|Mar|Apr|Sep|Oct|Nov|Dec))(?=\n)"
is_plain_id = re.compile(r"0|[1-9][0-9]{0,17}").fullmatch  # a natural number that fits 64 bits
_STRAIGHT = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--")


class Numbering(dict[Hashable, int]):
    """Gives each new key the next number."""

    def __missing__(self, key: Hashable) -> int:
        self[key] = number = len(self)
        return number


def typed(names: Sequence[str]) -> Sequence[Hashable]:
    """Integers if every name is the plain spelling of one, else the names."""
    if all(integer_in(name) is not None for name in names):
        return tuple(map(int, names))
    return tuple(names)


def graph_of_names(collector: Collector, met: Iterable[Hashable], reading: Reading) -> Graph:
    """The graph of a file in which a vertex is known only by its name."""
    names = list(map(str, met))
    check_spreadsheet_damage(names, reading)
    if not all(map(str.isascii, names)):
        names = _merged(names, collector)
    labels = typed(names)
    if names and isinstance(labels[0], str):
        _note_lookalikes(names, reading)
    return collector.graph(labels)


def check_spreadsheet_damage(names: Sequence[str], reading: Reading) -> None:
    lines = "\n".join(["", *names, ""])
    for error in SPREADSHEET_ERRORS if "\n#" in lines else ():
        if f"\n{error}\n" in lines:
            raise InputError(
                f"a vertex is the spreadsheet error {error}: mend its rows, or give "
                f"--missing '{error}' if it stands for no vertex"
            )
    dates = re.findall(_MADE_A_DATE, lines) if "-" in lines else []
    if dates and 2 * len(dates) < len(names):
        reading.note(
            f"the vertex {shown(dates[0])} is a date: Excel turns names such as MARCH1 into dates"
        )


def _merged(names: list[str], collector: Collector) -> list[str]:
    """Make one vertex of names that differ only in how an accent or a space is stored."""
    forms = Numbering()
    table = [forms[unicodedata.normalize("NFC", name).replace("\xa0", " ")] for name in names]
    if len(forms) == len(names):
        return names
    collector.translate(np.array(table, np.int64))
    first = dict(zip(reversed(table), reversed(names), strict=True))
    return [first[position] for position in range(len(forms))]


def _note_lookalikes(names: Sequence[str], reading: Reading) -> None:
    plain = _plain_spellings(names)
    if len(set(plain)) < len(names):
        first: dict[str, str] = {}
        for spelling, name in zip(plain, names, strict=True):
            if first.setdefault(spelling, name) != name:
                pair = f"{shown(first[spelling])} and {shown(name)}"
                reading.note(f"names that look alike are different vertices, such as {pair}")
                return
    if sum(not name.removeprefix("-").isdecimal() for name in names[:20]) >= 5:
        return
    odd = [name for name in names if not name.removeprefix("-").isdecimal()]
    if odd and 2 * len(odd) < len(names) and len(odd) < 5:
        reading.note(f"most vertices are numbers, but {shown(odd[0])} was read as a vertex too")


def _plain_spellings(names: Sequence[str]) -> list[str]:
    """Without case, odd spaces, a last period and typographic forms. One string is quickest."""
    joined = "\0".join(names)
    if not joined.isascii():
        joined = unicodedata.normalize("NFKC", joined).translate(_STRAIGHT)
    spaced = " ".join(joined.casefold().split()) + "\0"
    return spaced.replace(".\0", "\0").split("\0")[: len(names)]


def distinct(names: Sequence[str | None], ids: Sequence[object], reading: Reading) -> list[str]:
    """A name for each declared vertex. Its id stands in for none, and tells equal names apart."""
    given = [name or str(id_) for name, id_ in zip(names, ids, strict=True)]
    uses = Counter(given)
    if len(uses) == len(given):
        return given
    shared = counted(sum(count > 1 for count in uses.values()), "name")
    reading.note(f"added the id to {shared} that several vertices share")
    marked = [
        name if uses[name] == 1 else f"{name} ({id_})" for name, id_ in zip(given, ids, strict=True)
    ]
    return (
        marked if len(set(marked)) == len(marked) else [f"{n} ({i})" for i, n in enumerate(given)]
    )


def of_cells(names: Sequence[Hashable], are_text: bool, reading: Reading) -> Sequence[Hashable]:
    """The labels for the names along one side of a matrix."""
    if not are_text and len(set(names)) == len(names):
        return tuple(names)
    texts = list(map(str, names))
    check_spreadsheet_damage(texts, reading)
    return typed(distinct(texts, range(1, len(texts) + 1), reading))


def two_modes(rows: int, columns: int, reading: Reading) -> list[str]:
    """Names for a bipartite graph whose two sides are each numbered from 1."""
    reading.note("the graph is bipartite: its sides are named L1, L2, ... and R1, R2, ...")
    return [f"{side}{i + 1}" for side, size in (("L", rows), ("R", columns)) for i in range(size)]
