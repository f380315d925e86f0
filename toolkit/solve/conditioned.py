"""The method `auto` for a task with visits or budgets.

Two solvers take turns: the methods that honour the conditions, and the whole ladder on the task
with prices in their place.
"""

import math
from collections.abc import Callable

from polytime.incumbent import Incumbent
from toolkit.solve.portfolio import Portfolio
from toolkit.solve.pricing import Pricing
from toolkit.solve.solver import FIRST_EFFORT, Solver, efforts

_MINOR = 0.2  # the share of the solver that is the less likely to win
_DENSE = 20  # a mean degree, from which on the ladder has little but the same LP to offer
_LONG = 200  # edges of mean cost, for which the labelling is too slow
_MANY_VISITS = 0.1  # of the vertices


def solve(incumbent: Incumbent, ladder: Callable[[Incumbent], Solver]) -> None:
    """`ladder` gives the solver for a task without conditions."""
    graph, (via, budgets) = incumbent.task.graph, incumbent.task.conditions
    direct, pricing = Portfolio(incumbent), Pricing(incumbent, ladder)
    turns: list[tuple[Solver, float]]
    if len(graph.heads) > _DENSE * graph.n and (budgets or len(via) > _MANY_VISITS * graph.n):
        turns = [(direct, 1)]
    elif any(budget.limit < _LONG * budget.costs.mean() for budget in budgets if graph.m):
        turns = [(direct, 1), (pricing, _MINOR)]
    elif budgets:
        turns = [(pricing, 1), (direct, 1)]
    elif graph.only_loses:
        turns = [(direct, 1), (pricing, 1)]
    else:
        turns = [(pricing, 1), (direct, _MINOR)]
    for effort in efforts(FIRST_EFFORT, math.inf):
        turns = [(solver, share) for solver, share in turns if solver.open]
        if not turns:
            return
        for solver, share in turns:
            is_alone = solver is direct and len(turns) == 1
            if solver.open:
                solver.advance(math.inf if is_alone else effort * share)
