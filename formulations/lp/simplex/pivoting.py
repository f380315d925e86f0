"""The steps of the dual simplex method, from one factorisation to the next."""

from formulations.lp.simplex.choices import (
    Basis,
    Columns,
    Pricing,
    RatioTest,
    TableauRow,
    add_row,
    suspect,
)
from formulations.lp.simplex.inverse import Inverse
from formulations.lp.simplex.sparse import Sparse
from formulations.lp.simplex.vectors import Vector, add
from polytime.native import kernel, new_floats, nogil

_LEAST_NORM: float = 1e-4


@kernel
class Pivoting:
    """Changes the columns, the basis and its inverse in place."""

    risen: float  # the cost, so far
    operations: int
    _by_column: Sparse
    _by_row: Sparse
    _inverse: Inverse
    _columns: Columns
    _basis: Basis
    _pricing: Pricing
    _test: RatioTest
    _ray: Vector  # the leaving column's row of the inverse, along which the duals move
    _row: TableauRow  # the ray times the matrix
    _column: Vector  # how the basic columns answer a change in others

    def __init__(
        self, by_column: Sparse, by_row: Sparse, inverse: Inverse, columns: Columns, basis: Basis
    ) -> None:
        size, width = len(basis.members), len(columns.ways)
        self._by_column, self._by_row, self._inverse = by_column, by_row, inverse
        self._columns, self._basis = columns, basis
        self._pricing, self._test, self._row = Pricing(size), RatioTest(width), TableauRow(width)
        self._ray = Vector(new_floats(inverse.places, 0))
        self._column = Vector(new_floats(inverse.places, 0))

    def run(self, room: float, most_updating: int) -> bool:
        """Step until the cost has risen by `room`, or can rise no more; and say if that came about.

        It stops sooner once the inverse is full or inexact, or its updates have taken
        `most_updating` operations.
        """
        with nogil:
            finished = self._run(room, most_updating)
        return finished

    @kernel
    def _run(self, room: float, most_updating: int) -> bool:
        updating = 0
        while updating < most_updating and not self._inverse.is_full():
            leaving = self._pricing.choose(self._columns, self._basis)
            if leaving < 0:
                return True
            guessed, norm = self._basis.norms[leaving], self._find_ray(leaving)
            if guessed < 0.25 * norm:  # the row only looked best
                continue
            self._find_row()
            left, value = self._basis.members[leaving], self._basis.values[leaving]
            sign = 1.0 if value > self._columns.upper[left] else -1.0
            target = self._columns.upper[left] if sign > 0 else self._columns.lower[left]
            entering = self._test.choose(
                self._columns, self._row, value - target, room - self.risen
            )
            self._move_duals(sign * self._test.step)
            if entering < 0:
                self.risen = room
                return True
            self.risen += self._test.rise
            self._ray.unsettle()
            self._inverse.solve(self._ray, False)  # for the norms
            if self._test.flips:
                self._flip()
            if not self._find_column(leaving, entering):
                break
            self._move_values(leaving, entering, target, norm)
            self._exchange(leaving, entering, sign)
            updating += 2 * self._inverse.entries()
            self.operations += 2 * self._inverse.entries() + 3 * self._row.effort
            self.operations += 8 * self._row.count + 20 * (self._ray.count + self._column.count)
            self._column.clear()
        return False

    @kernel
    def _find_ray(self, leaving: int) -> float:
        """Returns its squared norm."""
        self._ray.clear()
        self._inverse.find_row(leaving, self._ray)
        norm = self._ray.squared_norm()
        self._basis.norms[leaving] = max(norm, _LEAST_NORM)  # all of it may have counted as noise
        self.operations += len(self._basis.members) // 8 + 3 * self._pricing.looks
        self.operations += self._inverse.entries() + 20 * self._ray.count
        return norm

    @kernel
    def _find_row(self) -> None:
        self._row.clear()
        for i in range(self._ray.count):
            at = self._ray.listed[i]
            add_row(self._row, self._by_row, self._inverse.factors.rows[at], self._ray.values[at])

    @kernel
    def _find_column(self, leaving: int, entering: int) -> bool:
        """Whether it agrees with the row where the two cross."""
        self._add_column(entering, 1.0)
        self._inverse.solve(self._column, True)
        element = self._column.values[leaving]
        return abs(element - self._row.values[entering]) <= 1e-6 * abs(element)

    @kernel
    def _add_column(self, column: int, times: float) -> None:
        for entry in range(self._by_column.starts[column], self._by_column.starts[column + 1]):
            at = self._inverse.factors.rank[self._by_column.indices[entry]]
            add(self._column, at, times * self._by_column.values[entry])

    @kernel
    def _move_duals(self, step: float) -> None:
        for i in range(self._ray.count):
            at = self._ray.listed[i]
            self._basis.duals[at] += step * self._ray.values[at]
        for i in range(self._row.count):
            column = self._row.touched[i]
            self._columns.reduced_costs[column] -= step * self._row.values[column]

    @kernel
    def _flip(self) -> None:
        for i in range(self._test.flips):
            column = self._test.candidates[i]
            way = self._columns.ways[column]
            span = self._columns.upper[column] - self._columns.lower[column]
            self._columns.ways[column] = -way
            self._add_column(column, way * span)
        self._inverse.solve(self._column, False)
        for i in range(self._column.count):
            at = self._column.listed[i]
            self._basis.values[at] -= self._column.values[at]
            suspect(self._pricing, at)
        self._column.clear()

    @kernel
    def _move_values(self, leaving: int, entering: int, target: float, norm: float) -> None:
        """Move the entering column until the leaving one is at `target`, and renew the norms."""
        element = self._column.values[leaving]
        change = (self._basis.values[leaving] - target) / element
        for i in range(self._column.count):
            at = self._column.listed[i]
            if at != leaving:
                ratio = self._column.values[at] / element
                growth = ratio * (ratio * norm - 2 * self._ray.values[at])
                self._basis.norms[at] = max(self._basis.norms[at] + growth, _LEAST_NORM)
                self._basis.values[at] -= change * self._column.values[at]
                suspect(self._pricing, at)
        self._basis.norms[leaving] = norm / (element * element)
        if self._columns.ways[entering] > 0:
            self._basis.values[leaving] = self._columns.lower[entering] + change
        else:
            self._basis.values[leaving] = self._columns.upper[entering] + change

    @kernel
    def _exchange(self, leaving: int, entering: int, sign: float) -> None:
        left = self._basis.members[leaving]
        self._columns.ways[left] = -sign * (self._columns.lower[left] < self._columns.upper[left])
        self._columns.reduced_costs[left] = -sign * self._test.step
        self._basis.members[leaving], self._columns.ways[entering] = entering, 0.0
        self._inverse.update(leaving, self._column.values[leaving])
