"""The DP for one plan, in steps that report to the incumbent."""

from __future__ import annotations

import math

import numpy as np

from formulations.treewidth.encoding import Encoding
from formulations.treewidth.join import FINISHED, NOTHING_LEFT, OUT_OF_MEMORY, Join
from formulations.treewidth.planning import Plan
from formulations.treewidth.sweep import Sweep
from formulations.treewidth.tables import NOWHERE, Tables
from formulations.treewidth.tuning import tune
from polytime import machine
from polytime.certificate import Certificate
from polytime.graph import FloatArray, IntArray
from polytime.incumbent import Incumbent

NAME = "treewidth"
MEMORY_BYTES = 1_200_000_000  # for rows and trail; a join of the largest tables takes 0.3 GB more
WIDEST_BEAM = 1 << 20

_UNLIMITED = 1 << 62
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
        leaves, joins, self._peaks = plan.schedule
        self._leaves, self._nodes = len(leaves), 2 * len(leaves) - 1
        self._next = len(leaves)  # the first node without a lasting table
        self._dropped = -math.inf  # the highest bound of a state missing from the lasting tables
        self._encoding, self._stray_penalty = encoding, 0.0

        directed, memory = plan.task.graph.directed, machine.scaled(MEMORY_BYTES)
        self._tables = Tables(encoding.ends, joins, encoding.first_arc, directed, memory)
        self._tables.write_leaves(encoding.shares.sum(axis=0), shares)
        work = _UNLIMITED if work_limit is None else int(min(work_limit, _UNLIMITED))
        self._join = Join(self._tables, work)
        self._sweep = Sweep(self._join, encoding.heaviest)
        self._sizes: IntArray = np.asarray(self._tables.size)

    @property
    def work_left(self) -> int:
        return self._join.work_left

    @property
    def typical_weight(self) -> float:
        """The unit of the heats in `tune`."""
        return self._encoding.typical_share

    @property
    def is_complete(self) -> bool:
        """Whether the lasting tables hold every state that could beat the incumbent."""
        return self._dropped == -math.inf

    def follow(self, answer: IntArray, penalty: float) -> None:
        """Before any join: let beams keep this answer's states, and favour those like them."""
        self._stray_penalty = 2 * penalty  # the encoding doubles weights
        used = self._plan.task.tour.edges_used(answer)
        np.asarray(self._tables.guide)[: self._leaves] = used[self._plan.schedule.leaves]

    def keep_expected(self, states: float) -> bool:
        """Make those tables last that are expected to stay within `states`."""
        return self._keep(self._leaves + int(self._peaks.searchsorted(states, "right")))

    def keep_seen(self, states: int) -> bool:
        """Make those tables last that came before the first with `states` in the last pass."""
        is_large = self._sizes[self._next :] >= states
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
        tables = self._tables
        live = np.flatnonzero(np.asarray(tables.parent)[: self._next] >= self._next)
        each = 1 + float(np.asarray(tables.slots)[live] @ (6 + self._sizes[live] / 32))
        rounds = int(min(max(rounds, work / each), 10 * rounds, self.work_left / each))
        if rounds > 0:
            cooling = (cold / hot) ** (np.arange(rounds) / rounds)
            heats = self._encoding.typical_share * hot * cooling
            tune(tables, live, heats, self._incumbent.halt)
            self._join.work_left -= int(rounds * each)
        return not self._incumbent.done

    def prove(self) -> None:
        """Report the bound that the lasting tables give at their present prices."""
        self._run(self._next, self._next, WIDEST_BEAM)

    def needed_edges(self) -> IntArray:
        """The edges of the tour from which the lasting tables' states are made."""
        return self._plan.schedule.leaves[self._tables.used_leaves(self._next)]

    def finish(self, beam: int) -> None:
        """Run all remaining joins, cutting a table to `beam` states whenever it has twice that."""
        self._run(self._next, self._nodes, beam)

    def finish_guided(self, beam: int) -> None:
        """Like `finish`, but tune the prices each time that half of the joins left have run."""
        while self._next < self._nodes and not self._incumbent.done:
            start = self._next
            if self._run(start, start + 1 + (self._nodes - start - 1) // 2, beam) != FINISHED:
                return
            if self._next < self._nodes and self._sizes[start : self._next].max() >= beam:
                self.tune(0.5, 0.25, 3)

    def dive(self, beam: int) -> bool:
        """Like `finish`, but in stages, and leave the lasting tables as they were.

        Tables that are cut on their own rarely fit together. So after a stage that dropped states
        the prices are tuned, which steers the later tables towards the states that were kept.
        """
        tables, first, dropped = self._tables, self._next, self._dropped
        prices = tables.price_out, tables.price_in, tables.price_two, tables.ceiling
        copies = [np.array(each) for each in prices]
        used = tables.rows_used, tables.trail_used
        self._sizes[first:] = 0
        status = FINISHED
        while status == FINISHED and self._next < self._nodes and not self._incumbent.done:
            start = self._next
            status = self._run(first, start + 1 + (self._nodes - start - 1) // 4, beam)
            if status == FINISHED and self._sizes[start : self._next].max() >= beam:
                self.tune(0.06, 0.02, 4)
        self._next, self._dropped = first, dropped
        tables.price_out, tables.price_in, tables.price_two, tables.ceiling = copies
        tables.rows_used, tables.trail_used = used
        return status in (FINISHED, NOTHING_LEFT) and not self._incumbent.done

    def _run(self, movable: int, stop: int, beam: int) -> int:
        """Run the joins up to `stop`, report what they show, and return how they ended."""
        incumbent, encoding, join, sweep = self._incumbent, self._encoding, self._join, self._sweep
        join.best, join.best_node = encoding.weight(incumbent.to_beat), NOWHERE
        end_penalty = _END_PENALTY * encoding.typical_share if beam < WIDEST_BEAM else 0
        join.new.set_beam(beam, end_penalty, self._stray_penalty)
        status = sweep.run(movable, self._next, stop, incumbent.halt)
        self._next = stop
        self._dropped = max(self._dropped, join.new.dropped + sweep.margin)

        best = join.best
        if join.best_node != NOWHERE:
            cycle = self._tables.cycle(join.best_node, join.best_origin)
            incumbent.offer(self._plan.task.tour.answer(cycle), NAME)
        if status in (FINISHED, NOTHING_LEFT):
            unexplored = self._dropped
            if status == FINISHED and stop < self._nodes:
                unexplored = max(unexplored, sweep.total + sweep.margin)
            if unexplored > -math.inf:
                best = max(best, math.floor(unexplored))
            incumbent.prove(encoding.value(best), certificate(self._plan))
        elif status == OUT_OF_MEMORY:
            incumbent.run.note(f"{NAME}: tables of width {self._plan.width} filled their memory")
        return status
