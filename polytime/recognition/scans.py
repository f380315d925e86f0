"""Passes over a graph along an order of its vertices: to rename them, or to find a fault."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, halted, kernel, new_ints, nogil


def rename(
    indptr: ConstInts, heads: ConstInts, order: ConstInts
) -> tuple[IntArray, IntArray, IntArray]:
    """The sorted lists of the subgraph that calls `order[i]` i, and where later vertices start."""
    n = len(order)
    names, starts = new_ints(len(indptr), -1), new_ints(n + 1, 0)
    free, later = new_ints(n, 0), new_ints(n, 0)
    with nogil:
        for i in range(n):
            names[order[i]] = i
        for i in range(n):
            degree = indptr[order[i] + 1] - indptr[order[i]]
            if n < len(indptr) - 1:
                for arc in range(indptr[order[i]], indptr[order[i] + 1]):
                    degree -= names[heads[arc]] < 0
            free[i], starts[i + 1] = starts[i], starts[i] + degree
    near = new_ints(starts[n], 0)
    with nogil:
        # Writing each vertex into its neighbours' lists, in order, leaves the lists sorted.
        for i in range(n):
            later[i] = free[i]
            for arc in range(indptr[order[i]], indptr[order[i] + 1]):
                j = names[heads[arc]]
                if j >= 0:
                    near[free[j]] = i
                    free[j] += 1
    return np.asarray(starts), np.asarray(near), np.asarray(later)


def elimination_fault(
    graph: Graph, order: ConstInts, position: ConstInts, parent: Ints
) -> tuple[int, int] | None:
    """A vertex and an earlier neighbour that its parent misses (Tarjan, Yannakakis). O(n + m).

    Each vertex starts as its own `parent`, which becomes the last of its earlier neighbours.
    """
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    touched_by = new_ints(len(order), -1)
    at, child = len(order), -1
    with nogil:
        while at > 0 and child < 0:
            at -= 1
            w = order[at]
            touched_by[w] = w
            for arc in range(indptr[w], indptr[w + 1]):
                v = heads[arc]
                touched_by[v] = w
                if position[v] > at and parent[v] == v:
                    parent[v] = w
            for arc in range(indptr[w], indptr[w + 1]):
                v = heads[arc]
                if position[v] > at and touched_by[parent[v]] != w:
                    child = v
                    break
    return None if child < 0 else (child, order[at])


def last_umbrella(
    indptr: ConstInts, heads: ConstInts, later: ConstInts, halt: ConstInts
) -> tuple[int, int] | None:
    """The x and y of an umbrella x < y < z, for lists from `rename`. If halted, x and y are equal.

    With no umbrella to the right of x, it is enough to try the y that cover x in the order of
    the complement. The x below one y form a clique, so the time is O(n + m * largest clique).
    """
    scan = _UmbrellaScan(indptr, heads, later)
    x, y = len(later), -1
    with nogil:
        while x > 0 and y < 0:
            x -= 1
            y = x if halted(halt) else scan.middle(x)
    return None if y < 0 else (x, y)


@kernel
class _UmbrellaScan:
    indptr: ConstInts
    heads: ConstInts
    later: ConstInts
    neighbour_of: Ints
    meets_covers: Ints  # holds `step` for a vertex adjacent to all of x's covers so far
    step: int

    def __init__(self, indptr: ConstInts, heads: ConstInts, later: ConstInts) -> None:
        self.indptr, self.heads, self.later = indptr, heads, later
        self.neighbour_of = new_ints(len(later) + 1, -1)
        self.meets_covers = new_ints(len(later), 0)

    @kernel
    def middle(self, x: int) -> int:
        """A cover y of x that misses a neighbour of x beyond it, or -1."""
        arc, end = self.later[x], self.indptr[x + 1]
        if arc == end:
            return -1
        for k in range(arc, end):
            self.neighbour_of[self.heads[k]] = x
        y = x + 1
        while self.neighbour_of[y] == x:
            y += 1
        first_cover, last = y, self.heads[end - 1]
        while y < last:
            while self.heads[arc] < y:
                arc += 1
            common, next_cover, step = 0, len(self.later), self.step
            for k in range(self.later[y], self.indptr[y + 1]):
                z = self.heads[k]
                if self.neighbour_of[z] == x:
                    common += 1
                elif y == first_cover or self.meets_covers[z] == step:
                    self.meets_covers[z] = step + 1
                    next_cover = min(next_cover, z)
            if common < end - arc:
                return y
            self.step += 1
            y = next_cover
        return -1
