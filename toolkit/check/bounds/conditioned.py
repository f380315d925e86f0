"""A bound that rests on visits, budgets or two sets of ends. It comes with no reason to check.

So the checker tries the bound of the question without them, then an exhaustive search of its own,
and else takes the solver's word.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from operator import add, le
from typing import TYPE_CHECKING

from toolkit.check.bounds.certificate import Trust
from toolkit.check.bounds.counting import degree_bound
from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.rejection import require

if TYPE_CHECKING:
    from toolkit.pose.conditions import SideConditions
    from toolkit.pose.problem import Problem

KIND = "conditions"
_MOST_VERTICES = 64
_MOST_STEPS = 400_000

Costs = tuple[int, ...]


def check_conditioned(
    problem: Problem, relaxed: Task, certificate: Mapping[str, object], claimed: Value
) -> set[Trust]:
    """What must be trusted for no answer to be worth more than `claimed`. Raises Rejection."""
    asked, solver = problem.conditions, certificate.get("solver")
    require(asked is not None, f"the {KIND} certificate is for a question with side conditions")
    require(isinstance(solver, str), f"the {KIND} certificate names no solver")
    assert asked is not None
    if _is_contradictory(asked, relaxed):
        return set()
    if max(degree_bound(relaxed), relaxed.best_single_vertex()) <= claimed:
        return set()
    try:
        best = max(_Search(problem, asked, relaxed).values(), default=NOTHING)
    except TooLargeError:
        return {Trust("solver", f"{solver:.60}")}
    require(best <= claimed, "an answer that keeps the conditions is better than the bound")
    return set()


def _is_contradictory(asked: SideConditions, task: Task) -> bool:
    if any(vertex not in task.arcs for vertex in (*asked.via, task.through) if vertex is not None):
        return True
    return task.shape == "path" and not (task.start and task.end)


class _Search:
    """Extends all paths, an edge at a time, keeping the best for each set, end and spending."""

    def __init__(self, problem: Problem, asked: SideConditions, task: Task) -> None:
        if task.n > _MOST_VERTICES:
            raise TooLargeError
        self._task, self._steps = task, _MOST_STEPS
        self._bit = bit = {v: 1 << i for i, v in enumerate(task.arcs)}
        self._via = sum(bit[v] for v in (task.arcs if problem.must_span else asked.via))
        self._sources = sum(bit.get(v, 0) for v in asked.sources or task.arcs)
        self._most_edges = task.n if asked.max_edges is None else asked.max_edges
        self._limits = [limit * costs.denominator for _, costs, limit in asked.budget]
        self._moves: dict[int, list[tuple[int, int, Costs]]] = {v: [] for v in task.arcs}
        given, weights = problem.input, problem.weights
        assert weights is not None
        for row, weight in zip(weights.rows.tolist(), weights.on_rows.tolist(), strict=True):
            u, v = int(given.tails[row]), int(given.heads[row])
            spent = tuple(int(budget.costs.numerators[row]) for budget in asked.budget)
            if u in bit and v in bit:
                self._moves[u].append((v, weight, spent))
                if not task.directed:
                    self._moves[v].append((u, weight, spent))

    def values(self) -> Iterator[int]:
        """That of the best answer among them."""
        task = self._task
        if task.shape == "path":
            for visited, last, value, spent in self._paths(list(task.start), 0):
                if last in task.end and self._keeps(visited, spent):
                    yield value
            return
        for first in [v for v in task.arcs if task.through in (None, v)]:
            earlier = self._bit[first] - 1 if task.through is None else 0
            for visited, last, value, spent in self._paths([first], earlier):
                if task.shortest_cycle <= visited.bit_count() <= self._most_edges:
                    for v, weight, costs in self._moves[last]:
                        if v == first and self._keeps(visited, tuple(map(add, spent, costs))):
                            yield value + weight

    def _keeps(self, visited: int, spent: Costs) -> bool:
        visits = visited & self._via == self._via and visited & self._sources != 0
        return visits and all(map(le, spent, self._limits))

    def _paths(self, starts: list[int], banned: int) -> Iterator[tuple[int, int, int, Costs]]:
        weights, free = self._task.weights, (0,) * len(self._limits)
        layer = {(self._bit[v], v, free): weights[v] for v in starts}
        for edges in range(self._task.n):
            yield from ((seen, last, value, spent) for (seen, last, spent), value in layer.items())
            if edges == self._most_edges:
                return
            self._steps -= sum(len(self._moves[last]) for _, last, _ in layer)
            if self._steps < 0:
                raise TooLargeError
            longer: dict[tuple[int, int, Costs], int] = {}
            for (visited, last, spent), value in layer.items():
                for v, weight, costs in self._moves[last]:
                    if not (visited | banned) & self._bit[v]:
                        state = visited | self._bit[v], v, tuple(map(add, spent, costs))
                        gained = value + weight + weights[v]
                        longer[state] = max(gained, longer.get(state, gained))
            layer = longer
