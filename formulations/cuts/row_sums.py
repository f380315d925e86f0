"""Gaussian elimination modulo 2 on short rows, in search of cheap sums with an odd limit.

A row is a sorted list of items, each of which has a cost. In a sum, equal items cancel.
"""

import numpy as np

from polytime.graph import IntArray
from polytime.native import (
    INFINITY,
    ConstFloats,
    ConstInts,
    Floats,
    IntGrid,
    Ints,
    halted,
    kernel,
    new_floats,
    new_ints,
    nogil,
)

HIGHEST_COST: float = 0.9

_COST_OF_LENGTH: float = 0.25  # for the longest sum
_NONE: int = -1


@kernel
class RowSums:
    """Rows that are added to each other. Each waits at its first item."""

    _costs: ConstFloats
    _items: IntGrid
    _size: Ints
    _parity: Ints
    _waiting: Ints  # the first row at each item
    _behind: Ints  # the next row at the same item
    _merged: Ints  # the items of the sum in hand

    # The best odd sum that each row has been
    _best_items: IntGrid
    _best_size: Ints
    _best_score: Floats

    def __init__(
        self,
        owners: ConstInts,
        items: ConstInts,
        parities: ConstInts,
        costs: ConstFloats,
        longest: int,
    ) -> None:
        """Row `owners[i]` holds `items[i]`. Each row's items come in order, `longest` at most."""
        rows = len(parities)
        self._costs, self._parity, self._size = costs, np.array(parities), new_ints(rows, 0)
        self._items = np.empty((rows, longest), np.int64)
        self._waiting, self._behind = new_ints(len(costs), _NONE), new_ints(rows, _NONE)
        self._merged = new_ints(2 * longest, 0)
        self._best_items = np.empty((rows, longest), np.int64)
        self._best_size, self._best_score = new_ints(rows, 0), new_floats(rows, INFINITY)
        with nogil:
            for at in range(len(items)):
                row = owners[at]
                self._items[row, self._size[row]] = items[at]
                self._size[row] += 1
                if self._size[row] == 1:
                    self._enqueue(row)

    def eliminate(self, halt: ConstInts) -> None:
        """Eliminate the items in turn, up to the first that costs nothing."""
        with nogil:
            for item in range(len(self._costs)):
                if self._costs[item] == 0 or halted(halt):
                    break
                pivot, row = self._shortest_at(item), self._waiting[item]
                while row != _NONE:
                    following = self._behind[row]
                    self._add(pivot, row)
                    row = following

    def best(self, most: int) -> list[IntArray]:
        """The items of the best odd sums, in the order of their scores."""
        items, sizes = np.asarray(self._best_items), np.asarray(self._best_size)
        rows = np.argsort(np.asarray(self._best_score))[: min(most, np.count_nonzero(sizes))]
        return [items[row, : sizes[row]] for row in rows]

    @kernel
    def _enqueue(self, row: int) -> None:
        item = self._items[row, 0]
        self._behind[row], self._waiting[item] = self._waiting[item], row

    @kernel
    def _shortest_at(self, item: int) -> int:
        shortest, row = self._waiting[item], self._waiting[item]
        while row != _NONE:
            if self._size[row] < self._size[shortest]:
                shortest = row
            row = self._behind[row]
        return shortest

    @kernel
    def _add(self, pivot: int, row: int) -> None:
        """Add the pivot to a row, which drops out if that leaves it empty or too long."""
        size = self._merge(pivot, row)
        if size == 0 or size > self._items.shape[1]:
            return
        cost = 0.0
        for at in range(size):
            self._items[row, at] = self._merged[at]
            cost += self._costs[self._merged[at]]
        self._size[row] = size
        self._parity[row] ^= self._parity[pivot]
        self._enqueue(row)
        score = cost + _COST_OF_LENGTH * size / self._items.shape[1]
        if self._parity[row] and cost < HIGHEST_COST and score < self._best_score[row]:
            self._best_score[row], self._best_size[row] = score, size
            for at in range(size):
                self._best_items[row, at] = self._merged[at]

    @kernel
    def _merge(self, a: int, b: int) -> int:
        """Write down the items that are in just one of two rows, and return their number."""
        i, j, size, beyond = 0, 0, 0, len(self._costs)
        while i < self._size[a] or j < self._size[b]:
            x = self._items[a, i] if i < self._size[a] else beyond
            y = self._items[b, j] if j < self._size[b] else beyond
            self._merged[size] = min(x, y)
            i, j, size = i + (x <= y), j + (y <= x), size + (x != y)
        return size
