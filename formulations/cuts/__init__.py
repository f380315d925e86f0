"""Cut generation: the LP of disjoint cycles, cuts against all but one, and branching."""

from formulations.cuts.search import BranchAndCut
from formulations.isolation import run_isolated
from formulations.lp.simplex.dual import DualSimplex
from formulations.lp.solver import SolverFactory
from formulations.searches.covers import CoverSearch
from formulations.searches.rotation import RotationSearch
from polytime.bounds import degree
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.task import CoverTask

__all__ = ["BranchAndCut", "solve", "solve_with_glop"]

_LARGE = 80_000  # rows and columns, which take seconds to hand to GLOP, with no way to stop


def solve(incumbent: Incumbent, solver: SolverFactory = DualSimplex) -> None:
    degree.prove(incumbent)
    if not incumbent.done:
        search = CoverSearch if isinstance(incumbent.task, CoverTask) else RotationSearch
        BranchAndCut(incumbent, search(incumbent), solver).run()


def solve_with_glop(incumbent: Incumbent) -> None:
    glop, graph = load("formulations.lp.glop").Glop, incumbent.task.graph
    if 3 * graph.n + graph.m > _LARGE:
        run_isolated(f"{__name__}:solve", incumbent, solver=glop)
    else:
        solve(incumbent, glop)
