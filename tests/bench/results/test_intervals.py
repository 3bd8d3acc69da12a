"""The bootstrap, on figures whose true mean is known."""

import numpy as np
import pytest

from kplex.bench.results import intervals


def campaign(random, graphs):
    """The true mean is 0. Graphs differ more than the one to four instances of each do."""
    return [
        (f"g{graph}", effect + random.normal(scale=0.5))
        for graph, effect in enumerate(random.normal(size=graphs))
        for _ in range(random.randint(1, 5))
    ]


@pytest.mark.parametrize("graphs", [6, 15])
def test_about_95_of_100_intervals_hold_the_true_mean(graphs):
    random = np.random.RandomState(graphs)
    found = [intervals.mean(campaign(random, graphs)) for _ in range(1000)]
    assert 920 <= sum(interval.low <= 0 <= interval.high for interval in found) <= 970


def test_an_interval_depends_on_neither_chance_nor_the_order_of_the_runs():
    figures = campaign(np.random.RandomState(0), 9)
    assert intervals.mean(figures) == intervals.mean(reversed(figures))


def test_each_instance_weighs_the_same():
    figures = [("a", 2), ("a", 2), ("b", 16)]
    assert intervals.geometric_mean(figures).value == pytest.approx(4)
    assert intervals.total(figures).value == pytest.approx(20)
