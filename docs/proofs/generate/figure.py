"""Draws an example as SVG. Plain text with whole coordinates, so that a test can compare it."""

from math import cos, pi, sin

from .example import Example, edges_of

WIDTH, HEIGHT = 620, 280
CENTER_X, CENTER_Y, RING = 185, 140, 92
LEGEND_X, LEGEND_STEP = 385, 26
INK, FAINT = "#24292f", "#afb8c1"
COLORS = ("#8ecdf0", "#f5c063", "#86d6b6", "#e8b0d0")


def _text(x: int, y: int, words: object, style: str = "") -> str:
    return f'<text x="{x}" y="{y + 5}"{style}>{words}</text>'


def _marker(x: int, y: int, radius: int, fill: str, *, member: bool) -> str:
    paint = f'fill="{fill}" stroke="{INK}"'
    if member:
        side = 2 * radius
        return f'<rect x="{x - radius}" y="{y - radius}" width="{side}" height="{side}" {paint}/>'
    return f'<circle cx="{x}" cy="{y}" r="{radius}" {paint}/>'


def _graph(example: Example) -> list[str]:
    """The vertices on a ring, clockwise from the left, each with its slack beside it."""
    state = example.state
    fills = {v: COLORS[at] for at, (_, group) in enumerate(example.groups) for v in group}

    def place(vertex: int, wider: int = 0, taller: int = 0) -> tuple[int, int]:
        angle = 2 * pi * vertex / len(state.adjacency)
        x, y = CENTER_X - (RING + wider) * cos(angle), CENTER_Y - (RING + taller) * sin(angle)
        return round(round(x, 6)), round(round(y, 6))  # the same halves on every platform

    shapes = []
    for u, v in edges_of(state):
        (x1, y1), (x2, y2) = place(u), place(v)
        stroke = FAINT if {u, v} & set(state.partial) else INK
        shapes.append(f'<path d="M{x1} {y1}L{x2} {y2}" stroke="{stroke}" stroke-width="1.5"/>')
    centered = ' text-anchor="middle"'
    for v in state.partial + state.candidates:
        shapes += [
            _marker(*place(v), 14, fills.get(v, "white"), member=v in state.partial),
            _text(*place(v), v, f'{centered} font-weight="bold"'),
            _text(*place(v, 48, 30), f"slack {state.slack(v)}", f'{centered} font-size="12"'),
        ]
    return shapes


def _legend(example: Example) -> list[str]:
    entries = [("member", "white", True)] if example.state.partial else []
    entries += [(label, COLORS[at], False) for at, (label, _) in enumerate(example.groups)]
    y = CENTER_Y - LEGEND_STEP * len(entries) // 2
    shapes = [_text(LEGEND_X - 8, y, f"k = {example.state.k}", ' font-weight="bold"')]
    for label, fill, member in entries:
        y += LEGEND_STEP
        shapes += [_marker(LEGEND_X, y, 8, fill, member=member), _text(LEGEND_X + 16, y, label)]
    return shapes


def draw(example: Example) -> str:
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}"'
        f' viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="14" fill="{INK}">',
        f"<title>{example.description}</title>",
        f'<rect width="{WIDTH}" height="{HEIGHT}" rx="8" fill="white"/>',
        *_graph(example),
        *_legend(example),
        "</svg>\n",
    ]
    return "\n".join(lines)
