"""Two-mode data, such as people by events, and the graphs that can be made of it."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.building.collector import Collector, Direction
from kplex.formats.reading import Reading
from kplex.formats.sources import limits
from kplex.graph import Graph

_CELLS_AT_ONCE = 1 << 22


def of_sides(
    pairs: NDArray[Any],
    weights: NDArray[np.float64] | None,
    rows: Sequence[Hashable],
    columns: Sequence[Hashable],
    reading: Reading,
) -> Graph:
    """The graph that `--two-mode` asks for, where each of `pairs` is a row and a column."""
    names = [*rows, *columns]
    if len(set(names)) < len(names):
        names = [*(f"L{name}" for name in rows), *(f"R{name}" for name in columns)]
        if reading.two_mode == "both":
            reading.note(
                "the two sides share names: put L before the rows and R before the columns"
            )
    collector = Collector(reading, Direction.NONE)
    collector.extend(pairs + np.array([0, len(rows)]), weights)
    return chosen_graph(collector.graph(tuple(names)), len(rows), reading, (rows, columns))


def chosen_graph(
    both: Graph,
    row_count: int,
    reading: Reading,
    names: tuple[Sequence[Hashable], Sequence[Hashable]] | None = None,
) -> Graph:
    """What `--two-mode` asks of a bipartite graph whose first `row_count` vertices are the rows.

    `names` are those of each side when it stands alone, if they differ from the labels of `both`.
    """
    reading.details["two-mode"] = reading.two_mode or "both"
    if reading.two_mode is None:
        reading.note(
            "the data is two-mode: read it as a bipartite graph "
            "(--two-mode rows or --two-mode columns joins the vertices of one side)"
        )
    if reading.two_mode in (None, "both"):
        return both
    is_columns = reading.two_mode == "columns"
    side = range(row_count, both.vertex_count) if is_columns else range(row_count)
    graph = _projection(both, side, reading)
    return replace(graph, labels=names[is_columns]) if names else graph


def _projection(both: Graph, side: range, reading: Reading) -> Graph:
    """Two vertices of `side` are joined if they share enough neighbors."""
    from scipy import sparse

    shape = (both.vertex_count,) * 2
    whole = sparse.csr_array((np.ones_like(both.neighbors), both.neighbors, both.offsets), shape)
    members = whole[side.start : side.stop]
    groups = members.T.tocsr()
    work = np.cumsum(members @ np.diff(groups.indptr).astype(np.int64))
    if len(work) and work[-1] > limits.MOST_SHARED_PAIRS:
        raise InputError(
            f"joining the {reading.two_mode} means counting {work[-1]:,} shared memberships, and "
            f"the limit is {limits.MOST_SHARED_PAIRS:,}: leave out the largest groups"
        )
    least = reading.min_shared or 1
    collector = Collector(reading, Direction.NONE)
    cuts = np.flatnonzero(np.diff(work // _CELLS_AT_ONCE)) + 1
    for start, stop in zip([0, *cuts], [*cuts, len(side)], strict=True):
        shared = (members[start:stop] @ groups).tocoo()
        keep = (shared.row + start < shared.col) & (shared.data >= least)
        collector.extend(np.column_stack([shared.row[keep] + start, shared.col[keep]]))
        if collector.listed > limits.MOST_PROJECTED_EDGES:
            raise InputError(
                f"joining the {reading.two_mode} gives more edges than the limit of "
                f"{limits.MOST_PROJECTED_EDGES:,}: --min-weight asks for more in common"
            )
    others = "columns" if reading.two_mode == "rows" else "rows"
    reading.note(f"joined the {reading.two_mode} that share {least:g} or more {others}")
    return collector.graph(tuple(both.labels[side.start : side.stop]))
