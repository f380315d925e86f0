"""Sets of answers that are tasks again: those that begin alike (Lawler, 1972; Yen, 1971)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from polytime.decompose.components import reachable
from polytime.graph import BoolArray, IntArray, ints
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CycleTask, PathTask, only

STOP = -1  # as a next vertex


class Rest(NamedTuple):
    """What is left to decide in a cell. Its vertex i is `names[i]`."""

    task: PathTask | CycleTask
    names: IntArray
    gained: int  # what an answer of the cell is worth more than its rest


class Cell(NamedTuple):
    """The answers of `task` that begin with `prefix`, and go on to none of `banned`."""

    task: PathTask | CycleTask
    prefix: IntArray = ints([])
    banned: tuple[int, ...] = ()

    def without(self, answer: IntArray) -> Iterator[Cell]:
        """Cells that hold each other answer once, be it rotated or reversed."""
        task, shared = self.task, len(self.prefix)
        if not shared and isinstance(task, PathTask):
            yield Cell(_not_from(task, answer[0]))
            shared = 1
        elif not shared and isinstance(task, CycleTask):
            graph = task.graph
            if task.through is None:
                yield Cell(_keeping(task, (graph.tails != answer[0]) & (graph.heads != answer[0])))
                task = replace(task, through=int(answer[0]))
            answer = np.roll(answer, -int((answer == task.through).argmax()))
            yield Cell(_keeping(task, ~self._arcs(answer[0], answer[1:2])))
            shared = 2
        following = [*answer.tolist(), STOP if isinstance(task, PathTask) else int(answer[0])]
        for size in range(shared, len(following)):
            inherited = self.banned if size == shared else ()
            yield Cell(task, answer[:size], (*inherited, following[size]))

    def rest(self) -> Rest | None:
        """None if the cell is plainly empty."""
        task, graph, prefix = self.task, self.task.graph, self.prefix
        if not len(prefix):
            is_empty = isinstance(task, PathTask) and (task.start_prize <= LOWEST_VALUE).all()
            return None if is_empty else Rest(task, np.arange(graph.n), 0)
        first, last, banned = int(prefix[0]), int(prefix[-1]), list(self.banned)
        gained = graph.weigh(prefix)
        assert gained is not None
        if isinstance(task, PathTask):
            passed, ends = prefix[:-1], task.end_prize.copy()
            if STOP in banned:
                ends[last] = IMPOSSIBLE
        else:  # the rest is a path back to the first vertex
            passed, ends = prefix[1:-1], only(first, graph.n)
            gained -= int(graph.vertex_weights[first])
            if len(prefix) == 2 and not graph.directed:
                banned.append(first)
        is_free = np.ones(graph.n, dtype=np.bool_)
        is_free[passed] = False
        left = graph.keeping(
            is_free[graph.tails] & is_free[graph.heads] & ~self._arcs(last, banned)
        )
        is_reached = reachable(left, ints([last]))
        via = task.conditions.via[is_free[task.conditions.via]]
        if not is_reached[via].all() or (ends[is_reached] <= LOWEST_VALUE).all():
            return None

        names, steps = np.flatnonzero(is_reached), graph.find_arcs(prefix[:-1], prefix[1:])
        budgets = tuple(
            budget._replace(limit=budget.limit - int(budget.costs[steps].sum()))
            for budget in task.conditions.budgets
        )
        smaller, start, end = left.induced(names), only(last, graph.n)[names], ends[names]
        conditions = task.conditions._replace(via=via, budgets=budgets)
        conditions = conditions.on_subgraph(graph, smaller, names)
        rest = PathTask(smaller, start, end, np.minimum(start, end), conditions)
        return Rest(rest, names, gained - int(graph.vertex_weights[last]))

    def completed(self, rest: IntArray) -> IntArray:
        """The answer that ends in these vertices."""
        returns = len(self.prefix) and isinstance(self.task, CycleTask)
        return np.concatenate([self.prefix[:-1], rest[:-1] if returns else rest])

    def _arcs(self, vertex: int, others: IntArray | list[int]) -> BoolArray:
        """Marks the edges from the vertex to the others."""
        graph = self.task.graph
        is_other = np.zeros(graph.n + 1, dtype=np.bool_)  # with a place for STOP
        is_other[others] = True
        marks: BoolArray = (graph.tails == vertex) & is_other[graph.heads]
        return marks if graph.directed else marks | (graph.heads == vertex) & is_other[graph.tails]


def _not_from(task: PathTask, vertex: int) -> PathTask:
    """An undirected path to the vertex is also one from it, if both ends are alike."""
    start, end, lone = task.start_prize.copy(), task.end_prize.copy(), task.lone_prize.copy()
    if not task.graph.directed and np.array_equal(start, end):
        end[vertex] = IMPOSSIBLE
    start[vertex] = lone[vertex] = IMPOSSIBLE
    return replace(task, start_prize=start, end_prize=end, lone_prize=lone)


def _keeping(task: CycleTask, arcs: BoolArray) -> CycleTask:
    graph = task.graph.keeping(arcs)
    conditions = task.conditions.on_subgraph(task.graph, graph, np.arange(graph.n))
    return replace(task, graph=graph, conditions=conditions)
