"""Upper bounds for pruning, by Lagrangian decomposition.

Each live table pays a price for giving a rim vertex one edge, and another for giving it two. The
vertex collects the most that a cycle could pay it: nothing, one table's price for two edges, or
two tables' prices for one. Whatever the prices, no cycle outweighs the tables' ceilings plus what
the vertices collect.

`prices[arc]` holds the two prices of the table whose range begins at that arc, and otherwise -inf.
"""

from __future__ import annotations

import numpy as np

from polytime.compiled import kernel
from polytime.graph import FloatArray, IntArray


@kernel
def combine(one: float, two: float, other_one: float, other_two: float) -> tuple[float, float]:
    """The prices of two tables taken as one."""
    return max(one, other_one), max(max(two, other_two), one + other_one)


@kernel
def survey(
    first_arc: IntArray, prices: FloatArray, around: FloatArray, collected: FloatArray
) -> tuple[float, float]:
    """Find what each vertex collects, and for each arc the combined prices before and after it.

    Returns what they collect together, and more than any sum of prices that a join forms.
    """
    total = magnitude = 0.0
    for v in range(len(collected)):
        one = two = -np.inf
        largest = 0.0
        for arc in range(first_arc[v], first_arc[v + 1]):
            for price in (prices[arc, 0], prices[arc, 1]):
                if price != -np.inf:
                    largest = max(largest, abs(price))
            around[arc, 0], around[arc, 1] = one, two
            one, two = combine(one, two, prices[arc, 0], prices[arc, 1])
        collected[v] = max(0.0, two)
        total, magnitude = total + collected[v], magnitude + 4 * largest
        one = two = -np.inf
        for arc in range(first_arc[v + 1] - 1, first_arc[v] - 1, -1):
            around[arc, 2], around[arc, 3] = one, two
            one, two = combine(one, two, prices[arc, 0], prices[arc, 1])
    return total, magnitude
