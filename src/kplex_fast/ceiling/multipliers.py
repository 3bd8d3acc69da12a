"""A search, in floating point, for good input to the vector bound. It decides nothing.

It lowers the largest eigenvalue of a matrix that has 1 - penalty(u, v) for each pair and
1 + 2 (k - 1) weight(v) on its diagonal. A penalty is at most weight(u) + weight(v) on a missing
edge, and at most 0 on an edge. For k = 1 the least such eigenvalue is Schrijver's form of
Lovász's theta.

Two sides take steps in turn. The `probes`, a few columns, climb toward the top eigenvectors. The
penalties then rise on the pairs that the probes use together, and the weights follow them.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

PROBES = 48  # at first. More join later, since they make a step slower but its limit lower.
STEPS_TO_WIDEN = 32
MORE_PROBES = 16
PENALTY_STEP = 0.4  # over the share of pairs that are missing
PROBE_STEP = 1.5  # over the width of the spectrum
MOMENTUM = 0.7
# Without the next two, the sides would circle round each other.
LOOK_AHEAD = 2  # the probes climb the matrix as it would be so many steps later
DAMPING = 5  # of the directions that are already strong in the probes
NOISE = 0.07  # keeps weak directions alive, so that they are noticed as soon as they rise
MEMORY = 6  # the answer is a mean over roughly the last such part of the steps


class Multipliers:
    """The penalties and weights for one graph, of which at least one pair must be `missing`."""

    def __init__(self, missing: NDArray[np.bool_], k: int) -> None:
        count = len(missing)
        self._missing, self._k = missing.astype(np.float32), k
        self._sparsity = int(np.count_nonzero(missing)) / count**2
        self._random = np.random.default_rng(0)
        self._weights = np.full(count, 0.5 / self._sparsity, np.float32)
        self._limits = self._missing / self._sparsity
        self._penalties = self._limits.copy()
        self._probes = self._random.standard_normal((count, PROBES), np.float32)
        self._extreme = self._probes[:, 0].copy()  # tends to the lowest eigenvector
        self._probes[:, 0] = 2
        self._normalize_probes()
        self._velocity = np.zeros_like(self._probes)
        self._mean_penalties, self.weights = self._penalties.copy(), self._weights.copy()
        self.steps = 0

    def step(self) -> None:
        """Should the numbers run wild, the exact check will make nothing of them."""
        with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
            self._step()
        self.steps += 1

    def _step(self) -> None:
        if self.steps and self.steps % STEPS_TO_WIDEN == 0:
            self._widen()
        usage = np.square(self._probes).sum(axis=1)
        # Larger steps for the vertices that are hardly used, or they would never settle.
        pace = (usage + 0.1) ** -0.25 * (PENALTY_STEP / self._sparsity) ** 0.5
        paced = self._probes * pace[:, None]
        penalties, weights = self._penalties, self._weights
        self._raise_penalties(paced, usage, pace)
        penalties -= self._penalties
        penalties *= -LOOK_AHEAD
        penalties += self._penalties
        self._move_probes(paced, penalties, self._weights + LOOK_AHEAD * (self._weights - weights))
        share = MEMORY / (self.steps + 1 + MEMORY)
        self.weights += share * (self._weights - self.weights)
        self._mean_penalties *= 1 - share
        self._mean_penalties += np.multiply(self._penalties, share, out=penalties)

    def factor(self, eigenvalue: float) -> NDArray[np.floating] | None:
        """Vectors for the mean multipliers, unless their matrix has an `eigenvalue` that large."""
        products = np.subtract(self._mean_penalties, 1, dtype=np.float64)
        np.fill_diagonal(products, eigenvalue - 1 - 2 * (self._k - 1) * self.weights)
        try:
            return np.linalg.cholesky(products.T)
        except np.linalg.LinAlgError:
            return None

    def _raise_penalties(self, paced: Floats, usage: Floats, pace: Floats) -> None:
        wanted = paced @ paced.T.copy()  # with the copy, NumPy takes a faster route
        wanted += self._penalties
        excess = np.subtract(wanted, self._limits, out=self._limits)
        np.maximum(excess, 0, out=excess)
        excess *= self._missing
        allowed, inertia = self._k - 1, 1 / pace
        pressure = excess @ inertia - allowed * usage * pace
        change = pressure / (self._missing @ inertia + allowed * inertia + 1e-3)
        self._weights = np.maximum(self._weights + change, 0)
        np.add(self._weights[:, None], self._weights, out=self._limits)
        self._limits *= self._missing
        self._penalties = np.minimum(wanted, self._limits, out=wanted)
        np.fill_diagonal(self._penalties, 0)

    def _move_probes(self, paced: Floats, penalties: Floats, weights: Floats) -> None:
        probes, diagonal = self._probes, 2 * (self._k - 1) * weights
        slope = probes.sum(axis=0) - penalties @ probes + diagonal[:, None] * probes
        level = np.vdot(slope, probes) / len(probes)
        slope -= level * probes
        for _ in range(2):
            extreme = self._extreme / np.linalg.norm(self._extreme)
            self._extreme = extreme.sum() - penalties @ extreme + (diagonal - level) * extreme
        width = np.linalg.norm(self._extreme)
        stiffness = width / PROBE_STEP * np.eye(probes.shape[1], dtype=np.float32)
        stiffness += DAMPING * (paced.T @ paced)
        self._velocity = MOMENTUM * self._velocity + slope @ np.linalg.inv(stiffness)
        noise = self._random.random(probes.shape, np.float32) - 0.5
        self._probes = probes + self._velocity + noise * (NOISE * (12 / probes.shape[1]) ** 0.5)
        self._normalize_probes()

    def _widen(self) -> None:
        count, columns = self._probes.shape
        if 3 * columns < count:
            padding = (0, 0), (0, MORE_PROBES)
            self._probes = np.pad(self._probes, padding)
            self._velocity = np.pad(self._velocity, padding)

    def _normalize_probes(self) -> None:
        self._probes *= len(self._probes) ** 0.5 / np.linalg.norm(self._probes)
