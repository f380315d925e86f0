"""The pass of `strong_dp` over the strong components, in topological order."""

import numpy as np

from polytime.decompose.components import group
from polytime.decompose.subsets import SubsetTable
from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, IntGrid, Ints, halted, kernel, new_ints, nogil


@kernel
class StrongSweep:
    """Raises `values` from those of the one-vertex paths to those of the best paths."""

    indptr: ConstInts
    heads: ConstInts
    steps: ConstInts  # the weight of each arc and its head
    labels: ConstInts
    starts: ConstInts  # component c is `members[starts[c]:starts[c + 1]]`
    members: ConstInts
    rank: Ints  # each vertex's position in its component
    table: SubsetTable

    values: Ints
    came_from: Ints  # the tail of the best arc into each vertex from another component, or -1
    within: IntGrid  # [v]: the vertices before v in its own component, backwards, and then -1

    def __init__(self, graph: Graph, labels: IntArray, values: IntArray) -> None:
        self.indptr, self.heads = graph.indptr, graph.heads
        self.steps = graph.weights + graph.vertex_weights[graph.heads]
        self.labels, self.values = labels, values
        self.starts, self.members = group(labels)
        self.rank, self.came_from = new_ints(graph.n, 0), new_ints(graph.n, -1)
        largest = 1
        for slot in range(len(self.members)):
            v = self.members[slot]
            self.rank[v] = slot - self.starts[self.labels[v]]
            largest = max(largest, self.rank[v] + 1)
        self.table = SubsetTable(largest)
        self.within = np.full((graph.n, largest), -1, dtype=np.int64)

    def run(self, halt: ConstInts) -> None:
        with nogil:
            for component in range(len(self.starts) - 1):
                if self.starts[component + 1] - self.starts[component] > 1 and not halted(halt):
                    self.cross(component)
                self.leave(component)

    def walk_back(self, vertex: int) -> IntArray:
        """The best path to the vertex, backwards."""
        if not 0 <= vertex < len(self.values):
            raise IndexError("no such vertex")
        path, size = new_ints(len(self.values), 0), 0
        with nogil:
            while vertex >= 0:
                path[size] = vertex
                size, i = size + 1, 0
                while self.within[vertex, i] >= 0:
                    path[size] = self.within[vertex, i]
                    size, i = size + 1, i + 1
                vertex = self.came_from[path[size - 1]]
        return np.asarray(path)[:size]

    @kernel
    def cross(self, component: int) -> None:
        """Lengthen the paths that have entered the component, within it."""
        base, size = self.starts[component], self.starts[component + 1] - self.starts[component]
        self.table.clear(size)
        for i in range(size):
            u = self.members[base + i]
            self.table.start[i] = self.values[u]
            for arc in range(self.indptr[u], self.indptr[u + 1]):
                if self.labels[self.heads[arc]] == component:
                    self.table.add_arc(i, self.rank[self.heads[arc]], self.steps[arc])
        self.table.fill()
        for i in range(size):
            u = self.members[base + i]
            if self.table.best_subset[i] and self.table.best_value[i] > self.values[u]:
                self.values[u] = self.table.best_value[i]
                self.table.trace(i)
                before = self.table.length - 1
                for j in range(before):
                    self.within[u, j] = self.members[base + self.table.path[before - 1 - j]]

    @kernel
    def leave(self, component: int) -> None:
        for slot in range(self.starts[component], self.starts[component + 1]):
            u = self.members[slot]
            for arc in range(self.indptr[u], self.indptr[u + 1]):
                v, value = self.heads[arc], self.values[u] + self.steps[arc]
                if self.labels[v] != component and value > self.values[v]:
                    self.values[v], self.came_from[v] = value, u
