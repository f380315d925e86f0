"""Can a path on the most points of a convex graph end in intervals? A DP over ascending paths.

Sort the points of any path. Its inner intervals can link them in that order, by Hall's theorem:
g gaps cut the points into g + 1 runs, so g links cross them. An interval that ended the path is
left over, as a spare that holds one of the points. A set of j points has a surplus if it meets
more than j of these intervals. A path has no cycle, so if at most one of its ends is a point, only
a set that begins the path at that end can lack a surplus.

The DP finds the most points of an ascending path that has a given number of spares and a surplus
in every proper prefix. A path with an interval at each end passes it with two spares, from the left
and in the mirror image. A path with one passes it with one spare, from one of the two: if a proper
prefix and a proper suffix both began the path at its only end point, one would contain the other.
The converse is not claimed, so only a failure proves anything.

Intervals are added by right end. The latest can trade places with any that reaches back to its
point from further along the path. So it may be taken to be a spare at the last point, or the link
from some x to a part whose intervals all start after x. The two parts then share no interval.
A spare on the left gives a surplus to every prefix from x on; without one, the prefix up to x has
none. Shorter prefixes gain one if they meet the latest interval. So a path need only remember its
first prefix without a surplus.

The table is that of `monotone_paths`, with a layer for each number of spares: O(q p^3).
"""

import numpy as np

from polytime.classes.convex_paths.monotone_paths import knot_room
from polytime.classes.convex_paths.tables import Ropes, Table, fill_with_spares
from polytime.graph import IntArray, ints


def points_with_spares(
    n_points: int, first: IntArray, last: IntArray, spares: int, halt: IntArray
) -> IntArray | None:
    """The most points, ascending, that leave `spares` intervals and a surplus.

    None says that the DP was halted or ran out of memory.
    """
    by_end = np.argsort(last, kind="stable")
    first, last = first[by_end], last[by_end]
    points = np.arange(n_points)
    reach = points.copy()
    np.maximum.at(reach, first, last)
    reach = np.maximum.accumulate(reach)
    lowest_row = ints(reach.searchsorted(last))

    # Row i < p uses nothing left of i. Row p + u holds whole paths whose first point without a
    # surplus is u, and row 2p those in which there is no such point. The last point counts only
    # if it is alone and has no spare.
    row_starts = np.concatenate([points, points, [0]])
    widths = np.concatenate([reach, reach, [n_points - 1]]) - row_starts + 1
    steps = 6 * float((first + last - 2 * lowest_row + 3) @ (last - first + 1.0) ** 2)
    ropes = Ropes(n_points, knot_room(steps, (spares + 1) * int(widths.sum()), int(steps)))

    table = Table(spares + 1, row_starts, widths, ropes)
    offsets, size = np.asarray(table.offsets), np.asarray(table.size)
    size[0, : offsets[n_points]] = size[0, offsets[n_points:-1] + points] = 1
    if not fill_with_spares(table, first, last, lowest_row, halt):
        return None
    best = int(offsets[-1] + size[spares, -n_points:].argmax())
    return ropes.unwind(table.rope[spares, best]) if size[spares, best] > 0 else ints([])
