"""Give the solver the same LP with fewer entries, and translate its duals back."""

import numpy as np

from formulations.lp.rows import Rows
from formulations.lp.shifting import Shifter
from formulations.lp.simplex.sparse import Sparse
from polytime.graph import BoolArray, FloatArray, ints

_TIMES = 2  # each cut is taken, so that half an equation can be added to it
_IN_USE = 6  # the weight of an entry that is likely to be in the factors; others weigh 1
_LONGEST_EQUATION = 30  # a longer one seldom helps, and is slow to try


class ThinRows:
    """The equations, and then each cut plus multiples of them."""

    def __init__(self, equations: Rows, width: int) -> None:
        self.rows = equations._replace(reasons=None)
        self._limits, count = equations.limits, len(equations.limits)
        self._multiples = Rows.of(np.zeros(count, dtype=np.int64), (ints([]), ints([]), 0))
        is_short = np.bincount(equations.rows, minlength=count) <= _LONGEST_EQUATION
        rows, columns, values = (part[is_short[equations.rows]] for part in equations[:3])
        values = values.astype(np.float64)
        self._shifter = Shifter(
            Sparse(count, rows, columns, values), Sparse(width, columns, rows, values)
        )

    def change(self, kept: BoolArray, cuts: Rows, point: FloatArray, upper: BoolArray) -> None:
        """Keep some rows, and add cuts. The columns that are not in `upper` stay at 0."""
        count, values = len(cuts.limits), _TIMES * cuts.coefficients.astype(np.float64)
        weights = np.where(point > 0, _IN_USE, 1) * upper
        found, multiples = self._shifter.shifted(
            Sparse(count, cuts.rows, cuts.columns, values), weights
        )
        shifts = Rows(*multiples.arrays(), np.zeros(count, dtype=np.int64))
        limits = _TIMES * cuts.limits
        np.add.at(limits, shifts.rows, shifts.coefficients * self._limits[shifts.columns])
        thin = Rows(*found.arrays(), limits)
        self.rows = Rows.stacked([self.rows.selected(kept), thin]).on_columns(upper)
        self._multiples = Rows.stacked([self._multiples.selected(kept), shifts])

    def duals(self, thin: FloatArray) -> FloatArray:
        """Those of the given rows, from those of the thin ones."""
        count, shifts = len(self._limits), self._multiples
        added = np.bincount(shifts.columns, shifts.coefficients * thin[shifts.rows], count)
        return np.append(thin[:count] + added, _TIMES * thin[count:])
