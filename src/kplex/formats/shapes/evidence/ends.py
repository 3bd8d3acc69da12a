"""Which two columns of an edge list hold its ends."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from kplex.errors import InputError
from kplex.formats.reading import Reading, position_of
from kplex.formats.shapes.evidence import titles
from kplex.formats.shapes.evidence.columns import Column, Kind, count_names, likeness
from kplex.formats.shapes.evidence.heading import Body

Pair = tuple[Column, Column]
_MOST_COMPARED = 12  # columns without telling titles
_TIME_RANGES = ((1500, 2200), (15000101, 22001231), (10**8, 10**13))  # years, days, Unix times


class Ends(NamedTuple):
    pairs: list[Pair]  # the likeliest first; the user has to choose if there are several
    are_named: bool  # by their titles or by the user


def chosen(body: Body, reading: Reading) -> Pair | None:
    """The columns that the user gave. Numbers count past the index of a data frame."""
    if reading.columns is None:
        return None
    index = body.table.index_width
    widest = body.titles if body.header else [""] * max(body.width, len(body.columns))
    places = [
        widest.index(name)
        if name in widest[:index] and name not in widest[index:]
        else index + position_of(name, widest[index:], "column")
        for name in reading.columns
    ]
    if places[0] == places[1]:
        raise InputError("the two ends of an edge need two different columns")
    return body.column(places[0]), body.column(places[1])


def option_for(pair: Pair, body: Body) -> dict[str, object]:
    """The `columns` that `chosen` reads as `pair`."""
    folded = [title.casefold() for title in body.titles]
    are_titled = all(folded.count(c.title.casefold()) == 1 and c.title[:1].isalpha() for c in pair)
    index = body.table.index_width
    names = [c.title if are_titled or c.position < index else c.position + 1 - index for c in pair]
    return {"columns": tuple(names)}


def find(body: Body, reading: Reading) -> Ends:
    if pair := chosen(body, reading):
        return Ends([pair], True)
    columns = body.columns[: max(body.width, 2)]
    if body.header and (pairs := _by_titles(body.header, columns, body.table.index_width)):
        return Ends(pairs, True)
    pairs = _by_cells(columns, body.table.index_width, bool(body.header))
    return Ends(list(dict.fromkeys([*pairs, *_titled_rivals(columns, pairs[0])])), False)


def _by_titles(header: list[str], columns: list[Column], index_width: int) -> list[Pair]:
    named = {
        (columns[ends.columns[0]], columns[ends.columns[1]]): ends.may_be_times
        for ends in titles.named_pairs(header)
    }
    if not named:
        return []
    first, *others = named
    rest = [column for column in columns if column not in first]
    if named[first] and len(rest) > 1:
        rivals = others[:1] or _by_cells(rest, index_width, True)
        if pairs := _beside_times(first, rivals, are_titled=bool(others)):
            return pairs
    return [first, *_finer([x for x in others if not (named[x] and _is_interval(x))], first)]


def _beside_times(first: Pair, rivals: list[Pair], *, are_titled: bool) -> list[Pair] | None:
    """Choose between `from` and `to`, which may be times, and other ends. None if they are not."""
    rival, are_times = rivals[0], all(map(_holds_times, first))
    if not _is_interval(first):
        is_rival = are_times and _are_alike(rival) and not _is_renaming(first, rival)
        return [*rivals, first] if is_rival else None
    if first[0].kind is Kind.DATE:
        return rivals
    if _is_renaming(first, rival):
        return [first]
    is_clear = are_titled or _are_alike(rival)
    if are_times and is_clear:
        return rivals if rival[0].kind is Kind.TEXT else [*rivals, first]
    are_texts = all(column.kind is Kind.TEXT for column in rival)
    is_rival = are_titled or (are_texts and (is_clear or _holds_times(first[0])))
    return [*rivals, first] if is_rival else None


def _finer(pairs: list[Pair], first: Pair) -> list[Pair]:
    """source_country and target_country are not the ends beside source_name and target_name."""
    return [
        pair
        for pair in pairs
        if pair[0].kind in (Kind.TEXT, Kind.WHOLE)
        and not titles.is_measure(pair[0].title)
        and count_names(pair) > 1.25 * count_names(first)
    ][:2]


def _titled_rivals(columns: list[Column], first: Pair) -> list[Pair]:
    """Pairs whose titles say more than those of `first`: emp1 and emp2, or two kinds of person."""
    pairs = [x for x in pairwise(columns[:_MOST_COMPARED]) if x[0].title and x != first]
    twins = [x for x in pairs if titles.stem(x[0].title) == titles.stem(x[1].title) != ""]
    roles = [x for x in pairs if all(titles.is_role(column.title) for column in x)]
    if all(titles.is_role(column.title) for column in first):
        roles = []
    twins = [x for x in twins if not set(x) & set(first)]
    return list(filter(_are_alike, [*_finer(twins, first), *roles[:1]]))


def _is_interval(pair: Pair) -> bool:
    start, end = pair
    if start.kind is Kind.DATE:
        return True
    return start.is_numeric and not (start.numbers > end.numbers).any()


def _holds_times(column: Column) -> bool:
    if not column.is_numeric:
        return column.kind in (Kind.DATE, Kind.BLANK)
    low, high = np.nanmin(column.numbers), np.nanmax(column.numbers)
    return any(start <= low and high <= stop for start, stop in _TIME_RANGES)


def _is_renaming(pair: Pair, other: Pair) -> bool:
    """Whether two pairs of columns give one graph, as ids and names do."""
    ends, others = (np.concatenate([c.keys for c in each]).tolist() for each in (pair, other))
    return len(set(zip(ends, others, strict=True))) == len(set(ends)) == len(set(others))


def _are_alike(pair: Sequence[Column]) -> bool:
    """Whether two columns draw on the same vertices."""
    one, other = pair
    if Kind.TEXT in (one.kind, other.kind):
        is_copy = 2 * one.repeats(other) > one.fill
        return not is_copy and (one.holds_vertices_of([other]) or other.holds_vertices_of([one]))
    return one.kind is other.kind is Kind.WHOLE and likeness(one, other) > 0


def _by_cells(columns: list[Column], index_width: int, has_header: bool) -> list[Pair]:
    """The first two columns, unless their cells or those of the others speak against it."""
    columns = columns[:_MOST_COMPARED]
    while len(columns) > 2 and _is_preamble(columns, index_width, has_header):
        columns = columns[1:]
    plain = columns[0], columns[1]
    if len(columns) == 2 or (plain[0].kind is Kind.TEXT and _are_alike(plain)):
        return [plain]
    are_roles = all(titles.is_role(column.title) for column in plain) and not plain[0].is_counter
    texts = [column for column in columns if column.kind is Kind.TEXT]
    if kin := next(filter(_are_alike, combinations(texts, 2)), None):
        is_apart = not set(kin) & set(plain)
        return [plain] if are_roles and is_apart else _beside_kin(plain, kin)
    if are_roles:
        return [plain]
    rivals = [
        later
        for place, later in enumerate(pairwise(columns[1:]), 1)
        if all(_may_precede(column, plain, later) for column in columns[:place])
    ]
    for later in rivals:
        is_told = all(map(_is_no_vertex, columns[: columns.index(later[0])]))
        may_be_index = later[0].is_counter and later[1] is not columns[-1]
        if is_told and _are_alike(later) and not may_be_index:
            return [later]
    if rivals:
        others = [x for x in pairwise(columns[1:]) if x not in rivals and _are_alike(x)]
        return [*rivals, *others[:2], plain]
    if columns[0].kind is columns[2].kind and _is_no_vertex(columns[1], or_years=True):
        return [(columns[0], columns[2]), plain]
    return [plain]


def _is_preamble(columns: list[Column], index_width: int, has_header: bool) -> bool:
    """Whether the first of `columns` is empty, or an index by its title or its place."""
    first, second, third = columns[:3]
    if first.position < index_width:
        return index_width == 1 and not (
            _are_alike(columns[:2]) and first.title != "index" and not _are_alike(columns[1:3])
        )
    if not first.cells:
        return True
    if has_header and first.title.lower() == "id":
        return first.is_counter and second.kind is third.kind and not _is_no_vertex(third)
    return has_header and titles.is_index(first.title) and (first.is_counter or not first.title)


def _is_no_vertex(column: Column, *, or_years: bool = False) -> bool:
    if titles.is_measure(column.title) or (column.title and titles.is_index(column.title)):
        return True
    return column.kind in (Kind.DATE, Kind.MEASURE) or (or_years and _holds_times(column))


def _beside_kin(plain: Pair, kin: Pair) -> list[Pair]:
    """Choose between the first two columns and a pair of columns that share names."""
    passed = [column for column in plain if column not in kin]
    size = count_names(kin)
    if len(passed) == 2:  # The pair may be two attributes, such as the kinds of the two ends.
        are_kinds = 10 * kin[0].repeats(kin[1]) > kin[0].fill
        are_times = [_is_no_vertex(x, or_years=True) for x in plain]
        is_path = _is_path(*plain)
        are_ends = is_path or not (any(are_times) or any(x.is_counter for x in plain))
        is_small = size <= count_names(plain) / (1 if _are_alike(plain) else 2)
        if are_kinds or _is_renaming(plain, kin) or (are_ends and is_small):
            return [plain]
        if are_ends or not all(x or y.is_counter for x, y in zip(are_times, plain, strict=True)):
            return [kin, plain]
    are_labels = all(
        column.kind is not Kind.TEXT or column.is_counter or 2 * len(column.names) <= size
        for column in passed
    )
    return [kin] if are_labels else [kin, plain]


def _may_precede(column: Column, plain: Pair, later: Pair) -> bool:
    """Whether `column` could be an index or a time that stands before the ends `later`."""
    one, other = later
    if one.kind is not other.kind or _is_no_vertex(one) or _is_no_vertex(other):
        return False
    if one.kind is Kind.TEXT:
        is_label = column.kind is not Kind.TEXT or (column.is_counter and one.fill > 2)
        is_attribute = column is plain[1] and _are_alike(plain) and not plain[0].is_counter
        return is_label and not is_attribute and not titles.is_role(column.title)
    if one.kind is not Kind.WHOLE or 10 * one.repeats(other) > one.fill:
        return False  # Ends are seldom equal, and a weight is now and then equal to an end.
    if _is_no_vertex(column) or column.kind is not Kind.WHOLE:
        return column.kind is not Kind.TEXT or (_are_alike(later) and column is plain[0])
    return _numbers_may_precede(column, plain, later)


def _numbers_may_precede(column: Column, plain: Pair, later: Pair) -> bool:
    if column is not plain[0]:
        return column.is_counter or _lies_apart(column, later)
    if len(column.keys) < 4:
        return False
    if _lies_apart(column, later) and not _are_alike(plain):
        return True
    if column.is_counter and not _is_path(*plain):
        is_spread = min(len(end.names) for end in later) > 1
        return (is_spread and _are_alike(later)) or _lies_apart(plain[1], later)
    if _holds_times(column) and likeness(*later) > 2 * likeness(*plain):
        return True
    has_loops = plain[0].repeats(plain[1]) > later[0].repeats(later[1])
    return (has_loops or not _are_alike(plain)) and likeness(*later) > likeness(*plain)


def _is_path(one: Column, other: Column) -> bool:
    """Whether the rows go 1 2, 2 3, 3 4, so that the first column only seems to count them."""
    return one.is_numeric and int(np.count_nonzero(other.numbers != one.numbers + 1)) <= 1


def _lies_apart(column: Column, pair: Pair) -> bool:
    """Whether the numbers of `pair` are nearer to each other than to any of `column`."""
    lows, highs = zip(*((np.nanmin(c.numbers), np.nanmax(c.numbers)) for c in pair), strict=True)
    within = max(max(lows) - min(highs), 0)
    gap = max(np.nanmin(column.numbers) - max(highs), min(lows) - np.nanmax(column.numbers))
    return bool(gap > within)
