"""The path cover of a cograph, built up along its cotree. `cograph` describes the method."""

import numpy as np

from polytime.graph import IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

NO_PATH: int = -1


def minimum_cover(
    n: int, merged: ConstInts, into: ConstInts, joined: ConstInts
) -> tuple[IntArray, IntArray]:
    """The paths end to end, and the size of each at the place where it starts, else 0."""
    cover = _Cover(n)
    sizes, starts = new_ints(n, 1), new_ints(n, 0)  # of the group of each vertex
    with nogil:
        # Lay the leaves out so that the two groups of each step are neighbouring runs.
        for step in range(len(merged)):
            sizes[into[step]] += sizes[merged[step]]
        for step in range(len(merged) - 1, -1, -1):
            sizes[into[step]] -= sizes[merged[step]]
            starts[merged[step]] = starts[into[step]] + sizes[into[step]]
        for v in range(n):
            cover.order[starts[v]] = v
        for step in range(len(merged)):
            middle = starts[merged[step]]
            if joined[step]:
                cover.join(starts[into[step]], middle, middle + sizes[merged[step]])
            sizes[into[step]] += sizes[merged[step]]
    return np.asarray(cover.order), np.asarray(cover.lengths)


@kernel
class _Cover:
    order: Ints
    lengths: Ints
    old: Ints  # the order before the join at hand
    # The paths of that join's larger side, by where they start, in a linked list for each size.
    first_of_size: Ints
    next_of_size: Ints

    def __init__(self, n: int) -> None:
        self.order, self.lengths, self.old = new_ints(n, 0), new_ints(n, 1), new_ints(n, 0)
        self.first_of_size, self.next_of_size = new_ints(n + 1, 0), new_ints(n, 0)

    @kernel
    def join(self, low: int, middle: int, high: int) -> None:
        """Mend_and_Merge on two runs, in time linear in their size, which the edges pay for."""
        if middle - low <= high - middle:
            link, links_end, large, large_end = low, middle, middle, high
        else:
            link, links_end, large, large_end = middle, high, low, middle
        # Links that no two paths need go inside the paths, all but one, which goes at the end.
        spare = links_end - link - self.sort_paths(large, large_end)
        for at in range(low, high):
            self.old[at], self.lengths[at] = self.order[at], 0

        free, start = low, low
        for size in range(large_end - large, 0, -1):
            path = self.first_of_size[size]
            while path != NO_PATH:
                for at in range(path, path + size):
                    self.order[free] = self.old[at]
                    free += 1
                    is_end = at == path + size - 1
                    if link < links_end and (is_end or spare > 0):
                        self.order[free] = self.old[link]
                        free, link, spare = free + 1, link + 1, spare if is_end else spare - 1
                    elif is_end:
                        self.lengths[start], start = free - start, free
                path = self.next_of_size[path]
        if start < high:
            self.lengths[start] = high - start

    @kernel
    def sort_paths(self, low: int, high: int) -> int:
        """List the paths of a run by size, and count them."""
        for size in range(1, high - low + 1):
            self.first_of_size[size] = NO_PATH
        paths = 0
        for at in range(low, high):
            size = self.lengths[at]
            if size:
                self.next_of_size[at], self.first_of_size[size] = self.first_of_size[size], at
                paths += 1
        return paths
