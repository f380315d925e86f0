"""Two searches of an ordered graph: LDFS+ and rightmost neighbour (RMN)."""

import numpy as np

from polytime.graph import IntArray
from polytime.native import ConstInts, Ints, kernel, new_bools, new_ints, nogil
from polytime.recognition.ordered import Ordered

VISITED: int = -1


def ldfs_plus(ordered: Ordered) -> Ordered:
    """Lexicographic depth-first search with ties to the latest vertex.

    An umbrella-free order stays so, and runs the other way. Linear, but for sorting each
    neighbourhood once.
    """
    stack = _LabelStack(ordered)
    visits = new_ints(ordered.n, 0)
    with nogil:
        for step in range(len(visits)):
            visits[step] = stack.pop()
            stack.lift_neighbours(visits[step])
    return ordered.rearranged(np.asarray(visits))


@kernel
class _LabelStack:
    """The unvisited vertices by label. A vertex that is lifted leaves a stale entry behind."""

    indptr: ConstInts
    heads: ConstInts
    entries: Ints
    top: int
    height: Ints  # of each vertex's fresh entry
    lifted: Ints  # the heights of the vertices being lifted

    def __init__(self, ordered: Ordered) -> None:
        n: int = ordered.n
        self.indptr, self.heads = ordered.indptr, ordered.heads
        self.entries, self.top = np.empty(n + len(self.heads), np.int64), n - 1
        self.height, self.lifted = new_ints(n, 0), new_ints(n, 0)
        for v in range(n):
            self.entries[v] = self.height[v] = v

    @kernel
    def pop(self) -> int:
        while self.height[self.entries[self.top]] != self.top:
            self.top -= 1
        v = self.entries[self.top]
        self.height[v] = VISITED
        return v

    @kernel
    def lift_neighbours(self, v: int) -> None:
        """Move the unvisited neighbours to the top, in the order that they had."""
        count = 0
        for arc in range(self.indptr[v], self.indptr[v + 1]):
            if self.height[self.heads[arc]] != VISITED:
                self.lifted[count] = self.height[self.heads[arc]]
                count += 1
        self.sort_lifted(count)
        for k in range(count):
            w = self.entries[self.lifted[k]]
            self.top += 1
            self.entries[self.top], self.height[w] = w, self.top

    @kernel
    def sort_lifted(self, count: int) -> None:
        """Shell's sort, as numpy's would need the GIL."""
        gap = count
        while gap > 1:
            gap = (gap * 4 // 9) | 1
            for k in range(gap, count):
                value, at = self.lifted[k], k
                while at >= gap and self.lifted[at - gap] > value:
                    self.lifted[at] = self.lifted[at - gap]
                    at -= gap
                self.lifted[at] = value


def rightmost_neighbour_cover(ordered: Ordered) -> tuple[IntArray, IntArray]:
    """The places in the order that RMN visits them, and where in that list each path starts.

    On an umbrella-free LDFS order these are the fewest paths (Corneil, Dalton and Habib). O(n + m).
    """
    indptr: ConstInts = ordered.indptr
    heads: ConstInts = ordered.heads
    n: int = ordered.n
    visited, visits, starts = new_bools(n, False), new_ints(n, 0), new_ints(n, 0)
    count = paths = 0
    with nogil:
        for root in range(n - 1, -1, -1):
            if visited[root]:
                continue
            starts[paths] = count
            paths += 1
            v = root
            while v >= 0:
                visited[v], visits[count] = True, v
                count += 1
                arc = indptr[v + 1] - 1
                while arc >= indptr[v] and visited[heads[arc]]:
                    arc -= 1
                v = heads[arc] if arc >= indptr[v] else -1
    return np.asarray(visits), np.asarray(starts)[:paths]
