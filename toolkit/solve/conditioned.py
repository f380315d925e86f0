"""The method `auto` for a task with visits or budgets."""

import math
from collections.abc import Callable

from polytime.incumbent import Incumbent
from toolkit.solve.portfolio import Portfolio
from toolkit.solve.solver import Solver
from toolkit.solve.steps import first_bound
from toolkit.solve.visits import with_prizes


def solve(incumbent: Incumbent, ladder: Callable[[Incumbent], Solver]) -> None:
    """`ladder` gives the solver for a task without conditions."""
    is_spanning = len(incumbent.task.conditions.via) >= incumbent.task.graph.n - 1
    if not is_spanning and (prized := with_prizes(incumbent)):
        first_bound(prized)
        ladder(prized).advance(math.inf)
    else:
        Portfolio(incumbent).advance(math.inf)
