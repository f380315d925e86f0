"""A task as the DP sees it: nothing but a heaviest cycle, with weights on edges alone.

Weights are doubled, so that each edge can carry half the weight of its two vertices. The tour's
root, or its anchor's edge, earns a bonus that no cycle can make up for, and pruning then removes
the states that miss it.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from polytime.bounds import matching
from polytime.graph import FloatArray, IntArray
from polytime.task import IMPOSSIBLE, CycleTask, PathTask

_FLOW_WORK_PER_EDGE = 2000


class Encoding:
    """The edges `leaves` of the task's tour, in that order."""

    def __init__(self, task: PathTask | CycleTask, leaves: IntArray) -> None:
        self._task = task
        tour = task.tour
        tails, heads, weights = tour.graph.edges()
        weights = weights[leaves]
        self.n = tour.graph.n
        self.ends = np.array([tails[leaves], heads[leaves]])
        self.first_arc = np.zeros(self.n + 1, dtype=np.int64)
        np.cumsum(np.bincount(self.ends.ravel(), minlength=self.n), out=self.first_arc[1:])

        self._is_hub = self.ends == task.graph.n
        at_hub = self._is_hub[0] | self._is_hub[1]
        prizes = weights * at_hub
        self._reach = int(  # no cycle's value is further from 0
            np.abs(weights - prizes).sum()
            + np.abs(tour.graph.vertex_weights).sum()
            + 2 * np.abs(prizes).max()
        )
        self.bonus = 0 if tour.root is None else 2 * self._reach + 1
        self.heaviest = 2.0 * (self._reach + self.bonus + 1)

        # Each edge's weight, as a share for either end. Prizes go to the hub, which takes just two.
        self.shares: IntArray = tour.graph.vertex_weights[self.ends]
        self.shares += weights - prizes + 2 * prizes * self._is_hub
        if tour.anchor is not None:
            self.shares[:, at_hub & (self.ends[0] == tour.anchor)] += self.bonus
        elif tour.root is not None:
            self.shares[self.ends == tour.root] += self.bonus

    def weight(self, value: int) -> int:
        """The weight that a cycle must exceed to be an answer worth more than `value`."""
        return 2 * (min(max(value, -self._reach - 1), self._reach) + self.bonus)

    def value(self, weight: int) -> int:
        """The most that an answer is worth if its cycle weighs `weight` or less."""
        value = weight // 2 - self.bonus
        return IMPOSSIBLE if value < -self._reach else value

    @cached_property
    def typical_share(self) -> float:
        """The scale on which choices differ. Heavy edges, which leave none, may be the majority."""
        sizes = np.abs(self.shares[self.shares != 0])
        return float(np.partition(sizes, len(sizes) // 4)[len(sizes) // 4]) if len(sizes) else 1.0

    def balanced_shares(self, halt: IntArray) -> FloatArray:
        """Shares that follow the dual of the 2-matching relaxation, if that is quick to solve."""
        task, tour = self._task, self._task.tour
        shares = self.shares.astype(np.float64)
        relaxation = matching.relax(task, halt, _FLOW_WORK_PER_EDGE * tour.graph.m)
        if not relaxation.solved:
            return shares
        prices, dual = np.zeros((2, self.n)), relaxation.prices
        prices[:, : task.graph.n] = np.array([dual.leaving, dual.entering]) * (2 / dual.scale)
        prices += tour.graph.vertex_weights
        if tour.root is not None:
            prices[:, tour.root] += self.bonus  # for a hub, the next lines make up the difference
        balanced: FloatArray = np.take_along_axis(prices, self.ends, axis=1)
        rest = shares.sum(axis=0) - balanced.sum(axis=0)
        balanced += rest / 2 * np.array([1 - self._is_hub[1], 1 + self._is_hub[1]])
        return balanced
