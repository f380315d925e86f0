"""The branch and cut as a method: one search, and a second that joins its tree."""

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
_HELPER_SHARE = 0.75  # of the first search's
_HELPER_STREAM = 100  # of random numbers, which no other search draws from
_NODES_ALONE = 3  # most trees end before a second LP has caught up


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
            if searches[0].tree.explored:
                bench.likely_edges = searches[0].likely_edges()

    has_rival = not (is_cover or incumbent.task.conditions) and is_narrow(bench)
    share = _NARROW_SHARE if has_rival else _SHARE
    lane = Lane(
        name=NAME,
        take_turn=go_on,
        share=share,
        turn=_FIRST_TURN,
        growth=_GROWTH,
        longest_turn=_LONGEST_TURN,
        is_ready=lambda: not searches or searches[0].tree.has_waiting,
    )
    return [lane] if incumbent.run.workers == 1 else [lane, _helper(incumbent, searches, share)]


def _helper(incumbent: Incumbent, searches: list[BranchAndCut], share: float) -> Lane:
    def help_out(work: float) -> None:
        if len(searches) == 1:
            searches.append(BranchAndCut(incumbent, search_for(incumbent, _HELPER_STREAM)))
            searches[1].join(searches[0])
        searches[1].run(work)

    def is_ready() -> bool:
        tree = searches[0].tree if searches else None
        return tree is not None and tree.explored >= _NODES_ALONE and tree.has_waiting

    return Lane(
        name=NAME,
        take_turn=help_out,
        share=_HELPER_SHARE * share,
        turn=_LONGEST_TURN / 2,
        is_ready=is_ready,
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
