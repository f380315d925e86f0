"""The passes over an undirected graph with which `forcing` and `pieces` begin."""

import numpy as np

from polytime.arcs import ABSENT, Arcs
from polytime.graph import Graph, IntArray, ints
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

FREE: int = 0
FORCED: int = 1
DROPPED: int = 2


@kernel
class Chains:
    """The paths that the forced edges of a Hamiltonian cycle form. At first each vertex is one."""

    arcs: Arcs
    twin: ConstInts  # of each arc: its reverse
    state: Ints  # of each arc
    left: Ints  # the number of edges at each vertex that are not dropped
    taken: Ints  # and that are forced
    far_end: Ints  # of the chain that ends here
    count: int
    waiting: Ints  # a stack of the vertices to look at
    height: int

    def __init__(self, graph: Graph) -> None:
        self.arcs, self.count = Arcs(graph.indptr, graph.heads), graph.n
        self.twin = ints(np.argsort(graph.heads, kind="stable"))
        self.state = new_ints(len(self.twin), FREE)
        self.left, self.taken = graph.degrees.copy(), new_ints(self.count, 0)
        self.far_end = ints(np.arange(graph.n))
        self.waiting = new_ints(self.count + len(self.twin), 0)  # an edge adds two at most
        for v in range(self.count):
            self._wake(v)

    def propagate(self) -> bool:
        """Force and drop edges until no more follow. False if a vertex is left without two."""
        with nogil:
            possible = self._propagate()
        return possible

    @kernel
    def _propagate(self) -> bool:
        while self.height:
            self.height -= 1
            v = self.waiting[self.height]
            if self.left[v] < 2:
                return False
            if self.left[v] == self.taken[v] or (self.left[v] > 2 and self.taken[v] < 2):
                continue
            for arc in range(self.arcs.indptr[v], self.arcs.indptr[v + 1]):
                if self.state[arc] != FREE:
                    continue
                if self.taken[v] < 2 and self.taken[self.arcs.heads[arc]] < 2:
                    self._force(v, arc)
                else:
                    self._drop(arc)
        return True

    @kernel
    def _force(self, v: int, arc: int) -> None:
        """Join two chains, and drop the edge that would close the new one too early."""
        w = self.arcs.heads[arc]
        self.state[arc] = self.state[self.twin[arc]] = FORCED
        self.taken[v] += 1
        self.taken[w] += 1
        self._wake(w)
        first, last = self.far_end[v], self.far_end[w]
        self.far_end[first], self.far_end[last] = last, first
        self.count -= 1
        closing = self.arcs.find(first, last)
        if self.count > 1 and closing != ABSENT and self.state[closing] == FREE:
            self._drop(closing)

    @kernel
    def _drop(self, arc: int) -> None:
        head, tail = self.arcs.heads[arc], self.arcs.heads[self.twin[arc]]
        self.state[arc] = self.state[self.twin[arc]] = DROPPED
        self.left[head] -= 1
        self.left[tail] -= 1
        self._wake(head)
        self._wake(tail)

    @kernel
    def _wake(self, v: int) -> None:
        self.waiting[self.height] = v
        self.height += 1


def depth_first(indptr: ConstInts, heads: ConstInts) -> tuple[IntArray, IntArray]:
    """The parents and the preorder of a connected graph, from vertex 0, whose parent is -1."""
    n = len(indptr) - 1
    parent, order, looked_at = new_ints(n, -1), new_ints(n, 0), new_ints(n, 0)
    with nogil:
        vertex, count = 0, 1
        while 0 <= vertex < n:
            arc = indptr[vertex] + looked_at[vertex]
            if arc == indptr[vertex + 1]:
                vertex = parent[vertex]
                continue
            looked_at[vertex] += 1
            if heads[arc] != 0 and parent[heads[arc]] < 0:
                parent[heads[arc]] = vertex
                vertex = order[count] = heads[arc]
                count += 1
    return np.asarray(parent), np.asarray(order)
