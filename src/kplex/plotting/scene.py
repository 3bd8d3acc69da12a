"""What both views show, and in which colors."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from kplex.common.text import printable
from kplex.members import Members

# Blue and vermilion stay apart under the common kinds of color blindness.
MEMBER = "#0b5394"
EDGE = "#9dc3e6"
MISSING = "#d9480f"
NEIGHBOR = "#8c8c8c"

_MOST_MEMBERS = 1000
_MOST_NEIGHBORS = 30
_LONGEST_NAME = 28


class Scene:
    """`size` members, then the neighbors most tied to them. `adjacent` has a row a member."""

    def __init__(self, members: Members) -> None:
        graph = members.graph
        outsiders, ties = members.neighborhood()
        closest = outsiders[np.argsort(-ties, kind="stable")[:_MOST_NEIGHBORS]]
        shown = np.concatenate([members.indices[:_MOST_MEMBERS], closest])
        self.size = len(shown) - len(closest)
        self.shown_neighbors = len(closest)
        self.neighbor_count = len(outsiders)
        self.names = [_shortened(printable(graph.labels[vertex])) for vertex in shown.tolist()]

        induced = Members(graph, shown.tolist())
        matrix = np.zeros((induced.size, induced.size), dtype=bool)
        matrix[induced.tails, induced.heads] = True
        places = np.searchsorted(induced.indices, shown)
        self.adjacent = matrix[np.ix_(places[: self.size], places)]


def _shortened(name: str) -> str:
    """Long names often differ only at the end, so the middle goes."""
    if len(name) <= _LONGEST_NAME:
        return name
    return f"{name[: _LONGEST_NAME - 11]}\u2026{name[-10:]}"


def add_legend(figure: Figure, keys: Sequence[Artist]) -> None:
    """One row, below all that is drawn."""
    drawn = figure.get_tightbbox()
    width, height = figure.get_size_inches()
    below = ((drawn.x0 + drawn.x1) / 2 / width, drawn.y0 / height)
    figure.legend(
        handles=keys, loc="upper center", bbox_to_anchor=below, ncols=len(keys), frameon=False
    )
