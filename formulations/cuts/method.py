"""The branch and cut as a method: one search that goes on and on, and ever new ones beside it."""

import itertools
import math

from formulations.cuts.rounding import NAME
from formulations.cuts.search import BranchAndCut
from formulations.lp.simplex.dual import DualSimplex
from formulations.lp.solver import SolverFactory
from formulations.model_size import fits_a_solver
from formulations.searches.rotation_method import guide, search_for
from formulations.treewidth.method import is_narrow
from polytime.accepts import ANY_CONDITIONS
from polytime.bounds import degree
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import CoverTask

_SHARE, _NARROW_SHARE = 2, 1  # the favourite, unless the DP is
_FIRST_TURN, _LONGEST_TURN = 0.05, 2  # short, as it resumes at no cost
_GROWTH = 1.5
_RANKING_TURN = 0.25
_RESTART_SHARE = 0.6  # a second chance, which must not slow the first by much
_FIRST_RESTART = 5  # long enough to get well beyond the root
_RESTART_HEAD_START = -1  # most searches that branch end before that


def solve(incumbent: Incumbent, solver: SolverFactory = DualSimplex) -> None:
    degree.prove(incumbent)
    if not incumbent.done:
        BranchAndCut(incumbent, search_for(incumbent), solver).run()


def _lanes(bench: Workbench) -> list[Lane]:
    incumbent = bench.incumbent
    if not fits_a_solver(incumbent):
        return []
    is_cover, leader = isinstance(incumbent.task, CoverTask), bench.once(guide)
    searches: list[BranchAndCut] = []

    def go_on(work: float) -> None:
        if not searches:
            searches.append(BranchAndCut(incumbent, leader))
        searches[0].run(work)
        if not is_cover:
            bench.useful_edges = searches[0].useful_edges(), NAME

    has_rival = not (is_cover or incumbent.task.conditions) and is_narrow(bench)
    share = _NARROW_SHARE if has_rival else _SHARE
    lane = Lane(
        name=NAME,
        take_turn=go_on,
        share=share,
        turn=_FIRST_TURN,
        growth=_GROWTH,
        longest_turn=_LONGEST_TURN,
    )
    return [lane] if is_cover else [lane, _restart_lane(incumbent, searches)]


def _restart_lane(incumbent: Incumbent, first: list[BranchAndCut]) -> Lane:
    """A search can get stuck below an early choice. One that starts anew chooses otherwise."""
    streams = itertools.count(incumbent.run.workers + 1)

    def restart(work: float) -> None:
        BranchAndCut(incumbent, search_for(incumbent, next(streams))).run(work)

    return Lane(
        name=NAME,
        take_turn=restart,
        share=_RESTART_SHARE,
        turn=_FIRST_RESTART,
        growth=_GROWTH,
        head_start=_RESTART_HEAD_START,
        is_ready=lambda: any(search.nodes for search in first),
    )


def _rank(ranking: Incumbent) -> None:
    _ranking_lane(ranking).take_turn(math.inf)


def _ranking_lane(ranking: Incumbent) -> Lane:
    searches: list[BranchAndCut] = []

    def go_on(work: float) -> None:
        if not searches:
            searches.append(load("formulations.cuts.ranking").ranking_search(ranking))
        searches[0].run(work)

    return Lane(name=NAME, take_turn=go_on, share=_SHARE, turn=_RANKING_TURN)


METHOD = Method(
    name=NAME,
    summary="Cut generation, on the LP, with branching",
    complexity="exponential",
    accepts=ANY_CONDITIONS,
    solve=solve,
    lanes=_lanes,
    rank=_rank,
    ranking_lanes=lambda ranking: [_ranking_lane(ranking)] if fits_a_solver(ranking) else [],
)
