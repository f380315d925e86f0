"""The vertex sets of the parity rows that prove the bound of a T-join.

Left to find them itself, the LP moves each odd degree on by one edge in a round. The sets are read
off the dual: as the graph is flooded, they are its *lakes* before those reach a start, and the
*islands* that stand out of the lake which has. toolkit/check/bounds/trails/join.py has the proof.
"""

import numpy as np

from polytime.graph import IntArray, ints, ranges
from polytime.trail_task import TrailTask

_MEMBERS_A_VERTEX = 100  # in all sets together; the largest are left out


def dual_sets(
    task: TrailTask, on_edges: IntArray, on_starts: IntArray
) -> tuple[IntArray, IntArray]:
    """`starts` and `members`, from the levels at which edges and starts are flooded."""
    sea, starts = task.n, np.flatnonzero(task.may_start)
    tails, heads = np.append(task.tails, starts), np.append(task.heads, np.full(len(starts), sea))
    lakes = _Nest(sea + 1, tails, heads, np.append(on_edges, on_starts[starts]))
    drowned = lakes.joins(sea)
    heights = np.minimum(drowned[task.tails], drowned[task.heads])
    islands = _Nest(sea + 1, task.tails, task.heads, -heights)
    has_sea = (lakes.firsts <= lakes.places[sea]) & (lakes.places[sea] < lakes.firsts + lakes.sizes)
    firsts = np.append(lakes.firsts[~has_sea], sea + 1 + islands.firsts)
    sizes = np.append(lakes.sizes[~has_sea], islands.sizes)
    order = np.argsort(sizes, kind="stable")
    order = order[np.cumsum(sizes[order]) <= _MEMBERS_A_VERTEX * task.n]
    members = np.append(lakes.order, islands.order)[ranges(firsts[order], sizes[order])]
    return ints(np.append(0, np.cumsum(sizes[order]))), members


class _Nest:
    """The components of two or more vertices that the edges up to some level make (Kruskal).

    Each is `sizes[i]` vertices of `order`, from place `firsts[i]` on.
    """

    def __init__(self, n: int, tails: IntArray, heads: IntArray, levels: IntArray) -> None:
        leaders, last, sizes, following = list(range(n)), list(range(n)), [1] * n, [-1] * n
        gaps = [0] * n  # the level at which each vertex and the following one come together

        def find(v: int) -> int:
            while leaders[v] != v:
                v = leaders[v]
            return v

        found: dict[tuple[int, int], int] = {}  # a size, by the first vertex and the level
        for u, v, level in np.stack([tails, heads, levels], axis=1)[np.argsort(levels)].tolist():
            if (u := find(u)) != (v := find(v)):
                if sizes[u] < sizes[v]:
                    u, v = v, u
                following[last[u]], gaps[last[u]] = v, level
                leaders[v], last[u] = u, last[v]
                sizes[u] += sizes[v]
                found[u, level] = sizes[u]
                found.pop((v, level), None)
        order = []
        for v in (v for v in range(n) if leaders[v] == v):
            while v >= 0:
                order.append(v)
                v = following[v]
        self.order, self.places = ints(order), np.argsort(order)
        self.firsts, self.sizes = self.places[ints([v for v, _ in found])], ints([*found.values()])
        self._gaps = ints(gaps)[self.order]

    def joins(self, vertex: int) -> IntArray:
        """The level at which each vertex comes together with this one, if it does."""
        place, gaps = self.places[vertex], self._gaps
        before, after = (
            np.maximum.accumulate(gaps[:place][::-1]),
            np.maximum.accumulate(gaps[place:-1]),
        )
        return np.concatenate([before[::-1], [0], after])[self.places]
