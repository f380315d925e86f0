"""The one graph type: vertices 0..n-1, CSR arrays, integer weights."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polytime.arcs import Arcs, arc_keys, fill_rows

# Every integer array is a contiguous int64 one, as kernels expect.
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
FloatArray = NDArray[np.float64]

# The absolute weights of a graph add up to at most this, which leaves room for sums of bounds.
MAX_TOTAL_WEIGHT = 1 << 56


def ints(values: ArrayLike) -> IntArray:
    """`values` as the kind of array that kernels take."""
    return np.ascontiguousarray(values, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph or digraph. Its arrays are never changed.

    The arcs that leave v are `indptr[v]:indptr[v + 1]`, sorted by head. An undirected edge is
    two arcs of equal weight. An unweighted graph has edges of weight 1 and vertices of weight 0.
    """

    indptr: IntArray
    heads: IntArray
    weights: IntArray
    vertex_weights: IntArray
    directed: bool

    @classmethod
    def from_edges(
        cls,
        n: int,
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike | None = None,
        vertex_weights: ArrayLike | None = None,
        *,
        directed: bool = False,
    ) -> Graph:
        """Build a graph, dropping loops and all but the heaviest of parallel edges."""
        tails, copies = ints(tails), 1 if directed else 2
        keys = np.empty(copies * len(tails), dtype=np.int64)
        arc_keys(n, tails, ints(heads), keys)
        if weights is None:
            keys.sort()
            weights = np.empty_like(keys)
            weights.fill(1)
        else:
            order = keys.argsort()
            keys, weights = keys[order], np.concatenate([ints(weights)] * copies)[order]
        indptr, heads = np.zeros(n + 1, dtype=np.int64), np.empty_like(keys)
        count = fill_rows(n, keys, indptr, heads, weights)
        vertex_weights = np.zeros(n, np.int64) if vertex_weights is None else ints(vertex_weights)
        return cls(indptr, heads[:count], weights[:count], vertex_weights, directed)

    def __reduce__(self) -> tuple[type[Graph], tuple[object, ...]]:
        """Without what is cached."""
        return Graph, (self.indptr, self.heads, self.weights, self.vertex_weights, self.directed)

    @property
    def n(self) -> int:
        return len(self.indptr) - 1

    @property
    def m(self) -> int:
        """The number of edges, or of arcs in a digraph."""
        return len(self.heads) if self.directed else len(self.heads) // 2

    @cached_property
    def degrees(self) -> IntArray:
        """Out-degrees, in a digraph."""
        return self.indptr[1:] - self.indptr[:-1]

    @cached_property
    def tails(self) -> IntArray:
        """The vertex that each arc leaves."""
        return np.arange(self.n, dtype=np.int64).repeat(self.degrees)

    @cached_property
    def unweighted(self) -> bool:
        return bool((self.weights == 1).all() and not self.vertex_weights.any())

    @cached_property
    def only_loses(self) -> bool:
        """Whether no step gains anything, as when the shortest path is sought."""
        return bool((self.weights + self.vertex_weights[self.heads] <= 0).all())

    @cached_property
    def mean_step(self) -> float:
        """How much an edge and the vertex after it add to a path or take from it, on average."""
        steps = np.abs(self.weights + self.vertex_weights[self.heads])
        return float(steps.mean()) if len(steps) else 0.0

    @cached_property
    def reverse(self) -> Graph:
        """The graph with every arc turned round."""
        if not self.directed:
            return self
        return Graph.from_edges(
            self.n, self.heads, self.tails, self.weights, self.vertex_weights, directed=True
        )

    @cached_property
    def skeleton(self) -> Graph:
        """The undirected, unweighted graph underneath."""
        if self.directed:
            return Graph.from_edges(self.n, self.tails, self.heads)
        if self.unweighted:
            return self
        weights, vertex_weights = np.ones_like(self.weights), np.zeros_like(self.vertex_weights)
        return Graph(self.indptr, self.heads, weights, vertex_weights, directed=False)

    def neighbours(self, vertex: int) -> IntArray:
        return self.heads[self.indptr[vertex] : self.indptr[vertex + 1]]

    def edges(self) -> tuple[IntArray, IntArray, IntArray]:
        """Tails, heads and weights, with each undirected edge once and its lower end first."""
        if self.directed:
            return self.tails, self.heads, self.weights
        once = self.tails < self.heads
        return self.tails[once], self.heads[once], self.weights[once]

    def find_arcs(self, tails: IntArray, heads: IntArray) -> IntArray:
        """The index of the arc from each tail to its head, or -1 where there is none."""
        found = np.empty(len(tails), dtype=np.int64)
        self._arcs.find_all(ints(tails), ints(heads), found)
        return found

    def weigh(self, walk: IntArray, *, closed: bool = False) -> int | None:
        """The weight of a simple path or, if `closed`, cycle. None if the walk is not one."""
        return self._arcs.weigh(ints(walk), closed, self.weights, self.vertex_weights)

    @cached_property
    def _arcs(self) -> Arcs:
        return Arcs(self.indptr, self.heads)

    def induced(self, vertices: IntArray) -> Graph:
        """The subgraph on `vertices`, in which `vertices[i]` is called i."""
        degrees = self.degrees[vertices]
        tails = np.repeat(np.arange(len(vertices)), degrees)
        arcs = np.arange(len(tails)) + (self.indptr[vertices] - np.cumsum(degrees) + degrees)[tails]
        # Names are stored plus one: a zeroed array costs nothing until it is touched, so a
        # small part of a huge graph is cheap.
        names = np.zeros(self.n, dtype=np.int64)
        names[vertices] = np.arange(1, len(vertices) + 1)
        heads = names[self.heads[arcs]] - 1
        inside = np.flatnonzero(heads >= 0)
        inside = inside[np.argsort(tails[inside] * len(vertices) + heads[inside], kind="stable")]
        return Graph(
            _row_starts(tails[inside], len(vertices)),
            heads[inside],
            self.weights[arcs[inside]],
            self.vertex_weights[vertices],
            self.directed,
        )

    def arcs_between(self, tails: IntArray, heads: IntArray) -> BoolArray:
        """Marks the arcs of these edges, which must exist: both arcs, if they are undirected."""
        marks = np.zeros(len(self.heads), dtype=np.bool_)
        marks[self.find_arcs(tails, heads)] = True
        if not self.directed:
            marks[self.find_arcs(heads, tails)] = True
        return marks

    def keeping(self, arcs: BoolArray) -> Graph:
        """The graph with the marked arcs only. Mark both arcs of an undirected edge or neither."""
        indptr = _row_starts(self.tails[arcs], self.n)
        return Graph(
            indptr, self.heads[arcs], self.weights[arcs], self.vertex_weights, self.directed
        )


def _row_starts(tails: IntArray, n: int) -> IntArray:
    indptr = np.zeros(n + 1, dtype=np.int64)
    np.cumsum(np.bincount(tails, minlength=n), out=indptr[1:])
    return indptr


def ranges(firsts: IntArray, sizes: IntArray) -> IntArray:
    """`sizes[i]` numbers in a row from each `firsts[i]`, one range after another."""
    return ints(np.arange(sizes.sum()) + np.repeat(firsts - np.cumsum(sizes) + sizes, sizes))
