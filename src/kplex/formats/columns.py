"""Which columns of an edge table hold the ends and the weight, judged by their titles."""

import re
from collections.abc import Sequence

from kplex.formats.reading import Reading, position_of

_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "trg"),
    ("src", "tgt"),
    ("source", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("tail", "head"),
    ("start", "end"),
    ("bait", "prey"),
    ("follower", "followee"),
    ("citing", "cited"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("source", "cible"),
    ("origen", "destino"),
)
_TWINS = (("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("u", "v"), ("x", "y"), ("one", "two"))
_NOUNS = (
    "node|vertex|vertice|id|name|protein|gene|interactor|person|user|actor|author|character|"
    "item|member|friend|symbol|entity|col|word|country|hero|student"
)
_ROLES = (
    "source|target|from|to|who|whom|neighbou?r|partner|contact|employee|manager|parent|child|"
    "follower|followed|following|respondent|nominee|coauthor|regulator|tf|first|second"
)
_WEIGHTS = ("weight", "combinedscore", "score", "value", "strength", "count", "rating", "w")


def _plain(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


def named_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose titles name two ends, as Source and Target or node1 and node2 do."""
    plain = [_plain(title) for title in titles[:200]]
    for exact in (True, False):
        for one, other in _ENDS:
            for position, title in enumerate(plain):
                rest = title.replace(one, "", 1)
                if rest != title and (not rest or (not exact and re.search(_NOUNS, rest))):
                    twin = title.replace(one, other, 1)
                    # Start and End also title the times of a dynamic edge.
                    if twin in plain and (rest or one != "start" or position == 0):
                        return position, plain.index(twin)
    for position, title in enumerate(plain):
        for one, other in _TWINS:
            for stem, twin in (
                (title.removesuffix(one), title.removesuffix(one) + other),
                (title.removeprefix(one), other + title.removeprefix(one)),
            ):
                if stem != title and twin in plain and re.search(_NOUNS, stem):
                    return position, plain.index(twin)
    return None


def are_roles(cells: Sequence[str]) -> bool:
    """Whether each cell is a word for some kind of vertex, as in `Employee, Manager`."""
    return all(re.fullmatch(f"({_NOUNS}|{_ROLES})s?(id|name)?", _plain(cell)) for cell in cells)


def chosen_ends(titles: Sequence[str], reading: Reading) -> tuple[int, int] | None:
    """The columns that the user gave, else those that the titles name."""
    if reading.columns is None:
        return named_ends(titles)
    tail, head = (position_of(column, titles, "column") for column in reading.columns)
    return tail, head


def weight_column(titles: Sequence[str], numeric: Sequence[int], reading: Reading) -> int | None:
    """The column of weights, given the `numeric` columns that are not ends."""
    if reading.weight is not None:
        return position_of(reading.weight, titles, "column")
    plain = [_plain(title) for title in titles]
    for title in _WEIGHTS:
        if title in plain and (title == "weight" or plain.index(title) in numeric):
            return plain.index(title)
    if not numeric or (any(titles) and len(numeric) > 1):
        return None
    if reading.min_weight is not None:
        reading.note(f"took the weights from column {numeric[0] + 1} (--weight names another)")
    return numeric[0]
