"""The branch and cut for trails as a method."""

from typing import Any

from formulations.model_size import fits_a_solver
from polytime.accepts import TRAILS_ONLY
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench

NAME = "trail-cuts"
_SHARE, _TURN = 2, 1


def _search(bench: Workbench) -> Any:
    return load("formulations.trails.search").new_search(bench.incumbent, NAME)


def _solve(incumbent: Incumbent) -> None:
    if search := _search(Workbench(incumbent)):
        search.run()


def _lanes(bench: Workbench) -> list[Lane]:
    def go_on(work: float) -> None:
        if search := bench.once(_search):
            search.run(work)

    lane = Lane(name=NAME, take_turn=go_on, share=_SHARE, turn=_TURN)
    return [lane] if fits_a_solver(bench.incumbent) else []


METHOD = Method(
    name=NAME,
    summary="The branch and cut, with parity and connectivity cuts for a trail",
    complexity="exponential",
    accepts=TRAILS_ONLY,
    solve=_solve,
    lanes=_lanes,
)
