"""A warm start from the exact answer on an acyclic subgraph: a depth-first tree, or its DAG.

The search prefers neighbours of low degree, as Warnsdorff's rule does, which makes the tree deep.
"""

import numpy as np

from polytime.accepts import ANY_TOUR
from polytime.compiled import kernel
from polytime.decompose.block_dp import BlockDP
from polytime.decompose.strong_dp import BestPaths
from polytime.graph import Graph, IntArray, ints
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
        parents, finished = _deep_forest(graph, seeds)
        solver = _in_dag if graph.directed else _in_forest
        answer = solver(task, parents, finished, incumbent.halt)
    else:
        assert isinstance(task, CycleTask)
        seeds = np.arange(graph.n) if task.through is None else ints([task.through])
        answer = _longest_closed_branch(task, *_deep_forest(graph, seeds))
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


def _deep_forest(graph: Graph, seeds: IntArray) -> tuple[IntArray, IntArray]:
    return _search(graph.indptr, graph.heads, graph.weights, graph.degrees.copy(), ints(seeds))


@kernel
def _search(
    indptr: IntArray, heads: IntArray, weights: IntArray, exits: IntArray, seeds: IntArray
) -> tuple[IntArray, IntArray]:
    """Parents and finishing times, both -1 for a vertex that is not reached."""
    n = len(indptr) - 1
    parents, finished = np.full(n, -1, dtype=np.int64), np.full(n, -1, dtype=np.int64)
    next_arc = np.full(n, -1, dtype=np.int64)
    clock = 0
    for seed in seeds:
        u = seed if next_arc[seed] < 0 else -1
        while u >= 0:
            chosen = -1
            if next_arc[u] < 0:  # only the first choice is careful, which keeps the search linear
                next_arc[u] = indptr[u]
                for arc in range(indptr[u], indptr[u + 1]):
                    v = heads[arc]
                    exits[v] -= 1
                    if next_arc[v] < 0 and (
                        chosen < 0
                        or (exits[v] > 0, weights[arc], -exits[v])
                        > (exits[heads[chosen]] > 0, weights[chosen], -exits[heads[chosen]])
                    ):
                        chosen = arc
            while chosen < 0 and next_arc[u] < indptr[u + 1]:
                if next_arc[heads[next_arc[u]]] < 0:
                    chosen = next_arc[u]
                next_arc[u] += 1
            if chosen >= 0:
                parents[heads[chosen]], u = u, heads[chosen]
            else:
                finished[u], u = clock, parents[u]
                clock += 1
    return parents, finished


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
