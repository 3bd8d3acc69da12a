"""What is known of the maximum, apart from the search's own bound."""

from kplex_fast.running.crew import Best


class Gap:
    """No k-plex that counts is larger than `ceiling`."""

    def __init__(self, best: Best, ceiling: int) -> None:
        self._best = best
        self.ceiling = ceiling
        # Kept from the search, whose course would otherwise depend on the clock.
        self.found: list[int] = []

    @property
    def size(self) -> int:
        return max(self._best.size, len(self.found))

    def lower(self, ceiling: int) -> None:
        self.ceiling = min(self.ceiling, ceiling)
