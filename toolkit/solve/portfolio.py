"""The general methods, for a task that cannot be split any further."""

from formulations import treewidth
from formulations.searches.covers import CoverSearch
from formulations.searches.patching import patch
from formulations.searches.rotation import RotationSearch
from formulations.searches.terrain import Tolls
from polytime.bounds import separator
from polytime.bounds.matching import Relaxation
from polytime.incumbent import Incumbent
from polytime.task import CoverTask
from toolkit.solve import polynomial
from toolkit.solve.lanes import Lane, take_turns
from toolkit.solve.lineup import lanes_for
from toolkit.solve.reducing import reduced

_NARROW = 6000  # the DP's work for each edge, up to which it runs before anything else
_SMALL, _LARGE = 1000, 20_000  # edges
_FIRST_STEPS = 20  # of the rotation search, for each vertex
_FIRST_SEPARATORS = 10
# Reductions take as long as many whole runs, and do more once the answer is good.
_EFFORT_BEFORE_REDUCING = 0.75


class Portfolio:
    """The first `advance` runs the quick methods; with effort, the others take turns."""

    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self._started = False
        self._relaxation: Relaxation | None = None
        self._tolls: Tolls | None = None
        self._planner: treewidth.Planner | None = None
        self._lanes: list[Lane] | None = None
        self._searched: Incumbent | None = None  # ours, or that of the reduced task

    @property
    def open(self) -> bool:
        return not self.incumbent.done and (
            self._lanes is None or any(lane.is_ready() for lane in self._lanes)
        )

    def advance(self, effort: float) -> None:
        whole = self.incumbent
        if not self._started:
            self._started = True
            self._quick_methods()
        if not effort or not self.open:
            return
        if self._lanes is None:
            self._lanes = lanes_for(whole, self._tolls, self._planner)
        if self._searched is None:
            take_turns(whole, self._lanes, min(effort, _EFFORT_BEFORE_REDUCING))
            if effort <= _EFFORT_BEFORE_REDUCING or not self.open:
                return
            self._searched = reduced(whole)
            if self._searched is not whole and not self._searched.done:
                self._lanes = lanes_for(self._searched)
        if self._searched is not whole:
            self._searched.raise_floor(whole.to_beat)
        take_turns(self._searched, self._lanes, effort)

    def _quick_methods(self) -> None:
        incumbent = self.incumbent
        steps = [
            ("bounds", polynomial.counting_bounds),
            ("treewidth", self._solve_if_narrow),
            ("warm start", polynomial.first_answers),
            ("rotation", self._search_and_relax),
            ("separator", _try_separators),
        ]
        for phase, step in steps:
            if not incumbent.done:
                incumbent.run.phase = phase
                step(incumbent)

    def _relax(self) -> Relaxation:
        if self._relaxation is None:
            self._relaxation = polynomial.matching_bound(self.incumbent)
        return self._relaxation

    def _solve_if_narrow(self, incumbent: Incumbent) -> None:
        task = incumbent.task
        if isinstance(task, CoverTask):
            return
        if task.graph.m > _LARGE:  # the DP has nothing to show until it ends
            polynomial.first_answers(incumbent)
        self._planner = treewidth.Planner(task, incumbent.halt, incumbent.run.seed)
        plan = None if incumbent.done else self._planner.plan()
        if plan is not None and plan.work <= _NARROW * task.graph.m:
            if task.graph.m < _SMALL:  # a bound that `verify` can check is worth a millisecond
                self._relax()
            treewidth.solve_planned(plan, incumbent, 2 * _NARROW * task.graph.m)

    def _search_and_relax(self, incumbent: Incumbent) -> None:
        task = incumbent.task
        steps = _FIRST_STEPS * task.graph.n
        if isinstance(task, CoverTask):
            self._relax()
            CoverSearch(incumbent).improve(steps)
            return
        search = RotationSearch(incumbent)
        search.improve(steps)
        if incumbent.done:
            return
        incumbent.run.phase = "matching"
        relaxation = self._relax()
        if not incumbent.done:
            self._tolls = Tolls.of(task.tour, relaxation.prices)
            search.follow(self._tolls)
            patch(search, *polynomial.edges_in_use(task.graph, relaxation), "matching")


def _try_separators(incumbent: Incumbent) -> None:
    separator.prove(incumbent, _FIRST_SEPARATORS * len(incumbent.task.graph.heads))
