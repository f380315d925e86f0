"""A linear programme over the unit cube, solved in floating point and bounded in integers."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formulations.lp.rows import Rows
from formulations.lp.solver import SolverFactory
from formulations.lp.thinning import ThinRows
from polytime.graph import BoolArray, FloatArray, IntArray, ints
from polytime.incumbent import Incumbent

_PATIENCE = 2  # solves for which an idle row is kept
_FINEST_SCALE = 1 << 24  # duals are rounded to multiples of a scale's inverse
_COARSEST_UNIT, _LARGEST_GAIN = 2.0**14, 2.0**24  # the latter in units
_ABSURD = 1e50  # no number from a solver is of use beyond this


class Solution(NamedTuple):
    """The solver's point, and what its duals prove whatever their accuracy.

    Every solution x within the limits is worth at most `(base + margins @ x) / scale`.
    """

    finished: bool
    point: FloatArray
    duals: FloatArray
    scale: int
    base: int
    margins: NDArray[Any]  # int64, or Python integers where those could overflow
    reasons: NDArray[Any] | None = None  # of the rows, parallel to the duals

    def bound(self, lower: BoolArray, upper: BoolArray) -> int:
        return self._scaled_bound(lower, upper) // self.scale

    def estimate(self, lower: BoolArray, upper: BoolArray) -> float:
        return self._scaled_bound(lower, upper) / self.scale

    def tightened(
        self, lower: BoolArray, upper: BoolArray, to_beat: int
    ) -> tuple[BoolArray, BoolArray]:
        """The limits that every solution worth more than `to_beat` keeps to."""
        room = self._scaled_bound(lower, upper) - (to_beat + 1) * self.scale
        free = upper & ~lower
        return lower | (free & (self.margins > room)), upper & ~(free & (self.margins < -room))

    def _scaled_bound(self, lower: BoolArray, upper: BoolArray) -> int:
        return self.base + int(self.margins[lower | (upper & (self.margins > 0))].sum())


class LinearProgramme:
    """Maximise `gains`, subject to equations and to the rows that are added."""

    def __init__(
        self, incumbent: Incumbent, gains: IntArray, equations: Rows, solver: SolverFactory
    ) -> None:
        self._gains, self.rows = gains, equations
        self._equations = len(equations.limits)
        self._unit = _unit_for(gains)
        self._idle = np.zeros(self._equations, dtype=np.int64)  # solves since a row last mattered
        self._thin, self._point = ThinRows(equations, len(gains)), np.zeros(len(gains))
        self._solver = solver(incumbent, gains / self._unit, self._equations)
        self._solver.set_rows(equations, np.empty(0, np.bool_), np.ones(len(gains), np.bool_))

    @property
    def work(self) -> float:
        return self._solver.work

    def nudge(self, nudges: FloatArray) -> None:
        """Have the solver add these to the gains. They are not negative, and no bound sees them."""
        self._solver.set_gains((self._gains + nudges) / self._unit)

    def add(self, rows: Rows, lower: BoolArray, upper: BoolArray) -> None:
        """Add these rows, and drop idle ones. All later solves keep within these limits."""
        if len(rows.limits):
            kept = ~self._solver.droppable(self._idle > _PATIENCE)
            self.rows = Rows.stacked([self.rows.selected(kept), rows]).on_columns(upper)
            self._idle = np.append(self._idle[kept], np.zeros_like(rows.limits))
            self._thin.change(kept, rows, self._point, upper)
            self._solver.set_rows(self._thin.rows, kept, upper & ~lower)

    def solve(self, lower: BoolArray, upper: BoolArray, to_beat: int, work: float) -> Solution:
        """Solve within the limits, unless it turns out that nothing beats `to_beat`."""
        point, duals, finished = self._solver.solve(lower, upper, self._cutoff(to_beat), work)
        duals = _tamed(duals) * self._unit
        duals[self._equations :] = duals[self._equations :].clip(min=0)
        duals = self._thin.duals(duals)
        if finished:
            self._idle = np.where(duals > 0, 0, self._idle + 1)
            self._idle[: self._equations] = 0
        self._point = point = _tamed(point).clip(0, 1)
        # Large gains need fewer binary places, and then the sums fit in 64 bits.
        for scale in (self._scale_that_fits(duals), _FINEST_SCALE):
            proved = self._weak_duality(duals, scale)
            solution = Solution(finished, point, duals, scale, *proved, self.rows.reasons)
            lead = solution.estimate(lower, upper) - to_beat - 1
            if scale == _FINEST_SCALE or not 0 <= lead * scale <= self._rounding_loss():
                break
        return solution

    def probe(
        self, lower: BoolArray, upper: BoolArray, to_beat: int, columns: IntArray
    ) -> FloatArray | None:
        """A guess of what the last solution loses if each column is set to 0, and to 1."""
        losses = self._solver.probe(lower, upper, self._cutoff(to_beat), columns)
        return None if losses is None else _tamed(losses).clip(min=0) * self._unit

    def _cutoff(self, to_beat: int) -> float:
        """Far enough below the next value for the rounded duals to show it."""
        return (to_beat + 1) / self._unit - max(0.01 / self._unit, 1e-6)

    def _scale_that_fits(self, duals: FloatArray) -> int:
        scale, magnitude = _FINEST_SCALE, self._magnitude(duals, 1)
        while scale > 1 and magnitude * scale > 2.0**61:
            scale //= 2
        return scale

    def _rounding_loss(self) -> float:
        """More than the rounding of the duals adds to a scaled bound."""
        return self._magnitude(np.ones(len(self.rows.limits)), 0)

    def _magnitude(self, scaled: FloatArray, scale: int) -> float:
        """More than any sum that `_weak_duality` forms."""
        rows = self.rows
        magnitude = np.abs(scaled[rows.rows] * rows.coefficients).sum() + np.abs(scaled).sum()
        magnitude += np.abs(scaled * rows.limits).sum() + np.abs(self._gains * 1.0).sum() * scale
        return float(magnitude)

    def _weak_duality(self, duals: FloatArray, scale: int) -> tuple[int, NDArray[Any]]:
        rows, scaled = self.rows, np.rint(duals * scale)
        multipliers: NDArray[Any]
        if self._magnitude(scaled, scale) < 2.0**62:
            multipliers = ints(scaled)
        else:
            multipliers = np.array([int(dual) for dual in scaled], dtype=object)
        margins = self._gains.astype(multipliers.dtype) * scale
        np.subtract.at(margins, rows.columns, multipliers[rows.rows] * rows.coefficients)
        return int((multipliers * rows.limits).sum()), margins


def _unit_for(gains: IntArray) -> float:
    """The gain that the solver sees as 1: the mean, unless its tolerances would then hide a 1.

    They must also stay above the rounding errors of the largest gain.
    """
    sizes = np.abs(gains[gains != 0])
    if not len(sizes):
        return 1.0
    return float(min(sizes.mean(), max(_COARSEST_UNIT, sizes.max() / _LARGEST_GAIN)))


def _tamed(numbers: FloatArray) -> FloatArray:
    """With 0 for whatever is not a number, or could overflow."""
    return np.where(np.abs(numbers) < _ABSURD, numbers, 0.0)
