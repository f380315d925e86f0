"""The subset DP on a whole graph, or on a stack of them: batches have millions."""

from dataclasses import replace

import numpy as np

from polytime.accepts import ANY_UNDIRECTED_PATH
from polytime.certificate import Certificate
from polytime.decompose.subsets import TINY, SubsetTable
from polytime.graph import BoolArray, IntArray
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.task import LOWEST_VALUE, PathTask, Task

NAME = "subset-dp"
_CERTIFICATE = Certificate(NAME)


def applies(task: Task) -> bool:
    """Graphs sparse enough to be trees are left to the method that is named after them."""
    is_tiny = task.graph.n <= min(TINY, task.graph.m)
    return is_tiny and isinstance(task, PathTask) and not task.conditions


def solve(incumbent: Incumbent) -> None:
    task, graph = incumbent.task, incumbent.task.graph
    assert isinstance(task, PathTask)
    value, path = SubsetTable(graph.n).best_path(graph, task.start_prize, task.end_prize)
    if value > LOWEST_VALUE:
        incumbent.offer(path, NAME)
    incumbent.prove(value, _CERTIFICATE)


def solve_stack(task: PathTask, stack: BoolArray) -> IntArray:
    """The task's ends on many unweighted graphs. Those that `applies` refuses get no path."""
    n, arcs = task.graph.n, np.count_nonzero(stack, axis=(1, 2))
    paths = SubsetTable(n).best_paths(stack.ravel(), task.start_prize, task.end_prize)
    paths[arcs < (n if task.graph.directed else 2 * n)] = -1
    return paths


METHOD = Method(
    name=NAME,
    summary="DP over the subsets of the vertices",
    complexity="O(2^n n^2)",
    source="Bellman; Held and Karp",
    accepts=replace(ANY_UNDIRECTED_PATH, directed=True, most_vertices=TINY),
    solve=solve,
    is_instant=applies,
    solve_stack=solve_stack,
)
