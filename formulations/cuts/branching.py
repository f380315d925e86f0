"""Choose the column on which to split a node: by what it has cost so far, and then by trying."""

from collections.abc import Callable

import numpy as np

from polytime.graph import BoolArray, FloatArray, IntArray

_PROBES = 10
_FRACTIONAL = 0.01  # the least x (1 - x) of a column worth probing
_SLIGHT = 1e-3  # a loss


class Branching:
    def __init__(self, gains: IntArray, edges: int, random: np.random.Generator) -> None:
        """The columns of the edges come first."""
        self._is_vertex, self._random = np.arange(len(gains)) >= edges, random
        sizes = np.abs(gains.astype(np.float64))
        # A vertex decides more than an edge, and a heavy column more than a light one.
        self._stakes = (1 + self._is_vertex) * (0.5 + sizes / max(sizes.mean(), _SLIGHT))
        self._losses = np.zeros((2, len(gains)))  # seen after fixing a column to 0 and to 1
        self._trials = np.zeros((2, len(gains)))

    def learn(self, column: int, value: bool, loss: float) -> None:
        self._losses[int(value), column] += max(0.0, loss)
        self._trials[int(value), column] += 1

    def choose(
        self, point: FloatArray, free: BoolArray, probe: Callable[[IntArray], FloatArray | None]
    ) -> int:
        """One of the free columns. `probe` guesses the losses of some, if it can."""
        mean = self._losses.sum(axis=1) / (self._trials.sum(axis=1) + 1)
        losses = (self._losses + mean[:, None] + _SLIGHT) / (self._trials + 1)
        doubt = point * (1 - point)
        scores = losses[0] * losses[1] * doubt * self._stakes
        fractional = np.flatnonzero(free & (doubt > _FRACTIONAL))
        ranks = scores[fractional] * (1 + 0.3 * self._random.random(len(fractional)))
        shortlist = fractional[np.argsort(-ranks)[:_PROBES]]
        if len(shortlist) > 1 and (found := probe(shortlist)) is not None:
            self._losses[:, shortlist] += found
            self._trials[:, shortlist] += 1
            return int(shortlist[(found + _SLIGHT).prod(axis=0).argmax()])
        # With nothing fractional, split on the tour at hand or, if that is empty, on a vertex.
        scores += 1e-18 * point + 1e-20 * self._is_vertex
        return int(np.where(free, scores, -1).argmax())
