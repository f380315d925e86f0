"""The partition refinement behind `consecutive`, in O(s log n) for sets of total size s.

It takes one overlap component at a time (Fulkerson and Gross). A component starts from the largest
set left. From then on, a set that straddles two cells has only one possible place, and such sets
are found by scanning the smaller half of each cell that splits.
"""

import numpy as np

from polytime.graph import IntArray
from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, new_ints, nogil
from polytime.recognition.sets import Sets


def refine(sets: Sets, holders: Sets, largest_first: ConstInts) -> IntArray:
    """The points, in the order that the sets force. `holders` is the transpose of `sets`."""
    refinement = _Refinement(sets, holders)
    order = new_ints(len(holders), 0)
    with nogil:
        for k in range(len(largest_first)):
            refinement.place_component(largest_first[k])
        refinement.cells.read(order)
    return np.asarray(order)


ANCHOR: int = 0  # a cell that stays empty


@kernel
class _Cells:
    """An ordered partition of the points, as a ring of cells through ANCHOR.

    A cell owns `stored[begin:end]`, of which the first `hits` lie in the set at hand.
    """

    stored: Ints
    place: Ints  # of each point in `stored`
    cell: Ints  # of each point
    begin: Ints
    end: Ints
    hits: Ints
    after: Ints
    before: Ints
    count: int

    def __init__(self, n_points: int, most: int) -> None:
        self.stored = np.arange(n_points, dtype=np.int64)
        self.place = np.arange(n_points, dtype=np.int64)
        self.begin, self.end, self.hits = new_ints(most, 0), new_ints(most, 0), new_ints(most, 0)
        self.after, self.before = new_ints(most, ANCHOR), new_ints(most, ANCHOR)
        self.cell, self.count = new_ints(n_points, 1), 2
        self.end[1], self.after[ANCHOR], self.before[ANCHOR] = n_points, 1, 1

    @kernel
    def hit(self, point: int) -> None:
        home = self.cell[point]
        at = self.begin[home] + self.hits[home]
        other = self.stored[at]
        self.stored[self.place[point]], self.place[other] = other, self.place[point]
        self.stored[at], self.place[point] = point, at
        self.hits[home] += 1

    @kernel
    def size(self, cell: int) -> int:
        return self.end[cell] - self.begin[cell]

    @kernel
    def split(self, home: int, left: int) -> int:
        """Make the hit points of `home` a new cell, right after the cell `left`."""
        new, middle = self.count, self.begin[home] + self.hits[home]
        self.count += 1
        self.begin[new], self.end[new] = self.begin[home], middle
        self.begin[home], self.hits[home] = middle, 0
        right = self.after[left]
        self.before[new], self.after[new] = left, right
        self.before[right], self.after[left] = new, new
        for at in range(self.begin[new], middle):
            self.cell[self.stored[at]] = new
        return new

    @kernel
    def read(self, order: Ints) -> None:
        placed, cell = 0, self.after[ANCHOR]
        while cell != ANCHOR:
            for at in range(self.begin[cell], self.end[cell]):
                order[placed] = self.stored[at]
                placed += 1
            cell = self.after[cell]


@kernel
class _Refinement:
    starts: ConstInts
    members: ConstInts
    holder_starts: ConstInts
    holders: ConstInts
    cells: _Cells
    queue: Ints  # the sets, in the order in which they get their places
    queued: int
    is_queued: Bools
    inside: Ints  # how many points of each set lie in the cell being scanned
    touched: Ints  # the cells that the set at hand meets
    faces_right: Bools  # for each of those, whether its hit points go to its right

    def __init__(self, sets: Sets, holders: Sets) -> None:
        n_sets, n_points = len(sets), len(holders)
        self.starts, self.members = sets.indptr, sets.members
        self.holder_starts, self.holders = holders.indptr, holders.members
        self.cells = _Cells(n_points, n_points + n_sets + 2)
        self.queue, self.is_queued = new_ints(n_sets, 0), new_bools(n_sets, False)
        self.inside = new_ints(n_sets, 0)
        self.touched, self.faces_right = new_ints(n_points, 0), new_bools(n_points, False)

    @kernel
    def size(self, held: int) -> int:
        return self.starts[held + 1] - self.starts[held]

    @kernel
    def enqueue(self, held: int) -> None:
        self.queue[self.queued], self.is_queued[held] = held, True
        self.queued += 1

    @kernel
    def place_component(self, seed: int) -> None:
        if self.is_queued[seed] or self.size(seed) < 2:
            return
        # The component grows out of one cell, the pool. Its own cells lie between two others.
        pool = self.cells.cell[self.members[self.starts[seed]]]
        fence, done = self.cells.before[pool], self.queued
        self.enqueue(seed)
        while done < self.queued:
            self.place_set(self.cells, self.queue[done], fence, pool)
            done += 1

    @kernel
    def place_set(self, cells: _Cells, current: int, fence: int, pool: int) -> None:
        n_touched = 0
        for entry in range(self.starts[current], self.starts[current + 1]):
            point = self.members[entry]
            if cells.hits[cells.cell[point]] == 0:
                self.touched[n_touched] = cells.cell[point]
                n_touched += 1
            cells.hit(point)

        # New points join the end that the set covers; split cells face the rest of the set.
        first = cells.after[fence]
        is_whole: bool = cells.hits[first] == cells.size(first)
        leftward: bool = cells.hits[first] > 0 and (is_whole or n_touched == 2)
        for k in range(n_touched):
            following = cells.after[self.touched[k]]
            self.faces_right[k] = cells.hits[following] > 0 and not (leftward and following == pool)

        for k in range(n_touched):
            home = self.touched[k]
            if home == pool:
                new = cells.split(pool, fence if leftward else cells.before[pool])
            elif cells.hits[home] < cells.size(home):
                new = cells.split(home, home if self.faces_right[k] else cells.before[home])
            else:
                cells.hits[home] = 0
                continue
            self.enqueue_straddlers(cells, new if cells.size(new) < cells.size(home) else home)

    @kernel
    def enqueue_straddlers(self, cells: _Cells, cell: int) -> None:
        """Queue the sets that have points both in the cell and outside it."""
        for at in range(cells.begin[cell], cells.end[cell]):
            point = cells.stored[at]
            for entry in range(self.holder_starts[point], self.holder_starts[point + 1]):
                self.inside[self.holders[entry]] += 1
        for at in range(cells.begin[cell], cells.end[cell]):
            point = cells.stored[at]
            for entry in range(self.holder_starts[point], self.holder_starts[point + 1]):
                held = self.holders[entry]
                if not self.is_queued[held] and 0 < self.inside[held] < self.size(held):
                    self.enqueue(held)
                self.inside[held] = 0
