"""The task of the longest trail, the one task whose graph keeps its loops and parallel edges."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from polytime.conditions import NO_CONDITIONS, Conditions
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.limits import IMPOSSIBLE

# The absolute weights add up to at most this. The duals of a T-join need the other bits.
MAX_TRAIL_WEIGHT = 1 << 53


@dataclass(frozen=True, eq=False)
class TrailTask:
    """The heaviest walk that uses no edge twice. Edge i joins `tails[i]` to `heads[i]`.

    An answer is its first vertex, followed by the numbers of its edges.
    """

    tails: IntArray
    heads: IntArray
    weights: IntArray
    directed: bool
    may_start: BoolArray
    may_end: BoolArray
    conditions: ClassVar[Conditions] = NO_CONDITIONS

    @classmethod
    def of(cls, incumbent: Any) -> TrailTask:
        """The task of an incumbent whose problem is "trail"."""
        assert isinstance(incumbent.task, cls)
        return incumbent.task

    @property
    def n(self) -> int:
        return len(self.may_start)

    @property
    def m(self) -> int:
        return len(self.tails)

    @cached_property
    def graph(self) -> Graph:
        """The simple, unweighted graph underneath."""
        return Graph.from_edges(self.n, self.tails, self.heads, directed=self.directed)

    def value(self, trail: IntArray) -> int:
        """The weight of a trail; IMPOSSIBLE if it is none or has an end that is not allowed."""
        edges, walk = trail[1:], self.vertices(trail)
        follows = self.tails[edges] == walk[:-1]
        if not self.directed:
            follows |= self.heads[edges] == walk[:-1]
        if not follows.all() or np.bincount(edges).max(initial=0) > 1:
            return IMPOSSIBLE
        allowed = self.may_start[walk[0]] and self.may_end[walk[-1]]
        return int(self.weights[edges].sum()) if allowed else IMPOSSIBLE

    def vertices(self, trail: IntArray) -> IntArray:
        """Those that a trail passes, in order. Each edge swaps one of its ends for the other."""
        swaps = self.tails[trail[1:]] ^ self.heads[trail[1:]]
        return ints(np.bitwise_xor.accumulate(np.append(trail[0], swaps)))

    def trivial_answer(self) -> IntArray | None:
        both = np.flatnonzero(self.may_start & self.may_end)
        return both[:1] if len(both) else None
