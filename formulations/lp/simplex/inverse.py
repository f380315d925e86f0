"""The inverse of a basis that has changed since it was factorised."""

import numpy as np

from formulations.lp.simplex.factors import Factors
from formulations.lp.simplex.vectors import NOISE, Vector, add, mark
from polytime.native import Floats, Ints, kernel, new_ints

_ENTRIES_A_ROW: int = 30


@kernel
class Inverse:
    """The factors, and an update for each step since: the entering column, its pivot first."""

    factors: Factors
    steps: int
    starts: Ints
    indices: Ints
    values: Floats

    def __init__(self, factors: Factors, most_steps: int) -> None:
        room = _ENTRIES_A_ROW * len(factors.rows) + 1
        self.factors, self.starts = factors, new_ints(most_steps + 1, 0)
        self.indices, self.values = np.empty(room, np.int64), np.empty(room, np.float64)

    @kernel
    def entries(self) -> int:
        return self.starts[self.steps]

    @kernel
    def is_full(self) -> bool:
        if self.steps + 1 == len(self.starts):
            return True
        return self.entries() + len(self.factors.rows) > len(self.values)

    @kernel
    def update(self, leaving: int, column: Vector) -> None:
        """Put a column, which has been through `solve`, in the place `leaving`."""
        end = self.entries() + 1
        self.indices[end - 1], self.values[end - 1] = leaving, column.values[leaving]
        for i in range(column.count):
            at = column.listed[i]
            if at != leaving:
                self.indices[end], self.values[end] = at, column.values[at]
                end += 1
        self.steps += 1
        self.starts[self.steps] = end

    @kernel
    def solve(self, vector: Vector) -> None:
        self.factors.substitute(self.factors.straight, vector)
        for step in range(self.steps):
            first = self.starts[step]
            at = self.indices[first]
            if abs(vector.values[at]) > NOISE:
                vector.values[at] = factor = vector.values[at] / self.values[first]
                for entry in range(first + 1, self.starts[step + 1]):
                    add(vector, self.indices[entry], -factor * self.values[entry])
        vector.settle()

    @kernel
    def solve_transposed(self, vector: Vector) -> None:
        for step in range(self.steps - 1, -1, -1):
            first = self.starts[step]
            at = self.indices[first]
            total = vector.values[at]
            for entry in range(first + 1, self.starts[step + 1]):
                total -= vector.values[self.indices[entry]] * self.values[entry]
            vector.values[at] = total / self.values[first]
            if total != 0:
                mark(vector, at)
        self.factors.substitute(self.factors.transposed, vector)
        vector.settle()
