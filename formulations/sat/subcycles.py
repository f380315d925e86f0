"""The cycles in a model of the degree constraints, and merging them two edges for two."""

import numpy as np

from polytime.arcs import ABSENT, Arcs
from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

UNUSED: int = -1  # the successor and the label of a vertex that is on no cycle


def label_cycles(successor: ConstInts) -> IntArray:
    """For each vertex, the number of its cycle, counting from 0, or UNUSED."""
    label, count = new_ints(len(successor), UNUSED), 0
    with nogil:
        for first in range(len(successor)):
            if successor[first] != UNUSED and label[first] == UNUSED:
                vertex = first
                while vertex != UNUSED and label[vertex] == UNUSED:
                    label[vertex] = count
                    vertex = successor[vertex]
                if vertex != first:
                    raise ValueError("the successors do not form cycles")
                count += 1
    return np.asarray(label)


def walk_cycles(neighbours: ConstInts) -> IntArray:
    """Successors along cycles in which v lies between `neighbours[2v]` and `neighbours[2v + 1]`."""
    successor = new_ints(len(neighbours) // 2, UNUSED)
    with nogil:
        for first in range(len(successor)):
            previous, vertex = neighbours[2 * first], first
            while successor[vertex] == UNUSED:
                successor[vertex] = neighbours[2 * vertex] + neighbours[2 * vertex + 1] - previous
                previous, vertex = vertex, successor[vertex]
    return np.asarray(successor)


def cycle_from(successor: ConstInts, first: int) -> IntArray:
    length, vertex = 1, successor[first]
    while vertex != first:
        if vertex == UNUSED or length == len(successor):
            raise ValueError("the vertex is on no cycle")
        length, vertex = length + 1, successor[vertex]
    cycle = new_ints(length, first)
    for at in range(1, length):
        cycle[at] = successor[cycle[at - 1]]
    return np.asarray(cycle)


def merged(graph: Graph, successor: IntArray) -> IntArray:
    """The cycles after joining them, two arcs for two, until no such exchange is left."""
    cycles = _Cycles(graph, successor)
    with nogil:
        while cycles.sweep():
            pass
    return np.asarray(cycles.successor)


@kernel
class _Cycles:
    """Disjoint cycles, and the graph whose arcs may join them."""

    arcs: Arcs
    directed: bool
    successor: Ints
    predecessor: Ints
    label: Ints
    size: Ints  # of the cycle with each label

    def __init__(self, graph: Graph, successor: IntArray) -> None:
        self.arcs, self.directed = Arcs(graph.indptr, graph.heads), graph.directed
        self.successor, self.label = successor.copy(), label_cycles(successor)
        n = len(self.label)
        self.predecessor, self.size = new_ints(n, UNUSED), new_ints(n, 0)
        for v in range(n):
            if self.label[v] != UNUSED:
                self.predecessor[self.successor[v]] = v
                self.size[self.label[v]] += 1

    @kernel
    def sweep(self) -> bool:
        """Try every arc between two cycles. True if any were joined."""
        changed = False
        for u in range(len(self.label)):
            for arc in range(self.arcs.indptr[u], self.arcs.indptr[u + 1]):
                v = self.arcs.heads[arc]
                if self.label[u] == self.label[v] or UNUSED in (self.label[u], self.label[v]):
                    continue
                if self._has_arc(self.predecessor[v], self.successor[u]):
                    self._join(u, v, False)
                    changed = True
                elif not self.directed and self._has_arc(self.successor[v], self.successor[u]):
                    self._join(u, v, True)
                    changed = True
        return changed

    @kernel
    def _has_arc(self, tail: int, head: int) -> bool:
        return self.arcs.find(tail, head) != ABSENT

    @kernel
    def _join(self, u: int, v: int, turn: bool) -> None:
        """Only the smaller cycle is renamed, and turned round if need be."""
        if self.size[self.label[v]] <= self.size[self.label[u]]:
            self._rename(v, self.label[u], turn)
        else:
            self._rename(u, self.label[v], turn)
            if turn:
                u, v = v, u
        before, after = self.predecessor[v], self.successor[u]
        self.successor[u], self.predecessor[v] = v, u
        self.successor[before], self.predecessor[after] = after, before

    @kernel
    def _rename(self, v: int, label: int, turn: bool) -> None:
        self.size[label] += self.size[self.label[v]]
        while self.label[v] != label:
            self.label[v], following = label, self.successor[v]
            if turn:
                self.successor[v], self.predecessor[v] = self.predecessor[v], following
            v = following
