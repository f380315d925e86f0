"""A graph with its vertices renamed after their places in an order."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from polytime.graph import Graph, IntArray, ints
from polytime.recognition.scans import rename


@dataclass(frozen=True, eq=False)
class Ordered:
    """Vertex i stands for `order[i]`. Its neighbours ascend; the later ones start at `later[i]`."""

    order: IntArray
    indptr: IntArray
    heads: IntArray
    later: IntArray

    @classmethod
    def of(cls, graph: Graph, order: IntArray) -> Ordered:
        return cls(order, *rename(graph.indptr, graph.heads, ints(order)))

    def rearranged(self, places: IntArray) -> Ordered:
        """The subgraph on the vertices at `places`, in that order."""
        return Ordered(self.order[places], *rename(self.indptr, self.heads, ints(places)))

    @property
    def n(self) -> int:
        return len(self.order)

    @cached_property
    def later_degrees(self) -> IntArray:
        return self.indptr[1:] - self.later

    @property
    def predecessor_counts(self) -> IntArray:
        """How many earlier vertices each one is not adjacent to."""
        return np.arange(self.n, dtype=np.int64) - (self.later - self.indptr[:-1])

    @cached_property
    def first(self) -> IntArray:
        """The earliest of each vertex and its neighbours."""
        first = np.arange(self.n, dtype=np.int64)
        has_earlier = self.later > self.indptr[:-1]
        first[has_earlier] = self.heads[self.indptr[:-1][has_earlier]]
        return first

    @cached_property
    def last(self) -> IntArray:
        """The latest of each vertex and its neighbours."""
        last = np.arange(self.n, dtype=np.int64)
        has_later = self.later_degrees > 0
        last[has_later] = self.heads[self.indptr[1:][has_later] - 1]
        return last
