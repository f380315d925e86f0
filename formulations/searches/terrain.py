"""A tour's graph as the rotation search sees it.

Prices on the vertices, from a relaxation, move weight between vertices and edges. Every tour
keeps its value, but a single edge now shows whether it belongs in a good one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from formulations.searches.walks import Terrain
from polytime.bounds.prices import Prices
from polytime.graph import FloatArray, IntArray, ints
from polytime.task import Tour

UNIT = 1 << 12  # what a typical step is worth; temperatures are multiples of it


def terrain_of(tour: Tour, tolls: Tolls | None = None) -> Terrain:
    """Weights are rounded to the scale of `UNIT`."""
    graph, scale = tour.graph, scale_of(tour)
    weights, vertex_weights = _rounded(graph.weights, scale), _rounded(graph.vertex_weights, scale)
    if tolls is not None:
        leaving, entering = _rounded(tolls.leaving, scale), _rounded(tolls.entering, scale)
        weights -= leaving[graph.tails] + entering[graph.heads]
        vertex_weights += leaving + entering
    return Terrain(tour, weights, vertex_weights)


class Tolls(NamedTuple):
    """What an arc pays to leave and to enter each vertex of a tour; equal if it is undirected."""

    leaving: FloatArray
    entering: FloatArray

    @classmethod
    def of(cls, tour: Tour, prices: Prices) -> Tolls:
        leaving, entering = prices.leaving / prices.scale, prices.entering / prices.scale
        if not tour.has_hub:
            return cls(leaving, entering)
        # The hub's toll takes away what its best edges would gain.
        graph, hub = tour.graph, len(leaving)
        out, back = graph.tails == hub, graph.heads == hub
        to_leave = max(graph.weights[out] - entering[graph.heads[out]], default=0)
        to_enter = max(graph.weights[back] - leaving[graph.tails[back]], default=0)
        return cls(np.append(leaving, to_leave), np.append(entering, to_enter))


def scale_of(tour: Tour) -> float:
    """The factor that brings the mean weight of a step to `UNIT`."""
    graph = tour.graph
    gains = np.abs(graph.weights + graph.vertex_weights[graph.heads])
    if tour.has_hub:
        gains = gains[(graph.tails != tour.root) & (graph.heads != tour.root)]
    return UNIT / float(gains[gains > 0].mean()) if gains.any() else UNIT


def _rounded(weights: IntArray | FloatArray, scale: float) -> IntArray:
    return ints(np.rint(weights * scale).clip(-(2.0**36), 2.0**36))
