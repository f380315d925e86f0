"""The DP for a bound that is already known, with a record from which a checker can repeat it.

There is no answer to find, so there are no beams: it joins, and tunes whenever the joins since the
last time have cost enough.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from formulations.treewidth.encoding import Encoding
from formulations.treewidth.planning import Plan, partial_plan
from formulations.treewidth.programme import Programme
from formulations.treewidth.search import FIRST_TUNING, LATER_TUNING, is_direct
from formulations.treewidth.wide_bound import LARGEST_CUT, stages_of
from polytime.graph import FloatArray, IntArray, ranges
from polytime.incumbent import Incumbent
from polytime.task import CoverTask

_FIRST_TABLES = 64
_STRETCHES = 32  # into which the joins that remain are cut
_GROWTH = 2  # of the work between two tunings


class Prices(NamedTuple):
    """What the `tables` pay once so many joins are made, by table and then by vertex."""

    after: int
    tables: IntArray
    sizes: IntArray  # of their rims
    outs: FloatArray
    ins: FloatArray
    twos: FloatArray


class Advice(NamedTuple):
    """Table e is edge e of the tour, and each join makes the next."""

    bonus: int  # for the tour's anchor, or else its root
    heaviest: float  # no state's value is further from 0
    work: int  # in state operations
    joins: IntArray
    prices: list[Prices]


def advise(plan: Plan, incumbent: Incumbent, work_limit: float) -> Advice | None:
    """None unless the incumbent is settled within about so many state operations."""
    programme = _Recording(plan, incumbent, work_limit, balanced=not is_direct(plan))
    programme.join_all()
    return programme.advice() if incumbent.settled else None


def advise_bound(incumbent: Incumbent, work_limit: float) -> Advice | None:
    """For a wide graph: the joins and prices of `wide_bound`, which may not reach the floor."""
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    if (plan := partial_plan(task, LARGEST_CUT, incumbent.halt)) is None:
        return None
    programme = _Recording(plan, incumbent, work_limit, balanced=True)
    for _ in stages_of(programme, task.graph):
        programme.note_prices()
    advice = programme.advice()
    return advice._replace(joins=advice.joins[: advice.prices[-1].after]) if advice.prices else None


def _with_all_edges(plan: Plan, leaves: IntArray, joins: int) -> tuple[IntArray, IntArray]:
    """A plan leaves out the hub's edges to isolated vertices, so they are joined to another first.

    Returns those joins, and the table that each node of the plan then is.
    """
    graph = plan.task.tour.graph
    missing = np.setdiff1d(np.arange(graph.m), leaves, assume_unique=True)
    names = np.append(leaves, graph.m + len(missing) + np.arange(joins))
    tails, heads, _ = graph.edges()
    host = int((np.maximum(tails, heads)[leaves] == graph.n - 1).argmax())
    grown = np.append(names[host], graph.m + np.arange(len(missing)))
    names[host] = grown[-1]
    return np.column_stack([grown[:-1], missing]), names


class _Recording(Programme):
    def __init__(self, plan: Plan, incumbent: Incumbent, work_limit: float, balanced: bool) -> None:
        encoding = Encoding(plan.task, plan.schedule.leaves)
        halt = incumbent.halt
        shares = encoding.balanced_shares(halt) if balanced else encoding.shares.astype(float)
        super().__init__(plan, incumbent, work_limit, encoding, shares)
        self._work_at_first, self._noted = self.work_left, [self._prices()]

    def join_all(self) -> None:
        if is_direct(self._plan):
            self._keep(self._nodes)
            return
        goes_on = self.keep_expected(_FIRST_TABLES) and self.tune(*FIRST_TUNING)
        patience = 100.0 * self._leaves
        while goes_on and self.is_complete:
            self.note_prices()
            before = self.work_left
            while goes_on and before - self.work_left < patience:
                goes_on = self._keep(self._next + 1 + (self._nodes - self._next) // _STRETCHES)
            goes_on = goes_on and self.tune(*LATER_TUNING, work=before - self.work_left)
            patience *= _GROWTH

    def note_prices(self) -> None:
        self._noted.append(self._prices())

    def advice(self) -> Advice:
        encoding, (leaves, joins, _) = self._encoding, self._plan.schedule
        first_joins, names = _with_all_edges(self._plan, leaves, len(joins))
        has_no_tour = len(first_joins) and np.diff(encoding.first_arc)[-1] < 2  # nor a hub in a rim
        prices = [
            each._replace(after=each.after + len(first_joins), tables=names[each.tables])
            for each in ([] if has_no_tour else self._noted)
        ]
        work, joins = self._work_at_first - self.work_left, np.vstack([first_joins, names[joins]])
        return Advice(encoding.bonus, encoding.heaviest, work, joins, prices)

    def _prices(self) -> Prices:
        tables = self._tables
        live = np.flatnonzero(np.asarray(tables.parent)[: self._next] >= self._next)
        sizes = np.asarray(tables.slots)[live]
        rows = ranges(np.asarray(tables.start)[live], sizes)
        arcs = np.asarray(tables.cells)[3 * rows + 1]
        prices = (
            np.take(each, arcs) for each in (tables.price_out, tables.price_in, tables.price_two)
        )
        return Prices(self._next - self._leaves, live, sizes, *prices)
