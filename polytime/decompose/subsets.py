"""The Bellman-Held-Karp DP over vertex subsets, for tiny graphs, in O(2^k k^2)."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.limits import IMPOSSIBLE, LOWEST_VALUE
from polytime.native import (
    ConstBools,
    ConstInts,
    IntGrid,
    Ints,
    kernel,
    lowest_bit,
    new_ints,
    nogil,
)

TINY: int = 12  # the most vertices: a complete graph of this size takes under a millisecond


@kernel
class SubsetTable:
    """A digraph on at most `room` vertices, and the best path on each subset to each last vertex.

    One table serves any number of graphs, and allocates nothing for them. For each, `clear` it,
    add the arcs, set `start` and `end`, and `solve`.
    """

    size: int
    neighbours: Ints  # as bit sets
    step: IntGrid  # [u, v]: what a path gains by going on from u to v, v's weight included
    start: Ints  # what each one-vertex path is worth
    end: Ints  # what a path gains by ending at each vertex

    lasts: Ints  # [subset]: the bit set of the vertices where a path on it can end
    value: IntGrid  # [subset, last]
    best_subset: Ints  # [last]: where the best path of at least one edge lies, or 0
    best_value: Ints  # [last]: what that path is worth, if there is one

    path: Ints  # the first `length` are the path that was last traced
    length: int

    def __init__(self, room: int) -> None:
        self.neighbours, self.path = new_ints(room, 0), new_ints(room, 0)
        self.start, self.end = new_ints(room, 0), new_ints(room, 0)
        self.best_subset, self.best_value = new_ints(room, 0), new_ints(room, 0)
        self.lasts = new_ints(1 << room, 0)
        self.step = np.empty((room, room), dtype=np.int64)
        self.value = np.empty((1 << room, room), dtype=np.int64)

    def best_path(self, graph: Graph, start: ConstInts, end: ConstInts) -> tuple[int, IntArray]:
        """`solve` for a whole graph and the prizes of its ends: the value and the path."""
        indptr: ConstInts = graph.indptr
        heads: ConstInts = graph.heads
        weights: ConstInts = graph.weights
        vertex_weights: ConstInts = graph.vertex_weights
        with nogil:
            self.clear(len(vertex_weights))
            for u in range(self.size):
                self.start[u], self.end[u] = start[u] + vertex_weights[u], end[u]
                for arc in range(indptr[u], indptr[u + 1]):
                    self.add_arc(u, heads[arc], weights[arc] + vertex_weights[heads[arc]])
            value = self.solve()
        return value, np.array(self.path[: self.length])

    def best_paths(self, stack: ConstBools, start: ConstInts, end: ConstInts) -> IntArray:
        """The same for unweighted graphs, whose adjacency matrices lie one after another.

        Each gets a row with its path, filled up with -1; only -1 if no path is allowed.
        """
        n = len(start)
        paths: IntGrid = np.full((len(stack) // (n * n), n), -1, dtype=np.int64)
        with nogil:
            for graph in range(len(paths)):
                self.clear(n)
                for u in range(n):
                    self.start[u], self.end[u] = start[u], end[u]
                    for v in range(n):
                        if stack[(graph * n + u) * n + v]:
                            self.add_arc(u, v, 1)
                if self.solve() > LOWEST_VALUE:
                    for place in range(self.length):
                        paths[graph, place] = self.path[place]
        return np.asarray(paths)

    @kernel
    def clear(self, size: int) -> None:
        """Begin a graph on the vertices 0..size-1."""
        if size > len(self.neighbours):
            raise ValueError("the graph is too large for the table")
        self.size = size
        for v in range(size):
            self.neighbours[v] = 0

    @kernel
    def add_arc(self, u: int, v: int, step: int) -> None:
        self.neighbours[u] |= 1 << v
        self.step[u, v] = step

    @kernel
    def solve(self) -> int:
        """Trace the best path of at least one edge, and return its value.

        If none is allowed, the value is at most LOWEST_VALUE and the path means nothing.
        """
        self.fill()
        best, last = IMPOSSIBLE, -1
        for v in range(self.size):
            if self.best_subset[v] and self.best_value[v] + self.end[v] > best:
                best, last = self.best_value[v] + self.end[v], v
        self.length = 0
        if last >= 0:
            self.trace(last)
        return best

    @kernel
    def fill(self) -> None:
        """Find the best path to each vertex. This does not read `end`."""
        lasts, value, step = self.lasts, self.value, self.step
        lasts[: 1 << self.size] = 0
        for v in range(self.size):
            self.best_subset[v] = 0
            if self.start[v] > LOWEST_VALUE:
                lasts[1 << v], value[1 << v, v] = 1 << v, self.start[v]
        for subset in range(1, 1 << self.size):
            remaining = lasts[subset]
            while remaining:
                u = lowest_bit(remaining)
                remaining &= remaining - 1
                here = value[subset, u]
                if subset != 1 << u and (not self.best_subset[u] or here > self.best_value[u]):
                    self.best_subset[u], self.best_value[u] = subset, here
                free = self.neighbours[u] & ~subset
                while free:
                    v = lowest_bit(free)
                    free &= free - 1
                    larger = subset | 1 << v
                    known = value[larger, v] if lasts[larger] >> v & 1 else IMPOSSIBLE
                    value[larger, v] = max(known, here + step[u, v])
                    lasts[larger] |= 1 << v

    @kernel
    def trace(self, last: int) -> None:
        """Put the best path that ends at `last` into `path`."""
        subset = self.best_subset[last]
        self.length = 0
        for v in range(self.size):
            self.length += subset >> v & 1
        for place in range(self.length - 1, 0, -1):
            self.path[place] = last
            wanted = self.value[subset, last]
            subset ^= 1 << last
            u = 0
            while not (
                self.lasts[subset] >> u & self.neighbours[u] >> last & 1
                and self.value[subset, u] + self.step[u, last] == wanted
            ):
                u += 1
            last = u
        self.path[0] = last
