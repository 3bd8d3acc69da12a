"""Telling `NA` the missing partner from `NA` the vertex, by how it is used."""

import re
from typing import NoReturn

import numpy as np

from kplex.formats.reading import Reading, shown
from kplex.formats.shapes.fit import Choice, Unsure
from kplex.formats.tables.table import EMPTY, Codes, Table

_WORDS = (
    *("NA", "N/A", "n/a", "na", "NaN", "nan", "NULL", "null", "None", "none", "NONE", "no one"),
    *("nobody", "Nobody", "nadie", "ninguno", "keiner", "niemand", "personne", "aucun", "nessuno"),
)
_SIGNS = ("-", "--", "\N{EN DASH}", "\N{EM DASH}", "?", ".", "\\N", "<NA>", "(blank)", "n.a.")
_NUMBERS = ("-1", "-9", "-99", "-999")
_SURVEY_NUMBERS = ("0", "99", "999", "9999")
MARKS = frozenset((*_WORDS, *_SIGNS))


def marks_in(table: Table, marks: tuple[str, ...] = (*_WORDS, *_SIGNS)) -> dict[int, str]:
    """The code of each of `marks` that the table may hold."""
    return {code: mark for mark in marks if (code := table.code_of(mark)) is not None}


def among_ends(table: Table, pairs: Codes, reading: Reading) -> list[int]:
    """The codes that stand for no vertex in the two columns of an edge list."""
    if reading.missing is not None:
        return list(marks_in(table, reading.missing))
    used = _used(marks_in(table, (*_WORDS, *_SIGNS, *_NUMBERS)), pairs)
    return _settled(used, {code: _is_missing(table, pairs, code, used) for code in used}, reading)


def among_choices(table: Table, pairs: Codes, reading: Reading) -> list[int]:
    """The same, where each pair is the vertex of a row and one of its choices."""
    if reading.missing is not None:
        return list(marks_in(table, reading.missing))
    used = _used(marks_in(table, (*_WORDS, *_SIGNS, *_NUMBERS, *_SURVEY_NUMBERS)), pairs)
    verdicts: dict[int, bool | None] = {}
    for code, mark in used.items():
        namers = pairs[pairs[:, 1] == code, 0]
        is_named_twice = len(np.unique(namers)) < len(namers)
        if (pairs[:, 0] == code).any():
            verdicts[code] = None if is_named_twice and mark in MARKS else False
        elif is_named_twice or mark in _SIGNS:
            verdicts[code] = True
        else:  # It has no row of its own. Does every other vertex have one?
            others = pairs[~np.isin(pairs[:, 1], [EMPTY, *used]), 1]
            is_odd_one = bool(np.isin(others, pairs[:, 0]).all())
            if mark in MARKS:
                verdicts[code] = True if is_odd_one and len(namers) > 1 else None
            else:
                is_padding = reading.format != "adjlist" and table.format != "adjlist"
                verdicts[code] = None if is_odd_one and len(namers) > 1 and is_padding else False
    return _settled(used, verdicts, reading)


def _used(marks: dict[int, str], pairs: Codes) -> dict[int, str]:
    return {code: mark for code, mark in marks.items() if (pairs == code).any()}


def _is_missing(table: Table, pairs: Codes, code: int, used: dict[int, str]) -> bool | None:
    """None if its use does not tell."""
    mark, is_it = used[code], pairs == code
    partners, in_column = pairs[:, ::-1][is_it], is_it.sum(axis=0)
    rest = pairs[~np.isin(pairs, [EMPTY, *used]).any(axis=1)]
    names = table.texts(rest[:200].ravel())
    if (partners == EMPTY).all():
        return False  # It stands alone in its row, as an isolated vertex does.
    if mark in _NUMBERS:
        is_sole = not any(name.startswith("-") for name in names)
        return None if is_sole and len(partners) > 1 and not in_column[0] else False
    if not names:
        return None if mark in _SIGNS or len(partners) > 2 else False
    if all(map(str.isdecimal, names)):
        return True
    if mark == "NA" and all(re.fullmatch("[A-Z]{2}", name) for name in names):
        return False  # Namibia, or North America
    have_no_edge = not np.isin(partners, rest).any()
    if have_no_edge and len(partners) > 2 and not in_column[0]:
        return True
    if mark in _SIGNS or have_no_edge or (partners == code).any():
        return None
    if in_column.all():  # It is used as any vertex is, unless it is the greatest hub.
        most = np.unique(pairs[~is_it], return_counts=True)[1].max()
        return None if len(partners) > max(most, 2) else False
    return None if len(partners) > 1 else False


def _settled(
    marks: dict[int, str], verdicts: dict[int, bool | None], reading: Reading
) -> list[int]:
    sure = [code for code in marks if verdicts[code]]
    if unsure := [marks[code] for code in marks if verdicts[code] is None]:
        _ask([marks[code] for code in sure], unsure)
    for code, mark in marks.items():
        if verdicts[code]:
            reading.note(f"read {shown(mark)} as a missing vertex (--no-missing keeps it as one)")
        elif mark in MARKS:
            reading.note(f"read {shown(mark)} as a vertex (--missing names what stands for none)")
    return sure


def _ask(sure: list[str], unsure: list[str]) -> NoReturn:
    subsets = [unsure, *([mark] for mark in unsure if len(unsure) > 1)]
    choices = [
        Choice(f"{', '.join(map(shown, marks))} as no vertex", {"missing": (*sure, *marks)})
        for marks in subsets
    ]
    choices.append(Choice(f"{shown(unsure[0])} as a vertex", {"missing": tuple(sure)}))
    raise Unsure(f"{shown(unsure[0])} may be a vertex, or stand for a missing one", choices)
