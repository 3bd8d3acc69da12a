"""Which file of an archive is the graph."""

import re
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import IO

from kplex.errors import InputError
from kplex.formats.reading import Reading, position_of, some
from kplex.formats.sources import companions

_HIDDEN = r"(^|/)(__MACOSX/|\.[^./])"
_PAPERWORK = (
    r"(?i)(^|/)(readme|licen[cs]e|citation(\.|$)|meta\.|ent\.)[^/]*$"
    r"|\.(html?|pdf|png|jpe?g|bib|docx?|types|nodes|(node|link|graph)_\w+)$"
)
_MOST_OPENED = 200  # members that are judged by their content
_START = 1 << 14


class _Role(IntEnum):
    """The graph is a member of the first role that the archive has."""

    GRAPH = 0
    MARKDOWN_TABLE = 1
    COMPANION = 2
    PAPERWORK = 3
    HIDDEN = 4


def graph_member(names: Sequence[str], open_: Callable[[str], IO[bytes]], reading: Reading) -> str:
    if not names:
        raise InputError("the archive is empty")
    if picked := _named(names, reading.pick):
        reading.pick = None
        return picked
    roles = _roles(names, open_)
    best = min(roles.values())
    graphs = [name for name in roles if roles[name] == best]
    # A number counts files by their names alone, so that it does not hang on our judgement.
    counted = [name for name in roles if roles[name] in (_Role.GRAPH, _Role.COMPANION)]
    counted = counted if graphs[0] in counted else graphs
    is_number = str(reading.pick).isdecimal()
    if reading.pick is not None and (len(graphs) > 1 or (is_number and len(counted) > 1)):
        name, reading.pick = counted[position_of(reading.pick, counted, "member")], None
        return name
    if len(graphs) > 1:
        things = "graphs" if best < _Role.COMPANION else "files, and none looks like a graph"
        raise InputError(
            f"the archive holds {len(graphs):,} {things} ({some(graphs)}): name one with --pick"
        )
    # With one graph file in the archive, --pick is meant for the graphs in that file.
    if unread := [name for name in roles if name != graphs[0] and roles[name] != _Role.HIDDEN]:
        reading.note(f"read {some(graphs)} and left {some(unread)} unread (--pick names another)")
    return graphs[0]


def _named(names: Sequence[str], pick: str | int | None) -> str | None:
    """The member of that path, or the only one of that name in any folder."""
    if not isinstance(pick, str):
        return None
    if pick in names:
        return pick
    found = [name for name in names if f"/{name}".casefold().endswith(f"/{pick}".casefold())]
    return found[0] if len(found) == 1 else None


def _roles(names: Sequence[str], open_: Callable[[str], IO[bytes]]) -> dict[str, _Role]:
    roles: dict[str, _Role] = {}
    opened = 0
    for name in names:
        is_markdown = name.lower().endswith((".md", ".markdown"))
        if re.search(_HIDDEN, name):
            roles[name] = _Role.HIDDEN
        elif re.search(_PAPERWORK, name):
            roles[name] = _Role.PAPERWORK
        elif opened == _MOST_OPENED or len(names) == 1:
            roles[name] = _Role.PAPERWORK if is_markdown else _Role.GRAPH
        else:
            opened += 1
            with open_(name) as member:
                start = member.read(_START)
            if is_markdown:
                has_table = re.search(rb"-[ :]*\|[ :]*-", start)
                roles[name] = _Role.MARKDOWN_TABLE if has_table else _Role.PAPERWORK
            elif companions.is_companion(name, start, is_whole=len(start) < _START):
                roles[name] = _Role.COMPANION
            else:
                roles[name] = _Role.GRAPH
    return roles
