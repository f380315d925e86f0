"""Two DPs for a heaviest path that only moves forwards: in a strong ordering, and along cliques.

`bipartite_permutation` and `proper_interval_biconvex` say why such a path is a heaviest one.
"""

import numpy as np

from polytime.classes.path_tree import EMPTY_PATH, PathTree, extend
from polytime.graph import IntArray
from polytime.native import ConstInts, Ints, kernel, new_ints, nogil

NO_GAIN: int = -(1 << 62)


def along_ordering(
    first: ConstInts, last: ConstInts, x_gains: ConstInts, y_gains: ConstInts
) -> tuple[int, IntArray]:
    """The gain and the steps of the best path from any edge; no steps if there is no edge.

    Each x i is joined to the ys `first[i]` to `last[i]`. The steps number the ys after the xs.
    """
    table = _EdgeTable(first, last, x_gains, y_gains)
    steps = new_ints(len(x_gains) + len(y_gains), 0)
    with nogil:
        table.fill()
        count = 0 if table.best == NO_GAIN else table.trace(steps)
    return table.best, np.asarray(steps)[:count]


@kernel
class _EdgeTable:
    """The edge from x i to y j has the cell `offsets[i] + j`."""

    first: ConstInts
    last: ConstInts
    x_gains: ConstInts
    y_gains: ConstInts
    offsets: Ints
    from_x: Ints  # the most that can follow x i on the ys from j on
    from_y: Ints  # the most that can follow y j on the xs from i on
    best: int
    best_i: int
    best_j: int
    starts_at_x: bool

    def __init__(
        self, first: ConstInts, last: ConstInts, x_gains: ConstInts, y_gains: ConstInts
    ) -> None:
        self.first, self.last, self.x_gains, self.y_gains = first, last, x_gains, y_gains
        self.offsets, self.best = new_ints(len(first), 0), NO_GAIN
        cells = 0
        for i in range(len(first)):
            self.offsets[i] = cells - first[i]
            cells += last[i] - first[i] + 1
        self.from_x, self.from_y = np.empty(cells, np.int64), np.empty(cells, np.int64)

    @kernel
    def is_edge(self, i: int, j: int) -> bool:
        return i < len(self.first) and self.first[i] <= j <= self.last[i]

    @kernel
    def fill(self) -> None:
        for i in range(len(self.first) - 1, -1, -1):
            skip_y, x_gain, row = 0, self.x_gains[i], self.offsets[i]
            for j in range(self.last[i], self.first[i] - 1, -1):
                skip_x = self.from_y[self.offsets[i + 1] + j] if self.is_edge(i + 1, j) else 0
                after_x = max(skip_y, self.y_gains[j] + skip_x)
                after_y = max(skip_x, x_gain + skip_y)
                self.from_x[row + j], self.from_y[row + j], skip_y = after_x, after_y, after_x
                self.consider(x_gain + after_x, i, j, True)
                self.consider(self.y_gains[j] + after_y, i, j, False)

    @kernel
    def consider(self, gain: int, i: int, j: int, starts_at_x: bool) -> None:
        if gain > self.best:
            self.best, self.best_i, self.best_j, self.starts_at_x = gain, i, j, starts_at_x

    @kernel
    def trace(self, steps: Ints) -> int:
        """Write the best path, and return its size."""
        n_xs, i, j, at_x = len(self.first), self.best_i, self.best_j, self.starts_at_x
        steps[0], count = i if at_x else n_xs + j, 1
        left = self.best - (self.x_gains[i] if at_x else self.y_gains[j])
        while left > 0:
            if at_x:
                while j < self.last[i] and self.from_x[self.offsets[i] + j + 1] == left:
                    j += 1
                steps[count], left, i = n_xs + j, left - self.y_gains[j], i + 1
            else:
                while self.is_edge(i + 1, j) and self.from_y[self.offsets[i + 1] + j] == left:
                    i += 1
                steps[count], left, j = i, left - self.x_gains[i], j + 1
            at_x, count = not at_x, count + 1
        return count


def along_cliques(low: ConstInts, stop: ConstInts, gains: ConstInts) -> tuple[int, IntArray]:
    """The best gain and its pieces, where clique c holds the intervals `low[c]` to `stop[c] - 1`.

    The pieces are the intervals, then for each clique its simplicial vertices as one.
    """
    n_intervals, room = len(gains) - len(low), len(gains)
    for clique in range(len(low)):
        room += 4 * (stop[clique] - low[clique])
    sweep = _CliqueSweep(gains, n_intervals, room)
    with nogil:
        for clique in range(len(low)):
            piece = n_intervals + clique
            sweep.link_intervals(low[clique], stop[clique])
            sweep.end_in(piece, low[clique], stop[clique])
            sweep.pass_through(piece, low[clique], stop[clique])
            sweep.link_intervals(low[clique], stop[clique])
    return sweep.best, sweep.paths.backwards(sweep.best_path)


@kernel
class _CliqueSweep:
    """The best path so far that ends at each interval. The methods take one clique's intervals."""

    gains: ConstInts
    paths: PathTree
    ending: Ints  # the path that ends at each interval
    value: Ints  # its gain
    best: int
    best_path: int

    def __init__(self, gains: ConstInts, n_intervals: int, room: int) -> None:
        self.gains, self.paths = gains, PathTree(room)
        self.ending, self.value = new_ints(n_intervals, EMPTY_PATH), new_ints(n_intervals, 0)
        self.best, self.best_path = -1, EMPTY_PATH
        for j in range(n_intervals):
            self.arrive(j, EMPTY_PATH, 0)

    @kernel
    def arrive(self, j: int, path: int, gain: int) -> None:
        self.ending[j], self.value[j] = extend(self.paths, path, j), gain + self.gains[j]

    @kernel
    def link_intervals(self, low: int, stop: int) -> None:
        """Try to reach each interval straight from the one before."""
        for j in range(low + 1, stop):
            if self.value[j - 1] + self.gains[j] > self.value[j]:
                self.arrive(j, self.ending[j - 1], self.value[j - 1])

    @kernel
    def end_in(self, piece: int, low: int, stop: int) -> None:
        """Try to end the whole path on the clique's simplicial vertices."""
        gain, path = 0, EMPTY_PATH
        for j in range(low, stop):
            if self.value[j] > gain:
                gain, path = self.value[j], self.ending[j]
        if gain + self.gains[piece] > self.best:
            self.best, self.best_path = gain + self.gains[piece], extend(self.paths, path, piece)

    @kernel
    def pass_through(self, piece: int, low: int, stop: int) -> None:
        """Try to reach each interval from the one before, by way of the simplicial vertices."""
        for j in range(stop - 1, low - 1, -1):
            gain = self.gains[piece] + (self.value[j - 1] if j > low else 0)
            if gain + self.gains[j] > self.value[j]:
                path = self.ending[j - 1] if j > low else EMPTY_PATH
                self.arrive(j, extend(self.paths, path, piece), gain)
