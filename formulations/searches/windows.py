"""Window search: let the treewidth DP improve one region of the graph after another.

A region is a ball, or a *corridor* between two places that could gain. A corridor lets a change
reach far, as when two missed cells of a grid cancel or an end of the path moves to a high prize.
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
from polytime.task import CoverTask, PathTask, Tour

NAME = "windows"


class Size(NamedTuple):
    forks: int  # the vertices with more than two neighbours
    beam: int
    corridors: float = 0.0  # their share of the windows


SIZES = (Size(250, 32), Size(600, 128, 0.6), Size(1000, 512, 0.4))
_REACH = 20  # a corridor ends within a ball of so many windows
_FORKS_A_STEP = 6  # along a corridor, at least
_END_CORRIDORS = 2  # for each end, in a sweep
_CORE = 0.4  # the share of a window, from its centre, that counts as tried
_WIDEST = 26  # a window that is wider makes the next one smaller
_SHRINKING, _REGROWING = 0.8, 1.05
_SECONDS_A_VERTEX = 1e-4  # in a first round on its own
_FIRST_TURN, _GROWTH, _LONGEST_TURN = 0.1, 1.15, 0.5  # short, as it resumes at no cost


class Polisher:
    """Sweeps of windows over any cycle of the incumbent's tour."""

    def __init__(self, incumbent: Incumbent, random: np.random.Generator) -> None:
        self._incumbent, self._random = incumbent, random
        self._skeleton = incumbent.task.graph.skeleton
        self._balls = Balls(self._skeleton)
        self._most_forks = float(SIZES[-1].forks)  # that leave a window narrow, lately

    def polish(self, ring: Ring, untried: BoolArray, size: Size) -> Iterator[float]:
        """Until no vertex is `untried`, which those near a change become. Yields the work done."""
        skeleton = self._skeleton
        while untried.any() and not self._incumbent.done:
            could_gain, changed = _could_gain(ring.tour, ring.order), np.zeros_like(untried)
            untried &= could_gain
            for seeds in self._seeds(ring, untried, could_gain, size):
                forks = int(self._forks(size) * self._random.uniform(0.8, 1.2)) + 2
                region = self._balls.around(seeds, max(forks, _FORKS_A_STEP * len(seeds)))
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

    def _seeds(
        self, ring: Ring, untried: BoolArray, could_gain: BoolArray, size: Size
    ) -> Iterator[IntArray]:
        """For each window of a sweep, the centre of its ball or the middle line of its corridor."""
        if size.corridors and ring.tour.has_hub:
            yield from self._ways_to_prizes(ring)
        for centre in self._random.permutation(np.flatnonzero(untried)).tolist():
            if self._incumbent.done:
                return
            if untried[centre] and self._random.random() < size.corridors:
                near = self._balls.around(ints([centre]), int(_REACH * self._forks(size)))
                yield self._balls.way_to(self._random.choice(near[could_gain[near]]))
            elif untried[centre]:
                yield ints([centre])

    def _ways_to_prizes(self, ring: Ring) -> Iterator[IntArray]:
        task = self._incumbent.task
        assert isinstance(task, PathTask)
        for side in (0, 1) * _END_CORRIDORS:
            end = ring.beside(task.graph.n)[side]
            prizes = task.start_prize if side and task.graph.directed else task.end_prize
            if end != ring.tour.anchor and prizes.max() > prizes[end]:
                reached = self._balls.around(ints([end]), task.graph.n)
                odds = np.maximum(prizes[reached] - prizes[end], 0).astype(np.float64) ** 2
                if odds.any():
                    yield self._balls.way_to(self._random.choice(reached, p=odds / odds.sum()))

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
        self._polisher = Polisher(incumbent, np.random.default_rng(incumbent.run.seed))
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
                yield from self._polisher.polish(self._ring, untried, size)
            self._untried[1:] = True
            yield _SECONDS_A_VERTEX * len(self._ring.order)  # a round with no place to try


def _solve(incumbent: Incumbent) -> None:
    search = WindowSearch(incumbent)
    search_alone(
        incumbent, lambda steps: search.improve(steps * _SECONDS_A_VERTEX), incumbent.task.graph.n
    )


def _lanes(bench: Workbench) -> list[Lane]:
    lane = search_lane(NAME, WindowSearch(bench.incumbent).improve, _FIRST_TURN)
    return [replace(lane, growth=_GROWTH, longest_turn=_LONGEST_TURN)]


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
