"""Warm starts and bounds that hold on any graph, and take polynomial time."""

import numpy as np

from polytime.bounds import degree, imbalance, matching
from polytime.decompose.rounding import rounded_cover
from polytime.graph import FloatArray, Graph, IntArray
from polytime.heuristics import spanning_tree, theorem7
from polytime.incumbent import Incumbent
from polytime.task import CoverTask, PathTask

_THEOREM_7_PASSES = 200  # over the arcs; its worst case is far more than a warm start is worth


def counting_bounds(incumbent: Incumbent) -> None:
    degree.prove(incumbent)
    if not incumbent.done:
        imbalance.prove(incumbent)


def first_answers(incumbent: Incumbent) -> None:
    task, graph = incumbent.task, incumbent.task.graph
    if isinstance(task, CoverTask):
        return
    if not incumbent.done:
        spanning_tree.solve(incumbent)
    if isinstance(task, PathTask) and graph.n and not graph.directed and not incumbent.done:
        path = theorem7.long_path(graph, incumbent.halt, _THEOREM_7_PASSES * len(graph.heads))
        incumbent.offer_if_valid(task.trimmed(path), "theorem7")


def matching_bound(incumbent: Incumbent) -> matching.Relaxation:
    """Prove the bound. For a cover, the relaxation's edges also make an answer."""
    task = incumbent.task
    relaxation = matching.relax(task, incumbent.halt)
    incumbent.prove(relaxation.prices.bound, relaxation.prices.certificate)
    if isinstance(task, CoverTask):
        order = rounded_cover(task.graph, *edges_in_use(task.graph, relaxation))
        incumbent.offer(order, "matching")
    return relaxation


def edges_in_use(
    graph: Graph, relaxation: matching.Relaxation
) -> tuple[IntArray, IntArray, FloatArray]:
    """Tails, heads and amounts: an undirected edge is used by half for each of its arcs."""
    tails, heads = relaxation.tails, relaxation.heads
    if graph.directed:
        return tails, heads, np.ones(len(tails))
    size = graph.n + 1
    keys = np.minimum(tails, heads) * size + np.maximum(tails, heads)
    keys, counts = np.unique(keys, return_counts=True)
    return keys // size, keys % size, counts / 2
