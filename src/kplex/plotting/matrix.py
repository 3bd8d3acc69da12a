"""A large k-plex: a row for each member, and a column for each member and close neighbor."""

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from kplex.plotting.scene import EDGE, MEMBER, MISSING, Scene, add_legend

_MOST_NAMED = 160
_OUTWARD = "#b3b3b3"
_NO_EDGE = "#f5f5f5"
_GAP = 1  # columns between the members and the neighbors


def draw_matrix(figure: Figure, scene: Scene) -> None:
    size = scene.size
    colors = np.empty((*scene.adjacent.shape, 3))
    among, outward = np.split(scene.adjacent[..., None], [size], axis=1)
    colors[:, :size] = np.where(among, to_rgb(EDGE), to_rgb(MISSING))
    colors[:, size:] = np.where(outward, to_rgb(_OUTWARD), to_rgb(_NO_EDGE))
    colors[np.arange(size), np.arange(size)] = 1
    colors = np.insert(colors, [size] * _GAP, 1, axis=1)

    named = size <= _MOST_NAMED
    cell = max(0.115, min(0.2, 7 / size)) if named else 12 / size  # inches
    figure.set_size_inches(cell * colors.shape[1], cell * size)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.imshow(colors, interpolation="none", aspect="auto")
    axes.set_axis_off()
    if named:
        axes.hlines(np.arange(size) + 0.5, -0.5, colors.shape[1] - 0.5, "white", linewidth=0.5)
        axes.vlines(np.arange(colors.shape[1]) + 0.5, -0.5, size - 0.5, "white", linewidth=0.5)
        points = min(9, cell * 62)
        for place, name in enumerate(scene.names):
            column, color = (place, MEMBER) if place < size else (place + _GAP, "0.35")
            axes.text(
                column, -0.9, name, size=points, color=color, rotation=90, ha="center", va="bottom"
            )
            if place < size:
                axes.text(-0.9, place, name, size=points, color=color, ha="right", va="center")
    keys = {"edge": EDGE, "missing edge": MISSING, "edge to a neighbor": _OUTWARD}
    add_legend(figure, [Patch(color=color, label=label) for label, color in keys.items()])
