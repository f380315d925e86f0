"""SAT as a method. It is the best at finding or refuting an answer through every vertex."""

from collections.abc import Callable
from typing import NamedTuple

from formulations.model_size import fits_a_solver
from formulations.sat import VARIANTS
from polytime.accepts import ANY_TASK
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench

NAME = "sat"


class _Pace(NamedTuple):
    share: float
    first_turn: float
    growth: float  # large, as each turn starts afresh


_HAMILTONIAN = _Pace(share=60, first_turn=60, growth=3)  # it goes first, and hardly ever yields
_MAY_SPAN = _Pace(share=1, first_turn=2, growth=4)  # no bound yet rules out a spanning answer
_LAST_STEP = _Pace(share=0.7, first_turn=3, growth=3)  # the bound leaves hardly any freedom
_CLOSE = 2  # the gap at which the last step is worth trying
_CONFLICTS_A_SECOND = 10_000
# SAT cannot count, so some easy bounds would take it for ever. It gets a few seconds' worth.
_CROSS_CHECK_CONFLICTS = 40_000


def _solve(incumbent: Incumbent, conflicts: int | None = None, variant: int | None = None) -> None:
    load("formulations.sat.portfolio").solve(incumbent, conflicts, variant)


def _lanes(bench: Workbench) -> list[Lane]:
    incumbent = bench.incumbent
    if not fits_a_solver(incumbent):
        return []

    def lane(pace: _Pace, variant: int, is_ready: Callable[[], bool] = lambda: True) -> Lane:
        return Lane(
            name=NAME,
            take_turn=lambda work: _solve(incumbent, int(work * _CONFLICTS_A_SECOND), variant),
            share=pace.share,
            turn=pace.first_turn,
            growth=pace.growth,
            is_ready=is_ready,
        )

    if incumbent.problem.startswith("hamiltonian"):
        return [lane(_HAMILTONIAN, variant) for variant in range(VARIANTS)]
    if incumbent.task.graph.unweighted and incumbent.certificate.kind == "spanning":
        return [lane(_MAY_SPAN, variant) for variant in range(VARIANTS)]
    return [lane(_LAST_STEP, 0, lambda: incumbent.bound - incumbent.to_beat <= _CLOSE)]


METHOD = Method(
    name=NAME,
    summary="Incremental CaDiCaL with lazy cut-set clauses",
    complexity="exponential",
    accepts=ANY_TASK,
    solve=_solve,
    lanes=_lanes,
    cross_check=lambda incumbent: _solve(incumbent, _CROSS_CHECK_CONFLICTS),
)
