"""Add multiples of the equations to a row, so that it has fewer entries.

This is the sparsifier of Applegate, Bixby, Chvatal and Cook (2006), done by coordinate descent on
the row's weighted sum of absolute values. A row on the edges within a set moves to its boundary.
"""

import numpy as np

from formulations.lp.simplex.sparse import Sparse
from polytime.graph import IntArray
from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, new_ints, nogil

_LARGEST: float = 16  # coefficient of a row worth shifting: a larger one would only be smeared out


@kernel
class Entries:
    """Of a matrix that is written row by row."""

    rows: Ints
    columns: Ints
    values: Ints
    count: int

    def __init__(self, room: int) -> None:
        self.rows, self.columns, self.values = np.empty((3, room), np.int64)

    @kernel
    def add(self, row: int, column: int, value: int) -> None:
        self.rows[self.count], self.columns[self.count] = row, column
        self.values[self.count] = value
        self.count += 1

    def arrays(self) -> tuple[IntArray, IntArray, IntArray]:
        rows, columns, values = map(np.asarray, (self.rows, self.columns, self.values))
        return rows[: self.count].copy(), columns[: self.count].copy(), values[: self.count].copy()


@kernel
class _Sum:
    """A vector, and the places at which it has been changed."""

    values: Ints
    places: Ints
    count: int
    _is_listed: Bools

    def __init__(self, size: int) -> None:
        self.values, self.places = new_ints(size, 0), new_ints(size, 0)
        self._is_listed = new_bools(size, False)

    @kernel
    def add(self, at: int, amount: int) -> None:
        self.values[at] += amount
        if not self._is_listed[at]:
            self.places[self.count], self._is_listed[at] = at, True
            self.count += 1

    @kernel
    def write(self, entries: Entries, row: int) -> None:
        for i in range(self.count):
            if self.values[self.places[i]]:
                entries.add(row, self.places[i], self.values[self.places[i]])

    @kernel
    def clear(self) -> None:
        for i in range(self.count):
            self.values[self.places[i]], self._is_listed[self.places[i]] = 0, False
        self.count = 0


@kernel
class Shifter:
    """`by_row` and `by_column` hold the equations that it may use."""

    _by_row: Sparse
    _by_column: Sparse
    _weights: ConstInts
    _row: _Sum
    _multiples: _Sum
    _waiting: Ints  # a stack of the equations that may help
    _waiting_count: int
    _is_waiting: Bools

    def __init__(self, by_row: Sparse, by_column: Sparse) -> None:
        count = len(by_row.starts) - 1
        self._by_row, self._by_column = by_row, by_column
        self._row, self._multiples = _Sum(len(by_column.starts) - 1), _Sum(count)
        self._waiting, self._is_waiting = new_ints(count, 0), new_bools(count, False)

    def shifted(self, rows: Sparse, weights: ConstInts) -> tuple[Entries, Entries]:
        """The new rows, and the multiples in them. An entry counts as its column's weight."""
        self._weights, room = weights, 2 * len(rows.values)
        found, multiples = Entries(room + len(rows.values)), Entries(room)
        with nogil:
            for row in range(len(rows.starts) - 1):
                may_shift, before = self._load(rows, row), self._weighted_count()
                if may_shift:
                    self._descend()
                most = room - max(found.count - rows.starts[row], multiples.count)
                fits = max(self._row.count, self._multiples.count) <= most
                if not fits or self._weighted_count() >= before:
                    self._load(rows, row)
                self._row.write(found, row)
                self._multiples.write(multiples, row)
        return found, multiples

    @kernel
    def _load(self, rows: Sparse, row: int) -> bool:
        """Whether all its coefficients are small."""
        self._row.clear()
        self._multiples.clear()
        largest: float = 0.0
        for entry in range(rows.starts[row], rows.starts[row + 1]):
            self._row.add(rows.indices[entry], int(rows.values[entry]))
            largest = max(largest, abs(rows.values[entry]))
        return largest <= _LARGEST

    @kernel
    def _weighted_count(self) -> int:
        total = 0
        for i in range(self._row.count):
            column = self._row.places[i]
            total += self._weights[column] * (self._row.values[column] != 0)
        return total

    @kernel
    def _descend(self) -> None:
        for i in range(self._row.count):
            self._wake(self._row.places[i])
        while self._waiting_count:
            self._waiting_count -= 1
            equation = self._waiting[self._waiting_count]
            self._is_waiting[equation] = False
            times = self._best_multiple(self._by_row, equation)
            if times:
                self._multiples.add(equation, times)
                first, stop = self._by_row.starts[equation], self._by_row.starts[equation + 1]
                for entry in range(first, stop):
                    column = self._by_row.indices[entry]
                    self._row.add(column, times * int(self._by_row.values[entry]))
                    self._wake(column)

    @kernel
    def _wake(self, column: int) -> None:
        for entry in range(self._by_column.starts[column], self._by_column.starts[column + 1]):
            equation = self._by_column.indices[entry]
            if not self._is_waiting[equation]:
                self._waiting[self._waiting_count], self._is_waiting[equation] = equation, True
                self._waiting_count += 1

    @kernel
    def _best_multiple(self, equations: Sparse, equation: int) -> int:
        """From -2 to 2: the one that lowers the weighted sum most, or else 0."""
        best, least = 0, 0
        for sign in range(-1, 2, 2):
            once = twice = 0
            for entry in range(equations.starts[equation], equations.starts[equation + 1]):
                column, step = equations.indices[entry], sign * int(equations.values[entry])
                value, weight = self._row.values[column], self._weights[column]
                once += weight * (_size(value + step) - _size(value))
                twice += weight * (_size(value + 2 * step) - _size(value))
            if once < least:
                best, least = (2 * sign, twice) if twice <= once else (sign, once)
        return best


@kernel
def _size(value: int) -> int:
    return max(value, -value)
