"""The consecutive ones property: order points so that each of some sets is a range."""

import numpy as np

from polytime.graph import IntArray, ints
from polytime.recognition.overlaps import refine
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import positions


def consecutive_order(sets: Sets, n_points: int) -> IntArray | None:
    """An order of the points in which every set is a range, or None."""
    order = candidate_order(sets, sets.transposed(n_points))
    return order if sets.consecutive(positions(order)).all() else None


def candidate_order(sets: Sets, holders: Sets) -> IntArray:
    """An unchecked order that serves each connected part of the family if any order does.

    `holders` is the transpose of `sets`.
    """
    return refine(sets, holders, ints(np.argsort(-sets.sizes, kind="stable")))
