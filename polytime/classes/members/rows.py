"""Families made of ranges over a row of points.

The ranges crowd together in some stretches and thin out in others, so a path must miss vertices
of both kinds, and counting the two sides does not give its length.
"""

from __future__ import annotations

import numpy as np

from polytime.classes.members.edges import Edges, overlapping, ranges
from polytime.graph import IntArray, ints


def proper_interval(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """Always traceable; the leaf keeps it from having a Hamiltonian cycle."""
    places, following = np.cumsum(rng.random(n)), np.arange(1, n + 1)
    reach = np.maximum(places.searchsorted(places + degree / 4) - 1, following + 1)
    reach[0] = 1
    return ranges(following, np.minimum(reach, n - 1))


def proper_interval_biconvex(rng: np.random.Generator, n: int, degree: float) -> Edges:
    n_intervals = max(1, n // 3)
    first, last = _staircase(rng, n_intervals, n, 1.3 * degree)
    points = rng.integers(n, size=n - n_intervals)
    return overlapping(np.concatenate([first, points]), np.concatenate([last, points]))


def bipartite_permutation(rng: np.random.Generator, n: int, degree: float) -> Edges:
    return _joined(*_staircase(rng, (n + 1) // 2, n // 2, degree))


def biconvex(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """A staircase with a leaf on its last range and one on its last point: an asteroidal triple."""
    if n < 6:
        return bipartite_permutation(rng, n, degree)
    end = n // 2 - 2
    first, last = _staircase(rng, (n - 1) // 2, end + 1, degree)
    last[-2:] = end, end + 1
    return _joined(np.append(np.minimum(first, end - 1), end), np.append(last, end))


def convex(rng: np.random.Generator, n: int, degree: float) -> Edges:
    n_points = n // 2
    centres = _centres(rng, n - n_points, n_points, degree)
    radii = rng.exponential(degree / 2, size=len(centres))
    first, last = (ints(np.rint(centres + r)).clip(0, n_points - 1) for r in (-radii, radii))
    order = np.argsort(first, kind="stable")
    first, last = first[order].clip(0), last[order]
    first[0] = 0
    next_first = np.append(first[1:], n_points - 1)
    return _joined(first, np.where(np.maximum.accumulate(last) < next_first, next_first, last))


def _centres(rng: np.random.Generator, count: int, n_points: int, length: float) -> IntArray:
    """Ascending points, whose density changes every few lengths of a range."""
    stretch = max(2, min(round(2 * length), count // 3))
    gaps = rng.lognormal(sigma=0.8, size=count // stretch + 1).repeat(stretch)[:count]
    places = np.cumsum(gaps * rng.uniform(0.5, 1.5, size=count))
    return ints(places / places[-1] * (n_points - 1))


def _staircase(
    rng: np.random.Generator, count: int, n_points: int, length: float
) -> tuple[IntArray, IntArray]:
    """Ranges of about `length` points that cover the row, overlap, and never step back."""
    centres = _centres(rng, count, n_points, length)
    left, right = ints(rng.uniform(0.3, 0.7, size=(2, count)) * length)
    first = np.maximum.accumulate(centres - left).clip(0)
    first[0] = 0
    last = np.maximum(centres + right, np.append(first[1:] + 1, n_points))
    return first, np.minimum(np.maximum.accumulate(last), n_points - 1)


def _joined(first: IntArray, last: IntArray) -> Edges:
    """The bipartite graph of ranges and points, which are numbered after the ranges."""
    tails, heads = ranges(first, last)
    return tails, heads + len(first)
