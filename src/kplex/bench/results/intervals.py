"""95% intervals for a mean over instances, from a bootstrap that draws whole graphs."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.bench.results.quantities import Quantity

LEAST_GRAPHS = 5
_RESAMPLES = 10_000
_SEED = 0

Observations = Iterable[tuple[str, float]]  # each a graph's name and a figure of one instance


class Interval(NamedTuple):
    """With too few graphs it has no ends, and so decides nothing."""

    value: float
    low: float = -math.inf
    high: float = math.inf

    def shown(self, style: Callable[[float], object] = Quantity) -> str:
        if self.high == math.inf:
            return f"{style(self.value)} (too few graphs)"
        return f"{style(self.value)} ({style(self.low)} to {style(self.high)})"


def mean(observations: Observations) -> Interval | None:
    """The instances of one graph are alike, so a resample takes all of them or none."""
    by_graph: dict[str, list[float]] = {}
    for graph, figure in sorted(observations):  # The order of the runs must not matter.
        by_graph.setdefault(graph, []).append(figure)
    if not by_graph:
        return None
    sums, counts = np.array([(math.fsum(own), len(own)) for own in by_graph.values()]).T
    value = float(sums.sum() / counts.sum())
    if len(by_graph) < LEAST_GRAPHS:
        return Interval(value)
    drawn = _times_drawn(len(by_graph))
    means = np.einsum("rg,g", drawn, sums) / np.einsum("rg,g", drawn, counts)
    return Interval(value, *np.quantile(means, [0.025, 0.975]).tolist())


@lru_cache(maxsize=8)
def _times_drawn(graphs: int) -> NDArray[np.float64]:
    """How often each resample has each graph.

    Drawing n of n gives too narrow an interval. With n - 3, the variance is that of Student's t.
    """
    random = np.random.RandomState(_SEED)  # Unlike NumPy's newer streams, this one never changes.
    return random.multinomial(graphs - 3, [1 / graphs] * graphs, _RESAMPLES).astype(float)


def geometric_mean(ratios: Observations) -> Interval | None:
    logarithms = mean((graph, math.log(ratio)) for graph, ratio in ratios)
    return logarithms and Interval(*map(math.exp, logarithms))


def total(observations: Observations) -> Interval | None:
    listed = list(observations)
    each = mean(listed)
    return each and Interval(*(len(listed) * figure for figure in each))
