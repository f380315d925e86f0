"""Window search: let the treewidth DP improve one region of the graph after another.

A region is a ball, or a *corridor* between two places that could gain. A corridor lets a change
reach far, as when two missed cells of a grid cancel.
Small windows come first, and larger ones with wider beams once those find nothing. Within a round
of all sizes, a place is tried again only if the tour has changed there.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from formulations.searches.balls import Balls
from formulations.searches.crossing import offer_crossed
from formulations.searches.pacing import search_alone, search_lane, spend
from formulations.searches.window import Ring, Window, differing
from polytime.accepts import ANY_TOUR
from polytime.graph import BoolArray, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.recognition.traversal import breadth_first
from polytime.task import CoverTask, PathTask, Tour

NAME = "windows"


class Size(NamedTuple):
    forks: int  # the vertices with more than two neighbours
    beam: int
    corridors: float = 0.0  # their share of the windows


SIZES = (Size(250, 32), Size(600, 128, 0.6), Size(1000, 512, 0.4))
_REACH = 20  # a corridor ends within a ball of so many windows
_CORE = 0.4  # the share of a window, from its centre, that counts as tried
_PULL, _HOP = 2, 10  # on a dragged end: mean steps for each edge nearer, for up to so many
_STALLS = 6  # windows in a row that bring it no nearer, and end the drag
_HIGH_PRIZE = 4  # in mean steps above an end's own, from which a drag is worth a try
_WIDEST = 26  # a window that is wider makes the next one smaller
_SHRINKING, _REGROWING = 0.8, 1.05
_SECONDS_A_VERTEX = 1e-4  # in a first round on its own
_FIRST_TURN, _GROWTH, _LONGEST_TURN = 0.1, 1.15, 0.5  # short, as it resumes at no cost
_MAP_SHARE, _NETWORK_SHARE = 2.0, 0.4
_MAP_FORKS = 200  # a graph is taken for a map if windows of this size are narrow


class Polisher:
    """Sweeps of windows over any cycle of the incumbent's tour."""

    def __init__(self, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._incumbent, self._random = incumbent, random
        self._skeleton = incumbent.task.graph.skeleton
        self._balls = Balls(self._skeleton)
        self._most_forks = float(SIZES[-1].forks)  # that leave a window narrow, lately

    @property
    def is_on_a_map(self) -> bool:
        return self._most_forks >= _MAP_FORKS

    def polish(self, ring: Ring, untried: BoolArray, size: Size) -> Iterator[float]:
        """Until no vertex is `untried`, which those near a change become. Yields the work done."""
        skeleton = self._skeleton
        while untried.any() and not self._incumbent.done:
            could_gain, changed = _could_gain(ring.tour, ring.order), np.zeros_like(untried)
            untried &= could_gain
            for seeds in self._seeds(untried, could_gain, size):
                forks = int(self._forks(size) * self._random.uniform(0.8, 1.2)) + 2
                region = self._balls.around(seeds, forks)
                core = region if self._balls.took_all else region[: 1 + int(_CORE * len(region))]
                window = Window(ring, ring.tour.graph, self._with_hub(ring, region))
                changed[window.improve(self._incumbent, size.beam, self._random)] = True
                untried[core] = changed[core] = False
                if window.width > _WIDEST:
                    self._most_forks = _SHRINKING * forks
                elif window.width:
                    self._most_forks = max(self._most_forks, _REGROWING * forks)
                yield window.work
            untried[skeleton.heads[changed[skeleton.tails]]] = True

    def _forks(self, size: Size) -> float:
        return min(size.forks, self._most_forks)

    def _seeds(self, untried: BoolArray, could_gain: BoolArray, size: Size) -> Iterator[IntArray]:
        """For each window of a sweep, the centre of its ball or the middle line of its corridor."""
        for centre in self._random.permutation(np.flatnonzero(untried)).tolist():
            if self._incumbent.done:
                return
            if untried[centre] and self._random.random() < size.corridors:
                near = self._balls.around(ints([centre]), int(_REACH * self._forks(size)))
                yield self._balls.way_to(self._random.choice(near[could_gain[near]]))
            elif untried[centre]:
                yield ints([centre])

    def drag(self, ring: Ring, side: int, goal: int) -> Iterator[float]:
        """Move the path's last (0) or first (1) vertex towards `goal`, whatever that loses."""
        graph, hub = ring.tour.graph, self._skeleton.n
        distance = breadth_first(self._skeleton, ints([goal])).depth
        at_hub = np.array([graph.heads == hub, graph.tails == hub])
        arcs = np.flatnonzero(at_hub[side] if graph.directed else at_hub.any(axis=0))
        ends, pull = (
            graph.tails[arcs] + graph.heads[arcs] - hub,
            _PULL * self._incumbent.task.graph.mean_step,
        )
        end, failures = ring.beside(hub)[side], 0
        while distance[end] > 0 and failures < _STALLS:
            weights, other = graph.weights.copy(), ring.beside(hub).sum() - end
            weights[arcs] = (distance[end] - distance[ends]).clip(-_HOP, _HOP) * int(pull + 1)
            region = self._balls.around(ints([end]), int(self._forks(SIZES[0])) + 2)
            region = np.append(region[region != other], hub)
            window = Window(ring, replace(graph, weights=weights), region)
            window.improve(self._incumbent, SIZES[1].beam, self._random)
            before, end = end, ring.beside(hub).sum() - other
            failures = 0 if distance[end] < distance[before] else failures + 1
            yield window.work

    def _with_hub(self, ring: Ring, region: IntArray) -> IntArray:
        """With the hub, an end of the path may move within the region."""
        hub = self._skeleton.n
        holds_an_end = ring.tour.has_hub and (ring.beside(hub)[:, None] == region).any()
        return np.append(region, hub) if holds_an_end else region


def _could_gain(tour: Tour, cycle: IntArray) -> BoolArray:
    """The vertices that the cycle misses, or where it takes a loss or passes a heavier edge."""
    graph = tour.graph
    taken = graph.find_arcs(cycle, np.roll(cycle, -1))
    weights, others = graph.weights[taken], np.ones(len(graph.heads), dtype=np.bool_)
    others[taken] = False
    if not graph.directed:
        others[graph.find_arcs(np.roll(cycle, -1), cycle)] = False
        weights = np.minimum(weights, np.roll(weights, 1))
    could_gain, lightest = np.ones(graph.n, dtype=np.bool_), np.zeros(graph.n, dtype=np.int64)
    could_gain[cycle], lightest[cycle] = weights + graph.vertex_weights[cycle] < 0, weights
    could_gain[graph.tails[others & (graph.weights > lightest[graph.tails])]] = True
    if tour.has_hub:  # an end may gain by moving, and the hub is the centre of no window
        could_gain[cycle[(np.roll(cycle, 1) == tour.root) | (np.roll(cycle, -1) == tour.root)]] = (
            True
        )
        could_gain[tour.root] = False
    return could_gain


class WindowSearch:
    """Keeps the incumbent's answer polished, whoever finds it."""

    def __init__(self, incumbent: Incumbent, sizes: tuple[Size, ...] = SIZES) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._tour, self._sizes = incumbent, incumbent.task.tour, sizes
        self._random = np.random.default_rng(incumbent.run.seed)
        self.polisher = Polisher(incumbent, self._random)
        self._untried = np.ones((len(sizes), self._tour.graph.n), dtype=np.bool_)
        self._ring = Ring(self._tour, np.zeros(0, dtype=np.int64))
        self._job = self._rounds()

    def improve(self, work: float) -> None:
        incumbent, ring, answer = self._incumbent, self._ring, self._incumbent.answer
        if (cycle := self._tour.cycle(answer)) is None:
            return
        self._untried |= differing(self._tour.graph.n, ring.order, cycle)
        ring.become(cycle)
        spend(work, self._job, incumbent)
        if ring.order is cycle:
            return
        if incumbent.answer is answer:
            incumbent.offer(self._tour.answer(ring.order), NAME)
        else:
            offer_crossed(incumbent, ring.order, NAME)

    def _rounds(self) -> Iterator[float]:
        """Plans and penalties are random, so a later round may find what an earlier one did not."""
        while True:
            for size, untried in zip(self._sizes, self._untried, strict=True):
                yield from self.polisher.polish(self._ring, untried, size)
                yield from self._seek_prizes()
            self._untried[1:] = True
            yield _SECONDS_A_VERTEX * len(self._ring.order)  # a round with no place to try

    def _seek_prizes(self) -> Iterator[float]:
        """Drag each end to a much higher prize, as no window reaches that far."""
        task = self._incumbent.task
        for side in (0, 1) if isinstance(task, PathTask) else ():
            assert isinstance(task, PathTask)
            prizes = task.start_prize if side and task.graph.directed else task.end_prize
            start = self._tour.cycle(self._incumbent.answer)
            assert start is not None
            ring = Ring(self._tour, start)
            ends = ring.beside(task.graph.n)
            odds = (prizes - prizes[ends[side]] - _HIGH_PRIZE * task.graph.mean_step).clip(0) ** 2
            odds[ends] = 0
            if odds.any() and ends[side] != self._tour.anchor:
                goal = self._random.choice(len(odds), p=odds / odds.sum())
                yield from self.polisher.drag(ring, side, goal)
                trail = differing(self._tour.graph.n, start, ring.order)
                yield from self.polisher.polish(ring, trail, self._sizes[0])
                offer_crossed(self._incumbent, ring.order, NAME)


def _solve(incumbent: Incumbent) -> None:
    search = WindowSearch(incumbent)
    search_alone(
        incumbent, lambda steps: search.improve(steps * _SECONDS_A_VERTEX), incumbent.task.graph.n
    )


def _lanes(bench: Workbench) -> list[Lane]:
    search = WindowSearch(bench.incumbent)

    def take_turn(work: float) -> None:
        search.improve(work)
        lane.share = _MAP_SHARE if search.polisher.is_on_a_map else _NETWORK_SHARE

    lane = search_lane(NAME, take_turn, _FIRST_TURN)
    lane.growth, lane.longest_turn = _GROWTH, _LONGEST_TURN
    return [lane]


METHOD = Method(
    name=NAME,
    summary="Solve one region after another with the DP, for maps",
    complexity="a bounded DP a window",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=_solve,
    lanes=_lanes,
)
