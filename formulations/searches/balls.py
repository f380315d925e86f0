"""Grow a region round a vertex, in time that depends on the region alone."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

NONE: int = -1


@kernel
class Balls:
    """Breadth-first searches in an undirected graph."""

    indptr: ConstInts
    heads: ConstInts
    queue: Ints
    parent: Ints
    seen_by: Ints  # the latest search that came to each vertex
    searches: int
    took_all: bool  # whether the latest ball is a whole component

    def __init__(self, graph: Graph) -> None:
        self.indptr, self.heads = graph.indptr, graph.heads
        self.queue, self.seen_by = new_ints(graph.n, 0), new_ints(graph.n, 0)
        self.parent = new_ints(graph.n, NONE)

    def around(self, seeds: ConstInts, forks: int) -> IntArray:
        """The seeds, then the nearest vertices up to the one that makes `forks` of degree 3+."""
        self.searches += 1
        at, size = 0, len(seeds)
        with nogil:
            for i in range(size):
                self.queue[i], self.seen_by[seeds[i]] = seeds[i], self.searches
                self.parent[seeds[i]] = NONE
            while at < size and forks > 0:
                v = self.queue[at]
                at += 1
                for arc in range(self.indptr[v], self.indptr[v + 1]):
                    w = self.heads[arc]
                    if self.seen_by[w] != self.searches and forks > 0:
                        self.queue[size], self.seen_by[w], self.parent[w] = w, self.searches, v
                        size += 1
                        forks -= self.indptr[w + 1] - self.indptr[w] > 2
        self.took_all = forks > 0
        return np.array(self.queue[:size])

    def way_to(self, v: int) -> IntArray:
        """A shortest path from a seed of the latest ball to one of its vertices."""
        size = 0
        while v != NONE:
            self.queue[size], v = v, self.parent[v]
            size += 1
        return np.array(np.asarray(self.queue)[:size][::-1])
