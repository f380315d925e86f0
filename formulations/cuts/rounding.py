"""Turn solutions of the relaxation into answers."""

import numpy as np

from formulations.cuts.relaxation import Relaxation
from formulations.cuts.streets import best_two_cycle
from formulations.lp.programme import Solution
from formulations.searches import merging
from formulations.searches.covers import CoverSearch
from formulations.searches.patching import patch
from formulations.searches.rotation import RotationSearch
from formulations.searches.terrain import Tolls
from polytime.decompose.rounding import rounded, rounded_cover
from polytime.graph import BoolArray, FloatArray
from polytime.incumbent import Incumbent

NAME = "cuts"
WHOLE = 1e-4  # how far a column may be from 0 or 1
_RAREST_MERGE, _RAREST_PATCH = 8, 60  # in solutions


class Rhythm:
    """Says when to try a heuristic: ever more rarely while it does not help."""

    def __init__(self, slowest: int) -> None:
        self._slowest, self._pause, self._waited = slowest, 2.0, 0

    def is_due(self) -> bool:
        self._waited += 1
        return self._waited >= self._pause

    def record(self, helped: bool) -> None:
        self._waited, self._pause = 0, 2 if helped else min(1.5 * self._pause, self._slowest)


class Rounding:
    def __init__(
        self, incumbent: Incumbent, model: Relaxation, search: RotationSearch | CoverSearch
    ) -> None:
        self._incumbent, self._model, self._search = incumbent, model, search
        self._merger = merging.Merger(incumbent) if isinstance(search, RotationSearch) else None
        self._merging, self._patching = Rhythm(_RAREST_MERGE), Rhythm(_RAREST_PATCH)
        incumbent.offer_if_valid(best_two_cycle(model.tour), NAME)
        self._tails, self._heads, _ = model.tour.graph.edges()

    def take(self, solution: Solution, at_root: bool, now: bool) -> None:
        """Merge the solution with earlier ones, and patch it: `now`, or else when that is due."""
        incumbent, model, search = self._incumbent, self._model, self._search
        amounts = self._on_edges(solution.point)
        has_merged = False
        if self._merger is not None:
            self._merger.note(amounts)
            if self._merging.is_due() or now:
                before = incumbent.value
                self._merger.improve()
                self._merging.record(has_merged := self._has_gained(before, merging.NAME))
        if at_root and isinstance(search, RotationSearch):
            search.follow(Tolls(*model.tolls(solution.duals)))
        # Patching costs far more than merging, so it waits until that fails.
        due = self._patching.is_due() and not has_merged
        if (due or now) and not incumbent.done:
            before, edges = incumbent.value, np.flatnonzero(amounts)
            used = self._tails[edges], self._heads[edges], amounts[edges]
            if isinstance(search, CoverSearch):
                search.patch(*used, NAME)
            else:
                patch(search, *used, NAME)
            self._patching.record(self._has_gained(before, NAME))

    def _has_gained(self, before: int, method: str) -> bool:
        """What another worker has found meanwhile does not count."""
        return self._incumbent.value > before and self._incumbent.method == method

    def offer_if_tour(self, chosen: BoolArray) -> None:
        """With every column fixed, a node holds this one candidate."""
        tour, edges = self._model.tour, np.flatnonzero(self._on_edges(chosen.astype(np.float64)))
        used = self._tails[edges], self._heads[edges], np.ones(len(edges))
        if isinstance(self._search, CoverSearch):
            self._incumbent.offer(rounded_cover(self._incumbent.task.graph, *used), NAME)
            return
        for cycle in rounded(tour, *used):
            if tour.root is None or tour.root in cycle:
                self._incumbent.offer_if_valid(tour.answer(cycle), NAME)

    def _on_edges(self, point: FloatArray) -> FloatArray:
        model = self._model
        counts = point[: model.m] > WHOLE
        if isinstance(self._search, CoverSearch):  # each path has a direction of its own
            counts &= np.maximum(model.tails, model.heads) != model.tour.root
        return model.streets.oriented(point[: model.m] * counts)
