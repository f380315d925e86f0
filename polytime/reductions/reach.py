"""Drop what no answer can get to. For paths and cycles, with any weights, ends and direction."""

import numpy as np

from polytime.decompose.components import reachable, strong_components
from polytime.graph import BoolArray, Graph, IntArray
from polytime.reduction import Reducible, Reduction, may_end, restrict
from polytime.task import LOWEST_VALUE, CycleTask, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    vertices, arcs = _for_cycle(task) if isinstance(task, CycleTask) else _for_path(task)
    if not graph.directed:
        vertices &= (graph.degrees >= 2) | may_end(task)
    return restrict(task, to_beat, vertices, arcs)


def _for_cycle(task: CycleTask) -> tuple[BoolArray, BoolArray]:
    graph = task.graph
    labels = strong_components(graph)
    vertices = np.bincount(labels)[labels] > 1
    if task.through is not None:
        vertices &= labels == labels[task.through]
    return vertices, labels[graph.tails] == labels[graph.heads]


def _for_path(task: PathTask) -> tuple[BoolArray, BoolArray | None]:
    graph = task.graph
    starts, ends = (np.flatnonzero(p > LOWEST_VALUE) for p in (task.start_prize, task.end_prize))
    vertices = _reached(graph, starts) & _reached(graph.reverse, ends)
    if not graph.directed:
        return vertices, None
    arcs = np.ones(len(graph.heads), dtype=np.bool_)
    if len(starts) == 1:
        arcs &= graph.heads != starts[0]
    if len(ends) == 1:
        arcs &= graph.tails != ends[0]
    return vertices, arcs


def _reached(graph: Graph, seeds: IntArray) -> BoolArray:
    return np.ones(graph.n, dtype=np.bool_) if len(seeds) == graph.n else reachable(graph, seeds)
