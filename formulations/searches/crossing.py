"""Cross tours: take from each what it does best.

This is tour merging (Cook and Seymour, 2003). The union of a few tours is so narrow that the DP
takes it in very large windows, each of which holds only vertices where they differ.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from formulations.searches.balls import Balls
from formulations.searches.pacing import spend
from formulations.searches.window import Ring, Window, differing
from polytime.graph import Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import CoverTask

_FORKS, _BEAM_A_TOUR = 1000, 128
_FEWEST_FORKS = 16  # to which windows shrink while they are too wide


def offer_crossed(incumbent: Incumbent, cycle: IntArray, method: str) -> IntArray:
    """Offer and return a cycle that is no worse than this one, nor than the incumbent's was."""
    assert not isinstance(incumbent.task, CoverTask)
    tour = incumbent.task.tour
    if (rival := tour.cycle(incumbent.answer)) is not None:
        if incumbent.task.value(tour.answer(rival)) > incumbent.task.value(tour.answer(cycle)):
            cycle, rival = rival, cycle
        ring, random = Ring(tour, cycle), np.random.default_rng(incumbent.run.seed)
        spend(math.inf, borrow(incumbent, ring, [rival], random), incumbent)
        cycle = ring.order
    incumbent.offer(tour.answer(cycle), method)
    return cycle


def borrow(
    incumbent: Incumbent, ring: Ring, others: Sequence[IntArray], random: np.random.Generator
) -> Iterator[float]:
    """Improve the ring with the edges of other cycles. Yields the work done."""
    union = _union(ring.tour.graph, ring.order, *others)
    differs = np.logical_or.reduce([differing(union.n, ring.order, other) for other in others])
    balls, waiting, forks = Balls(union.skeleton), differs.copy(), _FORKS
    for centre in random.permutation(np.flatnonzero(differs)).tolist():
        if not waiting[centre] or incumbent.done:
            continue
        ball = balls.around(ints([centre]), forks)
        window = Window(ring, union, ball[differs[ball]])
        window.improve(incumbent, _BEAM_A_TOUR * len(others), random)
        if window.width == math.inf and forks > _FEWEST_FORKS:
            forks //= 2
        else:
            waiting[ball if balls.took_all else ball[: len(ball) // 2]] = False
        yield window.work


def _union(graph: Graph, *cycles: IntArray) -> Graph:
    tails = np.concatenate(cycles)
    heads = np.concatenate([np.roll(cycle, -1) for cycle in cycles])
    return graph.keeping(graph.arcs_between(tails, heads))
