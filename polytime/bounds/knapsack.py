"""The edges that gain most for their cost, until a budget is spent: a bound in O(m log m)."""

import numpy as np

from polytime.certificate import Certificate
from polytime.conditions import Budget
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.task import CoverTask

_COST_BITS = 30


def prove(incumbent: Incumbent) -> None:
    """Gains are doubled, so that each vertex can give half of its weight to each of its edges."""
    task = incumbent.task
    assert not isinstance(task, CoverTask)
    graph = task.tour.graph
    tails, heads, weights = graph.edges()
    gains = 2 * weights + graph.vertex_weights[tails] + graph.vertex_weights[heads]
    arcs = task.graph.find_arcs(tails, heads)
    at_hub = 2 * int(gains[arcs < 0].max(initial=0))
    for budget in task.conditions.budgets:
        costs, limit = budget.coarse(_COST_BITS)
        packed = _packed(gains[arcs >= 0], Budget(costs[arcs[arcs >= 0]], limit))
        incumbent.prove((packed + at_hub) // 2, Certificate("knapsack"))


def _packed(gains: IntArray, budget: Budget) -> int:
    """Any price on the budget gives a bound. The best is that of the first edge not to fit."""
    costs, limit = budget
    paid = np.flatnonzero((costs > 0) & (gains > 0))
    paid = paid[np.argsort(-gains[paid] / costs[paid], kind="stable")]
    beyond = paid[costs[paid].cumsum() + costs.clip(max=0).sum() > limit]
    price, per = (int(gains[beyond[0]]), int(costs[beyond[0]])) if len(beyond) else (0, 1)
    profits = gains.astype(object) * per - costs.astype(object) * price
    return int(price * limit + profits[profits > 0].sum()) // per
