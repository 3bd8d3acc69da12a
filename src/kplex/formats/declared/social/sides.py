"""The labels of declared two-mode data, whose rows and columns may each have names or none."""

from collections.abc import Hashable, Sequence

from kplex.formats.building import labels
from kplex.formats.building.collector import Collector
from kplex.formats.building.two_modes import chosen_graph
from kplex.formats.reading import Reading
from kplex.formats.sources import limits
from kplex.graph import Graph


def named(
    names: Sequence[str | None], ids: Sequence[Hashable], reading: Reading
) -> Sequence[Hashable]:
    """The labels of the vertices `ids`, of which the first have `names`."""
    if not any(names):
        return ids
    padded = [*names, *[None] * (len(ids) - len(names))]
    return labels.typed(labels.distinct(padded, ids, reading))


def two_mode_graph(
    collector: Collector,
    shape: tuple[int, int],
    reading: Reading,
    names: tuple[Sequence[str | None], Sequence[str | None]] = ((), ()),
    *,
    first: int | None = None,
) -> Graph:
    """The graph of `collector`, in which the rows come before the columns.

    If the file numbers all its vertices from `first`, so do the edges. Otherwise the file numbers
    each side from 1, and the edges count from 0.
    """
    rows, columns = shape
    collector.flush()
    limits.check_unused_vertices(rows + columns, collector.listed)
    start = 1 if first is None else first
    numbers = range(start, start + rows + columns)
    if reading.two_mode in ("rows", "columns"):
        side = int(reading.two_mode == "columns")
        ids = range(1, shape[side] + 1) if first is None else (numbers[:rows], numbers[rows:])[side]
        alone = named(names[side], ids, reading)
        return chosen_graph(
            collector.graph(numbers, first=first or 0), rows, reading, (alone, alone)
        )
    both = [*names[0], *[None] * (rows - len(names[0])), *names[1]] if any(names) else []
    is_named = len(both) == len(numbers) and all(both)
    all_ids = numbers if is_named or first is not None else tuple(labels.two_modes(*shape, reading))
    return chosen_graph(
        collector.graph(named(both, all_ids, reading), first=first or 0), rows, reading
    )
