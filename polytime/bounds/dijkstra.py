"""Where no step gains, the best walk is a path: the shortest one (Dijkstra, 1959)."""

from dataclasses import replace

import numpy as np

from polytime.accepts import ANY_TOUR
from polytime.certificate import Certificate
from polytime.clock import load
from polytime.graph import ints
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, UNBOUNDED, PathTask

NAME = "dijkstra"


def solve(incumbent: Incumbent) -> None:
    """It ignores visits and budgets, so under those its path is only a candidate."""
    task, graph = incumbent.task, incumbent.task.graph
    assert isinstance(task, PathTask)
    if not (graph.m and graph.only_loses):
        return
    may_start = task.start_prize > LOWEST_VALUE
    losses = np.where(may_start, -task.start_prize - graph.vertex_weights, UNBOUNDED)
    costs, one_piece = -graph.weights - graph.vertex_weights[graph.heads], np.zeros_like(losses)
    search = load("polytime.distances").shortest_paths
    came_by = search(graph.indptr, graph.heads, costs, one_piece, losses)
    values = np.where(losses < UNBOUNDED, task.end_prize - losses, IMPOSSIBLE)
    path = [int(values.argmax())]
    while (arc := came_by[path[-1]]) >= 0:
        path.append(int(graph.tails[arc]))
    incumbent.offer_if_valid(ints(path[::-1]), NAME)
    incumbent.prove(int(values.max()), Certificate(NAME))


METHOD = Method(
    name=NAME,
    summary="The shortest path, if no step gains; else it does nothing",
    complexity="O(m log n)",
    source="Dijkstra",
    accepts=replace(ANY_TOUR, problems=PATHS, visits=True, budgets=True),
    exact=False,
    solve=solve,
    step=lambda bench: solve(bench.incumbent),
)
