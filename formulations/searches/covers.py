"""Small path covers. The paths are strung into one cycle with gaps, and walks close the gaps."""

import numpy as np

from formulations.searches.sequences import Forest
from formulations.searches.terrain import UNIT, terrain_of
from formulations.searches.walks import Annealer, Dice, Style
from polytime.decompose.rounding import rounded_cover
from polytime.graph import BoolArray, FloatArray, Graph, IntArray
from polytime.incumbent import Incumbent
from polytime.task import UNBOUNDED, Tour

NAME = "rotation"
_ROUNDS = 8
_STEPS_A_VERTEX = 40  # in patching


class CoverSearch:
    """The counterpart of `RotationSearch` for the incumbent of a cover task."""

    def __init__(self, incumbent: Incumbent, stream: int = 0) -> None:
        self.incumbent = incumbent
        self.random = np.random.default_rng([incumbent.run.seed, stream])
        self._graph = graph = incumbent.task.graph
        # Edges are free, and a vertex is worth so much that none is ever left out.
        vertex_weights = np.full(graph.n, UNIT, dtype=np.int64)
        arrays = graph.indptr, graph.heads, np.zeros_like(graph.weights), vertex_weights
        self._terrain = terrain_of(Tour(Graph(*arrays, graph.directed), None))

    def improve(self, steps: int) -> None:
        """Join paths of the incumbent's cover."""
        assert self.incumbent.answer is not None
        self._join(self.incumbent.answer, steps, NAME)

    def patch(self, tails: IntArray, heads: IntArray, amounts: FloatArray, method: str) -> None:
        """Offer a cover near the solution of a relaxation. Edges to a hub are ignored."""
        order = rounded_cover(self._graph, tails, heads, amounts)
        self.incumbent.offer(order, method)
        self._join(order, _STEPS_A_VERTEX * self._graph.n, method)

    def _join(self, order: IntArray, steps: int, method: str) -> None:
        incumbent, dice = self.incumbent, Dice(self.random)
        for _ in range(_ROUNDS if len(order) > 2 else 0):
            missing = self._gaps(order)
            ends = order[missing | np.roll(missing, 1)]
            if incumbent.done or not len(ends):
                return
            length = int(self.random.choice([10, 100]))
            style = Style(length=length, step_temperature=1, margin=1, gap=-8)
            forest = Forest([order], len(order))
            annealer = Annealer(self._terrain, forest, dice, None)
            annealer.run(style, ends, steps // _ROUNDS, UNBOUNDED, incumbent.halt)
            order = forest.sequence_with(0)
            order = np.roll(order, -1 - self._gaps(order).argmax())
            incumbent.offer(order, method)

    def _gaps(self, order: IntArray) -> BoolArray:
        return self._graph.find_arcs(order, np.roll(order, -1)) < 0
