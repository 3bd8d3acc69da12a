"""Arithmetic on times and ratios that a time-out has left known from one side only."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """A positive number. The true one may be above `value`, or below it, as the flags say."""

    value: float
    maybe_more: bool = False
    maybe_less: bool = False

    @property
    def unknown(self) -> bool:
        return self.maybe_more and self.maybe_less

    def __truediv__(self, other: "Quantity") -> "Quantity":
        more, less = self.maybe_more or other.maybe_less, self.maybe_less or other.maybe_more
        return Quantity(self.value / other.value, more, less)

    def __str__(self) -> str:
        if self.unknown:
            return "?"
        sign = "≥ " if self.maybe_more else "≤ " if self.maybe_less else ""
        decimals = max(0, 2 - math.floor(math.log10(self.value)))
        return f"{sign}{self.value:,.{decimals}f}"


def median(times: Sequence[Quantity]) -> Quantity:
    """A bound only if a longer wait for the time-outs could have moved it."""
    value = statistics.median(time.value for time in times)
    most = statistics.median(math.inf if time.maybe_more else time.value for time in times)
    return Quantity(value, maybe_more=most > value)


def lowest(figures: Sequence[Quantity]) -> Quantity:
    least = min(figures, key=lambda figure: (figure.value, figure.maybe_more))
    return Quantity(least.value, least.maybe_more, any(figure.maybe_less for figure in figures))


def total(times: Sequence[Quantity]) -> Quantity:
    return _combined(sum(time.value for time in times), times)


def geometric_mean(ratios: Sequence[Quantity]) -> Quantity:
    return _combined(statistics.geometric_mean([ratio.value for ratio in ratios]), ratios)


def _combined(value: float, parts: Sequence[Quantity]) -> Quantity:
    more, less = any(part.maybe_more for part in parts), any(part.maybe_less for part in parts)
    return Quantity(value, more, less)
