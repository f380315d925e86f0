"""Which methods work on a task, and with what share, judged by its width, size and gap."""

import itertools
from collections.abc import Callable
from typing import Any

from formulations import treewidth
from formulations.isolation import run_isolated
from formulations.searches import windows, worms
from formulations.searches.covers import CoverSearch
from formulations.searches.rotation import RotationSearch
from formulations.searches.terrain import Tolls
from polytime.bounds import separator
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.task import CoverTask
from toolkit.solve.applicability import problem_of
from toolkit.solve.lanes import Lane

# Typical work in a second
_STEPS = 4_000_000
_CONFLICTS = 10_000

_MOST_ARCS = 3_000_000  # for a solver's model: beyond, it needs gigabytes and gets nowhere
_NARROW = 28  # the width of a first plan up to which the DP usually beats the LP
_DP_SHARE = 4.0
_CLOSE = 2  # a gap
_SAT_VARIANTS = 2

Turn = Callable[[float], bool]


def lanes_for(
    incumbent: Incumbent, tolls: Tolls | None = None, planner: treewidth.Planner | None = None
) -> list[Lane]:
    """`tolls` and `planner` pass on what the quick methods have worked out."""
    task, graph = incumbent.task, incumbent.task.graph
    # No solver does anything useful in less time than it takes to load its model.
    load_time = len(graph.heads) / 20_000
    if isinstance(task, CoverTask):
        lanes = [Lane("rotation", _cover_search(incumbent), 0.3, 0.01, 1.5, longest_turn=5)]
        lanes.append(_cuts_lanes(incumbent, CoverSearch(incumbent), 2)[0])
    else:
        planner = planner or treewidth.Planner(task, incumbent.halt, incumbent.run.seed)
        lanes = _tour_lanes(incumbent, tolls, planner)
    if len(graph.heads) > _MOST_ARCS:
        incumbent.run.note("the graph is too large for the exact solvers")
        return [lane for lane in lanes if lane.name != "cuts"]
    share = 0.7 if isinstance(task, CoverTask) else 0.15
    lanes.append(Lane("cpsat", _cpsat(incumbent), share, 1 + 4 * load_time, 4))
    # SAT is the best method for finding or refuting an answer through every vertex.
    if problem_of(incumbent).startswith("hamiltonian"):
        lanes += [Lane("sat", _sat(incumbent, i), 60, 60, 3) for i in range(_SAT_VARIANTS)]
    elif _may_span(incumbent):
        lanes += [Lane("sat", _sat(incumbent, i), 1, 2, 4) for i in range(_SAT_VARIANTS)]
    else:  # and it often takes the last step, where the bound leaves hardly any freedom
        lanes.append(
            Lane("sat", _sat(incumbent, 0), 0.7, 3, 3, is_ready=lambda: _is_close(incumbent))
        )
    return lanes


