"""The DP for one plan, in steps that report to the incumbent."""

from __future__ import annotations

import math

import numpy as np

from formulations.treewidth.encoding import Encoding
from formulations.treewidth.join import DROPPED, END_PENALTY, MARGIN, TOTAL
from formulations.treewidth.planning import Plan
from formulations.treewidth.sweep import sweep
from formulations.treewidth.tables import (
    BEST,
    BEST_NODE,
    BEST_ORIGIN,
    FINISHED,
    NOTHING_LEFT,
    OUT_OF_MEMORY,
    ROWS_USED,
    SIZE,
    SLOTS,
    TRAIL_USED,
    WORK_LEFT,
    Tables,
    best_cycle,
    used_leaves,
    write_leaves,
)
from formulations.treewidth.tuning import tune
from polytime.certificate import Certificate
from polytime.graph import FloatArray, IntArray
from polytime.incumbent import Incumbent

NAME = "treewidth"
MEMORY_BYTES = 1_200_000_000  # for rows and trail; a join of the largest tables takes 0.3 GB more
WIDEST_BEAM = 1 << 20

_UNLIMITED = 1 << 62
_USED = [ROWS_USED, TRAIL_USED]
_END_PENALTY = 0.25  # of a typical weight: a beam full of many short paths seldom closes a cycle


def certificate(plan: Plan) -> Certificate:
    return Certificate(NAME, facts={"width": plan.width})


def prepare(
    plan: Plan, incumbent: Incumbent, work_limit: float | None, *, balanced: bool
) -> Programme | None:
    """A programme with the tables of single edges; None on a halt.

    On a million vertices each of these steps takes up to a second.
    """
    _ = plan.task.tour  # built on first use
    if incumbent.done:
        return None
    leaves = plan.schedule.leaves
    if incumbent.done:
        return None
    encoding = Encoding(plan.task, leaves)
    shares = encoding.balanced_shares(incumbent.halt) if balanced else encoding.shares.astype(float)
    if incumbent.done:
        return None
    programme = Programme(plan, incumbent, work_limit, encoding, shares)
    return None if incumbent.done else programme


