"""Depth-first walks, in O(n + m): Euler's trail (Hierholzer, 1873), or a long one."""

import numpy as np

from polytime.graph import BoolArray, IntArray, ints
from polytime.native import Bools, ConstBools, ConstInts, Ints, kernel, new_bools, new_ints, nogil
from polytime.trail_task import TrailTask

_NONE: int = -1


def trail_from(task: TrailTask, used: BoolArray, first: int) -> IntArray:
    """The used edges that `first` reaches. They are a trail if their degrees allow one."""
    edges = np.flatnonzero(used)
    order = _order(task.n, task.tails[edges], task.heads[edges], task.directed, first)
    return ints(np.append(first, edges[order]))


def _order(n: int, tails: ConstInts, heads: ConstInts, directed: bool, first: int) -> IntArray:
    unused, m = _Unused(n, tails, heads, directed), len(tails)
    order: Ints = new_ints(m, 0)  # the open walk from the front, finished edges from the back
    depth, finished, v = 0, m, first
    with nogil:
        while True:
            edge = unused.take(v)
            if edge != _NONE:
                order[depth] = edge
                depth += 1
            elif depth:
                depth, finished = depth - 1, finished - 1
                edge = order[depth]
                order[finished] = edge
            else:
                break
            v ^= tails[edge] ^ heads[edge]
    return np.asarray(order)[finished:]


def deep_trail(task: TrailTask, first: int) -> IntArray:
    """The heaviest open walk of the search that has an allowed end; else just the first vertex."""
    tails: ConstInts = task.tails
    heads: ConstInts = task.heads
    weights: ConstInts = task.weights
    may_end: ConstBools = task.may_end
    unused = _Unused(task.n, tails, heads, task.directed)
    before: Ints = new_ints(len(tails), _NONE)  # each edge, on the walk
    v, last, value, best_last, best = first, _NONE, 0, _NONE, 0
    with nogil:
        while True:
            edge = unused.take(v)
            if edge != _NONE:
                before[edge], last, value = last, edge, value + weights[edge]
            elif last != _NONE:
                edge, last, value = last, before[last], value - weights[last]
            else:
                break
            v ^= tails[edge] ^ heads[edge]
            if may_end[v] and value > best:
                best_last, best = last, value
    backwards = []
    while best_last != _NONE:
        backwards.append(best_last)
        best_last = before[best_last]
    return ints([first, *reversed(backwards)])


@kernel
class _Unused:
    """A list of edges for each vertex: 2e if it is e's tail, and else 2e + 1."""

    _waiting: Ints
    _after: Ints
    _is_used: Bools

    def __init__(self, n: int, tails: ConstInts, heads: ConstInts, directed: bool) -> None:
        self._waiting, self._after = new_ints(n, _NONE), new_ints(2 * len(tails), _NONE)
        self._is_used = new_bools(len(tails), False)
        for edge in range(len(tails)):
            self._add(tails[edge], 2 * edge)
            if not directed:
                self._add(heads[edge], 2 * edge + 1)

    @kernel
    def _add(self, v: int, end: int) -> None:
        self._after[end], self._waiting[v] = self._waiting[v], end

    @kernel
    def take(self, v: int) -> int:
        """An edge from the vertex, which is then used; or _NONE."""
        while self._waiting[v] != _NONE:
            edge, self._waiting[v] = self._waiting[v] >> 1, self._after[self._waiting[v]]
            if not self._is_used[edge]:
                self._is_used[edge] = True
                return edge
        return _NONE
