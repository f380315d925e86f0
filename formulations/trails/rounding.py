"""Turn solutions of a trail's relaxation into trails."""

import numpy as np

from formulations.cuts.rounding import NAME, Rhythm
from formulations.lp.programme import Solution
from formulations.trails.relaxation import TrailRelaxation
from polytime.graph import BoolArray
from polytime.incumbent import Incumbent
from polytime.trails.euler import trail_from
from polytime.trails.mending import Mender

_RAREST = 60  # in solutions
_ROUNDS = 10
_PULL = 0.1  # of the real weights, beside the LP's


class TrailRounding:
    def __init__(
        self, incumbent: Incumbent, model: TrailRelaxation, random: np.random.Generator
    ) -> None:
        self._incumbent, self._model = incumbent, model
        self._mender, self._rhythm = Mender(incumbent, NAME, random), Rhythm(_RAREST)

    def take(self, solution: Solution, at_root: bool, now: bool) -> None:
        if now:
            self.offer_if_tour(solution.point > 0.5)
        if self._rhythm.is_due():
            weights, before = self._model.task.weights, self._incumbent.value
            leaning = (2 * solution.point[: len(weights)] - 1) * np.abs(weights).mean()
            self._mender.mend(leaning + _PULL * weights, _ROUNDS)
            self._rhythm.record(self._incumbent.value > before)

    def offer_if_tour(self, chosen: BoolArray) -> None:
        model = self._model
        for first in model.starts[chosen[model.m : model.m + len(model.starts)]][:1].tolist():
            self._incumbent.offer_if_valid(trail_from(model.task, chosen[: model.m], first), NAME)
