"""Finish a convex graph whose polynomial path and bound still differ."""

from formulations import treewidth
from formulations.cpsat import solver as cpsat
from formulations.searches.rotation import RotationSearch
from polytime.classes.biconvex import Sides
from polytime.incumbent import Incumbent
from polytime.task import PathTask

_ROTATION_STEPS = (40, 200, *[1000] * 6)  # for each vertex
_TREE_DP_WORK = int(10 * treewidth.OPERATIONS_PER_SECOND)


def close_gap(_sides: Sides, incumbent: Incumbent) -> None:
    """Usually the bound is attained, or else the graph is narrow, so CP-SAT comes last."""
    task = incumbent.task
    assert isinstance(task, PathTask)
    incumbent.run.note("the algorithm for convex graphs left a gap, so general methods took over")
    search = RotationSearch(incumbent)
    for steps in _ROTATION_STEPS:
        if not incumbent.done:
            search.improve(steps * task.graph.n)
    if incumbent.done:
        return
    plan = treewidth.plan(task, incumbent.halt, effort=1, seed=incumbent.run.seed)
    if plan is not None:
        treewidth.solve_planned(plan, incumbent, _TREE_DP_WORK)
    cpsat.solve(incumbent)