class Programme:
    """Lasting tables for the first joins, from which the rest can be run again and again.

    Each step returns whether there is a point in taking another.
    """

    def __init__(
        self,
        plan: Plan,
        incumbent: Incumbent,
        work_limit: float | None,
        encoding: Encoding,
        shares: FloatArray,
    ) -> None:
        self._plan, self._incumbent = plan, incumbent
        leaves, self._joins, self._peaks = plan.schedule
        self._leaves, self._nodes = len(leaves), 2 * len(leaves) - 1
        self._next = len(leaves)  # the first node without a lasting table
        self._parents = np.full(self._nodes, self._nodes)
        self._parents[self._joins] = np.arange(len(leaves), self._nodes)[:, None]
        self._dropped = -math.inf  # the highest bound of a state missing from the lasting tables
        self._encoding = encoding

        # Memory costs nothing until it is touched. The rows take 40% of it and the trail 60%.
        self._tables = rows, _, layout, _, tally = Tables(
            rows=np.empty((max(MEMORY_BYTES // 60, 5 * len(leaves)), 3), dtype=np.int64),
            trail=np.empty(MEMORY_BYTES * 3 // 40, dtype=np.int64),
            layout=np.empty((self._nodes, 4), dtype=np.int64),
            ceilings=np.zeros(self._nodes),
            tally=np.zeros(6, dtype=np.int64),
        )
        tally[ROWS_USED] = 4 * len(leaves)
        tally[WORK_LEFT] = _UNLIMITED if work_limit is None else min(work_limit, _UNLIMITED)
        weights = encoding.shares.sum(axis=0)
        self._prices = np.empty((2 * len(leaves), 2))
        write_leaves(rows, layout, encoding.first_arc, encoding.ends, weights, shares, self._prices)

    @property
    def work_left(self) -> int:
        return int(self._tables.tally[WORK_LEFT])

    @property
    def is_complete(self) -> bool:
        """Whether the lasting tables hold every state that could beat the incumbent."""
        return self._dropped == -math.inf

    def keep_expected(self, states: float) -> bool:
        """Make those tables last that are expected to stay within `states`."""
        return self._keep(self._leaves + int(self._peaks.searchsorted(states, "right")))

    def keep_seen(self, states: int) -> bool:
        """Make those tables last that came before the first with `states` in the last pass."""
        is_large = self._tables.layout[self._next :, SIZE] >= states
        return self._keep(self._next + int(is_large.argmax()))

    def _keep(self, stop: int) -> bool:
        if stop <= self._next:
            return True
        goes_on = self._run(self._leaves, stop, WIDEST_BEAM) == FINISHED
        return goes_on and stop < self._nodes and not self._incumbent.done

    def tune(self, hot: float, cold: float, rounds: int, work: float = 0) -> bool:
        """Improve the prices, cooling from `hot` to `cold` times a typical weight.

        It takes more `rounds`, up to ten times as many, while they come to less than `work`.
        """
        rows, _, layout, ceilings, tally = self._tables
        live = np.flatnonzero(self._parents[: self._next] >= self._next)
        each = 1 + float(layout[live, SLOTS] @ (6 + layout[live, SIZE] / 32))
        rounds = int(min(max(rounds, work / each), 10 * rounds, self.work_left / each))
        if rounds > 0:
            cooling = (cold / hot) ** (np.arange(rounds) / rounds)
            heats = self._encoding.typical_share * hot * cooling
            halt = self._incumbent.halt
            tune(rows, layout, ceilings, live, self._encoding.n, self._prices, heats, halt)
            tally[WORK_LEFT] -= int(rounds * each)
        return not self._incumbent.done

    def needed_edges(self) -> IntArray:
        """The edges of the tour from which the lasting tables' states are made."""
        _, trail, layout, _, tally = self._tables
        is_used = used_leaves(
            trail[: tally[TRAIL_USED]], layout, self._joins, self._parents, self._next
        )
        return self._plan.schedule.leaves[is_used]

    def finish(self, beam: int) -> None:
        """Run all remaining joins, cutting a table to `beam` states whenever it has twice that."""
        self._run(self._next, self._nodes, beam)

    def dive(self, beam: int) -> bool:
        """Like `finish`, but in stages, and leave the lasting tables as they were.

        Tables that are cut on their own rarely fit together. So after a stage that dropped states
        the prices are tuned, which steers the later tables towards the states that were kept.
        """
        _, _, layout, ceilings, tally = self._tables
        first, dropped = self._next, self._dropped
        prices, lasting, used = self._prices.copy(), ceilings[:first].copy(), tally[_USED]
        layout[first:, SIZE] = 0
        status = FINISHED
        while status == FINISHED and self._next < self._nodes and not self._incumbent.done:
            start = self._next
            status = self._run(first, start + 1 + (self._nodes - start - 1) // 4, beam)
            if status == FINISHED and layout[start : self._next, SIZE].max() >= beam:
                self.tune(0.06, 0.02, 4)
        self._next, self._dropped, self._prices = first, dropped, prices
        ceilings[:first], tally[_USED] = lasting, used
        return status in (FINISHED, NOTHING_LEFT) and not self._incumbent.done

    def _run(self, movable: int, stop: int, beam: int) -> int:
        """Run the joins up to `stop`, report what they show, and return how they ended."""
        incumbent, tables, encoding = self._incumbent, self._tables, self._encoding
        tables.tally[BEST], tables.tally[BEST_NODE] = encoding.weight(incumbent.to_beat), -1
        bounds = np.zeros(6)
        bounds[DROPPED] = -math.inf
        if beam < WIDEST_BEAM:
            bounds[END_PENALTY] = _END_PENALTY * encoding.typical_share
        status = sweep(
            *tables, self._joins, self._parents, movable, self._next, stop, encoding.first_arc,
            self._prices, bounds, encoding.heaviest, self._plan.task.graph.directed, beam,
            incumbent.halt,
        )  # fmt: skip
        self._next = stop
        self._dropped = max(self._dropped, bounds[DROPPED] + bounds[MARGIN])

        best, node, origin = tables.tally[[BEST, BEST_NODE, BEST_ORIGIN]].tolist()
        if node >= 0:
            cycle = best_cycle(
                tables.trail, tables.layout, self._joins, encoding.ends, encoding.n, node, origin
            )
            incumbent.offer(self._plan.task.tour.answer(cycle), NAME)
        if status in (FINISHED, NOTHING_LEFT):
            unexplored = self._dropped
            if status == FINISHED and stop < self._nodes:
                unexplored = max(unexplored, bounds[TOTAL] + bounds[MARGIN])
            if unexplored > -math.inf:
                best = max(best, math.floor(unexplored))
            incumbent.prove(encoding.value(best), certificate(self._plan))
        elif status == OUT_OF_MEMORY:
            incumbent.run.note(f"{NAME}: tables of width {self._plan.width} filled their memory")
        return status
