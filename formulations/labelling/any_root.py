"""The labelling for a cycle that may lie anywhere: each vertex is the root in turn.

A cycle that reaches a goal within the budget can be started so that it is never behind that pace
(the gain criterion of Lin and Kernighan, 1973). So most roots are done with after a few labels.
"""

import numpy as np

from formulations.labelling.search import Labelling
from polytime.graph import BoolArray
from polytime.incumbent import Incumbent
from polytime.task import UNBOUNDED


class AnyRootLabelling(Labelling):
    """Sweeps the roots that could still do better, with ever more passes for each."""

    def __init__(self, incumbent: Incumbent) -> None:
        super().__init__(incumbent)
        n = self._tour.graph.n
        self._networks[0].keeps_pace = True
        self._bounds, self._waiting = np.full(n, UNBOUNDED), list(range(n))
        self._reached = np.zeros(n, dtype=np.bool_)  # in this sweep
        self._passes_each = 1
        self._take_next_root()

    def _take_next_root(self) -> None:
        self._networks[0].root = self._networks[1].root = self._waiting.pop()
        self._way, self._ahead, self._last_pass = 0, None, self.exact_passes + self._passes_each
        if self._incumbent.answer is not None:
            self._width = 0

    def _record(self, best: int, reached: BoolArray) -> None:
        root, to_beat = self._networks[0].root, self._incumbent.to_beat
        self._bounds[root] = min(best, self._bounds[root])
        if self._bounds[root] > to_beat:
            if self.exact_passes < self._last_pass:
                return
            self._reached |= reached
        if not self._waiting:
            super()._record(int(self._bounds.max()), self._reached)
            order = np.argsort(self._bounds, kind="stable")
            self._waiting = order[self._bounds[order] > to_beat].tolist()
            self._reached, self._passes_each = np.zeros_like(reached), 2 * self._passes_each + 1
        if self._waiting:
            self._take_next_root()
