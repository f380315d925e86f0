"""Two searches of an ordered graph: LDFS+ and rightmost neighbour (RMN)."""

from __future__ import annotations

import numpy as np

from polytime.compiled import kernel
from polytime.graph import IntArray
from polytime.recognition.ordered import Ordered


def ldfs_plus(ordered: Ordered) -> Ordered:
    """Lexicographic depth-first search with ties to the latest vertex.

    An umbrella-free order stays so, and runs the other way. Linear, but for sorting each
    neighbourhood once.
    """
    return ordered.rearranged(_ldfs_plus(ordered.indptr, ordered.heads))


def rightmost_neighbour_cover(ordered: Ordered) -> tuple[IntArray, IntArray]:
    """The places in the order that RMN visits them, and where in that list each path starts.

    On an umbrella-free LDFS order these are the fewest paths (Corneil, Dalton and Habib). O(n + m).
    """
    return _rightmost_neighbour(ordered.indptr, ordered.heads)


@kernel
def _ldfs_plus(indptr: IntArray, heads: IntArray) -> IntArray:
    # The stack holds the unvisited vertices by label. A visit lifts its neighbours to the top
    # in the order that they had, and leaves their old entries behind, stale.
    n = len(indptr) - 1
    stack, height = np.empty(n + len(heads), np.int64), np.empty(n, np.int64)
    for v in range(n):
        stack[v] = height[v] = v
    visits, lifted = np.empty(n, np.int64), np.empty(n, np.int64)
    top = n - 1
    for step in range(n):
        while height[stack[top]] != top:
            top -= 1
        v = visits[step] = stack[top]
        height[v] = -1
        count = 0
        for arc in range(indptr[v], indptr[v + 1]):
            if height[heads[arc]] >= 0:
                lifted[count] = height[heads[arc]]
                count += 1
        _shell_sort(lifted, count)
        for k in range(count):
            top += 1
            stack[top] = stack[lifted[k]]
            height[stack[top]] = top
    return visits


@kernel
def _shell_sort(values: IntArray, count: int) -> None:
    """Sort the first `count` values. numba's own sort takes seconds to compile."""
    gap = count
    while gap > 1:
        gap = (gap * 4 // 9) | 1
        for k in range(gap, count):
            value, at = values[k], k
            while at >= gap and values[at - gap] > value:
                values[at] = values[at - gap]
                at -= gap
            values[at] = value


@kernel
def _rightmost_neighbour(indptr: IntArray, heads: IntArray) -> tuple[IntArray, IntArray]:
    n = len(indptr) - 1
    visited, visits, starts = np.zeros(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    count = paths = 0
    for root in range(n - 1, -1, -1):
        if visited[root]:
            continue
        starts[paths] = count
        paths += 1
        v = root
        while v >= 0:
            visited[v], visits[count] = 1, v
            count += 1
            arc = indptr[v + 1] - 1
            while arc >= indptr[v] and visited[heads[arc]]:
                arc -= 1
            v = heads[arc] if arc >= indptr[v] else -1
    return visits, starts[:paths]
