"""The part of a UCINET DL file before `DATA:`."""

import re
from typing import NamedTuple

from kplex.errors import InputError
from kplex.formats.reading import miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import Text, words

SEPARATORS = r"\s,"
_LAYOUTS = {
    "fm": "fullmatrix",
    "full": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el": "edgelist1",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "edgelist": "edgelist1",
    "nl": "nodelist1",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "nl1b": "nodelist1b",
    "nodelist": "nodelist1",
    "rankedlist1": "nodelist1",
}
_SETTING = (
    r"(?i)(?<![^\s,])(?:(n|nr|nc|nm){0}(\d{{1,30}})|(format){0}(\w+)"
    r"|(diag)(?:onal)?[\s=,]+(present|absent|yes|no))(?![^\s,])"
)
_AMONG_KEYWORDS = _SETTING.format(r"[\s=,]+")
_AMONG_LABELS = _SETTING.format(r"(?:\s*=\s*|[ \t]+)")  # where "m, n, 3" is no setting
_LABELS = r"(?im)(?:\b(row|col|column|level|matrix)[ \t]+)?\blabels?[ \t]*(embedded[ \t]*:?|:|$)"


class Header(NamedTuple):
    layout: str
    rows: int
    columns: int
    is_two_mode: bool
    awaits_labels: bool  # two modes, unless the data gives rows and columns the same labels
    has_diagonal: bool
    matrix_count: int
    labels: dict[str, list[str]]  # by "row", "col" and "level"
    embedded: set[str]  # of "row" and "col": whose labels stand in the data
    first_data: str  # what follows DATA: on its line


def parse(text: Text, *, wants_two_modes: bool) -> Header:
    whole, first_data = _up_to_data(text)
    settings: dict[str, str] = {}
    preamble, *sections = re.split(_LABELS, whole)
    preamble = _without_settings(preamble, _AMONG_KEYWORDS, settings)
    for i in range(2, len(sections), 3):
        is_embedded = sections[i - 1].lower().startswith("embedded")
        pattern = _AMONG_KEYWORDS if is_embedded else _AMONG_LABELS
        sections[i] = _without_settings(sections[i], pattern, settings)
    if unknown := [w for w in words(preamble, SEPARATORS) if w.lower() not in ("dl", "embedded")]:
        raise InputError(f"unknown word {shown(unknown[0])} in the DL header")
    layout = settings.get("format", "fm")
    layout = _LAYOUTS.get(layout, layout)
    if layout not in _LAYOUTS.values():
        raise InputError(f"the DL format {shown(layout)} is not read: export it as edgelist1")
    if "n" not in settings and not {"nr", "nc"} <= settings.keys():
        raise InputError("the DL header gives neither N nor NR and NC")
    rows, columns = (int(settings.get(key) or settings["n"]) for key in ("nr", "nc"))
    limits.check_vertex_count(max(rows, columns))
    counts = {"row": rows, "col": columns, "level": int(settings.get("nm", 1))}
    labels, embedded = {}, {"row", "col"} if "embedded" in preamble.lower() else set()
    for axis, how, listed in zip(*(sections[i::3] for i in range(3)), strict=True):
        axis = (axis or "").lower()
        for key in (
            ["level"] if axis in ("level", "matrix") else [axis[:3]] if axis else ["row", "col"]
        ):
            if how.lower().startswith("embedded") or listed.strip().lower() == "embedded":
                embedded.add(key)
            elif listed.strip():
                labels[key] = _labels(listed, counts[key])
    has_diagonal = settings.get("diag", "yes") in ("present", "yes")
    sides = [labels[key] for key in ("row", "col") if key in labels]
    are_same = len(sides) == 2 and same_labels(*sides)
    is_rectangle = layout == "fullmatrix" and has_diagonal and (wants_two_modes or not are_same)
    is_two_mode = rows != columns or layout.endswith("2")
    is_by_sides = "n" not in settings and (is_rectangle or (len(sides) == 2 and not are_same))
    awaits_labels = is_by_sides and not (is_two_mode or wants_two_modes) and len(sides) < 2
    is_two_mode |= is_by_sides
    if is_two_mode and layout.endswith("half"):
        raise InputError("half of a matrix needs the same vertices in its rows and columns")
    return Header(
        layout,
        rows,
        columns,
        is_two_mode,
        awaits_labels,
        has_diagonal,
        counts["level"],
        labels,
        embedded,
        first_data,
    )


def same_labels(rows: list[str], columns: list[str]) -> bool:
    return sorted(map(str.casefold, rows)) == sorted(map(str.casefold, columns))


def _without_settings(part: str, pattern: str, settings: dict[str, str]) -> str:
    """Move the settings from `part` to `settings`. One that is there already may be labels."""

    def take(found: re.Match[str]) -> str:
        key, value = (word.lower() for word in found.groups() if word)
        is_labels = pattern == _AMONG_LABELS and key in settings and "=" not in found[0]
        return found[0] if settings.setdefault(key, value) != value and is_labels else " "

    return re.sub(pattern, take, part)


def _up_to_data(text: Text) -> tuple[str, str]:
    lines: list[str] = []
    while (line := text.next_line()) is not None:
        if found := re.search(r"(?i)(?<![^\s,])data\s*:|^data\s*$", line):
            return "\n".join([*lines, line[: found.start()]]), line[found.end() :]
        if not line.startswith(("#", "%")) or lines:
            lines.append(line)
    raise InputError("there is no 'DATA:' line: is the file truncated?")


def _labels(listed: str, count: int) -> list[str]:
    """Labels are words or quoted; failing that, they hold spaces and commas or lines part them."""
    found = []
    for separators in (SEPARATORS, r"\n,", r"\n", SEPARATORS + "="):
        found.append([word.strip() for word in words(listed, separators) if word.strip()])
        if len(found[-1]) == count:
            return found[-1]
    raise miscounted(count, len(found[0]), "labels")
