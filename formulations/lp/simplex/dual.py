"""The dual simplex as the LP solver. Each solve starts from the basis that the last ended with.

Every column has two limits, the slacks included. So any basis is dual feasible once each column
sits at the right one, and there is no first phase.
"""

import numpy as np

from formulations.lp.rows import Rows
from formulations.lp.simplex.choices import Basis, Columns
from formulations.lp.simplex.factors import Factors, factorise
from formulations.lp.simplex.inverse import Inverse
from formulations.lp.simplex.pivoting import Pivoting
from formulations.lp.simplex.sparse import Sparse
from formulations.lp.solver import Outcome
from polytime.graph import BoolArray, FloatArray, IntArray
from polytime.incumbent import Incumbent

_OPERATIONS_A_SECOND = 5e8
_STEPS_A_FACTORISATION = 200
_STEPS_A_PROBE = 30
_STEPS_A_COLUMN = 20  # beyond which a solve is taken to be going round in circles
_WRONG_SIGN = 1e-8  # a reduced cost that is off by less does not move its column


class DualSimplex:
    def __init__(self, incumbent: Incumbent, gains: FloatArray, equations: int) -> None:
        self._halt, self._gains, self._equations = incumbent.halt, gains, equations
        self._width = len(gains)  # the slacks come after these columns
        self._members = np.empty(0, dtype=np.int64)
        self._norms = np.ones(self._width)
        self._at_upper = np.zeros(self._width, dtype=np.bool_)
        self._factors: Factors | None = None
        self._steps = 0  # since a solve was last finished
        self.work = 0.0

    def set_gains(self, gains: FloatArray) -> None:
        self._gains = gains

    def droppable(self, idle: BoolArray) -> BoolArray:
        is_basic = np.zeros_like(self._at_upper)
        is_basic[self._members] = True
        return idle & is_basic[self._width :]

    def set_rows(self, rows: Rows, kept: BoolArray, free: BoolArray) -> None:
        width, size = self._width, len(rows.limits)
        stays = np.append(np.ones(width, dtype=np.bool_), kept)
        added = np.arange(np.count_nonzero(stays), width + size)
        members = (np.cumsum(stays) - 1)[self._members[stays[self._members]]]
        self._members, self._factors = np.append(members, added), None
        self._norms = np.append(self._norms[stays], np.ones(len(added)))
        self._at_upper = np.append(self._at_upper[stays], np.zeros(len(added), dtype=np.bool_))

        lines = np.append(rows.rows, np.arange(size))
        columns = np.append(rows.columns, width + np.arange(size))
        values = np.concatenate([rows.coefficients, np.ones(size)], dtype=np.float64)
        self._by_column = Sparse(width + size, columns, lines, values)
        may_enter = np.append(free, np.arange(size) >= self._equations)
        self._by_row = Sparse(size, np.where(may_enter[columns], lines, -1), columns, values)
        self._limits = rows.limits.astype(np.float64)
        self._widest_slack = self._limits + 1 - np.bincount(lines, np.minimum(values, 0), size)
        self._widest_slack[: self._equations] = 0
        self.work += 30 * len(lines) / _OPERATIONS_A_SECOND

    def solve(self, lower: BoolArray, upper: BoolArray, cutoff: float, work: float) -> Outcome:
        stop_at = self.work + work
        while True:
            factors = self._factorised()
            columns, basis, value = self._state(factors, lower, upper)
            # Updates go on until they have cost as much as starting afresh.
            afresh = 60 * factors.entries
            afresh += 3 * len(self._by_column.values)
            self.work += afresh / _OPERATIONS_A_SECOND
            room = value - cutoff
            finished, steps, _ = self._pivot(columns, basis, room, _STEPS_A_FACTORISATION, afresh)
            self._members, self._at_upper = np.asarray(basis.members), np.asarray(columns.ways) < 0
            self._norms[self._members] = basis.norms
            self._factors = None if steps else factors
            self._steps += steps
            finished |= not steps or self._steps > _STEPS_A_COLUMN * len(columns.ways)
            if finished or self._halt[0] or self.work >= stop_at:
                self._steps *= not finished
                point = np.where(self._at_upper, columns.upper, columns.lower)
                point[self._members] = basis.values
                return Outcome(point[: self._width], -np.take(basis.duals, factors.rank), finished)

    def probe(
        self, lower: BoolArray, upper: BoolArray, cutoff: float, columns: IntArray
    ) -> FloatArray:
        start, basis, value = self._state(self._factorised(), lower, upper)
        losses = np.zeros((2, len(columns)))
        for setting, at in np.ndindex(2, len(columns)):
            if self._halt[0]:
                break
            trial, column = start.copy(), int(columns[at])
            trial.lower[column] = trial.upper[column] = setting
            _, _, loss = self._pivot(trial, basis.copy(), value - cutoff, _STEPS_A_PROBE, 1 << 60)
            losses[setting, at] = loss
        return losses

    def _factorised(self) -> Factors:
        if self._factors is None:
            self._factors, self._members = factorise(self._by_column, self._members, self._halt)
        return self._factors

    def _state(
        self, factors: Factors, lower: BoolArray, upper: BoolArray
    ) -> tuple[Columns, Basis, float]:
        """Work out the duals, put each column at its better limit, and solve for the rest."""
        members, zeros = self._members, np.zeros_like(self._limits)
        low = np.concatenate([lower, zeros], dtype=np.float64)
        high = np.concatenate([upper, self._widest_slack], dtype=np.float64)
        reduced = np.append(-self._gains, zeros)
        duals = factors.solved_transposed(reduced[members])
        self._by_row.subtract_lines(duals.take(factors.rank), reduced)
        at_upper = reduced < np.where(self._at_upper, _WRONG_SIGN, -_WRONG_SIGN)
        ways = np.where(at_upper, -1.0, 1.0) * (low < high)
        point = np.where(at_upper, high, low)
        ways[members] = point[members] = 0
        rest = self._limits.copy()
        self._by_column.subtract_lines(point, rest)
        point[members] = values = factors.solved(rest.take(factors.rows))
        basis = Basis(members.copy(), values, self._norms[members], duals)
        value = float((self._gains * point[: self._width]).sum())
        return Columns(low, high, reduced, ways), basis, value

    def _pivot(
        self, columns: Columns, basis: Basis, room: float, most_steps: int, most_updating: int
    ) -> tuple[bool, int, float]:
        assert self._factors is not None
        inverse = Inverse(self._factors, most_steps)
        pivoting = Pivoting(self._by_column, self._by_row, inverse, columns, basis)
        finished = pivoting.run(room, most_updating)
        self.work += (pivoting.operations + 5 * len(columns.ways) + 50_000) / _OPERATIONS_A_SECOND
        return finished, inverse.steps, pivoting.risen
