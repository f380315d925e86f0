"""A question with side conditions as a task that keeps as few of them as it can.

Avoiding is deletion, and sets of ends are prizes. Two things need *added* vertices. An undirected
path between two different sets starts at a *portal*, which is joined to one of them. And where a
budget leaves a choice among parallel edges, all but the first get a vertex in their middle.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from polytime.conditions import Budget, Conditions
from polytime.graph import MAX_TOTAL_WEIGHT, BoolArray, Graph, IntArray, ints
from polytime.task import IMPOSSIBLE, CycleTask, PathTask
from toolkit.graph.input_graph import InputGraph
from toolkit.pose.conditions import SideConditions

NO_ROW = -1


class Weights(NamedTuple):
    """The integer weights to maximise: on those `rows` of the input that count, and on vertices."""

    rows: IntArray
    on_rows: IntArray
    on_vertices: IntArray


@dataclass(frozen=True, eq=False)
class Restatement:
    task: PathTask | CycleTask
    names: IntArray  # the question's vertex for each of the task's; the added ones come last
    rows: IntArray  # the input's edge for each arc; NO_ROW at the portal and on a second half
    offset: int = 0  # what an answer is worth more in the task: the portal's edge
    backwards: bool = False  # whether its paths run from the question's target
    is_literal: bool = False  # whether the task's certificates hold for the question as they are

    def path(self, answer: IntArray) -> tuple[IntArray, IntArray]:
        """The question's vertices along an answer, and the input's edges between them."""
        closed = isinstance(self.task, CycleTask)
        if closed:
            answer = np.roll(answer, -int((answer < len(self.names)).argmax()))
        arcs = self.task.graph.find_arcs(answer, np.roll(answer, -1))
        rows = self.rows[arcs if closed else arcs[:-1]]
        way = -1 if self.backwards else 1
        return self.names[answer[answer < len(self.names)]][::way], rows[rows != NO_ROW][::way]


def restate(
    given: InputGraph,
    weights: Weights,
    asked: SideConditions,
    ends: tuple[int | None, int | None],
    *,
    closed: bool,
    spanning: bool,
) -> Restatement:
    """`ends` are the source and the target. With `spanning`, every vertex must be visited."""
    kept = ~_marked(given.n, asked.avoid)
    starts, stops = (
        _allowed(given.n, end, among)[kept]
        for end, among in zip(ends, (asked.sources, asked.targets), strict=True)
    )
    if closed:  # it may pass through its source and, apart from that, through one of the sources
        starts = _allowed(given.n, None, asked.sources)[kept]
    via = _marked(given.n, asked.via) | spanning
    through = ends[0] if closed else None
    if (via & ~kept).any() or not (starts.any() and stops.any()) or _is_avoided(through, kept):
        nothing = Graph.from_edges(0, [], [], directed=given.directed)
        task = CycleTask(nothing) if closed else PathTask.between(nothing)
        return Restatement(task, ints([]), ints([]))

    layout = _Layout(given, weights, kept)
    backwards = False
    if not (closed or given.directed or np.array_equal(starts, stops)):
        if backwards := bool(stops.sum() < starts.sum()):
            starts, stops = stops, starts
        if starts.sum() > 1:
            starts = layout.add_portal(starts)
    graph, edges = layout.graph()
    rows, required = layout.rows[edges], np.flatnonzero(via[kept])
    budgets = _budgets(asked, rows, longest=len(layout.names) - (not closed))
    if closed:
        budgets += _cycle_budgets(graph, rows, starts, len(layout.names))
        if through is not None:
            through = int(np.searchsorted(layout.names, through))
        elif len(required):
            through = int(required[0])
        task = CycleTask(graph, through, Conditions(required[required != through], budgets))
    else:
        start, end = _prizes(starts, graph.n), _prizes(stops, graph.n)
        task = PathTask(graph, start, end, np.minimum(start, end), Conditions(required, budgets))
    is_literal = graph.n == len(layout.names) and not (len(required) or budgets)
    return Restatement(task, layout.names, rows, layout.offset, backwards, is_literal)


class _Layout:
    """The task's edges, to which vertices can be added."""

    def __init__(self, given: InputGraph, weights: Weights, kept: BoolArray) -> None:
        self.names, numbers = np.flatnonzero(kept), np.cumsum(kept) - 1
        usable = kept[given.tails[weights.rows]] & kept[given.heads[weights.rows]]
        self.rows, self.offset, self._directed = weights.rows[usable], 0, given.directed
        self._tails, self._heads = numbers[given.tails[self.rows]], numbers[given.heads[self.rows]]
        self._weights, self._vertex_weights = weights.on_rows[usable], weights.on_vertices[kept]
        parallel = np.ones(len(self.rows), dtype=np.bool_)
        parallel[np.unique(given.edge_keys()[self.rows], return_index=True)[1]] = False
        middles, heads = self._add_vertices(int(parallel.sum())), self._heads[parallel]
        self._heads[parallel] = middles
        self._add_edges(middles, heads, 0)

    def add_portal(self, starts: BoolArray) -> BoolArray:
        """Returns the starts that remain. An unweighted graph stays so, as that is the faster."""
        self.offset = int((self._weights == 1).all() and not self._vertex_weights.any())
        (portal,), doors = self._add_vertices(1), np.flatnonzero(starts)
        self._add_edges(np.full(len(doors), portal), doors, self.offset)
        return _marked(portal + 1, (portal,))

    def graph(self) -> tuple[Graph, IntArray]:
        """With the edge that each arc belongs to."""
        n, edges = len(self._vertex_weights), np.arange(len(self.rows))
        graph = Graph.from_edges(
            n, self._tails, self._heads, edges, self._vertex_weights, directed=self._directed
        )
        return replace(graph, weights=self._weights[graph.weights]), graph.weights

    def _add_vertices(self, count: int) -> IntArray:
        added = len(self._vertex_weights) + np.arange(count)
        self._vertex_weights = np.append(self._vertex_weights, np.zeros_like(added))
        return added

    def _add_edges(self, tails: IntArray, heads: IntArray, weight: int) -> None:
        self._tails, self._heads = np.append(self._tails, tails), np.append(self._heads, heads)
        self._weights = np.append(self._weights, np.full(len(tails), weight))
        self.rows = np.append(self.rows, np.full(len(tails), NO_ROW))


