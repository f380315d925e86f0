"""Two programmes for the heaviest path of a `Line`. Both take its vertices from first to last.

Vertex v has the neighbours `near[starts[v] : starts[v + 1]]`, in ascending order. Every value is
the gain of a path, and all gains sum to less than 2^62, so nothing overflows.
"""

import numpy as np

from polytime.native import ConstInts, IntGrid, Ints, kernel, new_ints

# The columns of a state. In each of them, less is better.
_WEIGHT: int = 0  # negated; without the borrowed intervals
_END: int = 1  # negated
_UNUSED: int = 2  # negated; the intervals that held a point of the path and have ended, up to 2
_LOANS: int = 3
_BORROWED: int = 4  # and the columns after it, in descending order


@kernel
class Table:
    """Algorithm 4 of Mertzios and Corneil, mirrored, with one table for all of its rounds.

    The cell (r, y) is the heaviest normal path that ends at y, among the vertices that have joined,
    stand after r and are not adjacent to r; 0 if there is none. Row n has all vertices. Only a
    neighbour of r reads row r, so the row is *live* until the last of them has joined.
    """

    starts: ConstInts
    near: ConstInts
    gains: ConstInts
    last: ConstInts
    cells: Ints
    rows: Ints  # the cell (r, y) is cells[rows[r] + y]
    live: Ints
    count: int  # of the live rows
    seen_by: Ints

    def __init__(
        self, starts: ConstInts, near: ConstInts, gains: ConstInts, last: ConstInts
    ) -> None:
        n = len(gains)
        self.starts, self.near, self.gains, self.last = starts, near, gains, last
        self.rows, self.live, self.seen_by = new_ints(n + 1, 0), new_ints(n, 0), new_ints(n, -1)
        size = n
        for r in range(n):
            self.rows[r] = size - r
            size += last[r] - r
        self.cells = new_ints(size, 0)

    def join(self, i: int) -> int:
        """Add the next vertex, and return the best of the paths that it could change."""
        stop = self.starts[i]  # of its earlier neighbours
        while stop < self.starts[i + 1] and self.near[stop] < i:
            self.seen_by[self.near[stop]] = i
            stop += 1
        kept = 0
        for k in range(self.count):
            r = self.live[k]
            if self.last[r] > i:
                self.live[kept] = r
                kept += 1
                if self.seen_by[r] != i:
                    self.update(self.rows[r], r, i, stop)
        self.live[kept], self.count = i, kept + 1
        self.update(0, -1, i, stop)
        best = self.cells[i]
        for arc in range(self.starts[i], stop):
            best = max(best, self.cells[self.near[arc]])
        return best

    @kernel
    def update(self, row: int, r: int, i: int, stop: int) -> None:
        """A path goes on from x to i, and perhaps from there into the row of x."""
        gain = self.gains[i]
        self.cells[row + i] = gain
        # Downwards, so that the cell of x is read before it changes.
        for arc in range(stop - 1, self.starts[i] - 1, -1):
            x = self.near[arc]
            if x < r:
                break
            if self.cells[row + x]:
                through, tails = self.cells[row + x] + gain, self.rows[x]
                if gain:
                    self.cells[row + i] = max(self.cells[row + i], through)
                for y in range(x + 1, i):
                    tail = self.cells[tails + y]
                    self.cells[row + y] = max(self.cells[row + y], through + tail if tail else 0)


