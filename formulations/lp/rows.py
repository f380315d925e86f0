"""Linear constraints with integer coefficients, in bulk."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from polytime.graph import BoolArray, FloatArray, IntArray, ints

Term = tuple[IntArray, IntArray, int | IntArray]


class Rows(NamedTuple):
    """Entry i puts `coefficients[i]` in `columns[i]` of row `rows[i]`; entries go by row.

    Row r says that its sum is at most, or for the degree rows exactly, `limits[r]`.
    """

    rows: IntArray
    columns: IntArray
    coefficients: IntArray
    limits: IntArray
    reasons: NDArray[Any] | None = None  # only for a proof: a `Reason` or None for each row

    @classmethod
    def of(cls, limits: IntArray, *terms: Term) -> Rows:
        """From terms (rows, columns, coefficients) in any order."""
        rows, columns = (np.concatenate([term[i] for term in terms]) for i in (0, 1))
        coefficients = np.concatenate([np.broadcast_to(c, len(r)) for r, _, c in terms])
        order = np.argsort(rows, kind="stable")
        return cls(ints(rows[order]), ints(columns[order]), ints(coefficients[order]), ints(limits))

    @classmethod
    def stacked(cls, parts: Sequence[Rows]) -> Rows:
        offsets = np.cumsum([0] + [len(part.limits) for part in parts])
        shifted = [p._replace(rows=p.rows + at) for p, at in zip(parts, offsets, strict=False)]
        rows, columns, coefficients, limits = (
            np.concatenate([part[field] for part in shifted]) for field in range(4)
        )
        if all(part.reasons is None for part in parts):
            return cls(rows, columns, coefficients, limits)
        reasons = [np.full(len(p.limits), None) if p.reasons is None else p.reasons for p in parts]
        return cls(rows, columns, coefficients, limits, np.concatenate(reasons))

    def excess(self, point: FloatArray) -> FloatArray:
        """By how much each row's sum at the point exceeds its limit."""
        sums = np.bincount(self.rows, self.coefficients * point[self.columns], len(self.limits))
        return np.subtract(sums, self.limits, dtype=np.float64)

    def added(self, row: int) -> IntArray:
        """The columns with a positive coefficient in one row."""
        entries = slice(*np.searchsorted(self.rows, [row, row + 1]))
        return self.columns[entries][self.coefficients[entries] > 0]

    def selected(self, keep: BoolArray) -> Rows:
        entries = keep[self.rows]
        rows = (np.cumsum(keep) - 1)[self.rows[entries]]
        kept = rows, self.columns[entries], self.coefficients[entries], self.limits[keep]
        return Rows(*kept, None if self.reasons is None else self.reasons[keep])

    def on_columns(self, keep: BoolArray) -> Rows:
        """The same rows where all other columns are 0."""
        entries = keep[self.columns]
        if entries.all():
            return self
        rows, columns, coefficients = (array[entries] for array in self[:3])
        return self._replace(rows=rows, columns=columns, coefficients=coefficients)
