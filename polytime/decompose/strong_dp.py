"""Longest path in a digraph whose strong components are tiny, in topological order.

It keeps the best value of a path to each vertex. On a DAG this is the textbook O(n + m) DP.
"""

from polytime.decompose.strong_sweep import StrongSweep
from polytime.graph import Graph, IntArray, ints
from polytime.task import IMPOSSIBLE, LOWEST_VALUE


class BestPaths:
    """For each vertex, the best path that ends there, its start prize included.

    `labels` number the strong components in topological order. A run that is halted leaves the
    paths valid, though perhaps not the best.
    """

    def __init__(self, graph: Graph, labels: IntArray, start: IntArray, halt: IntArray) -> None:
        self.values = start + graph.vertex_weights
        self._sweep = StrongSweep(graph, ints(labels), self.values)
        self._sweep.run(halt)
        self.values[self.values <= LOWEST_VALUE] = IMPOSSIBLE

    def best(self, end: IntArray) -> tuple[int, IntArray | None]:
        """The value of the best path under these end prizes, and that path."""
        totals = self.values + end
        if not (totals > LOWEST_VALUE).any():
            return IMPOSSIBLE, None
        return int(totals.max()), self.path_to(int(totals.argmax()))

    def path_to(self, vertex: int) -> IntArray:
        return ints(self._sweep.walk_back(vertex)[::-1])
