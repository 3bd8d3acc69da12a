"""A picture of a k-plex in its neighborhood, with its missing edges marked."""

import io
import warnings
from functools import partial
from typing import NamedTuple

from matplotlib import style
from matplotlib.figure import Figure

from kplex.common.text import counted
from kplex.members import Members
from kplex.plotting.fonts import BUNDLED, families_for
from kplex.plotting.matrix import draw_matrix
from kplex.plotting.rings import draw_rings
from kplex.plotting.scene import Scene
from kplex.result import Result, headline, missing_edge_count

_MOST_IN_A_RING = 20
_STYLE = {
    "text.parse_math": False,  # A label with dollar signs is no formula.
    "svg.fonttype": "none",  # Labels stay text, in the viewer's fonts.
    "svg.hashsalt": "kplex",  # The same answer gives the same file.
}


class Picture(NamedTuple):
    content: bytes
    notice: str | None


def draw(result: Result, members: Members, file_format: str) -> Picture:
    """Rings for a small k-plex and a matrix for a large one, as "png" or "svg"."""
    scene = Scene(members)
    families, unknown = families_for("".join(scene.names))
    content = io.BytesIO()
    settings = {**_STYLE, "font.family": [*families, "sans-serif"]}
    with style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure()
        # The matrix has smaller print, so it gets more dots per inch.
        view, dpi = (draw_rings, 100) if members.size <= _MOST_IN_A_RING else (draw_matrix, 130)
        view(figure, scene)
        _add_title(figure, headline(result), _caption(result, scene))
        figure.savefig(
            content,
            format=file_format,
            dpi=dpi,
            bbox_inches="tight",
            pad_inches=0.2,
            metadata={"Date": None} if file_format == "svg" else None,
        )
    notice = None
    if unknown and file_format == "png":
        notice = (
            f"no installed font has {counted(len(unknown), 'character')} of the labels; "
            "an .svg picture keeps them as text"
        )
    return Picture(content.getvalue(), notice)


def _caption(result: Result, scene: Scene) -> str:
    parts = [counted(missing_edge_count(result), "missing edge")]
    if not result.connected:
        parts.append("not connected")
    if scene.size < result.size:
        parts.append(f"the first {scene.size:,} members are shown")
    neighbors = counted(scene.neighbor_count, "neighbor")
    if scene.shown_neighbors < scene.neighbor_count:
        neighbors = f"the {scene.shown_neighbors} most tied of {neighbors}"
    return "; ".join([*parts, neighbors])


def _add_title(figure: Figure, title: str, caption: str) -> None:
    """Above all that is drawn, however long the labels are."""
    drawn = figure.get_tightbbox()
    width, height = figure.get_size_inches()
    middle = (drawn.x0 + drawn.x1) / 2 / width
    write = partial(figure.text, middle, ha="center", family=[BUNDLED, "sans-serif"])
    write((drawn.y1 + 0.42) / height, title, size=14, weight="bold")
    write((drawn.y1 + 0.17) / height, caption, size=10, color="0.35")
