"""The checker's tour as a task for the solvers, whose own tour has the same columns."""

from dataclasses import replace

import numpy as np

from polytime.conditions import Budget, Conditions
from polytime.graph import Graph, ints
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask, Task
from polytime.trail_task import TrailTask
from toolkit.check.proof.lemma.tour import Tour


def as_task(tour: Tour) -> Task | TrailTask:
    if tour.shape == "trail":
        return _as_trail_task(tour)
    n = tour.n - (tour.shape != "cycle")
    inner = np.flatnonzero(np.maximum(tour.tails, tour.heads) < n)
    ends, weights = (tour.tails[inner], tour.heads[inner]), tour.gains[tour.m :][:n]
    graph = Graph.from_edges(n, *ends, inner, weights, directed=tour.directed)
    columns, graph = graph.weights, replace(graph, weights=tour.gains[graph.weights])
    if tour.shape == "cover":
        return CoverTask(graph)
    via = {column - tour.m for column in tour.required if column >= tour.m} - {tour.root}
    budgets = tuple(Budget(costs[columns], limit) for costs, limit in tour.budgets)
    conditions = Conditions(ints(sorted(via)), budgets)
    if tour.shape == "cycle":
        return CycleTask(graph, tour.root, conditions)
    start, end, lone = np.full((3, n), IMPOSSIBLE, dtype=np.int64)
    for prizes, here, there in (start, tour.heads, tour.tails), (end, tour.tails, tour.heads):
        prizes[here[there == n]] = tour.gains[: tour.m][there == n]
    if tour.directed:
        lone = np.maximum(start + end, IMPOSSIBLE)
    elif tour.anchor is None:
        start = end
    else:
        source = tour.tails[tour.anchor]
        start[source], end[source] = end[source], IMPOSSIBLE
    return PathTask(graph, start, end, lone, conditions)


def _as_trail_task(tour: Tour) -> TrailTask:
    is_start, is_end = tour.tails == tour.root, tour.heads == tour.root
    edges = (column[~(is_start | is_end)] for column in (tour.tails, tour.heads, tour.gains))
    tails, heads, weights = edges
    starts, ends = (
        np.isin(np.arange(tour.n - 1), each) for each in (tour.heads[is_start], tour.tails[is_end])
    )
    return TrailTask(tails, heads, weights, tour.directed, starts, ends)
