"""A question about trails as a task."""

import numpy as np

from polytime.decompose.components import reachable
from polytime.graph import BoolArray
from polytime.trail_task import TrailTask
from toolkit.pose.problem import Problem


def trail_task(problem: Problem) -> TrailTask:
    """Its edges are the rows of the input."""
    given, asked = problem.input, problem.conditions
    assert problem.weights is not None
    starts = _allowed(given.n, problem.source, () if asked is None else asked.sources)
    ends = _allowed(given.n, problem.target, () if asked is None else asked.targets)
    edges = given.tails, given.heads, problem.weights.on_rows
    return TrailTask(*edges, given.directed, starts, ends)


def obstacle(problem: Problem) -> str | None:
    """Why there is no trail at all, if there is none."""
    task = trail_task(problem)
    if task.may_end[reachable(problem.graph, np.flatnonzero(task.may_start))].any():
        return None
    return "nothing leads from where the trail may start to where it may end"


def _allowed(n: int, end: int | None, among: tuple[int, ...]) -> BoolArray:
    vertices = np.arange(n)
    allowed = np.isin(vertices, among) | (not among)
    return allowed if end is None else allowed & (vertices == end)
