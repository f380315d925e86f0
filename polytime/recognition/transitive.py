"""Transitive orientation of a graph or of its complement, by ordered partition refinement.

This is the vertex partitioning of McConnell and Spinrad, O(n + m log n) either way, without
their modular decomposition. Refinement stops when every part is a module. A module may be
oriented on its own, and the last of its vertices in a LexBFS is a source of some orientation,
so that vertex is split off and refinement goes on.

The order that comes out is transitive if any is. Callers check it.
"""

from typing import NamedTuple

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

NO_PIVOT: int = -1  # for the split that puts a module's source first


class Orientation(NamedTuple):
    """Pairs point forwards in `order`: the non-edges if `complement`, else the edges.

    The k-th split was made just before the position `middles[k]`, by the vertex `pivots[k]`.
    """

    order: IntArray
    middles: IntArray
    pivots: IntArray
    complement: bool


def orient(graph: Graph, *, complement: bool) -> Orientation:
    """An order that orients the graph, or its complement, transitively if that can be done."""
    search, parts = _Partition(graph), _Partition(graph)
    links = _Links(graph.n, len(graph.heads))
    with nogil:
        _lexbfs(search, complement)
        done = 0
        for k in range(len(search.order) - 1, -1, -1):
            parts.pull(search.order[k], True)
            parts.cut(NO_PIVOT, True)
            while done < parts.splits:
                _refine_sides(parts, links, done, complement)
                done += 1
    middles, pivots = np.asarray(parts.middles), np.asarray(parts.pivots)
    return Orientation(
        np.asarray(parts.order), middles[: parts.splits], pivots[: parts.splits], complement
    )


@kernel
class _Partition:
    """The vertices in an order, cut into parts, with a record of the cuts."""

    indptr: ConstInts
    heads: ConstInts
    order: Ints
    position: Ints
    part: Ints  # of each vertex
    start: Ints  # of each part
    stop: Ints
    pulled: Ints  # how many vertices of each part wait at one end for the next cut
    touched: Ints  # the parts that have any
    n_touched: int
    # The vertex pivots[k] parted the positions [lows[k], middles[k]) from [middles[k], highs[k]).
    lows: Ints
    middles: Ints
    highs: Ints
    pivots: Ints
    splits: int

    def __init__(self, graph: Graph) -> None:
        n: int = graph.n
        self.indptr, self.heads = graph.indptr, graph.heads
        self.order, self.position = np.arange(n, dtype=np.int64), np.arange(n, dtype=np.int64)
        self.part, self.start, self.stop = new_ints(n, 0), new_ints(n + 1, 0), new_ints(n + 1, 0)
        self.pulled, self.touched = new_ints(n, 0), new_ints(n, 0)
        self.lows, self.middles = new_ints(n, 0), new_ints(n, 0)
        self.highs, self.pivots = new_ints(n, 0), new_ints(n, 0)
        self.stop[0] = n

    @kernel
    def pull(self, v: int, to_front: bool) -> None:
        """Move v to one end of its part."""
        p, at = self.part[v], self.position[v]
        if self.pulled[p] == 0:
            self.touched[self.n_touched] = p
            self.n_touched += 1
        to = self.start[p] + self.pulled[p] if to_front else self.stop[p] - 1 - self.pulled[p]
        self.pulled[p] += 1
        other = self.order[to]
        self.order[at], self.position[other] = other, at
        self.order[to], self.position[v] = v, to

    @kernel
    def cut(self, pivot: int, at_front: bool) -> None:
        """Part the vertices that were pulled from those that were not."""
        for k in range(self.n_touched):
            p = self.touched[k]
            low, high = self.start[p], self.stop[p]
            middle = low + self.pulled[p] if at_front else high - self.pulled[p]
            self.pulled[p] = 0
            if not low < middle < high:
                continue
            split, new = self.splits, self.splits + 1
            self.lows[split], self.middles[split], self.highs[split] = low, middle, high
            self.pivots[split], self.splits = pivot, new
            if at_front:
                self.start[new], self.stop[new], self.start[p] = low, middle, middle
            else:
                self.start[new], self.stop[new], self.stop[p] = middle, high, middle
            for at in range(self.start[new], self.stop[new]):
                self.part[self.order[at]] = new
        self.n_touched = 0

    @kernel
    def split_by(self, pivot: int, low: int, high: int, to_front: bool) -> None:
        """Within the positions [low, high), part the pivot's neighbours from the others."""
        for arc in range(self.indptr[pivot], self.indptr[pivot + 1]):
            if low <= self.position[self.heads[arc]] < high:
                self.pull(self.heads[arc], to_front)
        self.cut(pivot, to_front)


@kernel
class _Links:
    """For each vertex on the larger side of a split, a stack of its neighbours on the smaller."""

    owners: Ints  # the vertices that have any, in the order met
    n_owners: int
    top: Ints  # each vertex's latest link, or 0
    below: Ints  # the link before each link
    neighbour: Ints
    used: int

    def __init__(self, n: int, most: int) -> None:
        self.owners, self.top = new_ints(n, 0), new_ints(n, 0)
        self.below, self.neighbour = np.empty(most + 1, np.int64), np.empty(most + 1, np.int64)

    @kernel
    def push(self, owner: int, neighbour: int) -> None:
        if self.top[owner] == 0:
            self.owners[self.n_owners] = owner
            self.n_owners += 1
        self.used += 1
        self.neighbour[self.used], self.below[self.used] = neighbour, self.top[owner]
        self.top[owner] = self.used

    @kernel
    def pop(self, owner: int) -> int:
        link = self.top[owner]
        self.top[owner] = self.below[link]
        return self.neighbour[link]


@kernel
def _lexbfs(parts: _Partition, on_graph: bool) -> None:
    """Leave in `parts.order` a LexBFS of the graph, or else of its complement."""
    n = len(parts.order)
    for at in range(n):
        v = parts.order[at]
        parts.start[parts.part[v]] += 1
        parts.split_by(v, at + 1, n, on_graph)


@kernel
def _refine_sides(parts: _Partition, links: _Links, split: int, attract: bool) -> None:
    """Let each side of a split refine the other, reading the edges of the smaller one only.

    A pivot's neighbours come nearer to it if `attract`.
    """
    low, middle, high = parts.lows[split], parts.middles[split], parts.highs[split]
    small_first: bool = middle - low <= high - middle
    if small_first:
        small, small_end, large, large_end = low, middle, middle, high
    else:
        small, small_end, large, large_end = middle, high, low, middle
    links.n_owners = links.used = 0
    for at in range(small, small_end):
        x = parts.order[at]
        parts.split_by(x, large, large_end, small_first == attract)
        if small_end - small == 1:
            return
        for arc in range(parts.indptr[x], parts.indptr[x + 1]):
            if large <= parts.position[parts.heads[arc]] < large_end:
                links.push(parts.heads[arc], x)
    for k in range(links.n_owners):
        y = links.owners[k]
        while links.top[y]:
            parts.pull(links.pop(y), small_first != attract)
        parts.cut(y, small_first != attract)
