"""Kernels for the separator bound. Masses are in half units (see `scores`), and none is negative.

`pieces[v]` names the piece of v by one of its vertices, or is -1 for a vertex of the separator.
"""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.limits import IMPOSSIBLE, LOWEST_VALUE
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

REMOVED: int = -1
UNSEEN: int = -2
SWEEPS: int = 8


def shrink(
    graph: Graph, vertex_masses: ConstInts, separator: ConstInts, toll: int
) -> tuple[IntArray, IntArray]:
    """The pieces, and the mass under each name, once the separator has lost what does not pay.

    A piece lowers the bound by its mass, up to `toll`, and a separator vertex raises it by `toll`.
    Vertices go back in the order given: first those that do harm, then those that do no good.
    """
    pieces = _Pieces(graph, vertex_masses, toll)
    with nogil:
        for i in range(len(separator)):
            pieces.parents[separator[i]] = REMOVED
        for v in range(len(vertex_masses)):
            if pieces.parents[v] == UNSEEN:
                pieces.flood(v)
        for sweep in range(SWEEPS):
            returned = 0
            for i in range(len(separator)):
                if pieces.parents[separator[i]] == REMOVED:
                    returned += pieces.put_back(separator[i], min(sweep, 1))
            if sweep and not returned:
                break
        for v in range(len(vertex_masses)):
            if pieces.parents[v] != REMOVED:
                pieces.parents[v] = pieces.find(v)
    return np.asarray(pieces.parents), np.asarray(pieces.masses)


@kernel
class _Pieces:
    """What a separator leaves of a graph, as a union-find forest."""

    indptr: ConstInts
    heads: ConstInts
    vertex_masses: ConstInts
    toll: int
    parents: Ints
    masses: Ints  # of each piece, at its root
    near: Ints  # room for a list of vertices or pieces
    listed: Ints  # the attempt in which each piece was last put on that list
    attempt: int

    def __init__(self, graph: Graph, vertex_masses: ConstInts, toll: int) -> None:
        n = len(vertex_masses)
        self.indptr, self.heads = graph.indptr, graph.heads
        self.vertex_masses, self.toll = vertex_masses, toll
        self.parents, self.masses = new_ints(n, UNSEEN), new_ints(n, 0)
        self.near, self.listed = new_ints(n, 0), new_ints(n, 0)

    @kernel
    def flood(self, seed: int) -> None:
        self.parents[seed], self.near[0], size = seed, seed, 1
        while size:
            size -= 1
            v = self.near[size]
            self.masses[seed] += self.vertex_masses[v]
            for arc in range(self.indptr[v], self.indptr[v + 1]):
                w = self.heads[arc]
                if self.parents[w] == UNSEEN:
                    self.parents[w], self.near[size] = seed, w
                    size += 1

    @kernel
    def find(self, v: int) -> int:
        while self.parents[v] != v:
            self.parents[v] = self.parents[self.parents[v]]
            v = self.parents[v]
        return v

    @kernel
    def put_back(self, v: int, least_saving: int) -> bool:
        """Join v and the pieces round it, unless keeping them apart saves at least so much."""
        self.attempt += 1
        count, mass, saved_apart = 0, self.vertex_masses[v], -self.toll
        for arc in range(self.indptr[v], self.indptr[v + 1]):
            if self.parents[self.heads[arc]] != REMOVED:
                piece = self.find(self.heads[arc])
                if self.listed[piece] != self.attempt:
                    self.listed[piece], self.near[count] = self.attempt, piece
                    count += 1
                    mass += self.masses[piece]
                    saved_apart += min(self.masses[piece], self.toll)
        if saved_apart - min(mass, self.toll) >= least_saving:
            return False
        self.parents[v], self.masses[v] = v, mass
        for i in range(count):
            self.parents[self.near[i]], self.masses[self.near[i]] = v, 0
        return True


def best_ends(pieces: ConstInts, waived: ConstInts, start: ConstInts, end: ConstInts) -> int:
    """The most that two ends add. A piece that holds one of them, or both, adds its `waived`."""
    n = len(pieces)
    starts, ends = new_ints(n, IMPOSSIBLE), new_ints(n, IMPOSSIBLE)
    best, best_start, best_end = IMPOSSIBLE, IMPOSSIBLE, IMPOSSIBLE
    with nogil:
        for v in range(n):
            piece = v if pieces[v] == REMOVED else pieces[v]
            best = max(best, starts[piece] + end[v], ends[piece] + start[v])
            starts[piece] = max(starts[piece], start[v] + waived[piece])
            ends[piece] = max(ends[piece], end[v] + waived[piece])
        for piece in range(n):
            best = max(best, best_start + ends[piece], best_end + starts[piece])
            best_start, best_end = max(best_start, starts[piece]), max(best_end, ends[piece])
    return best if best > LOWEST_VALUE else IMPOSSIBLE
