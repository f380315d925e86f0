"""The subset DP on a whole graph, with as little around it as can be: batches have millions."""

from dataclasses import replace

import numpy as np

from polytime.accepts import ANY_UNDIRECTED_PATH
from polytime.certificate import Certificate
from polytime.compiled import kernel
from polytime.decompose.block_shapes import best_in_tiny
from polytime.decompose.subsets import TINY, SubsetTable
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.task import LOWEST_VALUE, PathTask, Task

NAME = "subset-dp"
_CERTIFICATE = Certificate(NAME)


def applies(task: Task) -> bool:
    """Graphs sparse enough to be trees are left to the method that is named after them."""
    return isinstance(task, PathTask) and task.graph.n <= min(TINY, task.graph.m)


def solve(incumbent: Incumbent) -> None:
    task, graph = incumbent.task, incumbent.task.graph
    assert isinstance(task, PathTask)
    table, path = SubsetTable.for_size(graph.n), np.empty(graph.n, dtype=np.int64)
    _load(graph.indptr, graph.heads, graph.weights, graph.vertex_weights, table)
    prizes = task.start_prize, task.end_prize
    value, size = best_in_tiny(graph.n, graph.vertex_weights, table, *prizes, path)
    if value > LOWEST_VALUE:
        incumbent.offer(path[:size], NAME)
    incumbent.prove(value, _CERTIFICATE)


@kernel
def _load(
    indptr: IntArray,
    heads: IntArray,
    weights: IntArray,
    vertex_weights: IntArray,
    table: SubsetTable,
) -> None:
    for u in range(len(indptr) - 1):
        table.neighbours[u] = 0
        for arc in range(indptr[u], indptr[u + 1]):
            table.neighbours[u] |= 1 << heads[arc]
            table.step[u, heads[arc]] = weights[arc] + vertex_weights[heads[arc]]


METHOD = Method(
    name=NAME,
    summary="DP over the subsets of the vertices",
    complexity="O(2^n n^2)",
    source="Bellman; Held and Karp",
    accepts=replace(ANY_UNDIRECTED_PATH, directed=True, most_vertices=TINY),
    solve=solve,
    is_instant=applies,
)
