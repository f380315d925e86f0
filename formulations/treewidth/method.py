"""The DP as a method: at once on a narrow graph, in turns on a wider one, and behind small cuts."""

import itertools

from formulations.treewidth import wide_bound
from formulations.treewidth.planning import OPERATIONS_PER_SECOND, Planner
from formulations.treewidth.programme import NAME
from formulations.treewidth.search import attempt, solve_planned
from formulations.treewidth.small_sides import replace_small_sides
from formulations.treewidth.whole import solve
from polytime.accepts import ANY_TOUR
from polytime.bounds import matching
from polytime.heuristics import spanning_tree, theorem7
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.reduction import Reduction
from polytime.task import CoverTask

# The opening
_CHEAP = 6000  # work for each edge, up to which the DP runs before any search
_SMALL = 1000  # edges, below which a bound that `verify` can check is worth its millisecond
_LARGE = 20_000  # edges, above which a path comes first: the DP shows none until it ends

# The lane
_NARROW = 28  # the width of a first plan up to which the DP usually beats the LP
_HOPEFUL = 3e13  # expected work, of which pruning usually leaves a few seconds
_NARROW_SHARE, _WIDE_SHARE = 4.0, 0.5  # the favourite, or an outside chance
_HEAD_START = 0.2  # on a narrow graph, where its first turn often ends the run
_SHORTEST_TURN, _TURN_AN_EDGE = 0.1, 2e-4  # a first turn has to get through one pass
_GROWTH = 5  # large, as each turn starts afresh
_REPLANNING_TURN = 0.5  # from this length on, a better plan is cheap beside the turn
_CLOSE = 10  # a gap; with a larger one, it is no favourite once another method has the better bound
_LAST_TURN = 1000  # by then its tables have met the memory cap

# The bound for a large, wide graph
_STAGE_AN_EDGE, _STAGE_GROWTH = 2e-5, 2
_STAGE_HEAD_START = -1  # after the reductions, which would undo its work
_TRIAL_STAGES = 2
_STAGE_TIRING = 0.6  # of its share, as each stage gains less and the LP catches up
_MAP_DENSITY = 2  # edges a vertex; little of a denser graph lies behind small cuts
_WIDE_GAP = 0.02  # of the bound; it seldom narrows one that is smaller
_MANY_EDGES = 10_000  # with fewer, the LP gets there as soon

# Behind small cuts
_SIDE_WORK = 2000  # for each edge
_MOST_SIDE_EDGES = 100_000  # beyond, it holds up the searches and fills its memory


def is_narrow(bench: Workbench) -> bool:
    """Whether the DP is the likeliest method to prove this path or cycle task."""
    plan = bench.once(_planner).plan()
    return plan is not None and plan.width <= _NARROW


def _planner(bench: Workbench) -> Planner:
    incumbent = bench.incumbent
    assert not isinstance(incumbent.task, CoverTask)
    return Planner(incumbent.task, incumbent.halt, incumbent.run.seed)


def _solve_if_cheap(bench: Workbench) -> None:
    incumbent, m = bench.incumbent, bench.incumbent.task.graph.m
    for warm_start in (spanning_tree.warm_start, theorem7.warm_start) if m > _LARGE else ():
        if not incumbent.done:
            bench.once(warm_start)
    plan = None if incumbent.done else bench.once(_planner).plan()
    if plan is not None and plan.work <= _CHEAP * m:
        if m < _SMALL:
            bench.once(matching.relaxation)
        solve_planned(plan, incumbent, 2 * _CHEAP * m)


def _lanes(bench: Workbench) -> list[Lane]:
    incumbent, graph = bench.incumbent, bench.incumbent.task.graph
    planner, narrow = bench.once(_planner), is_narrow(bench)

    def take_turn(work: float) -> None:
        is_long = work > _REPLANNING_TURN
        plan = planner.plan(effort=2) if is_long else None  # it may narrow a graph that looks wide
        if is_long and plan is None and not narrow:
            lane.retired = True
            return
        attempt(incumbent, work * OPERATIONS_PER_SECOND, planner)
        lane.retired = work >= _LAST_TURN
        if is_long:
            is_close = incumbent.bound <= incumbent.to_beat + _CLOSE
            is_hopeful = plan is not None and plan.work <= _HOPEFUL
            leads = is_hopeful or is_close or incumbent.certificate.kind == NAME
            lane.share = _NARROW_SHARE if leads else _WIDE_SHARE

    lane = Lane(
        name=NAME,
        take_turn=take_turn,
        share=_NARROW_SHARE if narrow else _WIDE_SHARE,
        turn=max(_SHORTEST_TURN, _TURN_AN_EDGE * graph.m),
        growth=_GROWTH,
        head_start=_HEAD_START if narrow else 0,
    )
    if narrow or graph.m < _MANY_EDGES or graph.skeleton.m > _MAP_DENSITY * graph.n:
        return [lane]
    return [lane, _bounding_lane(incumbent)]


def _bounding_lane(incumbent: Incumbent) -> Lane:
    """A stage a turn, for as long as the stages give the best bound."""
    stages, taken = wide_bound.stages(incumbent), itertools.count(1)

    def take_turn(_work: float) -> None:
        before = incumbent.bound
        has_ended = next(stages, True)
        leads = incumbent.bound < before and incumbent.certificate.kind == NAME
        lane.share *= _STAGE_TIRING
        lane.retired = bool(has_ended) or (next(taken) >= _TRIAL_STAGES and not leads)

    lane = Lane(
        name=NAME,
        take_turn=take_turn,
        share=1,
        turn=_STAGE_AN_EDGE * incumbent.task.graph.m,
        growth=_STAGE_GROWTH,
        head_start=_STAGE_HEAD_START,
        is_ready=lambda: incumbent.bound - incumbent.to_beat > _WIDE_GAP * abs(incumbent.bound),
    )
    return lane


def _reduce(incumbent: Incumbent) -> Reduction | None:
    m = incumbent.task.graph.m
    return replace_small_sides(incumbent, _SIDE_WORK * m) if m <= _MOST_SIDE_EDGES else None


METHOD = Method(
    name=NAME,
    summary="DP over a tree decomposition",
    complexity="n 2^O(w log w)",
    accepts=ANY_TOUR,
    solve=solve,
    step=_solve_if_cheap,
    lanes=_lanes,
    reduce=_reduce,
)
