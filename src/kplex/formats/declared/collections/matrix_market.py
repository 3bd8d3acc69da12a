"""Matrix Market, with the departures of the Network Repository's files.

Their banner may have one `%` or be missing, their size line may be commented out, and a
`pattern` matrix may have weights. SciPy's reader refuses or misreads each of these.
"""

from collections.abc import Iterator
from typing import NamedTuple

from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.declared import numbered
from kplex.formats.declared.collections.matrix_entries import Entries
from kplex.formats.declared.social import sides
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import Text, is_remark, natural
from kplex.graph import Graph
from kplex_fast.ingest.scanner import PairScanner

_SYMMETRIES = ("symmetric", "skew-symmetric", "hermitian")


class _Size(NamedTuple):
    rows: int
    columns: int
    entries: int = 0


def read(text: Text, reading: Reading) -> Graph:
    banners = (line.lower() for line in text.sample if "matrixmarket" in line.lower())
    banner = next(banners, "").replace(",", " ").split()
    symmetry = next((word for word in banner if word in _SYMMETRIES), None)
    general = Direction.CELLS if banner else Direction.UNKNOWN
    is_two_mode = reading.two_mode is not None
    collector = Collector(
        reading, Direction.NONE if symmetry or is_two_mode else general, zero_is_absent=True
    )
    size, commented = _sizes(text, 2 if "array" in banner else 3)
    if commented is None or "array" in banner:
        _check_shape(size, symmetry, reading)
    entries = Entries()
    # Most files go straight to the collector, at a third of the memory.
    is_plain = not (commented or is_two_mode or {"array", "complex"} & set(banner))
    if is_plain and reading.min_weight is None:
        _read_coordinates(text, collector, size.rows, banner)
        _check_count(size, collector.listed)
        return collector.graph_of_range(
            size.rows, first=_first(collector.low, (collector.high,) * 2, size, reading)
        )
    if "array" in banner:
        _read_array(text, entries, size, banner, symmetry)
    else:
        high = max(*size[:2], commented.rows if commented else 0)
        _read_coordinates(text, entries, min(high, limits.MOST_VERTICES), banner)
        size = _settled(size, commented, entries)
        _check_shape(size, symmetry, reading)
        _check_count(size, entries.listed)
    first = _first(entries.low, entries.highs, size, reading)
    pairs, weights = entries.weighed(symmetry, reading)
    if not is_two_mode:
        collector.extend(pairs, weights)
        return collector.graph_of_range(size.rows, first=first)
    pairs += (-first, size.rows - first)
    collector.extend(pairs, weights)
    return sides.two_mode_graph(collector, size[:2], reading)


def _sizes(text: Text, length: int) -> tuple[_Size, _Size | None]:
    """The size line, and a comment that is the size line instead if this one is an entry."""
    commented = None
    for position, line in enumerate(text.sample):
        fields = line.lstrip("%# \t").replace(",", " ").split()
        counts = [count for word in fields if (count := natural(word)) is not None]
        size = _Size(*counts) if len(counts) == len(fields) == length else None
        if is_remark(line):
            commented = size if size and size.rows == size.columns else commented
        elif size:
            text.skip(position + 1)
            can_be_entry = commented and max(size[:2]) <= commented.rows
            return size, commented if can_be_entry else None
        elif commented:
            text.skip(position)
            break
        else:
            text.skip(position + 1)
            expected = "ROWS COLUMNS ENTRIES" if length == 3 else "ROWS COLUMNS"
            raise text.error(
                f"expected the size line '{expected}', found {shown(line)} "
                "(--format edgelist reads the file without one)"
            )
    if commented is None:
        raise InputError("there is no size line: is the file truncated?")
    return commented, None


def _settled(size: _Size, commented: _Size | None, entries: Entries) -> _Size:
    """The real size line wins, unless the entries contradict it and agree with the comment."""
    holds = entries.listed == size.entries and not _overflows(entries.highs, size)
    if commented is None or holds or entries.listed + 1 != commented.entries:
        return size
    entries.add(*size)
    entries.flush()
    return commented


def _check_shape(size: _Size, symmetry: str | None, reading: Reading) -> None:
    limits.check_vertex_count(max(size[:2]))
    if size.rows == size.columns:
        return
    shape = f"{size.rows:,} by {size.columns:,}"
    if symmetry:
        raise InputError(f"a {symmetry} matrix is square, and this one is {shape}")
    if reading.two_mode is None:
        raise InputError(
            f"the matrix is {shape}, so it is two-mode data and no adjacency matrix: "
            "give --two-mode rows|columns|both"
        )


def _check_count(size: _Size, found: int) -> None:
    if found != size.entries:
        raise miscounted(size.entries, found, "entries")


def _overflows(highs: tuple[int, int], size: _Size, first: int = 1) -> bool:
    return highs[0] >= size.rows + first or highs[1] >= size.columns + first


def _first(low: int, highs: tuple[int, int], size: _Size, reading: Reading) -> int:
    """The number of the first row and column."""
    if _overflows(highs, size):
        raise InputError(f"an entry lies outside the matrix of {size.rows:,} by {size.columns:,}")
    if low > 0:
        return 1
    if _overflows(highs, size, first=0):
        last = size.rows if highs[0] == size.rows else size.columns
        raise InputError(f"the entries use both 0 and {last:,} in a matrix of that size")
    reading.note("the entries use vertex 0: assumed that they count from 0, not from 1")
    return 0


def _rows(text: Text) -> Iterator[list[str]]:
    return (fields for line in text if (fields := line.split()) and fields[0][0] != "%")


def _value(parts: list[str], text: Text) -> complex:
    values = [numbered.weight(part, text) for part in parts[:2]]
    return values[0] if len(values) == 1 else complex(*values)


def _read_coordinates(
    text: Text, target: Collector | Entries, high: int, banner: list[str]
) -> None:
    if isinstance(target, Entries) and "complex" in banner:
        for fields in _rows(text):
            if len(fields) < 4:
                raise text.too_short("4 fields", " ".join(fields))
            row, column = (numbered.vertex(word, text, high) for word in fields[:2])
            target.add(row, column, _value(fields[2:], text))
        target.flush()
        return
    rows = (line.split() for line in text.sample[text.line :])
    width = max(2, next((len(row) for row in rows if row and row[0].isdecimal()), 2))
    weight_column = 2 if width > 2 else None
    scanner = PairScanner(width=width, weight_column=weight_column, comments="%#", high=high)
    for fields in numbered.unscanned(text, scanner, target):
        if len(fields) < width and "pattern" not in banner:
            raise text.too_short(f"{width} fields", " ".join(fields))
        numbered.add_line(fields, text, target, high, low=0 if "0" in fields[:2] else 1)


def _read_array(
    text: Text, entries: Entries, size: _Size, banner: list[str], symmetry: str | None
) -> None:
    """One cell a line, column by column; of a symmetric matrix, the lower triangle."""
    rows, columns, skew = size.rows, size.columns, symmetry == "skew-symmetric"
    declared = rows * (rows + 1) // 2 - skew * rows if symmetry else rows * columns
    cells = (
        (row, column)
        for column in range(columns if rows else 0)
        for row in range(column + skew if symmetry else 0, rows)
    )
    found = 0
    for fields in _rows(text):
        if len(fields) != 1 + ("complex" in banner):
            raise text.error(f"expected one entry, found {shown(' '.join(fields))}")
        found += 1
        cell, value = next(cells, None), _value(fields, text)
        if cell and value:
            entries.add(cell[0] + 1, cell[1] + 1, value)
    entries.flush()
    if found != declared:
        raise miscounted(declared, found, "entries")
