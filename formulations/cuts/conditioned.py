"""The relaxation of a tour with side conditions. A visit is a fixed column, a budget a row.

budget  c x <= limit, with costs that are rounded down if they have too many digits
cover   x(C) <= |C| - 1 for a whole tour C that breaks the budget as it was given
"""

import numpy as np

from formulations.cuts.relaxation import Relaxation
from formulations.cuts.rounding import NAME, WHOLE, Rhythm
from formulations.lp.programme import Solution
from formulations.lp.rows import Rows
from formulations.searches.exchange import ExchangeSearch
from polytime.decompose.rounding import rounded, without_gaps
from polytime.graph import BoolArray, FloatArray, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import CoverTask, CycleTask, PathTask

_BITS = 18  # with larger coefficients, rounding the duals would cost whole units of the bound
_VIOLATION = 1e-3

# The rounding
_RAREST = 12  # in solutions
_FADING, _FADED = 0.8, 0.02  # of an edge's use, with each later solution; and what counts as none
_FAVOURITES = 7
_WORK = 10_000  # for each vertex
_TEMPERATURES = 0.25, 0.05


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
    """Anneals the LP's solutions, mostly on their own edges, until they keep the conditions."""

    def __init__(self, incumbent: Incumbent, model: Relaxation, stream: int) -> None:
        self._incumbent, self._model = incumbent, model
        self._search, self._rhythm = ExchangeSearch(incumbent, stream), Rhythm(_RAREST)
        graph = model.tour.graph
        self._columns = np.full(len(graph.heads), -1)  # of each arc
        ways = (model.tails, model.heads), (model.heads, model.tails)
        for tails, heads in ways[: 1 if graph.directed else 2]:
            self._columns[graph.find_arcs(tails, heads)] = np.arange(model.m)
        self._recent = np.zeros(model.m)  # how much the last solutions used each edge

    def take(self, solution: Solution, at_root: bool, now: bool) -> None:
        incumbent, amounts = self._incumbent, solution.point[: self._model.m]
        self._recent = np.maximum(_FADING * self._recent, amounts)
        if now:
            self.offer_if_tour(solution.point > 0.5)
        if (self._rhythm.is_due() or (now and at_root)) and not incumbent.done:
            before = incumbent.value
            self._anneal(solution)
            self._rhythm.record(incumbent.value > before)

    def _anneal(self, solution: Solution) -> None:
        model, tour, search = self._model, self._model.tour, self._search
        recent = np.maximum(self._recent, 0.5 * tour.edges_used(self._incumbent.answer))
        arcs = np.union1d(np.flatnonzero(recent[self._columns] > _FADED), search.own_favourites)
        columns = self._columns[arcs]
        margins = solution.margins[columns].astype(np.float64).clip(max=0)
        search.favour(
            np.where(recent[columns] > _FADED, recent[columns], margins), arcs, _FAVOURITES
        )
        edges = np.flatnonzero(solution.point[: model.m] > WHOLE)
        pieces = rounded(tour, model.tails[edges], model.heads[edges], solution.point[edges])
        cycles = without_gaps(tour, [np.concatenate(pieces), *pieces]) if pieces else []
        cycle = max(filter(self._is_rooted, cycles), key=len, default=None)
        if cycle is not None:
            search.anneal(cycle, _WORK * (len(cycle) + 10), _TEMPERATURES)

    def _is_rooted(self, cycle: IntArray) -> bool:
        root, anchor = self._model.tour.root, self._model.tour.anchor
        if root is None or root not in cycle:
            return root is None
        at = int((cycle == root).argmax())
        return anchor is None or anchor in (cycle[at - 1], cycle[(at + 1) % len(cycle)])

    def offer_if_tour(self, chosen: BoolArray) -> None:
        model, edges = self._model, np.flatnonzero(chosen[: self._model.m])
        tour = model.tour
        for cycle in rounded(tour, model.tails[edges], model.heads[edges], np.ones(len(edges))):
            if tour.root is None or tour.root in cycle:
                self._incumbent.offer_if_valid(tour.answer(cycle), NAME)


def model_and_rounding(
    incumbent: Incumbent, random: np.random.Generator
) -> tuple[Relaxation, ConditionedRounding]:
    assert not isinstance(incumbent.task, CoverTask)
    model = ConditionedRelaxation(incumbent.task)
    return model, ConditionedRounding(incumbent, model, int(random.integers(1 << 30)))
