"""Find the prices at which the best answer of the ladder keeps the conditions.

The prize for a visit starts small, as a huge one blurs the other weights for the searches and the
LP. The price of a budget follows the secant between an answer above it and one within it.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from polytime.conditions import Budget
from polytime.graph import IntArray
from polytime.heuristics.stretches import best_stretch
from polytime.incumbent import Incumbent
from polytime.task import PathTask
from toolkit.solve.prices import full_prize, priced
from toolkit.solve.solver import Solver
from toolkit.solve.steps import first_bound

_FIRST_PRIZE, _PRIZE_GROWTH = 16, 32  # the former in typical steps
_FINEST_PRICE = 1 << 16  # a denominator
_MOST_PRICES = 12


class _Point(NamedTuple):
    value: int
    spent: int


class Pricing:
    def __init__(self, whole: Incumbent, ladder: Callable[[Incumbent], Solver]) -> None:
        self._whole, self._ladder = whole, ladder
        self._prize = 0
        self._budget: Budget | None = None  # the one that has a price
        self._prices = [Fraction(0)]  # all that were tried
        self._points: dict[bool, _Point] = {}  # the last that overspent, and the last that did not
        self._posed: tuple[Incumbent, Solver] | None = None
        self._has_ended = False

    @property
    def open(self) -> bool:
        return not (self._has_ended or self._whole.done)

    def take_a_round(self, effort: float) -> bool:
        """Work at the present prices, and review them. Says whether that work came to an end."""
        whole = self._whole
        if self._posed is None:
            self._prize = min(self._prize or _first_prize(whole), full_prize(whole))
            part = priced(whole, self._prize, self._budget, self._prices[-1])
            if part is None:
                self._has_ended = True
                return True
            first_bound(part)
            self._posed = part, self._ladder(part)
        part, solver = self._posed
        solver.advance(effort)
        self._offer_a_stretch(part)
        if not whole.done and part.answer is not None and self._reprice(part.answer):
            self._posed = None
        else:
            self._has_ended |= not solver.open
        return not solver.open

    def _offer_a_stretch(self, part: Incumbent) -> None:
        task = self._whole.task
        if isinstance(task, PathTask) and part.answer is not None and part.method is not None:
            self._whole.offer_if_valid(best_stretch(task, part.answer), part.method)

    def _reprice(self, answer: IntArray) -> bool:
        """Whether this answer to the priced task has led to other prices."""
        whole, (via, budgets) = self._whole, self._whole.task.conditions
        if not np.isin(via, answer).all() and self._prize < full_prize(whole):
            self._prize *= _PRIZE_GROWTH
            return True
        if self._budget is None:
            broken = (one for one in budgets if self._point(answer, one).spent > one.limit)
            self._budget = next(broken, None)
        if self._budget is None:
            return False
        point, limit = self._point(answer, self._budget), self._budget.limit
        self._points[point.spent > limit] = point
        over, under = self._points[True], self._points.get(False)
        if under is None:
            under = (
                self._point(whole.answer, self._budget)
                if whole.answer is not None
                else _Point(0, min(limit, 0))
            )
        price = Fraction(max(over.value - under.value, 0), over.spent - under.spent)
        price = price.limit_denominator(_FINEST_PRICE)
        self._has_ended = price in self._prices or len(self._prices) > _MOST_PRICES
        self._prices.append(price)
        return True

    def _point(self, answer: IntArray, budget: Budget) -> _Point:
        task = self._whole.task
        arcs = task.graph.find_arcs(answer, np.roll(answer, -1))
        arcs = arcs[:-1] if isinstance(task, PathTask) else arcs
        value = task.graph.weights[arcs].sum() + task.graph.vertex_weights[answer].sum()
        return _Point(int(value), int(budget.costs[arcs].sum()))


def _first_prize(whole: Incumbent) -> int:
    graph = whole.task.graph
    if graph.only_loses:  # a visit must pay for the whole way there
        return full_prize(whole)
    best_steps = np.zeros(graph.n, dtype=np.int64)
    np.maximum.at(best_steps, graph.tails, graph.weights + graph.vertex_weights[graph.heads])
    return _FIRST_PRIZE * int(best_steps[best_steps > 0].mean())
