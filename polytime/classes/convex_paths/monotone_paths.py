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

from polytime import machine
from polytime.classes.convex_paths.tables import Ropes, Table, fill_monotone
from polytime.graph import IntArray, ints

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

    updates = (first - lowest_row + 3).clip(2) * (last - first + 1.0)
    steps, cells = float(updates @ (last - first + 1)), int(widths.sum())
    ropes = Ropes(n_points + len(first), knot_room(steps, 2 * cells, int(2 * updates.sum())))

    # The second layer of the table is for the paths that go on to a last interval.
    table = Table(2, row_starts, widths, ropes)
    size, rope = np.asarray(table.size), np.asarray(table.rope)
    size[0, :-n_points] = 1
    if not fill_monotone(table, first, last, ints(lowest_row), halt):
        if halt[0]:
            return None
        raise TooLargeError(f"over {machine.scaled(_MOST_BYTES) >> 20} MB for its partial paths")

    complete = np.concatenate([points, points + cells - n_points])
    best = rope[:, complete].flat[size[:, complete].argmax()]
    path = ropes.unwind(best)
    most_points = (int(size[0, :n_points].max()) + 1) // 2
    return Monotone(np.concatenate([points, n_points + by_end])[path], most_points)


def knot_room(steps: float, cells: int, most_knots: int) -> int:
    """How many knots a DP of this size may tie, in the memory that its table leaves."""
    room = (machine.scaled(_MOST_BYTES) - 16 * cells) // 24
    if steps > _MOST_STEPS or room <= 0:
        raise TooLargeError(f"{steps:.0e} steps on a table of {16 * cells >> 20} MB")
    return min(most_knots, room)
