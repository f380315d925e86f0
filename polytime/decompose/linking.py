"""The loops of `rounding`: linking edges up into pieces, and closing stretches of a path."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, new_ints, nogil

NONE: int = -1


@kernel
class Links:
    """Disjoint paths and cycles. In a digraph, `first` comes after a vertex, `second` before."""

    directed: bool
    first: Ints
    second: Ints

    def __init__(self, n: int, directed: bool) -> None:
        self.directed, self.first, self.second = directed, new_ints(n, NONE), new_ints(n, NONE)

    def add_all(self, tails: ConstInts, heads: ConstInts) -> None:
        """Take each edge in turn if its ends have room."""
        with nogil:
            for i in range(len(tails)):
                u, v = tails[i], heads[i]
                if self.directed:
                    if self.first[u] == NONE and self.second[v] == NONE:
                        self.first[u], self.second[v] = v, u
                elif self.second[u] == NONE and self.second[v] == NONE and self.first[u] != v:
                    self.attach(u, v)
                    self.attach(v, u)

    @kernel
    def attach(self, u: int, v: int) -> None:
        if self.first[u] == NONE:
            self.first[u] = v
        else:
            self.second[u] = v

    def pieces(self) -> tuple[IntArray, IntArray]:
        """The paths and then the cycles: where each starts, and their vertices in a row."""
        n = len(self.first)
        starts, members = new_ints(n, 0), new_ints(n, 0)
        seen: Bools = new_bools(n, False)
        count = size = 0
        with nogil:
            for cycles_too in range(2):
                for v in range(n):
                    if seen[v] or (self.second[v] != NONE and not cycles_too):
                        continue
                    starts[count] = size
                    count, u = count + 1, v
                    while u != NONE and not seen[u]:
                        members[size], seen[u] = u, True
                        size, onward = size + 1, self.first[u]
                        if not self.directed and onward != NONE and seen[onward]:
                            onward = self.second[u]
                        u = onward
        return np.asarray(starts)[:count], np.asarray(members)[:size]


@kernel
class Chords:
    """Finds the cycles that chords close on paths of one graph."""

    indptr: ConstInts
    heads: ConstInts
    shortest: int  # the fewest vertices of a cycle
    position: Ints  # on the path at hand

    def __init__(self, graph: Graph) -> None:
        self.indptr, self.heads = graph.indptr, graph.heads
        self.shortest = 2 if graph.directed else 3
        self.position = new_ints(graph.n, NONE)

    def cycles(self, path: IntArray, keep_first: bool) -> list[IntArray]:
        """Disjoint slices of the path that are cycles and cover the most of it, from the last."""
        vertices: ConstInts = path
        size = len(vertices)
        # For each prefix: the most that cycles cover, and the start of the one that ends with it.
        covered, begins = new_ints(size + 1, 0), new_ints(size + 1, NONE)
        with nogil:
            for stop in range(1, size + 1):
                last = vertices[stop - 1]
                self.position[last], covered[stop] = stop - 1, covered[stop - 1]
                for arc in range(self.indptr[last], self.indptr[last + 1]):
                    start = self.position[self.heads[arc]]
                    if 0 <= start <= stop - self.shortest:
                        bonus = size if keep_first and start == 0 else 0
                        if covered[start] + stop - start + bonus >= covered[stop]:
                            covered[stop] = covered[start] + stop - start + bonus
                            begins[stop] = start
            for i in range(size):
                self.position[vertices[i]] = NONE
        cycles, stop = [], size
        while stop:
            if begins[stop] == NONE:
                stop -= 1
            else:
                cycles.append(path[begins[stop] : stop])
                stop = begins[stop]
        return cycles