@kernel
class Sweep:
    """The paths that take intervals by right end, and cross each gap on a borrowed later one.

    Interval t is [first[t], t]. With `spares`, a path counts only if its points meet so many
    intervals besides its links, and it goes on only from points that meet two.
    """

    starts: ConstInts
    near: ConstInts
    gains: ConstInts
    first: ConstInts
    spares: int
    old: IntGrid
    new: IntGrid
    size: int  # of the new states
    best: int
    comparisons: int

    def __init__(
        self,
        starts: ConstInts,
        near: ConstInts,
        gains: ConstInts,
        first: ConstInts,
        spares: int,
        room: int,
    ) -> None:
        self.starts, self.near, self.gains, self.first = starts, near, gains, first
        self.spares = spares
        open_at = np.searchsorted(np.sort(first), np.arange(len(first)), "right")
        shape = room, _BORROWED + np.max(open_at - np.arange(len(first)))
        self.old, self.new = np.empty(shape, np.int64), np.empty(shape, np.int64)

    def meet(self, t: int) -> bool:
        """Move all states past the next interval. False if there is no room for them."""
        self.old, self.new = self.new, self.old
        count, self.size = self.size, 0
        if self.gains[t]:  # a path may start here
            self.old[count, _WEIGHT] = self.old[count, _UNUSED] = self.old[count, _LOANS] = 0
            self.old[count, _END] = -t
            count += 1
        for s in range(count):
            if self.size + 3 > self.new.shape[0]:
                return False
            self.advance(s, t)
        return True

    @kernel
    def advance(self, s: int, t: int) -> None:
        loans, is_adjacent = self.old[s, _LOANS], self.first[t] <= -self.old[s, _END]
        if loans and self.old[s, _BORROWED + loans - 1] == t:
            self.old[s, _LOANS] -= 1
            self.old[s, _WEIGHT] -= self.gains[t]
            self.keep(s)
        elif not self.gains[t]:
            if self.spares and is_adjacent:
                self.old[s, _UNUSED] = max(self.old[s, _UNUSED] - 1, -2)
            self.keep(s)
        elif is_adjacent:
            self.take(s, t)
        else:
            bridge = self.first_bridge(s, t)
            if bridge >= 0:
                self.keep(s)  # the path may also leave t out
                at = _BORROWED + loans
                while at > _BORROWED and self.old[s, at - 1] < bridge:
                    self.old[s, at] = self.old[s, at - 1]
                    at -= 1
                self.old[s, at], self.old[s, _LOANS] = bridge, loans + 1
                self.take(s, t)

    @kernel
    def first_bridge(self, s: int, t: int) -> int:
        """The first free interval after t that holds the end of the path; -1 if there is none."""
        at = _BORROWED + self.old[s, _LOANS] - 1
        for arc in range(self.starts[t], self.starts[t + 1]):
            c = self.near[arc]
            if at >= _BORROWED and self.old[s, at] == c:
                at -= 1
            elif c > t and self.first[c] <= -self.old[s, _END]:
                return c
        return -1

    @kernel
    def take(self, s: int, t: int) -> None:
        self.old[s, _END] = -t
        self.old[s, _WEIGHT] -= self.gains[t]
        total: int = -self.old[s, _WEIGHT]
        loans = self.old[s, _LOANS]
        for at in range(_BORROWED, _BORROWED + loans):
            total += self.gains[self.old[s, at]]
        others = self.starts[t + 1] - self.starts[t] - loans - self.old[s, _UNUSED]
        if others >= self.spares:
            self.best = max(self.best, total)
        if others >= 2 or not self.spares:
            self.keep(s)

    @kernel
    def keep(self, s: int) -> None:
        """Make it a new state, unless one is as good in every column. Drop those that it beats."""
        self.comparisons += self.size + 1
        other, width = 0, _BORROWED + self.old[s, _LOANS]
        while other < self.size:
            wins: bool = True
            loses: bool = True
            at, shared = 0, min(width, _BORROWED + self.new[other, _LOANS])
            while at < shared and (wins or loses):
                wins &= self.old[s, at] <= self.new[other, at]
                loses &= self.old[s, at] >= self.new[other, at]
                at += 1
            if loses:
                return
            if wins:
                self.size -= 1
                for at in range(_BORROWED + self.new[self.size, _LOANS]):
                    self.new[other, at] = self.new[self.size, at]
            else:
                other += 1
        for at in range(width):
            self.new[self.size, at] = self.old[s, at]
        self.size += 1
