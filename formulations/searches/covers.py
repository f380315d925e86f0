"""Small path covers. The ends of all paths make Posa's rotations, and join where they meet.

These are the moves of the worm search, with no retreat and no new break, so nothing is ever lost.
"""

import itertools

import numpy as np

from formulations.searches.walks import Dice
from formulations.searches.worm_moves import Ground, Worms
from polytime.decompose.rounding import linked, rounded_cover
from polytime.graph import FloatArray, Graph, IntArray
from polytime.incumbent import Incumbent
from polytime.task import Tour

NAME = "rotation"
_STEPS_A_VERTEX = 40  # in a round
_RENTS = (0.1, 0.1, 0.01, 1.0)  # round by round, at a temperature of 1


class CoverSearch:
    """The counterpart of `RotationSearch` for the incumbent of a cover task."""

    def __init__(self, incumbent: Incumbent, stream: int = 0) -> None:
        self.incumbent = incumbent
        self.random = np.random.default_rng([incumbent.run.seed, stream])
        self._graph = graph = incumbent.task.graph
        # Nothing has a weight. Worms need a root, which is a new vertex without an edge.
        indptr, weights = np.append(graph.indptr, graph.indptr[-1]), np.zeros_like(graph.weights)
        rooted = Graph(indptr, graph.heads, weights, np.zeros_like(graph.indptr), graph.directed)
        self._ground = Ground(Tour(rooted, graph.n), graph.n, scale=1, retreat=0)
        self._prices, self._rents = np.zeros(2 * rooted.n), itertools.cycle(_RENTS)
        self._latest: IntArray | None = None  # where the ends have wandered to

    def improve(self, steps: int) -> None:
        """Join paths of the incumbent's cover, or of one as good."""
        incumbent, order = self.incumbent, self._latest
        if order is None or incumbent.task.value(order) < incumbent.value:
            order = incumbent.answer
        assert order is not None
        self._latest = self._join(order, steps, NAME)

    def patch(self, tails: IntArray, heads: IntArray, amounts: FloatArray, method: str) -> None:
        """Offer a cover near the solution of a relaxation. Edges to a hub are ignored."""
        order = rounded_cover(self._graph, tails, heads, amounts)
        self.incumbent.offer(order, method)
        self._join(order, 2 * _STEPS_A_VERTEX * self._graph.n, method)

    def _join(self, order: IntArray, steps: int, method: str) -> IntArray:
        incumbent, graph = self.incumbent, self._graph
        while steps > 0 and graph.n and not incumbent.done:
            cycle = np.append(graph.n, self._turned(order) if graph.directed else order)
            worms = Worms(
                self._ground, cycle, np.zeros(len(cycle)), self._prices, Dice(self.random)
            )
            worms.break_after(cycle[graph.find_arcs(cycle, np.roll(cycle, -1)) < 0])
            share = min(steps, _STEPS_A_VERTEX * (graph.n + 100))
            worms.wander(share, 0, 1.0, next(self._rents), incumbent.halt)
            order, steps = linked(graph, *worms.edges())[1], steps - share
            incumbent.offer(order, method)
        return order

    def _turned(self, order: IntArray) -> IntArray:
        """Reverse half of the paths that can be, as no rotation in a digraph does."""
        onward = self._graph.find_arcs(order[:-1], order[1:]) >= 0
        path = np.append(0, np.cumsum(~onward))
        turns = self.random.random(path[-1] + 1) < 0.5
        turns[path[:-1][onward & (self._graph.find_arcs(order[1:], order[:-1]) < 0)]] = False
        place = np.arange(len(order))
        return order[np.lexsort((np.where(turns[path], -place, place), path))]
