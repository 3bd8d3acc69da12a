"""The names that a mistyped one may have meant. RapidFuzz makes a shortlist, which we rank."""

import re
import unicodedata
from collections.abc import Sequence

from rapidfuzz import fuzz, process

_MOST = 3
_SHORTLIST = 300
_LONGEST = 200  # characters compared
_CLOSE = 0.7
_SAME = 2.0  # so far above any other score that those are not shown beside it
_MARGIN = 0.15
_ACCENTS = "[\u0300-\u036f]+"
_UNDECOMPOSED = {"ø": "o", "ł": "l", "đ": "d", "\u0131": "i", "æ": "ae", "œ": "oe"}
_BLANKED = bytes(b if b == 0 or b > 127 or chr(b).isalnum() else 32 for b in range(256))


def nearest(wanted: str, names: Sequence[str]) -> list[str]:
    """Up to three of `names` that resemble `wanted`, the nearest first.

    >>> nearest("valjean", ["Javert", "Jean Valjean", "Cosette"])
    ['Jean Valjean']
    """
    words = _words(wanted)
    if not words:
        return []
    scores = {name: _likeness(words, _words(name)) for name in _shortlist(words, names)}
    least = max(_CLOSE, max(scores.values(), default=0) - _MARGIN)
    close = [name for name, score in scores.items() if score >= least]
    return sorted(close, key=lambda name: -scores[name])[:_MOST]


def _folded(text: str) -> bytes:
    """`text` without case and accents, and with blanks for its punctuation."""
    if not text.isascii():
        text = re.sub(_ACCENTS, "", unicodedata.normalize("NFKD", text).casefold())
        for letter, plain in _UNDECOMPOSED.items():
            text = text.replace(letter, plain)
    return text.encode(errors="replace").lower().translate(_BLANKED)


def _words(name: str) -> list[str]:
    words = _folded(name[:_LONGEST]).decode().split()
    return [word.lstrip("0") or "0" if word.isdecimal() else word for word in words]


def _likeness(wanted: list[str], words: list[str]) -> float:
    one, other = "".join(wanted), "".join(words)
    if one == other or sorted(wanted) == sorted(words):
        return _SAME
    if one.isdecimal():  # A number that is spelled nearly like another is no nearer to it.
        return _CLOSE if one in words else 0
    whole = fuzz.ratio(one, other) / 100
    is_part = len(one) > 2 and one in other
    if set(wanted) <= set(words):
        return 0.95 + whole / 10
    if is_part or (len(other) > 2 and set(words) <= set(wanted)):
        return 0.8 + whole / 5
    by_word = max((fuzz.ratio(one, word) / 100 for word in words), default=0)
    return max(whole, 0.9 * by_word)


def _shortlist(words: list[str], names: Sequence[str]) -> Sequence[str]:
    if len(names) <= _SHORTLIST:
        return names
    joined = "\0".join([name.replace("\0", " ") for name in names])  # One string folds quickest.
    plain = _folded(joined).decode().split("\0")
    found = process.extract(" ".join(words), plain, limit=_SHORTLIST)
    return [names[position] for position in sorted(position for _, _, position in found)]
