"""Matrix Market, with the departures of the Network Repository's files.

Their banner may have one `%` or be missing, their size line may be commented out, and a
`pattern` matrix may have weights. SciPy's reader refuses or misreads each of these.
"""

from collections.abc import Iterator

from kplex.errors import InputError
from kplex.formats.building.ties import Direction, Ties
from kplex.formats.declared import numbered
from kplex.formats.reading import Reading, miscounted, shown
from kplex.formats.sources import limits
from kplex.formats.sources.text import Text, is_remark, natural
from kplex.graph import Graph
from kplex_fast.ingest.scanner import PairScanner


def read(text: Text, reading: Reading) -> Graph:
    banners = (line.lower() for line in text.sample if "matrixmarket" in line.lower())
    banner = next(banners, "").replace(",", " ").split()
    symmetric = not {"symmetric", "skew-symmetric", "hermitian"}.isdisjoint(banner)
    general = Direction.CELLS if banner else Direction.UNKNOWN
    ties = Ties(reading, Direction.NONE if symmetric else general, zero_is_absent=True)
    if "array" in banner:
        return _read_array(text, ties, banner, symmetric)
    order, _, declared = _size(text, 3)
    rows = (line.split() for line in text.sample[text.line :])
    width = max(2, next((len(row) for row in rows if row and row[0].isdecimal()), 2))
    if "complex" in banner:
        _add_complex(text, ties, order)
    else:
        weight_column = 2 if width > 2 else None
        scanner = PairScanner(width=width, weight_column=weight_column, comments="%#", high=order)
        for fields in numbered.unscanned(text, scanner, ties):
            if len(fields) < width and "pattern" not in banner:
                raise text.too_short(f"{width} fields", " ".join(fields))
            numbered.add_line(fields, text, ties, order, low=0 if "0" in fields[:2] else 1)
    if ties.listed != declared:
        raise miscounted(declared, ties.listed, "entries")
    if ties.low == 0:
        if ties.high == order:
            raise InputError(f"the entries use both 0 and {order:,} in a matrix of that many rows")
        reading.note("the entries use vertex 0: assumed that they count from 0, not from 1")
    return ties.graph_of_range(order, first=min(ties.low, 1))


def _size(text: Text, length: int) -> list[int]:
    """The numbers of the size line, or of the last comment that has its form."""
    commented = None
    for position, line in enumerate(text.sample):
        fields = line.lstrip("%# \t").replace(",", " ").split()
        size = [count for word in fields if (count := natural(word)) is not None]
        fits = len(size) == len(fields) == length
        if is_remark(line):
            commented = size if fits and size[0] == size[1] else commented
            continue
        if commented and not (fits and size[0] == size[1] >= commented[0]):
            text.skip(position)
            break
        text.skip(position + 1)
        if not fits:
            expected = "ROWS COLUMNS ENTRIES" if length == 3 else "ROWS COLUMNS"
            raise text.error(
                f"expected the size line '{expected}', found {shown(line)} "
                "(--format edgelist reads the file without one)"
            )
        commented = size
        break
    if commented is None:
        raise InputError("there is no size line: is the file truncated?")
    limits.check_vertex_count(max(commented[:2]))
    if commented[0] != commented[1]:
        rows, columns = commented[:2]
        raise text.error(f"an adjacency matrix is square, and this one is {rows:,} by {columns:,}")
    return commented


def _rows(text: Text) -> Iterator[list[str]]:
    return (fields for line in text if (fields := line.split()) and fields[0][0] != "%")


def _magnitude(parts: list[str], text: Text) -> float:
    values = [numbered.weight(part, text) for part in parts]
    return values[0] if len(values) == 1 else sum(map(abs, values))


def _add_complex(text: Text, ties: Ties, order: int) -> None:
    for fields in _rows(text):
        if len(fields) < 4:
            raise text.too_short("4 fields", " ".join(fields))
        tail, head = (numbered.vertex(word, text, order) for word in fields[:2])
        ties.add(tail, head, _magnitude(fields[2:], text))
    ties.flush()


def _read_array(text: Text, ties: Ties, banner: list[str], symmetric: bool) -> Graph:
    """One cell a line, column by column; of a symmetric matrix, the lower triangle."""
    order = _size(text, 2)[0]
    skew = "skew-symmetric" in banner
    declared = order * (order + 1) // 2 - skew * order if symmetric else order * order
    cells = (
        (row, column)
        for column in range(order)
        for row in range(column + skew if symmetric else 0, order)
    )
    found = 0
    for fields in _rows(text):
        if len(fields) != 1 + ("complex" in banner):
            raise text.error(f"expected one entry, found {shown(' '.join(fields))}")
        found += 1
        cell, value = next(cells, None), _magnitude(fields, text)
        if cell and value:
            ties.add(cell[0] + 1, cell[1] + 1, value)
    if found != declared:
        raise miscounted(declared, found, "entries")
    return ties.graph_of_range(order, first=1)
