"""The relaxation of a tour with side conditions. A visit is a fixed column, a budget a row.

budget  c x <= limit, with costs that are rounded down if they have too many digits
cover   x(C) <= |C| - 1 for a whole tour C that breaks the budget as it was given
"""

import numpy as np

from formulations.cuts.relaxation import Relaxation
from formulations.cuts.rounding import NAME, WHOLE
from formulations.lp.programme import Solution
from formulations.lp.rows import Rows
from polytime.decompose.rounding import rounded
from polytime.graph import BoolArray, FloatArray, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import CoverTask, CycleTask, PathTask

_BITS = 18  # with larger coefficients, rounding the duals would cost whole units of the bound
_VIOLATION = 1e-3


class ConditionedRelaxation(Relaxation):
    def __init__(self, task: PathTask | CycleTask) -> None:
        super().__init__(task)
        self._conditions, budgets = task.conditions, task.conditions.budgets
        self._arcs = task.graph.find_arcs(self.tails, self.heads)
        coarse = [budget.coarse(_BITS) for budget in budgets]
        self._budget_rows = [_row(one.of_arcs(self._arcs), one.limit) for one in coarse]

    def required(self) -> IntArray:
        return np.append(super().required(), self.m + self._conditions.via)

    def violated(self, point: FloatArray, halt: IntArray) -> Rows:
        broken = [row for row in self._budget_rows if row.excess(point)[0] > _VIOLATION]
        if broken:  # until they are kept, other cuts are wasted
            return Rows.stacked(broken)
        return Rows.stacked([super().violated(point, halt), *self._covers(point[: self.m])])

    def _covers(self, x: FloatArray) -> list[Rows]:
        """A whole point that breaks a budget must lose a dear edge, or gain one that refunds."""
        if np.abs(x - x.round()).max(initial=0) >= WHOLE:
            return []
        used, covers = x > 0.5, []
        for budget in self._conditions.budgets:
            costs = budget.of_arcs(self._arcs)
            if costs[used].sum() > budget.limit:
                # An edge as dear as the dearest in use can only take the place of one of them.
                dear = (costs > 0) & (used | (costs >= costs[used].max(initial=0)))
                refunding = (costs < 0) & ~used
                count = int(np.count_nonzero(dear & used))
                if refunding.any():
                    dear &= used
                covers.append(_row(ints(dear) - refunding, count - 1))
        return covers


def _row(coefficients: IntArray, limit: int) -> Rows:
    columns = np.flatnonzero(coefficients)
    return Rows(np.zeros_like(columns), columns, ints(coefficients[columns]), ints([limit]))


class ConditionedRounding:
    """Offers the tours in the LP's solutions that keep the conditions."""

    def __init__(self, incumbent: Incumbent, model: Relaxation) -> None:
        self._incumbent, self._model = incumbent, model

    def take(self, solution: Solution, at_root: bool, now: bool) -> None:
        if now:
            self.offer_if_tour(solution.point > 0.5)

    def offer_if_tour(self, chosen: BoolArray) -> None:
        model, edges = self._model, np.flatnonzero(chosen[: self._model.m])
        tour = model.tour
        for cycle in rounded(tour, model.tails[edges], model.heads[edges], np.ones(len(edges))):
            if tour.root is None or tour.root in cycle:
                self._incumbent.offer_if_valid(tour.answer(cycle), NAME)


def model_and_rounding(incumbent: Incumbent) -> tuple[Relaxation, ConditionedRounding]:
    assert not isinstance(incumbent.task, CoverTask)
    model = ConditionedRelaxation(incumbent.task)
    return model, ConditionedRounding(incumbent, model)
