"""Window search: let the treewidth DP improve one ball of the graph after another.

Small windows come first, and larger ones with wider beams once those find nothing. Within a round
of all sizes, a place is tried again only if the tour has changed there.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from formulations.searches.balls import Balls
from formulations.searches.crossing import offer_crossed
from formulations.searches.pacing import search_alone, spend
from formulations.searches.window import Ring, Window, differing
from polytime.accepts import ANY_TOUR
from polytime.graph import BoolArray, IntArray
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import CoverTask, Tour

NAME = "windows"


class Size(NamedTuple):
    forks: int  # the vertices with more than two neighbours
    beam: int

    @property
    def work(self) -> float:
        """Of one window, as seconds."""
        return 1e-3 + self.forks * (12 + 0.1 * self.beam) * 1e-6


SIZES = (Size(250, 32), Size(600, 128), Size(1000, 512))
_CORE = 0.4  # the share of a window, from its centre, that counts as tried
_WIDEST = 26  # a window that is wider makes the next one smaller
_SHRINKING, _REGROWING = 0.8, 1.05
_SECONDS_A_VERTEX = 1e-4  # in a first round on its own
_TURN = 0.1
_HEAD_START = -0.1  # the exact methods go first, as they settle most graphs at once


class Polisher:
    """Sweeps of windows over any cycle of the incumbent's tour."""

    def __init__(self, incumbent: Incumbent, random: np.random.Generator) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._tour, self._random = incumbent, incumbent.task.tour, random
        self._skeleton = incumbent.task.graph.skeleton
        self._balls = Balls(self._skeleton)
        self._most_forks = float(SIZES[-1].forks)  # that leave a window narrow, lately

    def polish(self, ring: Ring, untried: BoolArray, size: Size) -> Iterator[float]:
        """Until no vertex is `untried`, which those near a change become. Yields the work done."""
        skeleton = self._skeleton
        while untried.any() and not self._incumbent.done:
            untried &= _could_gain(self._tour, ring.order)
            untried[skeleton.n :] = False
            changed = np.zeros_like(untried)
            for centre in self._random.permutation(np.flatnonzero(untried)).tolist():
                if not untried[centre]:
                    continue
                forks = int(min(size.forks, self._most_forks) * self._random.uniform(0.8, 1.2)) + 2
                ball = self._balls.around(centre, forks)
                window = Window(ring, self._tour.graph, self._with_hub(ring, ball))
                changed[window.improve(self._incumbent, size.beam, self._random)] = True
                core = ball if self._balls.took_all else ball[: 1 + int(_CORE * len(ball))]
                untried[core] = changed[core] = False
                if window.width > _WIDEST:
                    self._most_forks = _SHRINKING * forks
                elif window.width:
                    self._most_forks = max(self._most_forks, _REGROWING * forks)
                yield Size(min(forks, len(ball)) if window.width else 0, size.beam).work
            untried[skeleton.heads[changed[skeleton.tails]]] = True

    def _with_hub(self, ring: Ring, ball: IntArray) -> IntArray:
        """With the hub, an end of the path may move within the ball."""
        hub = self._skeleton.n
        holds_an_end = self._tour.has_hub and (ring.beside(hub)[:, None] == ball).any()
        return np.append(ball, hub) if holds_an_end else ball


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
            yield Size(0, 0).work


def _solve(incumbent: Incumbent) -> None:
    search = WindowSearch(incumbent)
    search_alone(
        incumbent, lambda steps: search.improve(steps * _SECONDS_A_VERTEX), incumbent.task.graph.n
    )


def _lanes(bench: Workbench) -> list[Lane]:
    improve = WindowSearch(bench.incumbent).improve
    return [
        Lane(name=NAME, take_turn=improve, share=1, turn=_TURN, head_start=_HEAD_START, tires=True)
    ]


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
