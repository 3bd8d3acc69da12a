"""The names that a mistyped one may have meant.

difflib is too slow for millions of names, so it ranks only a shortlist: the names that share the
most pairs of adjacent letters with the mistyped one.
"""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

import numpy as np
from numpy.typing import NDArray

_MOST = 3
_SHORTLIST = 300
_CHUNK = 1 << 14
_LONGEST = 200  # characters compared: difflib's time is quadratic
_CLOSE = 0.7
_SAME = 2.0  # so far above any other score that those are not shown beside it
_MARGIN = 0.15
_ACCENTS = "[\u0300-\u036f]+"
_UNDECOMPOSED = {"ø": "o", "ł": "l", "đ": "d", "\u0131": "i", "æ": "ae", "œ": "oe"}
_BLANKED = bytes(b if b == 0 or b > 127 or chr(b).isalnum() else 32 for b in range(256))
_BIT_COUNTS = np.array([byte.bit_count() for byte in range(256)], np.uint8)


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
    whole = SequenceMatcher(None, one, other).ratio()
    is_part = len(one) > 2 and one in other
    if set(wanted) <= set(words):
        return 0.95 + whole / 10
    if is_part or (len(other) > 2 and set(words) <= set(wanted)):
        return 0.8 + whole / 5
    by_word = max((SequenceMatcher(None, one, word).ratio() for word in words), default=0)
    return max(whole, 0.9 * by_word)


def _shortlist(words: list[str], names: Sequence[str]) -> Sequence[str]:
    if len(names) <= _SHORTLIST:
        return names
    wanted = f" {' '.join(words)} ".encode()
    bits = np.zeros(1 << 16, np.uint32)
    for position, pair in enumerate(_letter_pairs(wanted).tolist()):
        bits[pair] = 1 << position % 32
    chunks = (names[start : start + _CHUNK] for start in range(0, len(names), _CHUNK))
    scores = np.concatenate([_overlaps(chunk, bits, len(wanted)) for chunk in chunks])
    least = np.partition(scores, -_SHORTLIST)[-_SHORTLIST]
    best = np.concatenate([np.flatnonzero(scores > least), np.flatnonzero(scores == least)])
    return [names[position] for position in sorted(best[:_SHORTLIST].tolist())]


def _overlaps(names: Sequence[str], bits: NDArray[np.uint32], length: int) -> NDArray[np.float64]:
    """How many of the wanted pairs each name has. Being of the wanted `length` breaks ties."""
    text = _folded("\0 " + " \0 ".join([name.replace("\0", " ") for name in names]) + " ")
    starts = np.flatnonzero(np.frombuffer(text, np.uint8) == 0)
    found = np.bitwise_or.reduceat(bits[_letter_pairs(text)], starts)
    shared = _BIT_COUNTS[found.view(np.uint8)].reshape(-1, 4).sum(axis=1)
    excess = np.abs(np.diff(starts, append=len(text)) - 1 - length)
    scores: NDArray[np.float64] = shared + 1 / (2 + excess)
    return scores


def _letter_pairs(text: bytes) -> NDArray[np.uint16]:
    letters = np.frombuffer(text, np.uint8).astype(np.uint16)
    return (letters[:-1] << 8 | letters[1:]).astype(np.uint16, copy=False)
