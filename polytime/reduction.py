"""What a reduction returns, and the simplest kind of one: leaving things out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from polytime.graph import BoolArray, Graph, IntArray
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CycleTask, PathTask

# Every reduction leaves vertices out, which a cover cannot do.
Reducible = PathTask | CycleTask
Lower = Callable[[IntArray], IntArray | None]


@dataclass(frozen=True, eq=False)
class Reduction:
    """A smaller task with the same optimum, if the optimum exceeds the `to_beat` it was made for.

    So a bound b on the smaller task proves max(b, to_beat) for the original. An answer that is
    worth `to_beat` or less may lift to none at all.
    """

    task: Reducible
    names: IntArray  # the original of each vertex, in ascending order
    lift: Callable[[IntArray], IntArray]  # to an answer of the original, worth at least as much
    lower: Lower  # from an answer of the original to a similar one, if there is one

    def then(self, later: Reduction) -> Reduction:
        """This reduction followed by one of its task."""

        def lift(answer: IntArray) -> IntArray:
            return self.lift(later.lift(answer))

        def lower(answer: IntArray) -> IntArray | None:
            halfway = self.lower(answer)
            return None if halfway is None else later.lower(halfway)

        return Reduction(later.task, self.names[later.names], lift, lower)


def what_remains(smaller: Reducible, names: IntArray) -> Lower:
    """Lower an answer to those of its vertices that remain, if they still form one."""

    def lower(answer: IntArray) -> IntArray | None:
        remaining = np.searchsorted(names, answer[np.isin(answer, names)])
        return remaining if smaller.value(remaining) != IMPOSSIBLE else None

    return lower


def pinned(task: Reducible, to_beat: int) -> BoolArray:
    """The vertices that must stay: the fixed ones, and the best one-vertex path if it matters."""
    marks = np.zeros(task.graph.n, dtype=np.bool_)
    fixed = task.through if isinstance(task, CycleTask) else task.source
    if fixed is not None:
        marks[fixed] = True
    marks[task.conditions.via] = True
    lone = task.trivial_answer()
    if lone is not None and task.value(lone) > to_beat:
        marks[lone] = True
    return marks


def may_end(task: Reducible) -> BoolArray:
    """The vertices at which an answer may start or end."""
    if isinstance(task, CycleTask):
        return np.zeros(task.graph.n, dtype=np.bool_)
    return np.maximum(task.start_prize, task.end_prize) > LOWEST_VALUE


def posed_on(task: Reducible, graph: Graph, names: IntArray) -> Reducible:
    """The same question for a graph whose vertex i stands for `names[i]`."""
    conditions = task.conditions.on_subgraph(task.graph, graph, names)
    if isinstance(task, PathTask):
        prizes = task.start_prize[names], task.end_prize[names], task.lone_prize[names]
        return PathTask(graph, *prizes, conditions)
    through = None if task.through is None else int(np.searchsorted(names, task.through))
    return CycleTask(graph, through, conditions)


def restrict(
    task: Reducible, to_beat: int, vertices: BoolArray, arcs: BoolArray | None = None
) -> Reduction | None:
    """Keep only what is marked or pinned, and at least one vertex. None if that is everything."""
    graph = task.graph
    if arcs is not None and not arcs.all():
        graph = graph.keeping(arcs)
    elif vertices.all():
        return None
    vertices = vertices | pinned(task, to_beat)
    vertices[0] |= not vertices.any()
    if graph is task.graph and vertices.all():
        return None
    names = np.flatnonzero(vertices)
    smaller = posed_on(task, graph.induced(names), names)
    return Reduction(smaller, names, names.__getitem__, what_remains(smaller, names))


def on_tour_edges(task: Reducible, chosen: BoolArray) -> Reduction:
    """Keep these edges of the task's tour; those at the hub say where a path may start and end."""
    graph, (tails, heads, _) = task.graph, task.tour.graph.edges()
    tails, heads = tails[chosen], heads[chosen]
    inner = np.maximum(tails, heads) < graph.n
    arcs = graph.arcs_between(tails[inner], heads[inner])
    names = np.arange(graph.n)
    smaller = posed_on(task, graph.keeping(arcs), names)
    if isinstance(smaller, PathTask):
        may_start, may_end = np.zeros((2, graph.n), dtype=np.bool_)
        may_start[heads[tails == graph.n]] = may_end[tails[heads == graph.n]] = True
        if not graph.directed:  # the prizes must stay equal, or those of a source
            if smaller.source is not None:
                may_end[smaller.source] = True
            may_start = may_end
        prizes = smaller.start_prize, smaller.end_prize, smaller.lone_prize
        allowed = may_start, may_end, may_start & may_end
        start, end, lone = map(np.where, allowed, prizes, [IMPOSSIBLE] * 3)
        smaller = PathTask(smaller.graph, start, end, lone, smaller.conditions)
    return Reduction(smaller, names, names.__getitem__, what_remains(smaller, names))
