"""Rotation search: simulated annealing over tours, for paths and cycles of every kind.

A move cuts the tour and lets the loose end walk until it meets the other end. The end goes on to
free vertices, retracts, or turns at a used vertex by Posa's rotation. In a digraph nothing can be
reversed, so it sets a cycle aside instead and takes it in again elsewhere. A step takes O(log n).
"""

import itertools

import numpy as np

from formulations.searches.sequences import Forest
from formulations.searches.terrain import UNIT, Tolls, scale_of, terrain_of
from formulations.searches.walks import Annealer, Dice, Style
from polytime.clock import load
from polytime.graph import IntArray, ints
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
        self.terrain = terrain_of(self.tour)
        self.random: np.random.Generator = load("numpy.random").default_rng(
            [incumbent.run.seed, stream]
        )
        self._scale = scale_of(self.tour)
        self._recipes = itertools.islice(itertools.cycle(_RECIPES), stream, None)

    def follow(self, tolls: Tolls) -> None:
        """Let the prices of a relaxation guide later walks."""
        self.terrain = terrain_of(self.tour, tolls)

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
        value = terrain.value(ints(cycle))
        true_value = int(graph.weights[arcs].sum() + graph.vertex_weights[cycle].sum())
        annealer = Annealer(terrain, Forest([cycle], graph.n), Dice(self.random), value)
        openings = np.arange(graph.n, dtype=np.int64)
        stages = max(_STAGES, steps // _STEPS_A_CALL)
        for temperature in np.geomspace(heat, _LAST_TEMPERATURE, stages) * UNIT:
            wanted = min(incumbent.bound, incumbent.enough) - true_value
            goal = max(value + min(int(wanted * self._scale), 1 << 60), annealer.best_value + 1)
            style = Style(
                length=length,
                temperature=temperature,
                step_temperature=0.4 * UNIT,
                margin=int(2 * UNIT + 10 * temperature),
                retreat=retreat,
                from_hub=0.05,
            )
            annealer.run(style, openings, steps // stages, goal, incumbent.halt)
            if len(best := annealer.take_best()):
                incumbent.offer(self.tour.answer(best), method)
            if incumbent.done:
                return
