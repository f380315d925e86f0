"""Breadth-first search, and the orders that follow from it."""

from typing import NamedTuple

import numpy as np

from polytime.graph import Graph, IntArray, ints
from polytime.recognition.bfs import search


class Forest(NamedTuple):
    """The vertices in the order reached, and where each hangs; -1 for those not reached."""

    order: IntArray
    depth: IntArray
    parent: IntArray
    root: IntArray

    def ancestors(self, vertex: int) -> IntArray:
        """The path from `vertex` up to its root."""
        path = [vertex]
        while self.parent[path[-1]] >= 0:
            path.append(int(self.parent[path[-1]]))
        return ints(path)


def breadth_first(
    graph: Graph, roots: IntArray | None = None, avoid: IntArray | None = None
) -> Forest:
    """Search from each of `roots` in turn, or from every vertex, never entering `avoid`."""
    seen = np.zeros(graph.n, dtype=np.bool_)
    if avoid is not None:
        seen[avoid] = True
    roots = ints(np.arange(graph.n) if roots is None else roots)
    return Forest(*search(graph, roots, seen))


def positions(order: IntArray) -> IntArray:
    """Where each vertex stands in an order of them all."""
    position = np.empty(len(order), dtype=np.int64)
    position[order] = np.arange(len(order))
    return position


def sweep(graph: Graph, forest: Forest) -> Forest:
    """Search each component of `forest` again from one end, and sort every layer.

    This is the ordering of Corneil, Kim, Natarajan, Olariu and Sprague, O(m + n log n). It is
    proper on a proper interval graph, and strong on a bipartite permutation graph.
    """
    trees = np.flatnonzero(forest.depth[forest.order] == 0)
    remoteness = (forest.depth * graph.n - graph.degrees)[forest.order]
    sizes = np.diff(trees, append=graph.n)
    is_end = remoteness == np.repeat(np.maximum.reduceat(remoteness, trees), sizes)
    order, depth, parent, root = breadth_first(graph, forest.order[is_end])

    steps = np.concatenate([[0], np.cumsum(depth[graph.heads])])
    balance = np.diff(steps[graph.indptr]) - depth * graph.degrees  # next layer minus previous
    opens_layer = (np.diff(depth[order], prepend=0) != 0) | (depth[order] == 0)
    keys = np.cumsum(opens_layer) * 2 * graph.n + balance[order]
    return Forest(order[np.argsort(keys, kind="stable")], depth, parent, root)
