"""The inverse of a basis that has changed since it was factorised (Forrest and Tomlin, 1972).

Each step strikes a row and a column out of U, and gives it a new last pivot. The new column, the
*spike*, is the entering one with L applied. The new row is a *blend* of the old ones, in which all
other columns cancel.
"""

import numpy as np

from formulations.lp.simplex.factors import Factors, Triangle
from formulations.lp.simplex.vectors import NOISE, Vector, add
from polytime.native import Floats, Ints, kernel, lowest_bit, new_floats, new_ints

_ENTRIES_A_ROW: int = 20


@kernel
class _Lines:
    """Sparse vectors. That after the last is a draft, which may be written again."""

    count: int
    starts: Ints
    indices: Ints
    values: Floats

    def __init__(self, most: int, room: int) -> None:
        self.starts = new_ints(most + 2, 0)
        self.indices, self.values = np.empty(room, np.int64), np.empty(room, np.float64)

    @kernel
    def draft(self, vector: Vector, inverses: Floats) -> None:
        """From the marked entries of the vector, at pivots that have not been struck out."""
        end = self.starts[self.count]
        for word in range(len(vector.marks)):
            waiting = vector.marks[word]
            while waiting:
                at = 64 * word + lowest_bit(waiting)
                waiting &= waiting - 1
                self.indices[end], self.values[end] = at, vector.values[at]
                end += (abs(vector.values[at]) > NOISE) & (inverses[at] != 0)
        self.starts[self.count + 1] = end

    @kernel
    def times(self, line: int, vector: Vector) -> float:
        total = 0.0
        for entry in range(self.starts[line], self.starts[line + 1]):
            total += vector.values[self.indices[entry]] * self.values[entry]
        return total

    @kernel
    def add_to(self, vector: Vector, line: int, factor: float) -> None:
        for entry in range(self.starts[line], self.starts[line + 1]):
            add(vector, self.indices[entry], factor * self.values[entry])


@kernel
class Inverse:
    """Its vectors have `places` entries. The last are for new pivots, and 0 after a solve."""

    factors: Factors
    steps: int
    places: int
    _first_new: int  # the place of the first step's pivot
    _inverses: Floats  # of the pivots; 0 for those that are struck out
    _u_columns: Triangle
    _u_rows: Triangle
    _spikes: _Lines
    _blends: _Lines
    _place_of: Ints  # of each basic column's pivot
    _member_of: Ints  # the basic column that each step replaced
    _amounts: Floats  # of those, in a solution

    def __init__(self, factors: Factors, most_steps: int) -> None:
        size = len(factors.rows)
        self.factors, self._first_new = factors, (size + 63) // 64 * 64  # in a word of its own
        self.places = self._first_new + most_steps
        self._inverses = np.append(factors.u_rows.inverses, np.zeros(self.places - size))
        self._u_columns = Triangle(factors.u_columns.lines, self._inverses[:size])
        self._u_rows = Triangle(factors.u_rows.lines, self._inverses[:size])
        room = _ENTRIES_A_ROW * self.places
        self._spikes, self._blends = _Lines(most_steps, room), _Lines(most_steps, room)
        self._place_of, self._member_of = np.arange(size), new_ints(most_steps, 0)
        self._amounts = new_floats(most_steps, 0)

    @kernel
    def entries(self) -> int:
        return self._spikes.starts[self.steps] + self._blends.starts[self.steps]

    @kernel
    def is_full(self) -> bool:
        if self.steps == len(self._member_of):
            return True
        return self.entries() + self.places >= len(self._spikes.values)

    @kernel
    def find_row(self, leaving: int, row: Vector) -> None:
        """Write a row of the inverse into an empty vector, and draft the blend for it."""
        add(row, self._place_of[leaving], 1.0)
        self._u_rows.solve_forwards(row)
        for step in range(self.steps):
            place = self._first_new + step
            if self._inverses[place] != 0:
                rest, row.values[place] = row.values[place] - self._spikes.times(step, row), 0.0
                if abs(rest) > NOISE:
                    add(row, place, rest * self._inverses[place])
        self._blends.draft(row, self._inverses)
        for step in range(self.steps - 1, -1, -1):
            amount, row.values[self._first_new + step] = row.values[self._first_new + step], 0.0
            if abs(amount) > NOISE:
                self._blends.add_to(row, step, amount)
        self.factors.l_rows.solve_backwards(row)
        row.settle()

    @kernel
    def solve(self, vector: Vector, may_enter: bool) -> None:
        """Replace a right-hand side by its solution. If it `may_enter`, draft its spike."""
        self.factors.l_columns.solve_forwards(vector)
        for step in range(self.steps):
            add(vector, self._first_new + step, self._blends.times(step, vector))
        if may_enter:
            self._spikes.draft(vector, self._inverses)
        for step in range(self.steps - 1, -1, -1):
            place = self._first_new + step
            self._amounts[step] = amount = vector.values[place] * self._inverses[place]
            vector.values[place] = 0.0
            if abs(amount) > NOISE:
                self._spikes.add_to(vector, step, -amount)
        self._u_columns.solve_backwards(vector)
        for step in range(self.steps):
            add(vector, self._member_of[step], self._amounts[step])
        vector.settle()

    @kernel
    def update(self, leaving: int, element: float) -> None:
        """Exchange the column of the last `find_row` for the last that might enter."""
        place = self._first_new + self.steps
        self._inverses[self._place_of[leaving]], self._inverses[place] = 0.0, 1 / element
        self._place_of[leaving], self._member_of[self.steps] = place, leaving
        self._spikes.count = self._blends.count = self.steps = self.steps + 1
