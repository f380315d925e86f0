"""CP-SAT as a method. OR-Tools is imported only where it runs."""

from formulations.isolation import run_isolated
from formulations.model_size import fits_a_solver
from polytime.accepts import ANY_QUESTION
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench

_SOLVER = "formulations.cpsat.solver"
_SHARE = 0.15  # small: it wins only where the weights are too fine for a floating-point LP
_SHORTEST_TURN = 1.0  # a child process takes half of that to start
_TURN_AN_ARC = 2e-4  # four times what loading takes; a shorter turn ends in presolve
_GROWTH = 4  # large, as each turn starts afresh
_SECONDS_A_UNIT = 2  # of its deterministic time


def _solve(incumbent: Incumbent) -> None:
    load(_SOLVER).solve(incumbent)


def _lanes(bench: Workbench) -> list[Lane]:
    incumbent = bench.incumbent
    if not fits_a_solver(incumbent):
        return []

    def take_turn(work: float) -> None:
        run_isolated(f"{_SOLVER}:solve_here", incumbent, workers=1, work=work / _SECONDS_A_UNIT)

    first = _SHORTEST_TURN + _TURN_AN_ARC * len(incumbent.task.graph.heads)
    return [Lane(name="cpsat", take_turn=take_turn, share=_SHARE, turn=first, growth=_GROWTH)]


METHOD = Method(
    name="cpsat",
    summary="CP-SAT on the circuit model",
    complexity="exponential",
    accepts=ANY_QUESTION,
    solve=_solve,
    lanes=_lanes,
    cross_check=_solve,
    rank=lambda ranking: load(_SOLVER).rank(ranking),
)
