"""Grow a region round a vertex, in time that depends on the region alone."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints


@kernel
class Balls:
    """Breadth-first searches in an undirected graph."""

    indptr: ConstInts
    heads: ConstInts
    queue: Ints
    seen_by: Ints  # the latest search that came to each vertex
    searches: int
    took_all: bool  # whether the latest ball is a whole component

    def __init__(self, graph: Graph) -> None:
        self.indptr, self.heads = graph.indptr, graph.heads
        self.queue, self.seen_by = new_ints(graph.n, 0), new_ints(graph.n, 0)

    def around(self, centre: int, forks: int) -> IntArray:
        """The nearest vertices, in order, up to the one that makes `forks` of degree above 2."""
        self.searches += 1
        self.queue[0], self.seen_by[centre] = centre, self.searches
        at, size = 0, 1
        while at < size and forks > 0:
            v = self.queue[at]
            at += 1
            for arc in range(self.indptr[v], self.indptr[v + 1]):
                w = self.heads[arc]
                if self.seen_by[w] != self.searches and forks > 0:
                    self.queue[size], self.seen_by[w] = w, self.searches
                    size += 1
                    forks -= self.indptr[w + 1] - self.indptr[w] > 2
        self.took_all = forks > 0
        return np.array(self.queue[:size])
