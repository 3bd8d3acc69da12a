"""Figures 3, 4 and 5 and the bounds' tightness and cost, drawn from stored runs alone."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from matplotlib import colormaps, style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, MaxNLocator, StrMethodFormatter

from kplex.bench.paper.configurations import ABLATIONS, NEW_BOUNDS, OWN, Pair
from kplex.bench.paper.trials import GROUPS, Field, States, Trial, states_by_density_and_k
from kplex.bench.results.summary import Line

# Okabe and Ito's colors, which stay apart for color-blind readers. A bound looks the same in all.
_LOOKS: dict[str, dict[str, Any]] = {
    "gcb": {"color": "#000000", "marker": "s", "linestyle": ":"},
    "relaxgcb-norules": {"color": "#56B4E9", "marker": "v", "linestyle": "--"},
    "relaxgcb": {"color": "#0072B2", "marker": "^", "linestyle": "-"},
    "pub": {"color": "#777777", "marker": "D", "linestyle": ":"},
    "disepub": {"color": "#009E73", "marker": "x", "linestyle": "-."},
    "gcbpub": {"color": "#CC79A7", "marker": "+", "linestyle": "-."},
    "relaxpub-norules": {"color": "#E69F00", "marker": "p", "linestyle": "--"},
    "relaxpub": {"color": "#D55E00", "marker": "o", "linestyle": "-"},
}
STYLE = {
    "axes.grid": True,
    "grid.color": "0.92",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "legend.fontsize": 9,
    "lines.markerfacecolor": "none",
    "figure.constrained_layout.use": True,
}
_MARGIN = 1.4  # around the times of a scatter plot, so that a time-out stays in view


def images(lines: Sequence[Line]) -> dict[str, bytes]:
    """PNG files by name, for the experiments that have runs."""
    with style.context(["default", STYLE]):
        drawn = figures([Trial.of(line) for line in lines])
        return {f"{name}.png": png(figure) for name, figure in drawn}


def png(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=100, metadata={"Software": None})
    return content.getvalue()


def figures(cases: Sequence[Trial]) -> Iterator[tuple[str, Figure]]:
    field = Field.of(cases)
    for number, group in enumerate(GROUPS, start=3):
        if field.within(group).cases:
            yield f"figure-{number}", _new_against_own(field.within(group), group)
    if field.cases:
        yield "figure-5", _solved_by_time(field)
    if bands := states_by_density_and_k(cases):
        yield "tightness", _tightness(bands)


def _label(pair: Pair) -> str:
    return f"{pair.bound} (own)" if pair == OWN[pair.host] else pair.bound


def _new_against_own(field: Field, group: str) -> Figure:
    """A point for each instance, since a sample has too few at each k to plot their counts."""
    figure = Figure(figsize=(11, 6.8))
    key = "Below the diagonal, the new bound is faster. A point on a dotted line is a time-out."
    figure.suptitle(f"{field.scope(group)}\n{key}")
    grid = figure.subplots(len(NEW_BOUNDS), len(OWN), sharex=True, sharey=True)
    for column, (host, own) in zip(grid.T, OWN.items(), strict=True):
        for axes, bound in zip(column, NEW_BOUNDS, strict=True):
            _scatter(axes, field, Pair(host, bound), own)
    for axes, bound in zip(grid[:, 0], NEW_BOUNDS, strict=True):
        axes.set_ylabel(f"seconds with {bound}")
    handles, labels = grid[0, 0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=min(len(labels), 8))
    return figure


def _scatter(axes: Axes, field: Field, new: Pair, own: Pair) -> None:
    ks, ends = field.ks(), (field.floor / _MARGIN, field.cut_off * _MARGIN)
    for place, k in enumerate(ks):
        cases = field.within(ks=[k]).cases
        before, after = ([field.clamped(pair, case) for case in cases] for pair in (own, new))
        color = colormaps["viridis"](0.9 * place / max(1, len(ks) - 1))
        look: dict[str, Any] = {"marker": "os^vDPX*"[place % 8], "alpha": 0.8, "zorder": 3}
        axes.scatter(before, after, color=color, label=f"k = {k}", **look)
    axes.plot(ends, ends, color="0.4", linewidth=0.8)
    for line in (axes.axhline, axes.axvline):
        line(field.cut_off, color="0.4", linewidth=0.8, linestyle=":")
    solved = f"{len(field.times(new))} against {len(field.times(own))}"
    axes.set(title=f"{new.host}: solves {solved}", xscale="log", yscale="log")
    axes.set(xlim=ends, ylim=ends, xlabel=f"seconds with {own.bound}")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))


def _solved_by_time(field: Field) -> Figure:
    figure, start = Figure(figsize=(10, 7)), field.floor
    figure.suptitle(f"Solved against time: {field.scope()}")
    for host, axes in zip(OWN, figure.subplots(2, 2, sharex=True, sharey=True).flat, strict=True):
        axes.set(title=host, xlabel="seconds", ylabel="instances solved")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.label_outer()
        for pair in (Pair(host, bound) for bound in ABLATIONS[host]):
            times = field.times(pair)
            later = [time for time in times if time > start]
            counts = [*range(len(times) - len(later), len(times) + 1), len(times)]
            look: dict[str, Any] = {**_LOOKS[pair.bound], "marker": ""}
            label = f"{_label(pair)}: {len(times):,}"
            axes.step([start, *later, field.cut_off], counts, where="post", label=label, **look)
        axes.set(xscale="log", xlim=(start, field.cut_off))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.legend(loc="lower right")
    return figure


def _tightness(bands: Mapping[str, Mapping[int, States]]) -> Figure:
    figure = Figure(figsize=(max(8, 2.4 * len(bands)), 6.5))
    figure.suptitle("Tightness and cost of the bounds, by the graph's density")
    grid = figure.subplots(2, len(bands), sharex=True, sharey="row", squeeze=False)
    ks = sorted({k for by_k in bands.values() for k in by_k})
    for (above, below), (band, by_k) in zip(grid.T, bands.items(), strict=True):
        places = [ks.index(k) for k in by_k]
        for bound, look in _LOOKS.items():
            above.plot(places, [own.excess(bound) for own in by_k.values()], label=bound, **look)
            below.plot(places, [own.nanoseconds(bound) for own in by_k.values()], **look)
        above.set(title=band, ylabel="vertices above the exact value")
        above.set_yscale("symlog", linthresh=1, linscale=0.4)
        above.yaxis.set_major_locator(FixedLocator([0, 1, 2, 5, 10, 20, 50]))
        above.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        below.set(xlabel="k", ylabel="nanoseconds a call")
        below.set_xticks(range(len(ks)), map(str, ks))
        above.label_outer()
        below.label_outer()
    for axes in grid[:, 0]:
        axes.set_ylim(bottom=0)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
