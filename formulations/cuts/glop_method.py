"""The branch and cut on OR-Tools' GLOP, as a yardstick for our own simplex."""

from dataclasses import replace

from formulations.cuts import method as cuts
from formulations.isolation import run_isolated
from polytime.accepts import ANY_CONDITIONS
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Method

_LARGE = 80_000  # rows and columns, which take seconds to hand to GLOP, with no way to stop


def solve(incumbent: Incumbent) -> None:
    glop, graph = load("formulations.lp.glop").Glop, incumbent.task.graph
    if 3 * graph.n + graph.m > _LARGE:
        run_isolated(f"{cuts.__name__}:solve", incumbent, solver=glop)
    else:
        cuts.solve(incumbent, glop)


METHOD = Method(
    name="cuts-glop",
    summary="The branch and cut, with OR-Tools' LP solver",
    complexity="exponential",
    accepts=replace(ANY_CONDITIONS, budgets=False),  # their rows may not admit the origin
    solve=solve,
)
