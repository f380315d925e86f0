"""The K best tours in one tree of the branch and cut. A row cuts off each tour that is met."""

import numpy as np

from formulations.cuts.conditioned import ConditionedRelaxation
from formulations.cuts.formulation import Formulation
from formulations.cuts.relaxation import Relaxation
from formulations.cuts.rounding import NAME, WHOLE
from formulations.cuts.search import BranchAndCut
from formulations.lp.programme import Solution
from formulations.lp.rows import Rows
from polytime.decompose.rounding import rounded
from polytime.graph import BoolArray, FloatArray, IntArray, ints
from polytime.ranking import Ranking


def ranking_search(ranking: Ranking) -> BranchAndCut:
    model = _Unlisted(ranking)
    return BranchAndCut(ranking, Formulation(model, model, np.random.default_rng(ranking.run.seed)))


class _Unlisted:
    """The relaxation of the tours that have not been offered, and its rounding."""

    def __init__(self, ranking: Ranking) -> None:
        self._ranking, task = ranking, ranking.task
        self._all = model = ConditionedRelaxation(task) if task.conditions else Relaxation(task)
        self.gains, self.m, self.n = model.gains, model.m, model.n
        self.required, self.degree_rows = model.required, model.degree_rows
        self.nearly_tight, self.edges_used = model.nearly_tight, model.edges_used

    def violated(self, point: FloatArray, halt: IntArray) -> Rows:
        cuts = self._all.violated(point, halt)
        if len(cuts.limits) or np.abs(point - point.round()).max() >= WHOLE:
            return cuts
        edges = np.flatnonzero(point[: self.m] > 0.5)
        if not self._offer(edges):
            return cuts
        return Rows.of(ints([len(edges) - 1]), (np.zeros_like(edges), edges, 1))

    def take(self, solution: Solution, at_root: bool, now: bool) -> None:
        if now:
            self.offer_if_tour(solution.point > 0.5)

    def offer_if_tour(self, chosen: BoolArray) -> None:
        self._offer(np.flatnonzero(chosen[: self.m]))

    def _offer(self, edges: IntArray) -> bool:
        """The tours among these edges. Says whether one consists of just them."""
        model, tour, is_tour = self._all, self._all.tour, False
        for cycle in rounded(tour, model.tails[edges], model.heads[edges], np.ones(len(edges))):
            if tour.root is None or tour.root in cycle:
                answer = tour.answer(cycle)
                self._ranking.offer_if_valid(answer, NAME)
                is_tour |= np.array_equal(np.flatnonzero(tour.edges_used(answer)), edges)
        return is_tour
