"""Worm search: break the tour in many places, and let all the loose ends wander until they meet.

The rotation search has to bring one end back to where it was cut, which seldom happens in a large
network and hardly ever in a sparse digraph. Here any two ends may meet. Each place has a price
that rises while an end stays there, as in an auction, so no end is trapped for long. The number of
breaks falls to 0 as the temperature does. A step takes O(log n).
"""

import itertools

import numpy as np

from formulations.searches.pacing import search_alone, search_lane, slowing
from formulations.searches.terrain import UNIT, scale_of
from formulations.searches.walks import Dice
from formulations.searches.worm_moves import Ground, Worms
from polytime.accepts import ANY_TOUR
from polytime.decompose.rounding import linked
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import CoverTask

NAME = "worms"
STEPS_A_SECOND = 5_000_000
_FIRST_STEPS = 120  # for each vertex, in a first turn: with fewer, the ends do not meet
_STAGES, _STAGES_LEFT_OPEN = 30, 6
_BREAKS = 0.005  # at first, for each vertex of the tour
# The first and the last (temperature, rent). Hot runs get out of clusters; cool ones polish.
_RECIPES = (((0.5, 2e-2), (0.1, 1e-4)), ((0.5, 2e-2), (0.1, 1e-4)), ((0.2, 1e-3), (0.07, 1e-5)))
_RETREAT = 0.25  # the chance to retract
_HEATING, _PRESSURE = 1.04, 1.35  # on temperature and rent, for each stage that the ends stay apart


class WormSearch:
    """The prices are kept from one run to the next."""

    def __init__(self, incumbent: Incumbent) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._tour = incumbent, incumbent.task.tour
        self._random = np.random.default_rng(incumbent.run.seed)
        self._scale = scale_of(self._tour) / UNIT
        self._prices = np.zeros(2 * self._tour.graph.n)
        self._recipes = itertools.cycle(_RECIPES)

    def improve(self, steps: int) -> None:
        """One run from the incumbent's answer, by the next recipe."""
        incumbent, tour = self._incumbent, self._tour
        cycle = tour.cycle(incumbent.answer)
        if cycle is None:
            return
        root = int(self._random.choice(cycle)) if tour.root is None else tour.root
        worms = self._worms(np.roll(cycle, -int((cycle == root).argmax())))
        share = steps // _STAGES + 1

        def closes(breaks: int, temperature: float, rent: float) -> bool:
            if incumbent.done:
                return True
            worms.wander(share, breaks, temperature, rent, incumbent.halt)
            if not worms.loose.count:
                incumbent.offer(tour.answer(self._cycle(worms)), NAME)
            return not worms.loose.count

        first, last = next(self._recipes)
        stages = np.geomspace((1 + _BREAKS * len(cycle), *first), (1, *last), _STAGES).tolist()
        for stage, (breaks, temperature, rent) in enumerate(stages):
            closes(int(breaks), temperature, rent)
            if stage >= _STAGES_LEFT_OPEN:
                closes(0, temperature, rent)
        prices = self._prices.copy()
        for stage in range(_STAGES):
            if closes(0, temperature * _HEATING**stage, rent * _PRESSURE**stage):
                break
        self._prices[:] = prices  # the pressure would mislead later runs

    def _worms(self, cycle: IntArray) -> Worms:
        """The cycle, which starts at the root."""
        graph, ground = self._tour.graph, Ground(self._tour, cycle[0], self._scale, _RETREAT)
        weights = graph.weights[graph.find_arcs(cycle, np.roll(cycle, -1))].astype(np.float64)
        return Worms(ground, cycle, weights * self._scale, self._prices, Dice(self._random))

    def _cycle(self, worms: Worms) -> IntArray:
        starts, members = linked(self._tour.graph, *worms.edges())
        return members[starts[-1] :]  # after the vertices that are not in use


def _solve(incumbent: Incumbent) -> None:
    search_alone(incumbent, WormSearch(incumbent).improve, _FIRST_STEPS * incumbent.task.graph.n)


def _lanes(bench: Workbench) -> list[Lane]:
    search = WormSearch(bench.incumbent)
    n = bench.incumbent.task.graph.n
    speed = STEPS_A_SECOND / slowing(n)
    return [
        search_lane(NAME, lambda work: search.improve(int(work * speed)), _FIRST_STEPS * n / speed)
    ]


METHOD = Method(
    name=NAME,
    summary="Annealing with many loose ends, for large networks and sparse digraphs",
    complexity="O(log n) a step",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=_solve,
    lanes=_lanes,
)
