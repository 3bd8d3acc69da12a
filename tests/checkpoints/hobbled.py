"""A solver that has only its branch and bound to find a k-plex with, and stops where it is told."""

import numpy as np

from kplex_fast.prepare import degeneracy
from kplex_fast.prepare.core import Core
from kplex_fast.prepare.ordering import degeneracy_order, induced_subgraph
from kplex_fast.running.pipeline import Pipeline


class Hobbles:
    """A test may change these settings between two solves."""

    def __init__(self, monkeypatch):
        self.work = 1  # in a slice
        self.slices = float("inf")  # until the search is stopped, as if by its time limit
        self.max_matrix = 32_767
        self.tie_breaks = 0  # a seed
        self.impatient = False  # if so, scouts put off every root, as they do the hard ones
        self.after_slice = lambda: None
        new_worker = Core.new_worker

        def hobbled_worker(core, isa, **options):
            worker = new_worker(core, isa, **options, climbing=False, max_matrix=self.max_matrix)
            return _Worker(worker, core._stop, self)

        monkeypatch.setattr(Pipeline, "also_lower_ceiling", lambda _self, _limit: None)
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
        self._real = self._worker = worker
        self._stop, self._hobbles = stop, hobbles

    def __getattr__(self, name):
        return getattr(self._worker, name)

    def assign_roots(self, roots, scouting):
        self._real.assign_roots(roots, scouting)
        self._worker = _Scout(roots) if scouting and self._hobbles.impatient else self._real

    def assign_state(self, *state):
        self._real.assign_state(*state)
        self._worker = self._real

    def advance(self, target, _work):
        outcome = self._worker.advance(target, self._hobbles.work)
        self._hobbles.slices -= 1
        if self._hobbles.slices <= 0:
            self._stop[0] = True
        self._hobbles.after_slice()
        return outcome


class _Scout:
    """Puts off one root in each slice."""

    nodes, share_left = 0, 1.0

    def __init__(self, roots):
        self._roots, self.roots_opened = roots, 0

    def advance(self, _target, _work):
        self.roots_opened += 1
        return None, self.roots_opened == len(self._roots)

    def deferred_roots(self):
        return self._roots[: self.roots_opened].tolist()

    def open_states(self):
        return []

    def give_away(self):
        return None
