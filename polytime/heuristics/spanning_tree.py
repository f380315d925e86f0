"""A warm start from the exact answer on an acyclic subgraph: a depth-first tree, or its DAG.

The search prefers neighbours of low degree, as Warnsdorff's rule does, which makes the tree deep.
"""

import numpy as np

from polytime.accepts import ANY_TOUR
from polytime.decompose.block_dp import BlockDP
from polytime.decompose.strong_dp import BestPaths
from polytime.graph import IntArray, ints
from polytime.heuristics.deep_search import deep_forest
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import LOWEST_VALUE, CycleTask, PathTask

NAME = "spanning-tree"


def solve(incumbent: Incumbent) -> None:
    """Offer an answer to a path task if any exists, and to a cycle task if the tree shows one."""
    task = incumbent.task
    graph = task.graph
    if isinstance(task, PathTask):
        seeds = np.flatnonzero(task.start_prize > LOWEST_VALUE)
        seeds = seeds[np.lexsort((graph.degrees[seeds], -task.start_prize[seeds]))]
        parents, finished = deep_forest(graph, seeds)
        solver = _in_dag if graph.directed else _in_forest
        answer = solver(task, parents, finished, incumbent.halt)
    else:
        assert isinstance(task, CycleTask)
        seeds = np.arange(graph.n) if task.through is None else ints([task.through])
        answer = _longest_closed_branch(task, *deep_forest(graph, seeds))
    if answer is not None:
        incumbent.offer(answer, NAME)


def _in_forest(task: PathTask, parents: IntArray, _: IntArray, halt: IntArray) -> IntArray | None:
    graph = task.graph
    forest = graph.keeping(
        (parents[graph.heads] == graph.tails) | (parents[graph.tails] == graph.heads)
    )
    dp = BlockDP(PathTask(forest, task.start_prize, task.end_prize, task.lone_prize), halt)
    return dp.best_path(0, len(dp.layout.shapes))


def _in_dag(task: PathTask, _: IntArray, finished: IntArray, halt: IntArray) -> IntArray | None:
    graph = task.graph
    dag = graph.keeping(finished[graph.tails] > finished[graph.heads])
    order = np.empty(graph.n, dtype=np.int64)
    order[np.argsort(-finished)] = np.arange(graph.n)
    return BestPaths(dag, order, task.start_prize, halt).best(task.end_prize)[1]


def _longest_closed_branch(
    task: CycleTask, parents: IntArray, finished: IntArray
) -> IntArray | None:
    """The cycle of the arc back to an ancestor that spans the most finishing times."""
    tails, heads = task.graph.tails, task.graph.heads
    back = (finished[tails] >= 0) & (finished[tails] < finished[heads])
    if not task.graph.directed:
        back &= parents[tails] != heads
    if task.through is not None:
        back &= heads == task.through
    if not back.any():
        return None
    arc = np.where(back, finished[heads] - finished[tails], -1).argmax()
    cycle, above, ancestor = [int(tails[arc])], parents.tolist(), heads[arc]
    while cycle[-1] != ancestor:
        cycle.append(above[cycle[-1]])
    return ints(cycle[::-1])


def warm_start(bench: Workbench) -> None:
    solve(bench.incumbent)


METHOD = Method(
    name=NAME,
    summary="The best answer within a deep search tree",
    complexity="O(m + n log n)",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=solve,
    step=warm_start,
)
