"""Lexicographic breadth-first search (Rose, Tarjan, Lueker) by partition refinement, O(n + m)."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil


def lexbfs(graph: Graph, priority: IntArray) -> IntArray:
    """The vertices in LexBFS order, with ties going to the earliest in `priority`.

    LexBFS+ is this search with the previous order, reversed, as its priority.
    """
    ranked: ConstInts = np.ascontiguousarray(priority)
    lists = _RankedLists(graph.indptr, graph.heads, ranked)
    cells = _Cells(graph.n, len(graph.heads) // 2 + 1)
    order = new_ints(graph.n, 0)
    with nogil:
        for step in range(len(order)):
            v = cells.pop_first()
            order[step] = ranked[v]
            for arc in range(lists.starts[v], lists.starts[v + 1]):
                cells.promote(lists.near[arc])
    return np.asarray(order)


@kernel
class _RankedLists:
    """Sorted adjacency lists, in which the vertex `ranked[i]` is called i."""

    starts: Ints
    near: Ints

    def __init__(self, indptr: ConstInts, heads: ConstInts, ranked: ConstInts) -> None:
        self.starts, self.near = new_ints(len(indptr), 0), new_ints(len(heads), 0)
        free = new_ints(len(ranked), 0)
        with nogil:
            for name in range(len(ranked)):
                v = ranked[name]
                free[v] = self.starts[name]
                self.starts[name + 1] = free[v] + indptr[v + 1] - indptr[v]
            for name in range(len(ranked)):
                for arc in range(indptr[ranked[name]], indptr[ranked[name] + 1]):
                    self.near[free[heads[arc]]] = name
                    free[heads[arc]] += 1


VISITED: int = -1


@kernel
class _Cells:
    """The unvisited vertices, as a ring through `anchor` in which every cell is a sorted run."""

    anchor: int
    after: Ints
    before: Ints
    cell: Ints  # of each vertex
    front: Ints  # the first vertex of each cell
    offshoot: Ints  # the cell that was last split off each cell
    count: int
    old_count: int  # of the cells that there were at the last visit

    def __init__(self, n: int, most: int) -> None:
        self.anchor, self.count = n, 1
        self.after, self.before = new_ints(n + 1, 0), new_ints(n + 1, n)
        self.cell = new_ints(n, 0)
        self.front, self.offshoot = new_ints(most, 0), new_ints(most, 0)
        for v in range(n):
            self.link(v, v + 1)

    @kernel
    def link(self, v: int, w: int) -> None:
        self.after[v], self.before[w] = w, v

    @kernel
    def pop_first(self) -> int:
        v = self.after[self.anchor]
        self.link(self.anchor, self.after[v])
        self.front[self.cell[v]] = self.after[v]
        self.cell[v], self.old_count = VISITED, self.count
        return v

    @kernel
    def promote(self, v: int) -> None:
        """Move a neighbour of the last visited vertex into a new cell just before its own."""
        home = self.cell[v]
        if home == VISITED:
            return
        if self.offshoot[home] < self.old_count:
            self.offshoot[home], self.front[self.count] = self.count, v
            self.count += 1
        self.cell[v] = self.offshoot[home]
        first = self.front[home]
        if first == v:
            self.front[home] = self.after[v]
        else:
            self.link(self.before[v], self.after[v])
            self.link(self.before[first], v)
            self.link(v, first)
