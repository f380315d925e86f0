"""Carry an answer over to a reduced task that lacks some of its edges."""

import numpy as np

from formulations.searches.window import Ring
from formulations.searches.windows import SIZES, Polisher
from polytime.graph import MAX_TOTAL_WEIGHT, Graph, IntArray
from polytime.incumbent import Incumbent
from polytime.task import CoverTask, Tour

_GAP = 100  # what a missing edge costs, in mean steps


def mended(incumbent: Incumbent, order: IntArray) -> IntArray | None:
    """An answer that is much like this order of some vertices, if windows can close its gaps."""
    assert not isinstance(incumbent.task, CoverTask)
    tour, graph = incumbent.task.tour, incumbent.task.tour.graph
    cycle = tour.cycle(order)
    if cycle is None or len(order) < 3 or not graph.m:
        return None
    before, after = cycle, np.roll(cycle, -1)
    missing = graph.find_arcs(before, after) < 0
    gaps = before[missing], after[missing]
    cost = int(_GAP * incumbent.task.graph.mean_step) + 1
    if cost * (len(gaps[0]) + 1) > MAX_TOTAL_WEIGHT:
        return None
    added = *gaps, np.full(len(gaps[0]), -cost)
    tails, heads, weights = (
        np.concatenate(both) for both in zip(graph.edges(), added, strict=True)
    )
    bridged = Graph.from_edges(
        graph.n, tails, heads, weights, graph.vertex_weights, directed=graph.directed
    )
    ring = Ring(Tour(bridged, tour.root, tour.anchor, tour.has_hub), cycle)
    polisher = Polisher(incumbent, np.random.default_rng(incumbent.run.seed))
    for size in SIZES[:2]:
        before, after = ring.order, np.roll(ring.order, -1)
        missing = graph.find_arcs(before, after) < 0
        untried = np.zeros(graph.n, dtype=np.bool_)
        untried[before[missing]] = untried[after[missing]] = True
        for _ in polisher.polish(ring, untried, size):
            pass
    return None if graph.weigh(ring.order, closed=True) is None else tour.answer(ring.order)
