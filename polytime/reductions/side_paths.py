"""The best way from a cut vertex into the small blocks below it, by trying every path."""

import numpy as np

from polytime.decompose.blocks import Blocks
from polytime.graph import BoolArray, Graph, IntArray
from polytime.limits import LOWEST_VALUE
from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, new_ints, nogil

_LARGEST_BLOCK: int = 100
_MOST_STEPS: int = 20_000  # in one block, which also limits what a hub costs its leaves
_NONE: int = -1


@kernel
class Exits:
    """What a path earns by stopping at a vertex, or by going on into the blocks that are gone."""

    prizes: Ints
    best: int  # the prize that the last block searched offers its top

    _indptr: ConstInts
    _heads: ConstInts
    _weights: ConstInts
    _vertex_weights: ConstInts
    _below: Ints  # the first step of the way that earns the prize
    _onward: Ints  # the next step, within its own block, of the way that passes a vertex
    _first: int  # of the way that earns `best`
    _on_path: Bools
    # By depth
    _path: Ints
    _arc: Ints
    _value: Ints

    def __init__(self, graph: Graph, prizes: IntArray) -> None:
        self._indptr, self._heads = graph.indptr, graph.heads
        self._weights, self._vertex_weights = graph.weights, graph.vertex_weights
        self.prizes, self._on_path = prizes.copy(), new_bools(graph.n, False)
        self._below, self._onward = new_ints(graph.n, _NONE), new_ints(graph.n, _NONE)
        self._path, self._arc = new_ints(_LARGEST_BLOCK, 0), new_ints(_LARGEST_BLOCK, 0)
        self._value = new_ints(_LARGEST_BLOCK, 0)

    def way_from(self, vertex: int) -> list[int]:
        way, v = [], self._below[vertex]
        while v != _NONE:
            way.append(v)
            v = self._below[v] if self._onward[v] == _NONE else self._onward[v]
        return way

    @kernel
    def search(self, block: int, top: int, home: ConstInts) -> bool:
        """Whether all paths from the top into the block were tried."""
        self.best, self._first, depth, steps = self.prizes[top], _NONE, 0, 0
        self._path[0], self._arc[0], self._value[0] = top, self._indptr[top], 0
        while depth >= 0:
            u, arc = self._path[depth], self._arc[depth]
            if arc == self._indptr[u + 1] or steps > _MOST_STEPS:
                self._on_path[u], depth = False, depth - 1
                continue
            self._arc[depth], v, steps = arc + 1, self._heads[arc], steps + 1
            if home[v] != block or self._on_path[v]:
                continue
            value = self._value[depth] + self._weights[arc] + self._vertex_weights[v]
            depth += 1
            self._path[depth], self._arc[depth], self._value[depth] = v, self._indptr[v], value
            self._on_path[v] = True
            if self.prizes[v] > LOWEST_VALUE and value + self.prizes[v] > self.best:
                self.best, self._first, self._onward[v] = (
                    value + self.prizes[v],
                    self._path[1],
                    _NONE,
                )
                for at in range(1, depth):
                    self._onward[self._path[at]] = self._path[at + 1]
        return steps <= _MOST_STEPS

    @kernel
    def accept(self, top: int) -> None:
        if self._first != _NONE:
            self.prizes[top], self._below[top] = self.best, self._first


def peel(
    blocks: Blocks, ways_in: Exits, ways_out: Exits, stays: Bools, masses: Ints, room: int
) -> BoolArray:
    """Remove blocks from the bottom up, and return which vertices are gone.

    A vertex's mass is the most that it adds to a path. It grows by those of the blocks below it,
    but never beyond `room`, so no path within them matters.
    """
    starts: ConstInts = blocks.starts
    members: ConstInts = blocks.members
    home: ConstInts = blocks.home
    is_root: Bools = new_bools(len(starts), False)
    gone: Bools = new_bools(len(home), False)
    for stop in blocks.component_starts[1:].tolist():
        is_root[stop - 1] = True
    with nogil:
        for block in range(len(starts) - 1):
            first, top = starts[block] + 1, members[starts[block]]
            mass = masses[top]
            may_go = not is_root[block] and starts[block + 1] - first < _LARGEST_BLOCK
            for at in range(first, starts[block + 1]):
                mass += masses[members[at]]
                may_go = may_go and not stays[members[at]]
            # Twice, as the two prizes of a lone vertex may stand for the same way.
            may_go = may_go and 2 * mass <= room
            if may_go and ways_in.search(block, top, home) and ways_out.search(block, top, home):
                ways_in.accept(top)
                ways_out.accept(top)
                masses[top] = mass
                for at in range(first, starts[block + 1]):
                    gone[members[at]] = True
            else:
                stays[top] = True
    return np.asarray(gone)
