"""Depth-first searches that go deep: they prefer neighbours with few ways on, as Warnsdorff did.

Only the first choice at each vertex is careful, which keeps a search linear.
"""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

NONE: int = -1


def deep_forest(graph: Graph, seeds: ConstInts) -> tuple[IntArray, IntArray]:
    """Parents and finishing times, both -1 for a vertex that is not reached."""
    search = _Search(graph, by_weight=True)
    with nogil:
        for i in range(len(seeds)):
            if not search.depth[seeds[i]]:
                search.grow(seeds[i])
    return np.asarray(search.parents), np.asarray(search.finished)


def deepest_branch(graph: Graph, root: int) -> IntArray:
    """The path up to `root` from the deepest vertex of its tree. Weights are ignored."""
    search = _Search(graph, by_weight=False)
    with nogil:
        v = search.grow(root)
    branch = new_ints(search.depth[v], 0)
    for i in range(len(branch)):
        branch[i], v = v, search.parents[v]
    return np.asarray(branch)


@kernel
class _Search:
    indptr: ConstInts
    heads: ConstInts
    weights: ConstInts
    by_weight: bool
    exits: Ints  # each vertex's degree, less its arcs from the vertices reached
    next_arc: Ints
    depth: Ints  # 1 for a root, and 0 for a vertex that is not reached
    parents: Ints
    finished: Ints
    clock: int

    def __init__(self, graph: Graph, by_weight: bool) -> None:
        self.indptr, self.heads, self.weights = graph.indptr, graph.heads, graph.weights
        self.by_weight, self.exits = by_weight, graph.degrees.copy()
        self.next_arc, self.depth = new_ints(graph.n, NONE), new_ints(graph.n, 0)
        self.parents, self.finished = new_ints(graph.n, NONE), new_ints(graph.n, NONE)

    @kernel
    def grow(self, root: int) -> int:
        """Grow the tree of `root`, and return its deepest vertex."""
        u = deepest = root
        self.depth[root] = 1
        while u != NONE:
            child = self.first_child(u) if self.next_arc[u] == NONE else NONE
            if child == NONE:
                child = self.next_child(u)
            if child == NONE:
                self.finished[u], u = self.clock, self.parents[u]
                self.clock += 1
            else:
                self.parents[child], self.depth[child], u = u, self.depth[u] + 1, child
                if self.depth[child] > self.depth[deepest]:
                    deepest = child
        return deepest

    @kernel
    def first_child(self, u: int) -> int:
        self.next_arc[u], chosen = self.indptr[u], NONE
        for arc in range(self.indptr[u], self.indptr[u + 1]):
            self.exits[self.heads[arc]] -= 1
            if not self.depth[self.heads[arc]] and (chosen == NONE or self.beats(arc, chosen)):
                chosen = arc
        return NONE if chosen == NONE else self.heads[chosen]

    @kernel
    def beats(self, arc: int, other: int) -> bool:
        """Dead ends come last. Then the heavier arc wins, and then the one to fewer exits."""
        exits, other_exits = self.exits[self.heads[arc]], self.exits[self.heads[other]]
        if (exits > 0) != (other_exits > 0):
            return exits > 0
        if self.by_weight and self.weights[arc] != self.weights[other]:
            return self.weights[arc] > self.weights[other]
        return exits < other_exits

    @kernel
    def next_child(self, u: int) -> int:
        for arc in range(self.next_arc[u], self.indptr[u + 1]):
            if not self.depth[self.heads[arc]]:
                self.next_arc[u] = arc + 1
                return self.heads[arc]
        return NONE
