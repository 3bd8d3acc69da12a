"""What the title of a column says that it holds."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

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
    ("subject", "object"),
)
_TWINS = (("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("u", "v"), ("x", "y"), ("one", "two"))
_ALSO_TIMES = ("from", "start", "von")
_NOUNS = (
    "node|vertex|vertice|id|name|protein|gene|interactor|person|user|actor|author|character|"
    "item|member|friend|symbol|entity|col|word|country|hero|student"
)
_ROLES = (
    "source|target|from|to|who|whom|neighbou?r|partner|contact|employee|manager|parent|child|"
    "follower|followed|following|respondent|nominee|coauthor|regulator|tf|first|second|"
    "ego|alter|pupil|participant|player|winner|loser|caller|callee|mentor|mentee|boss|"
    "choice|left|right|home|away"
)
_CHOICES = (
    "friend|choice|cho[os]se|nomin|neighbo|alter|partner|contact|pick|peer|target|like|advi[cs]|"
    "coauthor|collaborat|follow|connection|knows|budd[yi]|colleague|freund|wahl|amig|^amie?s?$"
)
_INDEXES = "|index|idx|no|nr|row|rowid|rownumber|edge|edgeid|unnamed0|indexlevel0|level0"
_TIMES = "time|timestamp|ts|date|datetime|year|month|week|day|hour|wave|period|round|season|jahr"
_WEIGHTS = ("weight", "combinedscore", "score", "value", "strength", "count", "rating", "w")
_AMOUNTS = "weight|score|value|strength|count|rating|age|number|num|total|duration|amount|degree"
_TRAITS = "type|kind|relation|relationship|category|label|note|comment|description|gender|sex"
_SUMS = "totals?|sums?|summe|gesamt|totale|all|\N{GREEK CAPITAL LETTER SIGMA}"
_TOTALS = rf"(?i)((row|col(umn)?|grand)\W?)?({_SUMS})\W*"


class NamedEnds(NamedTuple):
    columns: tuple[int, int]
    are_twins: bool  # as node1 and node2 are, and Source and Target are not
    may_be_times: bool


def _plain(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


def _has_word(title: str, words: str) -> bool:
    parts = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).casefold())
    return any(re.fullmatch(f"({words})s?", part) for part in parts)


def named_pairs(titles: Sequence[str]) -> Iterator[NamedEnds]:
    """The pairs of columns whose titles name two ends, the plainest first."""
    plain = [_plain(title) for title in titles[:200]]
    for exact in (True, False):
        for one, other in _ENDS:
            for position, title in enumerate(plain):
                rest = title.replace(one, "", 1)
                if rest != title and (not rest if exact else re.search(_NOUNS, rest)):
                    twin = title.replace(one, other, 1)
                    # Start and End also title the times of a dynamic edge.
                    if twin in plain and (rest or one != "start" or position == 0):
                        pair = position, plain.index(twin)
                        yield NamedEnds(pair, False, exact and one in _ALSO_TIMES)
    for position, title in enumerate(plain):
        for one, other in _TWINS:
            for rest, twin in (
                (title.removesuffix(one), title.removesuffix(one) + other),
                (title.removeprefix(one), other + title.removeprefix(one)),
            ):
                if rest != title and twin in plain and re.search(_NOUNS, rest):
                    yield NamedEnds((position, plain.index(twin)), True, False)


def named_ends(titles: Sequence[str]) -> NamedEnds | None:
    return next(named_pairs(titles), None)


def is_role(title: str) -> bool:
    """Whether it is a word for some kind of vertex, such as `Employee`."""
    return bool(title and re.fullmatch(f"({_NOUNS}|{_ROLES})s?(id|name)?", _plain(title)))


def are_letters(titles: Sequence[str]) -> bool:
    """Whether the first two are such as `u` and `v`."""
    return tuple(map(_plain, titles[:2])) in (*_TWINS, ("s", "t"))


def is_choice(title: str) -> bool:
    """Whether it is a word for someone whom a vertex names, such as `best friend`."""
    return bool(title and re.search(_CHOICES, stem(title))) and not is_measure(title)


def is_index(title: str) -> bool:
    return bool(re.fullmatch(_INDEXES, _plain(title)))


def is_measure(title: str) -> bool:
    """Whether it is a time or an amount."""
    return (
        bool(title) and _has_word(title, f"{_TIMES}|{_AMOUNTS}") and not _has_word(title, "id|name")
    )


def is_total(title: str) -> bool:
    return bool(re.fullmatch(_TOTALS, title))


def is_usual(title: str) -> bool:
    """Whether it is a word that titles columns far more often than it names a vertex."""
    is_numbered = is_role(stem(title)) and is_choice(title)
    return (
        is_role(title)
        or is_numbered
        or bool(re.fullmatch(f"({_TIMES}|{_AMOUNTS}|{_TRAITS})s?", _plain(title)))
    )


def stem(title: str) -> str:
    """A title without its number: `Friend 2`, `2nd friend` and `friend_b` all give `friend`."""
    number = r"\d+(st|nd|rd|th)?|first|second|third|fourth|fifth|(?<=[\W_])[a-j]$"
    return title and _plain(re.sub(number, "", title.casefold()))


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
