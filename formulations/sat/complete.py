"""A formula that needs no cuts, for other solvers.

Subcycles are excluded by Heule's Chinese remainder encoding (doi:10.1007/978-3-030-80223-3_15),
here with a one-hot counter for each prime. It takes O(m log^2 n) clauses.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from formulations.sat.arcs import ArcModel
from formulations.sat.clauses import FALSE, Formula
from formulations.sat.counting import binary_sum, limit_binary
from polytime.conditions import Budget
from polytime.task import Task


def complete_model(task: Task, *, spanning: bool = False) -> ArcModel:
    """An arc model whose solutions are the task's answers and nothing else.

    Every arc but the one into the root adds 1 to a counter for each modulus. So a cycle without
    the root has a length that they all divide, and there are too few vertices for that.
    """
    model = ArcModel(Formula(), task, spanning=spanning)
    formula, graph = model.formula, model.graph
    for modulus in _moduli(graph.n):
        counter = formula.new(graph.n * modulus).reshape(graph.n, modulus)
        formula.exactly_one(graph.n, np.repeat(np.arange(graph.n), modulus), counter.ravel())
        formula.add(-model.is_root, counter[:, 0])
        formula.add(
            -model.arcs[:, None],
            model.is_root[graph.heads, None],
            -counter[graph.tails],
            np.roll(counter, -1, axis=1)[graph.heads],
        )
    formula.add(model.used[task.conditions.via])
    for budget in task.conditions.budgets:
        _keep(model, task, budget)
    return model


def _keep(model: ArcModel, task: Task, budget: Budget) -> None:
    """By adders. A negative cost is refunded in advance, and paid back if its arc is unused."""
    costs = budget.of_arcs(task.graph.find_arcs(model.graph.tails, model.graph.heads))
    literals, amounts = np.where(costs < 0, -model.arcs, model.arcs), np.abs(costs)
    limit = budget.limit + int(amounts[costs < 0].sum())
    if limit < 0:
        model.formula.add(FALSE)
        return
    places = range(int(amounts.max(initial=0)).bit_length())
    columns = [literals[amounts >> place & 1 == 1] for place in places]
    limit_binary(model.formula, binary_sum(model.formula, columns), limit)


def _moduli(n: int) -> Iterator[int]:
    """The first primes, until their product exceeds n."""
    product = 1
    for candidate in itertools.count(2):
        if product > n:
            return
        if np.gcd(product, candidate) == 1:
            product *= candidate
            yield candidate
