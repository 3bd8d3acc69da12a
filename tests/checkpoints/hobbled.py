"""A solver that has only its branch and bound to find a k-plex with, and stops where it is told."""

import numpy as np

from kplex_fast.prepare import degeneracy
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.ordering import degeneracy_order, induced_subgraph


class Hobbles:
    """A test may change these settings between two solves."""

    def __init__(self, monkeypatch):
        self.work = 1  # in a slice
        self.slices = float("inf")  # until the search is stopped, as if by its time limit
        self.max_matrix = 32_767
        self.tie_breaks = 0  # a seed
        self.after_slice = lambda: None
        new_worker = Core.new_worker

        def hobbled_worker(core, isa, **options):
            worker = new_worker(core, isa, **options, climbing=False, max_matrix=self.max_matrix)
            return _Worker(worker, core._stop, self)

        monkeypatch.setattr(Core, "new_worker", hobbled_worker)
        monkeypatch.setattr(degeneracy.Degeneracy, "kplex_prefix", lambda _self: [])
        monkeypatch.setattr(degeneracy, "degeneracy_order", self._another_order)

    def _another_order(self, offsets, neighbors, stop):
        """As another release might make it."""
        random = np.random.default_rng(self.tie_breaks)
        shuffled = random.permutation(len(offsets) - 1).astype(np.int32)
        graph = induced_subgraph(offsets, neighbors, shuffled, stop)
        order, earlier, exact = degeneracy_order(*graph, stop)
        return shuffled[order], earlier, exact


class _Worker:
    def __init__(self, worker, stop, hobbles):
        self._worker, self._stop, self._hobbles = worker, stop, hobbles

    def __getattr__(self, name):
        return getattr(self._worker, name)

    def advance(self, target, _work):
        outcome = self._worker.advance(target, self._hobbles.work)
        self._hobbles.slices -= 1
        if self._hobbles.slices <= 0:
            self._stop[0] = True
        self._hobbles.after_slice()
        return outcome
