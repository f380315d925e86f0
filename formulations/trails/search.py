"""The branch and cut on what is left of a trail's task once it has been shrunk."""

import math

import numpy as np

from formulations.cuts.formulation import Formulation
from formulations.cuts.search import BranchAndCut
from formulations.trails.lakes import dual_sets
from formulations.trails.relaxation import TrailRelaxation
from formulations.trails.rounding import TrailRounding
from polytime.certificate import Certificate
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE
from polytime.trail_task import TrailTask
from polytime.trails.joins import Joins
from polytime.trails.shrinking import shrunk


def formulation(incumbent: Incumbent, random: np.random.Generator) -> Formulation:
    task = TrailTask.of(incumbent)
    relaxed = None if task.directed else Joins(task).relax(task.weights, incumbent.halt)
    levels = None if relaxed is None else relaxed.levels
    model = TrailRelaxation(task, None if levels is None else dual_sets(task, *levels))
    return Formulation(model, TrailRounding(incumbent, model, random), random)


class TrailSearch:
    """A search that can be paused. Those with another `stream` make other random choices."""

    def __init__(self, whole: Incumbent, name: str, stream: int = 0) -> None:
        self._whole, self._search = whole, None
        self._part = part = shrunk(whole, name)
        task, random = TrailTask.of(part), np.random.default_rng([whole.run.seed, stream])
        if not (task.may_start.any() and task.may_end.any()):
            part.prove(IMPOSSIBLE, Certificate(name))
        if not part.done:
            self._search = BranchAndCut(part, formulation(part, random))

    def run(self, work: float = math.inf) -> None:
        self._part.raise_floor(self._whole.to_beat)
        if self._search is not None:
            self._search.run(work)
