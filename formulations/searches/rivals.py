"""Grow new tours after the LP's solutions, and cross them with the best one.

Windows change a tour locally. Where it ends, and which way it runs round a district, is settled
as it grows, and can be worth a per cent on a street map. The LP sees the whole map, so a tour that
favours its edges while it grows often settles these better.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from formulations.searches.crossing import borrow, offer_crossed
from formulations.searches.pacing import search_alone, spend
from formulations.searches.window import Ring
from formulations.searches.windows import SIZES, Polisher
from polytime.accepts import ANY_TOUR
from polytime.graph import BoolArray, FloatArray, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.recognition.traversal import breadth_first
from polytime.task import IMPOSSIBLE, CoverTask, Tour

NAME = "rivals"
_KEPT = 8  # the best rivals so far
_FLOORS = (0.8, 0.4, 0.1, -1.0)  # on the use of a first cycle's edges, until there is one
_PROMISING = 0.4  # of the gap: a rival that is behind by less gets the largest windows
_WIDE_GAP = 2  # in mean steps; the LP's own rounding closes a smaller one
_SHARE, _TIRING, _LEAST_SHARE = 1.5, 0.85, 0.2  # it falls with each rival that brings nothing
_TURN, _SECONDS_A_RIVAL = 0.5, 2e-3  # the latter beside its windows
_SECONDS_A_VERTEX = 1e-3  # in a first round on its own


class Rivals:
    """They favour the bench's `likely_edges`, once it has any."""

    def __init__(self, bench: Workbench) -> None:
        incumbent = bench.incumbent
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._task, self._bench = incumbent, incumbent.task, bench
        self._tour = incumbent.task.tour
        self._random = np.random.default_rng([incumbent.run.seed, 1])
        self._polisher = Polisher(incumbent, self._random)
        self._kept: list[IntArray] = []
        self.failures = 0  # rivals in a row that brought no better answer
        self._job = self._rounds()

    @property
    def is_on_a_map(self) -> bool:
        return self._polisher.is_on_a_map

    def improve(self, work: float) -> None:
        spend(work, self._job, self._incumbent)

    def _rounds(self) -> Iterator[float]:
        while True:
            self.failures += 1
            yield _SECONDS_A_RIVAL
            likely = self._likely_arcs()
            if (cycle := self._first_cycle(likely)) is None:
                continue
            ring = Ring(self._favouring(likely), cycle)
            yield from self._polisher.polish(ring, self._everywhere(), SIZES[0])
            ring = Ring(self._tour, ring.order)
            for size in SIZES[:2]:
                yield from self._polisher.polish(ring, self._everywhere(), size)
            incumbent = self._incumbent
            behind = incumbent.value - self._value(ring.order)
            if behind < _PROMISING * (incumbent.bound - incumbent.value):
                yield from self._polisher.polish(ring, self._everywhere(), SIZES[2])
            yield from self._cross(ring.order)

    def _cross(self, rival: IntArray) -> Iterator[float]:
        """The rival, and then the answer, borrow from all the others."""
        rival = yield from self._borrow(rival, self._tour.cycle(self._incumbent.answer))
        if (best := self._tour.cycle(self._incumbent.answer)) is not None:
            yield from self._borrow(best, rival)
        self._kept = sorted([*self._kept, rival], key=self._value)[-_KEPT:]

    def _borrow(self, cycle: IntArray, other: IntArray | None) -> Generator[float, None, IntArray]:
        incumbent, ring, before = self._incumbent, Ring(self._tour, cycle), self._incumbent.value
        if other is not None:
            yield from borrow(incumbent, ring, [other, *self._kept], self._random)
        if self._value(ring.order) > before:
            self.failures = 0
            offer_crossed(incumbent, ring.order, NAME)
        return ring.order

    def _value(self, cycle: IntArray) -> int:
        return self._task.value(self._tour.answer(cycle))

    def _everywhere(self) -> BoolArray:
        return np.ones(self._tour.graph.n, dtype=np.bool_)

    def _first_cycle(self, likely: FloatArray) -> IntArray | None:
        """A short one on likely edges, through the root if there is one."""
        tour, graph = self._tour, self._tour.graph
        odds = (likely + 1e-9) * (tour.root is None or graph.tails == tour.root)
        if tour.anchor is not None:
            odds *= graph.heads == tour.anchor
        if not odds.any():
            return None
        first = self._random.choice(len(odds), p=odds / odds.sum())
        tail, head = graph.tails[first], graph.heads[first]
        is_other = (graph.tails != head) | (graph.heads != tail)  # than the way straight back
        for floor in _FLOORS:
            usable = is_other & (likely > floor * self._random.random(len(likely)))
            kept = Graph.from_edges(
                graph.n, graph.tails[usable], graph.heads[usable], directed=True
            )
            forest = breadth_first(kept, ints([head]))
            if forest.depth[tail] > 0:
                cycle = ints(forest.ancestors(tail)[::-1])
                return cycle if self._value(cycle) != IMPOSSIBLE else None
        return None

    def _likely_arcs(self) -> FloatArray:
        graph, likely = self._tour.graph, self._bench.likely_edges
        uses = np.full(len(graph.heads), 0.5)
        if likely is not None:
            tails, heads, _ = graph.edges()
            uses[graph.find_arcs(tails, heads)] = likely
            if not graph.directed:
                uses[graph.find_arcs(heads, tails)] = likely
        return uses

    def _favouring(self, likely: FloatArray) -> Tour:
        """The tour with up to half a mean step more on the LP's edges, and less on the others."""
        graph = self._tour.graph
        bonus = np.rint(self._task.graph.mean_step * (likely - 0.5))
        return replace(self._tour, graph=replace(graph, weights=graph.weights + ints(bonus)))


def _solve(incumbent: Incumbent) -> None:
    rivals = Rivals(Workbench(incumbent))
    search_alone(
        incumbent, lambda steps: rivals.improve(steps * _SECONDS_A_VERTEX), incumbent.task.graph.n
    )


def _lanes(bench: Workbench) -> list[Lane]:
    incumbent, searches = bench.incumbent, list[Rivals]()

    def take_turn(work: float) -> None:
        if not searches:
            searches.append(Rivals(bench))
        searches[0].improve(work)
        lane.share = max(_SHARE * _TIRING ** searches[0].failures, _LEAST_SHARE)
        lane.retired = not searches[0].is_on_a_map

    def is_ready() -> bool:
        gap = incumbent.bound - incumbent.to_beat
        return bench.likely_edges is not None and gap > _WIDE_GAP * incumbent.task.graph.mean_step

    lane = Lane(name=NAME, take_turn=take_turn, share=_SHARE, turn=_TURN, is_ready=is_ready)
    return [lane]


METHOD = Method(
    name=NAME,
    summary="Grow new answers by windows and cross them, for maps",
    complexity="a bounded DP a window",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=_solve,
    lanes=_lanes,
)
