"""Which column leaves the basis, and which enters.

The first is chosen by steepest edge (Forrest and Goldfarb, 1992), the second by a ratio test that
flips columns from limit to limit, with Harris's tolerance.
"""

import numpy as np

from formulations.lp.simplex.sparse import Sparse
from polytime.native import INFINITY, Floats, Ints, inline, kernel, lowest_bit, new_floats, new_ints

_PRIMAL_TOLERANCE: float = 1e-7
_DUAL_TOLERANCE: float = 1e-10
_SMALLEST_PIVOT: float = 1e-7
_FEW: int = 32  # candidates, which are not worth halving


@kernel
class Columns:
    """The state of every column. Costs are minimised."""

    lower: Floats
    upper: Floats
    reduced_costs: Floats
    ways: Floats  # 1 at the lower limit, -1 at the upper one, 0 if basic or fixed

    def __init__(self, lower: Floats, upper: Floats, reduced_costs: Floats, ways: Floats) -> None:
        self.lower, self.upper, self.reduced_costs, self.ways = lower, upper, reduced_costs, ways

    def copy(self) -> "Columns":
        return Columns(*map(np.array, (self.lower, self.upper, self.reduced_costs, self.ways)))


@kernel
class Basis:
    """The state of the basic columns, in the order of the factors."""

    members: Ints
    values: Floats
    norms: Floats  # squared, of the rows of the inverse
    duals: Floats

    def __init__(self, members: Ints, values: Floats, norms: Floats, duals: Floats) -> None:
        self.members, self.values, self.norms, self.duals = members, values, norms, duals

    def copy(self) -> "Basis":
        return Basis(*map(np.array, (self.members, self.values, self.norms, self.duals)))


@kernel
class Pricing:
    """Chooses the leaving column."""

    suspects: Ints  # a bit for each basic column that may lie outside its limits
    looks: int  # how many of them the last choice looked at

    def __init__(self, size: int) -> None:
        self.suspects = new_ints((size + 63) // 64, 0)
        for at in range(size):
            suspect(self, at)

    @kernel
    def choose(self, columns: Columns, basis: Basis) -> int:
        """The place of the basic column furthest outside its limits, or -1."""
        leaving, best, looks = -1, 0.0, 0
        for word in range(len(self.suspects)):
            waiting = self.suspects[word]
            while waiting:
                at, looks = 64 * word + lowest_bit(waiting), looks + 1
                member, value = basis.members[at], basis.values[at]
                excess = max(columns.lower[member] - value, value - columns.upper[member])
                if excess <= _PRIMAL_TOLERANCE:
                    self.suspects[word] ^= waiting & -waiting
                elif excess * excess > best * basis.norms[at]:
                    leaving, best = at, excess * excess / basis.norms[at]
                waiting &= waiting - 1
        self.looks = looks
        return leaving


@inline
def suspect(pricing: Pricing, at: int) -> None:
    pricing.suspects[at >> 6] |= 1 << (at & 63)


@kernel
class TableauRow:
    """A sum of rows of the matrix. It differs from 0 in the first `count` columns of `touched`."""

    values: Floats
    touched: Ints
    count: int
    effort: int  # the entries that went into it

    def __init__(self, width: int) -> None:
        self.values, self.touched = new_floats(width, 0), new_ints(width + 1, 0)

    @kernel
    def clear(self) -> None:
        for i in range(self.count):
            self.values[self.touched[i]] = 0.0
        self.count = self.effort = 0


@inline
def add_row(total: TableauRow, by_row: Sparse, row: int, times: float) -> None:
    count, first, stop = total.count, by_row.starts[row], by_row.starts[row + 1]
    for entry in range(first, stop):
        total.touched[count] = column = by_row.indices[entry]
        so_far = total.values[column]
        count += so_far == 0
        total.values[column] = so_far + times * by_row.values[entry] + 1e-100  # never 0 again
    total.count = count
    total.effort += stop - first


@kernel
class RatioTest:
    """Chooses the entering column. The fields describe the last choice."""

    candidates: Ints
    flips: int  # so many of the first candidates go to their other limit
    step: float  # its length
    rise: float  # in cost

    def __init__(self, width: int) -> None:
        self.candidates = new_ints(width + 1, 0)

    @kernel
    def choose(self, columns: Columns, row: TableauRow, excess: float, room: float) -> int:
        """Follow the ray while the cost rises, flipping columns whose reduced cost changes sign.

        The leaving column is `excess` above its upper limit or, if negative, below its lower one.
        Returns the entering column, or -1 if the cost rises by more than `room`.
        """
        count = self._gather(columns, row, 1.0 if excess > 0 else -1.0)
        self.flips, self.step = 0, 0.0
        banked, slope, halving = 0.0, abs(excess), False  # the cost rises by banked + slope * step
        while self.flips < count:
            # Each pass takes the candidates within reach: the nearest few, or about half of them.
            if halving:
                column = self.candidates[(self.flips + count) // 2]
                reach = abs(columns.reduced_costs[column] / row.values[column])
            else:
                reach = self._nearest(columns, row, count)
            passed, entering, largest, drop, gain = self.flips, -1, 0.0, 0.0, 0.0
            for at in range(self.flips, count):
                column = self.candidates[at]
                slack = columns.ways[column] * columns.reduced_costs[column]
                size: float = abs(row.values[column])
                if slack <= reach * size * (1 + 1e-14):
                    self.candidates[at], self.candidates[passed] = self.candidates[passed], column
                    span = columns.upper[column] - columns.lower[column]
                    passed, drop, gain = passed + 1, drop + size * span, gain + slack * span
                    if size > largest:
                        entering, largest = column, size
            if entering < 0:  # only if a number has gone astray
                break
            slack = columns.ways[entering] * columns.reduced_costs[entering]
            further = max(slack / largest, self.step)
            if slope - drop > _PRIMAL_TOLERANCE:
                self.flips, self.step, slope, banked = passed, further, slope - drop, banked + gain
                halving = count - passed > _FEW
            elif halving:
                halving, count = _FEW < passed - self.flips < count - self.flips, passed
            else:
                self.step, self.rise = further, banked + slope * further
                return entering if self.rise <= room else -1
        self.step = max(self.step, 2 * (room - banked + 1) / slope)  # no point is feasible
        return -1

    @kernel
    def _gather(self, columns: Columns, row: TableauRow, sign: float) -> int:
        """List and count the columns whose reduced costs move towards 0."""
        count = 0
        for i in range(row.count):
            self.candidates[count] = column = row.touched[i]
            count += sign * columns.ways[column] * row.values[column] > _SMALLEST_PIVOT
        return count

    @kernel
    def _nearest(self, columns: Columns, row: TableauRow, count: int) -> float:
        """The longest step that takes no candidate further past 0 than the tolerance."""
        reach: float = INFINITY
        for at in range(self.flips, count):
            column = self.candidates[at]
            slack = max(columns.ways[column] * columns.reduced_costs[column], 0.0) + _DUAL_TOLERANCE
            if slack < reach * abs(row.values[column]):
                reach = slack / abs(row.values[column])
        return reach
