"""A search for all the answers above some value, to see that `--top` has missed none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from operator import add, le
from typing import TYPE_CHECKING

from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import NOTHING, Task, Value

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

_MOST_STEPS = 400_000
_MOST_CHOICES = 100_000

Costs = tuple[int, ...]


class Enumeration:
    """Walks all paths, but for those that cannot end above a limit. In a DAG it knows which."""

    def __init__(self, problem: Problem, task: Task) -> None:
        asked, given, weights = problem.conditions, problem.input, problem.weights
        assert asked is not None and weights is not None
        self._task, self._asked = task, asked
        self._limits = [limit * costs.denominator for _, costs, limit in asked.budget]
        self._moves: dict[int, list[tuple[int, int, Costs]]] = {v: [] for v in task.arcs}
        for row, weight in zip(weights.rows.tolist(), weights.on_rows.tolist(), strict=True):
            u, v = int(given.tails[row]), int(given.heads[row])
            costs = tuple(int(budget.costs.numerators[row]) for budget in asked.budget)
            if u in task.arcs and v in task.arcs:
                self._moves[u].append((v, weight, costs))
                if not task.directed:
                    self._moves[v].append((u, weight, costs))
        self._onward = _best_onward(task)

    def above(self, limit: Value, allowance: int) -> Iterator[tuple[list[int], int]]:
        """Each answer that is worth more, with its value, once or more. Raises TooLargeError."""
        task, closed = self._task, self._task.shape == "cycle"
        firsts = [v for v in task.arcs if task.through in (None, v)] if closed else task.start
        # A vertex, the number of those before it, the value before it, the spending up to it
        stack = [(v, 0, 0, (0,) * len(self._limits)) for v in firsts]
        path: list[int] = []
        visited: set[int] = set()
        steps = _MOST_STEPS + allowance
        while stack:
            u, edges, value, spent = stack.pop()
            value += task.weights[u]
            if self._onward is not None and value + self._onward[u] <= limit:
                continue
            while len(path) > edges:
                visited.remove(path.pop())
            path.append(u)
            visited.add(u)
            steps -= 1 + len(self._moves[u])
            if steps < 0:
                raise TooLargeError
            if u in task.end and value > limit and self._keeps(visited, spent):
                yield path, value
            for v, weight, costs in self._moves[u] if edges != self._asked.max_edges else ():
                total = tuple(map(add, spent, costs))
                if v not in visited:
                    stack.append((v, edges + 1, value + weight, total))
                closes = closed and v == path[0] and len(path) >= task.shortest_cycle
                if closes and value + weight > limit and self._keeps(visited, total):
                    yield path, value + weight

    def best_along(self, path: Sequence[int]) -> Value:
        """With the best choice of parallel edges that the budgets allow. Raises TooLargeError."""
        task = self._task
        best = {(0,) * len(self._limits): sum(task.weights[v] for v in path)}  # by spending
        for u, v in pairwise([*path, path[0]] if task.shape == "cycle" else path):
            edges = [(weight, costs) for head, weight, costs in self._moves[u] if head == v]
            if len(best) * len(edges) > _MOST_CHOICES:
                raise TooLargeError
            before, best = best, {}
            for (spent, value), (weight, costs) in product(before.items(), edges):
                total = tuple(map(add, spent, costs))
                best[total] = max(value + weight, best.get(total, value + weight))
        allowed = (value for spent, value in best.items() if all(map(le, spent, self._limits)))
        return max(allowed, default=NOTHING)

    def _keeps(self, visited: set[int], spent: Costs) -> bool:
        asked = self._asked
        if asked.sources and visited.isdisjoint(asked.sources):
            return False
        return visited.issuperset(asked.via) and all(map(le, spent, self._limits))


def _best_onward(task: Task) -> dict[int, Value] | None:
    """In a DAG, the most that a path can add after each vertex."""
    if not task.directed or len(order := task.strong_components()) < task.n:
        return None
    onward: dict[int, Value] = {}
    for (u,) in reversed(order):
        steps = (weight + task.weights[v] + onward[v] for v, weight in task.arcs[u].items())
        onward[u] = max([task.end.get(u, NOTHING), *steps])
    return onward
