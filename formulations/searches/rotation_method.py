"""The rotation search as a method, for tours and for covers."""

from formulations.searches.covers import CoverSearch
from formulations.searches.pacing import search_alone, search_lane, slowing
from formulations.searches.rotation import NAME, RotationSearch
from formulations.searches.terrain import Tolls
from polytime.accepts import ANY_TASK
from polytime.bounds import matching
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import CoverTask

_STEPS_A_SECOND = 4_000_000
_OPENING_STEPS = 20  # for each vertex: enough to span most dense graphs
_FIRST_STEPS = 100  # for each vertex, in a first turn: fewer do not let a run cool
_FIRST_COVER_TURN = 0.01  # joining paths needs no cooling


def search_for(incumbent: Incumbent, stream: int = 0) -> RotationSearch | CoverSearch:
    kind = CoverSearch if isinstance(incumbent.task, CoverTask) else RotationSearch
    return kind(incumbent, stream)


def opening_search(bench: Workbench) -> RotationSearch | CoverSearch:
    incumbent = bench.incumbent
    if isinstance(incumbent.task, CoverTask):
        bench.once(matching.relaxation)  # whose rounding is the cover to start from
    search = search_for(incumbent)
    search.improve(_OPENING_STEPS * incumbent.task.graph.n)
    return search


def guide(bench: Workbench) -> RotationSearch | CoverSearch:
    """The search that holds the best tolls known. The branch and cut keeps them up to date."""
    search = search_for(bench.incumbent)
    if isinstance(search, RotationSearch) and bench.has(matching.relaxation):
        search.follow(Tolls.of(search.tour, bench.once(matching.relaxation).prices))
    return search


def _solve(incumbent: Incumbent) -> None:
    search_alone(incumbent, search_for(incumbent).improve, _FIRST_STEPS * incumbent.task.graph.n)


def _lanes(bench: Workbench) -> list[Lane]:
    leader = bench.once(guide)
    if isinstance(leader, CoverSearch):
        return [_cover_lane(bench.incumbent)]
    # One core is left to the exact methods.
    return [_tour_lane(leader, stream) for stream in range(1, max(2, bench.incumbent.run.workers))]


def _tour_lane(leader: RotationSearch, stream: int) -> Lane:
    search = RotationSearch(leader.incumbent, stream)
    n = leader.incumbent.task.graph.n
    speed = _STEPS_A_SECOND / slowing(n)

    def take_turn(work: float) -> None:
        search.terrain = leader.terrain
        search.improve(int(work * speed))

    return search_lane(NAME, take_turn, _FIRST_STEPS * n / speed)


def _cover_lane(incumbent: Incumbent) -> Lane:
    search = CoverSearch(incumbent, stream=1)
    return search_lane(
        NAME, lambda work: search.improve(int(work * _STEPS_A_SECOND)), _FIRST_COVER_TURN
    )


METHOD = Method(
    name=NAME,
    summary="Annealed rotation search",
    complexity="O(log n) a step",
    source="After Posa",
    accepts=ANY_TASK,
    bounds=False,
    exact=False,
    solve=_solve,
    step=opening_search,
    lanes=_lanes,
)
