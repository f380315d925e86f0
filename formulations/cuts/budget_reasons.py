"""Coarse budgets and cover rows follow from a budget by one rounding. This finds its divisor."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from formulations.lp.reasons import Reason, reasons_of
from polytime.graph import IntArray


def budget_reason(
    budget: Reason,
    costs: NDArray[Any],
    allowed: int,
    columns: IntArray,
    coefficients: IntArray,
    limit: int,
) -> Reason | None:
    """Why the row holds if the edges' `costs` come to at most `allowed`. None if not found."""
    if (columns >= len(costs)).any():
        return None
    is_small = int(np.abs(costs).max(initial=0)) * (int(np.abs(coefficients).sum()) + 1) < 1 << 40
    costs = costs.astype(np.int64 if is_small else object)
    wanted = np.zeros_like(costs)
    np.add.at(wanted, columns, coefficients.astype(costs.dtype))
    for divisor in _divisors(np.abs(costs[columns]), limit, int(np.abs(costs).max(initial=0))):
        lowest = divisor * wanted
        raised, lowered = np.maximum(lowest - costs, 0), np.maximum(costs - lowest - divisor + 1, 0)
        if (allowed + int(raised.sum())) // divisor <= limit:
            moved = np.flatnonzero(raised - lowered)
            return Reason(
                "round", divisor, reasons_of([budget]), [1], moved, (raised - lowered)[moved]
            )
    return None


def _divisors(costs: NDArray[Any], limit: int, dearest: int) -> Iterator[int]:
    """For a cover, the dearest of the edges that break the budget; else a power of two."""
    yield 1
    if len(costs):
        ranked = np.sort(costs)
        yield from (max(1, int(ranked[at])) for at in (min(max(limit, 0), len(costs) - 1), -1))
    yield from (2 << shift for shift in range(dearest.bit_length() + 1))
