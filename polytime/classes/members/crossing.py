"""Interval, permutation and cocomparability graphs that are long, and mostly one block.

Vertices stand along a line. Most are stops, which seldom meet each other; the rest are spans,
which meet every stop that they pass. Stops outnumber spans, so no path takes them all.
"""

from __future__ import annotations

import numpy as np

from polytime.classes.members.edges import Edges, overlapping
from polytime.graph import BoolArray, FloatArray, IntArray

_SPAN_SHARES = (0.1, 0.6)  # each stretch of the line draws its share of spans from this range


def interval(rng: np.random.Generator, n: int, degree: float, hubs: int = 0) -> Edges:
    """Each of the `hubs` is stretched over a tenth of the vertices."""
    _, starts, ends = _stops_and_spans(rng, n, degree)
    stretched = rng.choice(n - n // 10, hubs, replace=False)
    ends[stretched] += n // 10
    return _overlapping(starts, ends)


def permutation(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """Segments between two lines, each slanting from one end of its extent to the other."""
    is_span, starts, ends = _stops_and_spans(rng, n, 1.3 * degree)
    feet = np.where(is_span & (rng.random(n) < 0.5), [starts, ends], [ends, starts])
    feet[:, ~is_span] = rng.permuted(feet[:, ~is_span], axis=0)
    return _unordered(starts, ends, feet, feet)


def cocomparability(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """Trapezoids through three lines, which are seldom interval or permutation graphs."""
    _, starts, ends = _stops_and_spans(rng, n, 1.1 * degree)
    inside = np.sort(rng.uniform(starts, ends, (2, n)), axis=0)
    lines, vertices = rng.random((3, n)).argsort(axis=0), np.arange(n)
    lefts = np.array([starts, inside[0], ends])[lines, vertices]
    rights = np.array([starts, inside[1], ends])[lines, vertices]
    return _unordered(starts, ends, lefts, rights)


def interval_biconvex(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """A staircase of spans over the stops, and a few more nested inside the first."""
    nested = min(3, n // 10)
    steps = max(1, n // 3 - nested)
    stops = n - steps - nested
    starts = np.sort(rng.integers(0, max(stops, 1), steps))
    ends = np.sort(starts + rng.poisson(degree, steps))
    starts[0] = 0
    ends = np.maximum(ends, np.append(starts, [stops, stops])[2:] + 1)
    ends[0] = max(ends[0], starts[:2].max() + 2 * nested + 1)
    ends = np.maximum.accumulate(ends)
    inward, points = np.arange(1, nested + 1), np.arange(stops)
    return overlapping(
        np.concatenate([starts, inward, points]),
        np.concatenate([ends, ends[0] - inward, points]),
    )


def _stops_and_spans(
    rng: np.random.Generator, n: int, degree: float
) -> tuple[BoolArray, FloatArray, FloatArray]:
    """Which vertices are spans, and where each vertex starts and ends."""
    places = np.arange(n)
    stretch = max(2, min(n // 8, round(3 * degree)))
    is_span = rng.random(n) < rng.uniform(*_SPAN_SHARES, n // stretch + 1)[places // stretch]
    is_span[0], is_span[-1] = True, False
    spans, stops = np.flatnonzero(is_span), np.flatnonzero(~is_span)
    # Each span reaches two stops beyond the next two spans, which makes the graph one block.
    next_stop = np.searchsorted(stops, np.append(spans, [n - 1, n - 1])[2:])
    beyond = stops[np.minimum(next_stop + 1, len(stops) - 1)]
    lengths = rng.exponential(max(degree - 4, 0) / sum(_SPAN_SHARES), len(spans))
    starts, ends = places - rng.uniform(0, 0.6, n), places + rng.uniform(0, 0.6, n)
    starts[spans] -= 0.1
    ends[spans] += np.maximum(lengths, beyond - spans + 0.6)
    return is_span, starts, ends


def _overlapping(starts: FloatArray, ends: FloatArray) -> Edges:
    ranks: IntArray = np.concatenate([starts, ends]).argsort(kind="stable").argsort()
    return overlapping(ranks[: len(starts)], ranks[len(starts) :])


def _unordered(
    starts: FloatArray, ends: FloatArray, lefts: FloatArray, rights: FloatArray
) -> Edges:
    """The pairs of which neither is to the left of the other on every line."""
    u, v = _overlapping(starts, ends)
    ordered = (rights[:, u] < lefts[:, v]).all(axis=0) | (rights[:, v] < lefts[:, u]).all(axis=0)
    return u[~ordered], v[~ordered]
