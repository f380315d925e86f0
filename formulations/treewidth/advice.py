"""The DP for a bound that is already known, with a record from which a checker can repeat it.

There is no answer to find, so there are no beams: it joins, and tunes whenever the joins since the
last time have cost enough.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from formulations.treewidth.encoding import Encoding
from formulations.treewidth.planning import Plan
from formulations.treewidth.programme import Programme
from formulations.treewidth.search import is_direct
from polytime.graph import FloatArray, IntArray, ranges
from polytime.incumbent import Incumbent

_FIRST_TABLES = 64
_STRETCHES = 32  # into which the joins that remain are cut
_GROWTH = 2  # of the work between two tunings


class Prices(NamedTuple):
    """What the `tables` pay once so many joins are made, by table and then by vertex."""

    after: int
    tables: IntArray
    sizes: IntArray  # of their rims
    ones: FloatArray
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
    leaves, joins, _ = plan.schedule
    encoding, direct = Encoding(plan.task, leaves), is_direct(plan)
    shares = encoding.shares.astype(float) if direct else encoding.balanced_shares(incumbent.halt)
    programme = _Recording(plan, incumbent, work_limit, encoding, shares)
    at_first = programme.work_left
    prices = programme.record(tuned=not direct)
    if not incumbent.settled:
        return None
    first_joins, names = _with_all_edges(plan, leaves, len(joins))
    if len(first_joins) and np.diff(encoding.first_arc)[-1] < 2:
        prices = []  # the hub has left the rims, and there is no tour
    prices = [
        each._replace(after=each.after + len(first_joins), tables=names[each.tables])
        for each in prices
    ]
    work, joins = int(at_first - programme.work_left), np.vstack([first_joins, names[joins]])
    return Advice(encoding.bonus, encoding.heaviest, work, joins, prices)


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
    def record(self, tuned: bool) -> list[Prices]:
        prices = [self._prices()]
        if not tuned:
            self._keep(self._nodes)
            return prices
        goes_on = self.keep_expected(_FIRST_TABLES) and self.tune(0.1, 0.005, 30)
        patience = 100.0 * self._leaves
        while goes_on and self.is_complete:
            prices.append(self._prices())
            before = self.work_left
            while goes_on and before - self.work_left < patience:
                goes_on = self._keep(self._next + 1 + (self._nodes - self._next) // _STRETCHES)
            goes_on = goes_on and self.tune(0.05, 0.002, 30, work=before - self.work_left)
            patience *= _GROWTH
        return prices

    def _prices(self) -> Prices:
        tables = self._tables
        live = np.flatnonzero(np.asarray(tables.parent)[: self._next] >= self._next)
        sizes = np.asarray(tables.slots)[live]
        rows = ranges(np.asarray(tables.start)[live], sizes)
        arcs = np.asarray(tables.cells)[3 * rows + 1]
        ones, twos = np.asarray(tables.price_one)[arcs], np.asarray(tables.price_two)[arcs]
        return Prices(self._next - self._leaves, live, sizes, ones, twos)