def _tour_lanes(
    incumbent: Incumbent, tolls: Tolls | None, planner: treewidth.Planner
) -> list[Lane]:
    task, n = incumbent.task, incumbent.task.graph.n
    assert not isinstance(task, CoverTask)
    guide = RotationSearch(incumbent)  # that of the cuts, which holds the best tolls known
    if tolls is not None:
        guide.follow(tolls)
    plan = planner.plan()
    # The DP prunes less well in a digraph.
    narrow = plan is not None and plan.width <= (_NARROW // 2 if task.graph.directed else _NARROW)
    lanes = [
        _treewidth_lane(incumbent, planner, narrow),
        *_cuts_lanes(incumbent, guide, 1 if narrow else 2),
    ]
    for stream in range(1, max(2, incumbent.run.workers)):
        first = 100 * n / _STEPS
        turns = first, 1.5, max(8, 4 * first)
        lanes.append(
            Lane("rotation", _rotation(guide, stream), 1, *turns, head_start=-0.1, tires=True)
        )
    first = 300 * n / worms.STEPS_A_SECOND
    turns = first, 1.5, max(8, 4 * first)
    lanes.append(Lane("worms", _worms(incumbent), 1, *turns, head_start=-0.1, tires=True))
    lanes.append(Lane("windows", _windows(incumbent), 1, 0.25, 1, head_start=-0.3, tires=True))
    lanes.append(Lane("separator", _separators(incumbent), 0.1, 0.05, 1))
    return lanes


def _separators(incumbent: Incumbent) -> Turn:
    def turn(_work: float) -> bool:
        separator.prove(incumbent)
        return False

    return turn


def _is_close(incumbent: Incumbent) -> bool:
    return incumbent.bound - incumbent.to_beat <= _CLOSE


def _may_span(incumbent: Incumbent) -> bool:
    graph = incumbent.task.graph
    return graph.unweighted and incumbent.certificate.kind == "spanning"


def _treewidth_lane(incumbent: Incumbent, planner: treewidth.Planner, narrow: bool) -> Lane:
    task = incumbent.task
    assert not isinstance(task, CoverTask)

    def turn(work: float) -> bool:
        if work > 0.5 and not narrow:  # a better plan may yet narrow a graph that looks wide
            if planner.plan(effort=2) is None:
                return False
            lane.share = lane.share if task.graph.directed else _DP_SHARE
        treewidth.attempt(incumbent, work * treewidth.OPERATIONS_PER_SECOND, planner)
        return work < 1000  # by then its tables have met the memory cap

    share, first = _DP_SHARE if narrow else 0.5, max(0.1, task.graph.m * 2e-4)
    lane = Lane("treewidth", turn, share, first, 5, head_start=0.2 if narrow else 0)
    return lane


def _cuts_lanes(
    incumbent: Incumbent, guide: RotationSearch | CoverSearch, share: float
) -> list[Lane]:
    """One search that goes on and on and, once that has begun to branch, ever new ones."""
    cuts = load("formulations.cuts")
    searches: list[Any] = []

    def go_on(work: float) -> bool:
        if not searches:
            searches.append(cuts.BranchAndCut(incumbent, guide))
        searches[0].run(work)
        return True

    def has_branched() -> bool:
        return any(search.nodes for search in searches)

    return [
        Lane("cuts", go_on, share, 0.05, 1.5, longest_turn=2),
        Lane("cuts", _fresh_cuts(incumbent), 0.6, 5, 1.5, head_start=-1, is_ready=has_branched),
    ]


def _fresh_cuts(incumbent: Incumbent) -> Turn:
    """A search can get stuck below an early choice. One that starts anew chooses otherwise."""
    streams = itertools.count(incumbent.run.workers + 1)

    def turn(work: float) -> bool:
        guide = RotationSearch(incumbent, next(streams))
        load("formulations.cuts").BranchAndCut(incumbent, guide).run(work)
        return True

    return turn


def _rotation(guide: RotationSearch, stream: int) -> Turn:
    search = RotationSearch(guide.incumbent, stream)

    def turn(work: float) -> bool:
        search.terrain = guide.terrain
        search.improve(int(work * _STEPS))
        return True

    return turn


def _worms(incumbent: Incumbent) -> Turn:
    search = worms.WormSearch(incumbent)

    def turn(work: float) -> bool:
        search.improve(int(work * worms.STEPS_A_SECOND))
        return True

    return turn


def _windows(incumbent: Incumbent) -> Turn:
    search = windows.WindowSearch(incumbent)

    def turn(work: float) -> bool:
        for _ in range(int(work / windows.SECONDS_A_WINDOW)):
            if not incumbent.done:
                search.improve()
        return True

    return turn


def _cover_search(incumbent: Incumbent) -> Turn:
    search = CoverSearch(incumbent, stream=1)

    def turn(work: float) -> bool:
        search.improve(int(work * _STEPS))
        return True

    return turn


def _cpsat(incumbent: Incumbent) -> Turn:
    def turn(work: float) -> bool:
        run_isolated("formulations.cpsat.solver:solve_here", incumbent, workers=1, work=work / 2)
        return True

    return turn


def _sat(incumbent: Incumbent, variant: int) -> Turn:
    def turn(work: float) -> bool:
        load("formulations.sat").solve(incumbent, int(work * _CONFLICTS), variant)
        return True

    return turn
