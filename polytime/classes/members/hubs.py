"""Families whose sparse, connected members all hang on a few hubs, which come first."""

from __future__ import annotations

import numpy as np

from polytime.classes.members.edges import Edges, ranges
from polytime.graph import IntArray


def threshold(rng: np.random.Generator, n: int, degree: float) -> Edges:
    reach = _prefixes(rng, n, degree)
    last = np.concatenate([np.arange(n - len(reach)) - 1, reach])
    return ranges(np.zeros_like(last), last)


def chain(rng: np.random.Generator, n: int, degree: float) -> Edges:
    reach = _prefixes(rng, n, degree)
    tails, heads = ranges(np.zeros_like(reach), reach)
    return tails + n - len(reach), heads


def _prefixes(rng: np.random.Generator, n: int, degree: float) -> IntArray:
    """The last hub that each other vertex is joined to. One of them is joined to all."""
    hubs = max(1, min(round(degree) - 1, (n - 2) // 2))
    reach = rng.integers(hubs, size=n - hubs)
    reach[:1] = hubs - 1
    return reach


def cograph(rng: np.random.Generator, n: int, degree: float) -> Edges:
    """A random cotree, given by the gaps between its leaves.

    Two leaves meet at the highest gap between them, which is a join if its height is odd.
    """
    hubs = max(1, min(round(degree / 4), n // 5))
    largest = max(2, min(round(1.5 * degree), n // (hubs + 2)))
    heights = 2 * rng.permutation(n - 1) + rng.integers(2, size=n - 1)
    cuts = hubs - 1 + np.cumsum(np.append(0, rng.integers(1, largest + 1, size=n)))
    heights[cuts[cuts < n - 1]] = 2 * n

    edges = [ranges(np.full(hubs, hubs), np.full(hubs, n - 1))]
    highest = heights
    for distance in range(1, min(max(largest, hubs), n)):
        tails = np.flatnonzero(highest % 2)
        edges.append((tails, tails + distance))
        highest = np.maximum(highest[:-1], heights[distance:])
    tails, heads = np.hstack(edges)
    return tails, heads
