"""Paths of a convex graph whose points ascend.

The graph is the points 0..p-1 and q intervals, `first[k]` to `last[k]`. Paths call interval k
p + k. A path with a point at both ends can always be made to ascend, so these paths show how many
points any path can hold.

The DP takes the intervals by their right ends. Row i of its table holds, for each point y, the
longest ascending path that ends at y and uses nothing left of i. An interval links a path that
ends at x to one from row x + 1. That is O(q p^3), but a row is kept only while an interval that
starts left of it is still to come, so short intervals make it linear.
"""

import heapq
from typing import NamedTuple

import numpy as np

from polytime.compiled import halted, kernel
from polytime.graph import IntArray, ints

NO_PATH = -(1 << 40)  # as a size
_MOST_BYTES = 1 << 30
_MOST_STEPS = 1 << 38


class TooLargeError(Exception):
    """The DP would not fit in memory or time. The message gives the estimate."""


class Monotone(NamedTuple):
    path: IntArray  # a longest ascending path
    most_points: int  # on any path, ascending or not


def spanning_path(n_points: int, first: IntArray, last: IntArray) -> IntArray | None:
    """A path through all points that starts and ends on one, if there is any. O(n log n).

    Each gap between two points takes the free interval over it that ends first.
    """
    waiting = sorted(zip(first.tolist(), last.tolist(), range(len(first)), strict=True))[::-1]
    started: list[tuple[int, int]] = []
    path = [0]
    for point in range(1, n_points):
        while waiting and waiting[-1][0] < point:
            heapq.heappush(started, waiting.pop()[1:])
        while started and started[0][0] < point:
            heapq.heappop(started)
        if not started:
            return None
        path += n_points + heapq.heappop(started)[1], point
    return ints(path)


def longest_monotone(
    n_points: int, first: IntArray, last: IntArray, halt: IntArray
) -> Monotone | None:
    """Run the DP; None if it was halted."""
    by_end = ints(np.argsort(last, kind="stable"))
    first, last = first[by_end], last[by_end]
    # Row i is read by the intervals that hold both i - 1 and i, so it ends where they do.
    points = np.arange(n_points)
    reach = points.copy()
    np.maximum.at(reach, first[first < last] + 1, last[first < last])
    reach = np.maximum.accumulate(reach)
    lowest_row = np.maximum(reach.searchsorted(last), 1)
    # Row 0 is stored twice: the extra row is for the paths that start with an interval.
    row_starts = np.append(points, 0)
    widths = np.append(reach, n_points - 1) - row_starts + 1
    widths[0] = n_points
    offsets = np.cumsum(widths) - widths - row_starts

    updates = (first - lowest_row + 3).clip(2) * (last - first + 1.0)
    steps, cells = float(updates @ (last - first + 1)), int(widths.sum())
    knots = knot_space(steps, 2 * cells, int(2 * updates.sum()))

    # The second layer of the table is for the paths that go on to a last interval.
    size = np.full((2, cells), NO_PATH, dtype=np.int64)
    rope = np.empty((2, cells), dtype=np.int64)
    size[0, :-n_points] = 1
    rope[0] = np.arange(cells) - offsets.repeat(widths)
    if not _fill(first, last, ints(lowest_row), ints(offsets), size, rope, knots, halt):
        if halt[0]:
            return None
        raise TooLargeError(f"over {_MOST_BYTES >> 20} MB for its partial paths")

    complete = np.concatenate([points, points + cells - n_points])
    best = rope[:, complete].flat[size[:, complete].argmax()]
    path = unwind(int(best), n_points + len(first), knots)
    most_points = (int(size[0, :n_points].max()) + 1) // 2
    return Monotone(np.concatenate([points, n_points + by_end])[path], most_points)


def knot_space(steps: float, cells: int, most_knots: int) -> IntArray:
    """Room for the paths of a DP of this size, in the memory that its table leaves."""
    room = (_MOST_BYTES - 16 * cells) // 24
    if steps > _MOST_STEPS or room <= 0:
        raise TooLargeError(f"{steps:.0e} steps on a table of {16 * cells >> 20} MB")
    return np.empty((min(most_knots, room), 3), dtype=np.int64)


@kernel
def _fill(
    first: IntArray,
    last: IntArray,
    lowest_row: IntArray,
    offsets: IntArray,
    size: IntArray,
    rope: IntArray,
    knots: IntArray,
    halt: IntArray,
) -> bool:
    """Fill the table, unless halted or out of knots.

    A rope is a path: -1 for none, a vertex, or n plus a row of `knots`, which ties two ropes to
    an interval. Ropes never change, whereas cells of the table are overwritten.
    """
    p = len(offsets) - 1
    n, used = p + len(first), 0
    for k in range(len(first)):
        low, high = first[k], last[k]
        for row in range(lowest_row[k] - 2, max(low + 1, lowest_row[k])):
            if halted(halt) or used + 2 * (high - low + 1) > len(knots):
                return False
            base = offsets[row if row >= lowest_row[k] else p * (lowest_row[k] - 1 - row)]
            for y in range(high, low - 1, -1):
                for tail in range(1, -1, -1):
                    best, left, right = size[tail, base + y], -1, -1
                    if tail and size[0, base + y] + 1 > best:
                        best, left = size[0, base + y] + 1, rope[0, base + y]
                    if not tail and base == offsets[p] and best < 2:
                        best, right = 2, y
                    for x in range(low, y):
                        linked = size[0, base + x] + 1 + size[tail, offsets[x + 1] + y]
                        if linked > best:
                            best = linked
                            left, right = rope[0, base + x], rope[tail, offsets[x + 1] + y]
                    if best > max(size[tail, base + y], 0):
                        knots[used, 0], knots[used, 1], knots[used, 2] = left, p + k, right
                        size[tail, base + y], rope[tail, base + y] = best, n + used
                        used += 1
    return True


def unwind(rope: int, n: int, knots: IntArray) -> IntArray:
    """The vertices of a rope, in order."""
    path, pending = [], [rope]
    while pending:
        rope = pending.pop()
        if rope >= n:
            pending += knots[rope - n].tolist()
        elif rope >= 0:
            path.append(rope)
    return ints(path[::-1])