def _budgets(asked: SideConditions, rows: IntArray, longest: int) -> tuple[Budget, ...]:
    """Those that an answer of up to `longest` edges could break."""
    budgets = [
        _in_lowest_terms(np.append(costs.numerators, 0)[rows], limit * costs.denominator // 1)
        for _, costs, limit in asked.budget
    ]
    if asked.max_edges is not None:
        budgets.append(Budget(ints(rows != NO_ROW), asked.max_edges))
    return tuple(one for one in budgets if _most_spent(one.costs, longest) > one.limit)


def _most_spent(costs: NDArray[Any], longest: int) -> int:
    return min(longest * int(costs.max(initial=0)), int(costs[costs > 0].sum()))


def _in_lowest_terms(costs: NDArray[Any], limit: int) -> Budget:
    divisor = math.gcd(*costs.tolist()) or 1
    costs = costs // divisor
    total = int(np.abs(costs).sum())
    limit = max(limit // divisor, -total - 1)
    return Budget(ints(costs) if total <= MAX_TOTAL_WEIGHT else costs, limit)


def _cycle_budgets(graph: Graph, rows: IntArray, starts: BoolArray, own: int) -> tuple[Budget, ...]:
    """Two lower limits, as budgets with negative costs. The first `own` vertices are not added."""
    budgets = []
    if not starts.all():  # two of its edges' ends lie at one of the sources
        touching = ints(np.append(starts, np.zeros(graph.n - own)))
        budgets.append(Budget(-touching[graph.tails] - touching[graph.heads], -2))
    if graph.n > own and not graph.directed:  # two parallel edges make no cycle
        budgets.append(Budget(-ints(rows != NO_ROW), -3))
    return tuple(budgets)


def _marked(n: int, vertices: tuple[int, ...]) -> BoolArray:
    marks = np.zeros(n, dtype=np.bool_)
    marks[ints(vertices)] = True
    return marks


def _allowed(n: int, end: int | None, among: tuple[int, ...]) -> BoolArray:
    allowed = _marked(n, among) | (not among)
    return allowed if end is None else allowed & _marked(n, (end,))


def _is_avoided(vertex: int | None, kept: BoolArray) -> bool:
    return vertex is not None and not kept[vertex]


def _prizes(allowed: BoolArray, n: int) -> IntArray:
    prizes = np.full(n, IMPOSSIBLE)
    prizes[np.flatnonzero(allowed)] = 0
    return prizes
