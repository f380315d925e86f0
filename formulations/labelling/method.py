"""The labelling as a method. Its lane gives way to a method that has the better bound."""

from dataclasses import replace

from formulations.labelling.any_root import AnyRootLabelling
from formulations.labelling.networks import is_limited, objection, root_of
from formulations.labelling.search import NAME, Labelling
from polytime.accepts import ANY_TOUR
from polytime.bounds import degree
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import UNBOUNDED, CoverTask

_FIRST_TURN, _LONGEST_TURN, _GROWTH = 0.03, 2, 1.5
_SHARE, _MINOR_SHARE = 2, 0.1
_LAG = 10  # the ratio of gaps from which on another method is the likelier to win
_NEAR = 0.02  # a gap that says the same, before the passes have a bound to compare
_DENSE, _FEW_EDGES = 20, 15  # a mean degree and an answer's edges, beyond which the LP is
_LONG_TURN, _FEW_PASSES, _FEW_LEFT = 0.3, 2, 0.4


def labelling_for(incumbent: Incumbent) -> Labelling:
    assert not isinstance(incumbent.task, CoverTask)
    return (AnyRootLabelling if root_of(incumbent.task) is None else Labelling)(incumbent)


def _solve(incumbent: Incumbent) -> None:
    degree.prove(incumbent)
    if not incumbent.done:
        labelling_for(incumbent).run()


def _lanes(bench: Workbench) -> list[Lane]:
    incumbent, task, graph = bench.incumbent, bench.incumbent.task, bench.incumbent.task.graph
    if not (task.conditions and is_limited(task)):
        return []
    labelling = labelling_for(incumbent)

    is_dense = len(graph.heads) > _DENSE * graph.n and labelling.layers > _FEW_EDGES

    def share() -> float:
        if labelling.exact_passes > 1 and labelling.bound < UNBOUNDED:
            lags = labelling.bound - incumbent.to_beat > _LAG * (
                incumbent.bound - incumbent.to_beat
            )
        else:
            lags = incumbent.is_within(_NEAR)
        return _MINOR_SHARE if is_dense or lags else _SHARE

    def take_turn(work: float) -> None:
        before = labelling.exact_passes
        labelling.run(work)
        lane.retired = labelling.is_stuck
        lane.share = share()
        # Going on with fewer edges costs the memories, so that waits until the passes are slow.
        is_slow = work >= _LONG_TURN and labelling.exact_passes - before <= _FEW_PASSES
        if (is_slow or lane.retired) and (useful := labelling.useful_edges()).mean() < _FEW_LEFT:
            bench.useful_edges = useful, NAME

    lane = Lane(
        name=NAME,
        take_turn=take_turn,
        share=share(),
        turn=_FIRST_TURN,
        growth=_GROWTH,
        longest_turn=_LONGEST_TURN,
    )
    return [lane]


METHOD = Method(
    name=NAME,
    summary="DP over the walks within a budget, which learns the cycles to forbid",
    complexity="exponential",
    source="Baldacci, Mingozzi and Roberti; Martinelli, Pecin and Poggi",
    accepts=replace(ANY_TOUR, visits=True, budgets=True, objection=objection),
    exact=False,
    solve=_solve,
    lanes=_lanes,
)
