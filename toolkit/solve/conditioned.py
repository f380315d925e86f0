"""The method `auto` for a task with visits or budgets.

Beside the methods that honour the conditions, the whole ladder works on the task with prices in
their place. For a few visits, that alone is the faster.
"""

import math
from collections.abc import Callable
from functools import partial

from polytime.incumbent import Incumbent
from polytime.method import Lane, Workbench
from polytime.task import Task
from toolkit.solve.portfolio import Portfolio
from toolkit.solve.pricing import Pricing
from toolkit.solve.solver import FIRST_EFFORT, Solver, efforts
from toolkit.solve.turns import lanes_for

_DENSE = 20  # a mean degree, from which on the ladder has little but the same LP to offer
_MANY_VISITS = 0.1  # of the vertices
_LAST_REVIEW = 2.25  # the effort after which a prize is raised only if its task is settled

# The lane
_LONG = 200  # edges of mean cost, for which the labelling is too slow
_LEADING, _MINOR = (3, 1), (0.4, 0)  # a share and a head start
_SHORTEST_TURN, _TURN_AN_EDGE = 0.05, 2e-5
_GROWTH = 2.5  # of a turn, if the last did not settle its task
_WORK_AN_EFFORT = 4  # as the ladder gives each of its lanes that much


def solve(incumbent: Incumbent, ladder: Callable[[Incumbent], Solver]) -> None:
    """`ladder` gives the solver for a task without conditions."""
    task = incumbent.task
    if task.conditions.budgets or task.graph.only_loses or not _suits_prices(task):
        Portfolio(incumbent, partial(_lanes, ladder)).advance(math.inf)
        return
    pricing = Pricing(incumbent, ladder)
    for effort in [*efforts(FIRST_EFFORT, _LAST_REVIEW), math.inf]:
        while pricing.open and pricing.take_a_round(effort):
            pass
    if not incumbent.done:  # the weights leave no room for the prizes
        Portfolio(incumbent).advance(math.inf)


def _suits_prices(task: Task) -> bool:
    graph, (via, budgets) = task.graph, task.conditions
    is_slight = not budgets and len(via) <= _MANY_VISITS * graph.n
    return is_slight or 0 < len(graph.heads) <= _DENSE * graph.n


def _lanes(ladder: Callable[[Incumbent], Solver], bench: Workbench) -> list[Lane]:
    task, pricing = bench.incumbent.task, Pricing(bench.incumbent, ladder)
    if not _suits_prices(task):
        return lanes_for(bench)

    def take_turn(work: float) -> None:
        lane.growth = 1 if pricing.take_a_round(work / _WORK_AN_EFFORT) else _GROWTH
        lane.retired = not pricing.open

    budgets = task.conditions.budgets
    is_long = bool(budgets) and all(limit >= _LONG * costs.mean() for costs, limit in budgets)
    share, head_start = _LEADING if is_long else _MINOR
    turn = _SHORTEST_TURN + _TURN_AN_EDGE * task.graph.m
    lane = Lane(name="prices", take_turn=take_turn, share=share, turn=turn, head_start=head_start)
    return [*lanes_for(bench), lane]
