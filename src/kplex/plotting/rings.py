"""A small k-plex: its members on a ring, and their neighbors on a wider one."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from kplex.plotting.scene import EDGE, MEMBER, MISSING, NEIGHBOR, Scene, add_legend

# Points are complex numbers, in inches from the center.
_Points = NDArray[np.complex128]
_INNER_RADIUS = 1.35
_NAME_GAP = 0.13
_PLACES = 48  # on the outer ring


def draw_rings(figure: Figure, scene: Scene) -> None:
    size = scene.size
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    inner = _INNER_RADIUS * 1j * np.exp(-2j * np.pi * (np.arange(size) + 0.5) / max(size, 1))
    backing = {"boxstyle": "round,pad=0.12", "color": "white", "alpha": 0.85, "linewidth": 0}
    longest = _write_names(axes, inner, scene.names[:size], size=10, color=MEMBER, bbox=backing)
    radius = _INNER_RADIUS + longest + 0.55
    outer = radius * _directions(inner, scene.adjacent[:, size:])
    _write_names(axes, outer, scene.names[size:], size=8, color="0.35")

    points = np.concatenate([inner, outer])
    among = scene.adjacent[:, :size]
    outward = scene.adjacent & (np.arange(len(points)) >= size)
    _join(axes, points, outward, color="0.86", linewidth=0.6)
    _join(axes, points, np.triu(among), color=EDGE, linewidth=1.2)
    _join(axes, points, np.triu(~among, 1), color=MISSING, linewidth=1.8, linestyle=(0, (3, 2)))
    axes.scatter(inner.real, inner.imag, s=130, color=MEMBER, edgecolors="white", zorder=3)
    axes.scatter(outer.real, outer.imag, s=28, color=NEIGHBOR, edgecolors="white", zorder=3)

    reach = (radius if len(outer) else _INNER_RADIUS) + 0.15
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    figure.set_size_inches(2 * reach, 2 * reach)
    add_legend(figure, _keys())


def _directions(inner: _Points, adjacent: NDArray[np.bool_]) -> _Points:
    """Each neighbor takes the free place that is nearest to its members."""
    free = list(np.exp(2j * np.pi * (np.arange(_PLACES) + 0.5) / _PLACES))
    taken = []
    for pull in inner @ adjacent:
        taken.append(free.pop(int(np.abs(np.array(free) - pull).argmin())))
    return np.array(taken, dtype=np.complex128)


def _write_names(axes: Axes, points: _Points, names: list[str], **style: Any) -> float:
    """Write each name outward from its point, never upside down. Returns the longest's inches."""
    longest = 0.0
    upright = all(len(name) <= 3 for name in names)  # A turned 6 reads as a 9.
    for point, name in zip(points, names, strict=True):
        start = point * (1 + _NAME_GAP * (1.7 if upright else 1) / abs(point))
        text = axes.text(start.real, start.imag, name, va="center", zorder=4, **style)
        longest = max(longest, text.get_window_extent().width / axes.figure.dpi)
        if upright:
            text.set(ha="center")
            continue
        on_left = point.real < -1e-9
        angle = math.degrees(np.angle(-point if on_left else point))
        text.set(rotation=angle, rotation_mode="anchor", ha="right" if on_left else "left")
    return longest


def _join(axes: Axes, points: _Points, pairs: NDArray[np.bool_], **style: Any) -> None:
    ends = points[np.argwhere(pairs)]
    axes.add_collection(LineCollection(list(np.stack([ends.real, ends.imag], axis=-1)), **style))


def _keys() -> list[Line2D]:
    return [
        Line2D([], [], label="member", color=MEMBER, marker="o", markersize=9, linestyle=""),
        Line2D([], [], label="edge", color=EDGE),
        Line2D([], [], label="missing edge", color=MISSING, linestyle=(0, (3, 2))),
        Line2D([], [], label="neighbor", color=NEIGHBOR, marker="o", markersize=4, linestyle=""),
    ]
