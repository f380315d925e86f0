"""Edge lists as pairs of arrays, and the ways to build them that families share."""

import numpy as np

from polytime.graph import IntArray

Edges = tuple[IntArray, IntArray]


def ranges(first: IntArray, last: IntArray) -> Edges:
    """Every pair (i, value) with `first[i] <= value <= last[i]`."""
    sizes = np.maximum(last - first + 1, 0)
    rows = np.repeat(np.arange(len(sizes), dtype=np.int64), sizes)
    return rows, np.arange(len(rows)) + (first - np.cumsum(sizes) + sizes)[rows]


def overlapping(starts: IntArray, ends: IntArray) -> Edges:
    """The pairs of closed intervals that meet."""
    order = np.argsort(starts, kind="stable")
    reach = np.searchsorted(starts[order], ends[order], side="right") - 1
    tails, heads = ranges(np.arange(1, len(order) + 1), reach)
    return order[tails], order[heads]
