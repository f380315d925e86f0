"""The K best paths of a DAG, in O(m log m + K (l + K log K)) for paths of l vertices.

Each vertex ranks its *moves*, which are its arcs and stopping, by the best path that they begin.
Every path but the best is an earlier one up to some vertex, the next worse move there, and then
best moves. This is Eppstein's view (1998) without his heaps, as the paths are written out anyway.
"""

import heapq
import itertools
import math
from dataclasses import replace

import numpy as np

from polytime import machine
from polytime.certificate import Certificate
from polytime.decompose.strong_dp import BestPaths
from polytime.graph import Graph, IntArray, ints
from polytime.ranking import Ranking
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, PathTask

_STOP = -1
_MOST_LAYERED_ARCS = 20_000_000


def rank_paths(ranking: Ranking, positions: IntArray, name: str) -> None:
    """`positions` are a topological order. Budgets that are too large or negative are declined."""
    task = ranking.task
    assert isinstance(task, PathTask)
    n, budgets = task.graph.n, task.conditions.budgets
    layers = math.prod(max(budget.limit + 1, 1) for budget in budgets)
    if budgets and layers * (n + task.graph.m) > machine.scaled(_MOST_LAYERED_ARCS):
        return
    if any(budget.limit < 0 or (budget.costs < 0).any() for budget in budgets):
        return
    task = _through_visits(task, positions)
    while task.conditions.budgets:
        task, positions = _in_layers(task, positions)
    moves, reason = _Moves(task, positions, ranking.halt), Certificate(name)
    serial = itertools.count()
    # Minus a path's value, a serial, the moves that it shares with an earlier one, its next move
    waiting = [(-value, next(serial), ints([]), move) for value, move in moves.first()]
    while not ranking.done:
        value = -waiting[0][0] if waiting else IMPOSSIBLE
        ranking.prove(max(value, ranking.to_beat), reason)
        if ranking.done:
            return
        shared, move = heapq.heappop(waiting)[2:]
        taken = np.append(shared, moves.best_after(move))
        ranking.offer(moves.heads[taken[:-1]] % n, name)
        places = len(shared) + np.flatnonzero(moves.has_worse[taken[len(shared) :]])
        values = value - moves.values[taken[places]] + moves.values[taken[places] + 1]
        # Where paths can be spellings of one answer, any number of them may be needed.
        best = np.argsort(-values)[: ranking.count if ranking.named == n else None]
        for place, worse in zip(places[best].tolist(), values[best].tolist(), strict=True):
            heapq.heappush(waiting, (-worse, next(serial), taken[:place], int(taken[place]) + 1))


class _Moves:
    """Those of a vertex stand together, best first. The starts are the moves of vertex n."""

    def __init__(self, task: PathTask, positions: IntArray, halt: IntArray) -> None:
        graph, n = task.graph, task.graph.n
        backwards = positions.max(initial=0) - positions
        onward = BestPaths(graph.reverse, backwards, task.end_prize, halt).values
        tails = np.concatenate([graph.tails, np.arange(n), np.full(n, n)])
        heads = np.concatenate([graph.heads, np.full(n, _STOP), np.arange(n)])
        by_arc = graph.weights + onward[graph.heads]
        values = np.concatenate([by_arc, task.end_prize, task.start_prize + onward])
        order = np.flatnonzero(values > LOWEST_VALUE)
        order = order[np.lexsort((-values[order], tails[order]))]
        self.heads, self.values, tails = heads[order], values[order], tails[order]
        self.has_worse = np.append(tails[1:] == tails[:-1], False)
        self._best = np.searchsorted(tails, np.arange(n + 1))

    def first(self) -> list[tuple[int, int]]:
        """The value and first move of the best path, if there is a path."""
        move = int(self._best[-1])
        return [(value, move) for value in self.values[move : move + 1].tolist()]

    def best_after(self, move: int) -> list[int]:
        moves = [move]
        while (vertex := self.heads.item(moves[-1])) != _STOP:
            moves.append(self._best.item(vertex))
        return moves


def _through_visits(task: PathTask, positions: IntArray) -> PathTask:
    """A path makes every visit if none of its moves leaps over one."""
    graph, stops = task.graph, np.sort(positions[task.conditions.via])
    before, up_to = np.searchsorted(stops, positions), np.searchsorted(stops, positions, "right")
    kept = graph.keeping(up_to[graph.tails] == before[graph.heads])
    start = np.where(before == 0, task.start_prize, IMPOSSIBLE)
    end = np.where(up_to == len(stops), task.end_prize, IMPOSSIBLE)
    conditions = task.conditions._replace(via=ints([])).on_subgraph(graph, kept, np.arange(graph.n))
    return replace(task, graph=kept, start_prize=start, end_prize=end, conditions=conditions)


def _in_layers(task: PathTask, positions: IntArray) -> tuple[PathTask, IntArray]:
    """Without the first budget: vertex v + c n is v after spending c of it."""
    graph, n = task.graph, task.graph.n
    (costs, limit), *others = task.conditions.budgets
    costs, layers = ints(np.minimum(costs, limit + 1)), limit + 1
    spent, arcs = np.nonzero(np.arange(layers)[:, None] + costs <= limit)
    ends = graph.tails[arcs] + n * spent, graph.heads[arcs] + n * (spent + costs[arcs])
    on_vertices = np.tile(graph.vertex_weights, layers)
    layered = Graph.from_edges(n * layers, *ends, arcs, on_vertices, directed=True)
    arcs, layered = layered.weights, replace(layered, weights=graph.weights[layered.weights])
    start = np.append(task.start_prize, np.full(n * limit, IMPOSSIBLE))
    end = np.tile(task.end_prize, layers)
    budgets = tuple(budget._replace(costs=budget.costs[arcs]) for budget in others)
    conditions = task.conditions._replace(budgets=budgets)
    order = (positions * layers + np.arange(layers)[:, None]).ravel()
    return PathTask(layered, start, end, np.minimum(start, end), conditions), order
