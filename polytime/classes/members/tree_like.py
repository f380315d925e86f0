"""Trees, block graphs and cacti: blocks that each hang from a random earlier vertex."""

from __future__ import annotations

import numpy as np

from polytime.classes.members.edges import Edges, ranges
from polytime.graph import IntArray, ints


def tree(rng: np.random.Generator, n: int, _degree: float) -> Edges:
    children = np.arange(1, n, dtype=np.int64)
    return _earlier(rng, children), children


def block(rng: np.random.Generator, n: int, degree: float) -> Edges:
    widest = max(2, min(round(1.5 * degree) - 1, n // 4))
    firsts, lasts = _runs(rng.integers(1, widest + 1, n), n)
    run, members = ranges(firsts, lasts)
    pairs, heads = ranges(members + 1, lasts[run])
    tops = _earlier(rng, firsts)
    return np.append(members[pairs], tops[run]), np.append(heads, members)


def cactus(rng: np.random.Generator, n: int, _degree: float) -> Edges:
    firsts, lasts = _runs(rng.geometric(n**-0.4, n), n)
    _, members = ranges(firsts, lasts - 1)
    tops = _earlier(rng, firsts)
    return np.concatenate([members, tops, tops]), np.concatenate([members + 1, firsts, lasts])


def _runs(sizes: IntArray, n: int) -> tuple[IntArray, IntArray]:
    """The first and last vertex of each run, when 1..n-1 is cut into runs of these sizes."""
    firsts = np.cumsum(sizes) - sizes + 1
    return firsts[firsts < n], np.minimum(firsts + sizes - 1, n - 1)[firsts < n]


def _earlier(rng: np.random.Generator, vertices: IntArray) -> IntArray:
    """For each vertex, one of those not far before it, so that the tree is both deep and bushy."""
    return vertices - 1 - ints(rng.random(len(vertices)) * vertices**0.75)
