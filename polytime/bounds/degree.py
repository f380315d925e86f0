"""Each vertex takes half of its two heaviest edges: a finite bound for every task, in O(n + m).

Side conditions can only lower the optimum, so they are ignored. A budget adds a bound of its own.
"""

import numpy as np

from polytime.accepts import ANY_CONDITIONS
from polytime.bounds.scores import best_pair, end_terms, scores
from polytime.certificate import Certificate
from polytime.clock import load
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask, Task


def prove(incumbent: Incumbent) -> None:
    task = incumbent.task
    spanning = _spanning_bound(task)
    if spanning is not None:
        incumbent.prove(spanning, Certificate("spanning"))
        if incumbent.settled:
            return
    incumbent.prove(_degree_bound(task), Certificate("degree"))
    if task.conditions.budgets:
        load("polytime.bounds.knapsack").prove(incumbent)


def _spanning_bound(task: Task) -> int | None:
    """The edges of an answer through every vertex, where only edges count."""
    graph = task.graph
    if isinstance(task, CoverTask):
        return max(graph.n - 1, 0)
    if not graph.unweighted or not graph.n:
        return None
    if isinstance(task, CycleTask):
        return graph.n
    prizes = task.start_prize, task.end_prize, task.lone_prize
    return graph.n - 1 if max(prize.max() for prize in prizes) <= 0 else None


def _degree_bound(task: Task) -> int:
    if isinstance(task, CoverTask):
        return _cover_bound(task.graph)
    if isinstance(task, CycleTask):
        return _cycle_bound(task)
    return _path_bound(task)


def _path_bound(task: PathTask) -> int:
    graph = task.graph
    if not graph.m:
        return IMPOSSIBLE
    inner, as_start, as_end, passable = scores(graph)
    gain = np.maximum(inner, 0) * passable
    ends = best_pair(*end_terms(task, 2, inner - gain + as_start, inner - gain + as_end))
    return IMPOSSIBLE if ends == IMPOSSIBLE else (int(gain.sum()) + ends) // 2


def _cycle_bound(task: CycleTask) -> int:
    inner, _, _, passable = scores(task.graph)
    if passable.sum() < (2 if task.graph.directed else 3):
        return IMPOSSIBLE
    gain = np.maximum(inner, 0) * passable
    if task.through is not None:
        if not passable[task.through]:
            return IMPOSSIBLE
        gain[task.through] = inner[task.through]
    return int(gain.sum()) // 2


def _cover_bound(graph: Graph) -> int:
    if graph.directed:
        return int(min(np.count_nonzero(graph.degrees), np.count_nonzero(np.bincount(graph.heads))))
    return int(np.minimum(graph.degrees, 2).sum()) // 2


METHOD = Method(
    name="degree",
    summary="Each vertex has at most two of its edges on the answer",
    complexity="O(n + m)",
    accepts=ANY_CONDITIONS,
    finds=False,
    exact=False,
    solve=prove,
    step=lambda bench: prove(bench.incumbent),
)
