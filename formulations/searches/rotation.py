"""Rotation search: simulated annealing over tours, for paths and cycles of every kind.

A move cuts the tour and lets the loose end walk until it meets the other end. The end goes on to
free vertices, retracts, or turns at a used vertex by Posa's rotation. In a digraph nothing can be
reversed, so it sets a cycle aside instead and takes it in again elsewhere. A step takes O(log n).
"""

import itertools

import numpy as np

from formulations.searches.sequences import forest_of
from formulations.searches.terrain import UNIT, Terrain, Tolls, scale_of
from formulations.searches.walks import BEST, BEST_SIZE, Style, anneal, new_state
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.task import CoverTask

NAME = "rotation"
_STAGES = 12
_STEPS_A_CALL = 1_000_000  # so that the incumbent hears from a long run
# (first temperature, walk length, retreat). Hot runs get through narrow doors, long walks suit
# grids, and cold short ones suit dense graphs.
_RECIPES = ((0.2, 200, 0.05), (0.5, 400, 0.12), (0.15, 1000, 0.08), (0.3, 40, 0.12))
_LAST_TEMPERATURE = 0.08


class RotationSearch:
    """Annealing runs on the task of an incumbent, which hears of every improvement."""

    def __init__(self, incumbent: Incumbent, stream: int = 0) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self.incumbent, self.tour = incumbent, incumbent.task.tour
        self.terrain = Terrain.of(self.tour)
        self.random = np.random.default_rng([incumbent.run.seed, stream])
        self._scale = scale_of(self.tour)
        self._recipes = itertools.islice(itertools.cycle(_RECIPES), stream, None)

    def follow(self, tolls: Tolls) -> None:
        """Let the prices of a relaxation guide later walks."""
        self.terrain = Terrain.of(self.tour, tolls)

    def improve(self, steps: int) -> None:
        """One run from the incumbent's answer, by the next recipe."""
        cycle = self.tour.cycle(self.incumbent.answer)
        if cycle is not None:
            self.anneal(cycle, steps, *next(self._recipes), NAME)

    def anneal(
        self, cycle: IntArray, steps: int, heat: float, length: int, retreat: float, method: str
    ) -> None:
        incumbent, terrain, graph = self.incumbent, self.terrain, self.tour.graph
        arcs = graph.find_arcs(cycle, np.roll(cycle, -1))
        value = int(terrain.weights[arcs].sum() + terrain.vertex_weights[cycle].sum())
        true_value = int(graph.weights[arcs].sum() + graph.vertex_weights[cycle].sum())
        state = new_state(self.random, cycle[0], value)
        forest, best = forest_of([cycle], graph.n), np.empty(graph.n, dtype=np.int64)
        openings = np.arange(graph.n, dtype=np.int64)
        stages = max(_STAGES, steps // _STEPS_A_CALL)
        for temperature in np.geomspace(heat, _LAST_TEMPERATURE, stages) * UNIT:
            wanted = min(incumbent.bound, incumbent.enough) - true_value
            goal = max(value + min(int(wanted * self._scale), 1 << 60), int(state[BEST]) + 1)
            margin = 2.0 * UNIT + 10 * temperature
            style = Style(temperature, 0.4 * UNIT, margin, length, retreat, 0.05)
            share = steps // stages
            anneal(terrain, style, forest, state, best, openings, share, goal, incumbent.halt)
            if state[BEST_SIZE]:
                incumbent.offer(self.tour.answer(best[: state[BEST_SIZE]]), method)
                state[BEST_SIZE] = 0
            if incumbent.done:
                return
