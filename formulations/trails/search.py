"""The branch and cut on what is left of a trail's task once it has been shrunk."""

import numpy as np

from formulations.cuts.formulation import Formulation
from formulations.cuts.search import BranchAndCut
from formulations.trails.relaxation import TrailRelaxation
from formulations.trails.rounding import TrailRounding
from polytime.certificate import Certificate
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE
from polytime.trail_task import TrailTask
from polytime.trails.shrinking import shrunk


def new_search(whole: Incumbent, name: str) -> BranchAndCut | None:
    """None if shrinking settles the task."""
    part = shrunk(whole, name)
    task = TrailTask.of(part)
    if not (task.may_start.any() and task.may_end.any()):
        part.prove(IMPOSSIBLE, Certificate(name))
    if part.done:
        return None
    model = TrailRelaxation(task)
    random = np.random.default_rng(whole.run.seed)
    return BranchAndCut(part, Formulation(model, TrailRounding(part, model), random))
