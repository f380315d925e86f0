"""Put edges in the order of a trail (Hierholzer, 1873), in O(n + m)."""

import numpy as np

from polytime.graph import BoolArray, IntArray, ints
from polytime.native import Bools, ConstInts, Ints, new_bools, new_ints, nogil
from polytime.trail_task import TrailTask

_NONE: int = -1


def trail_from(task: TrailTask, used: BoolArray, first: int) -> IntArray:
    """The used edges that `first` reaches. They are a trail if their degrees allow one."""
    edges = np.flatnonzero(used)
    order = _order(task.n, task.tails[edges], task.heads[edges], task.directed, first)
    return ints(np.append(first, edges[order]))


def _order(n: int, tails: ConstInts, heads: ConstInts, directed: bool, first: int) -> IntArray:
    m = len(tails)
    waiting: Ints = new_ints(n, _NONE)  # of each vertex, a list: 2e if it is e's tail, else 2e + 1
    after: Ints = new_ints(2 * m, _NONE)
    used: Bools = new_bools(m, False)
    order: Ints = new_ints(m, 0)  # the open walk from the front, finished edges from the back
    depth, finished, v = 0, m, first
    with nogil:
        for edge in range(m):
            after[2 * edge], waiting[tails[edge]] = waiting[tails[edge]], 2 * edge
            if not directed:
                after[2 * edge + 1], waiting[heads[edge]] = waiting[heads[edge]], 2 * edge + 1
        while depth or waiting[v] != _NONE:
            if waiting[v] == _NONE:
                depth, finished = depth - 1, finished - 1
                edge = order[depth]
                order[finished] = edge
            else:
                edge, waiting[v] = waiting[v] >> 1, after[waiting[v]]
                if used[edge]:
                    continue
                used[edge], order[depth] = True, edge
                depth += 1
            v ^= tails[edge] ^ heads[edge]
    return np.asarray(order)[finished:]
