"""Labelling with growing memories: the ng-route relaxation (Baldacci, Mingozzi and Roberti, 2011),
tightened as in decremental state-space relaxation (Martinelli, Pecin and Poggi, 2014).

The best walk within the budget bounds the best answer. Each pass forbids the cycles of the best
walks, until the best has none. Passes alternate in direction, and each prunes by the labels of the
one before. A pass takes time in the number of labels, which is exponential only in how many
vertices one vertex watches. Unlike the papers, memories start empty, no walk turns straight back,
and required vertices are part of a label's state.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from formulations.labelling.networks import networks
from formulations.labelling.passes import Pass
from formulations.labelling.stores import NONE, Completions, Memories
from polytime import machine
from polytime.certificate import Certificate
from polytime.graph import BoolArray, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import UNBOUNDED, CoverTask

NAME = "labelling"
_WORK_A_SECOND = 150_000_000
_PASS_WORK = 20_000  # for what Python does
_MOST_LABELS = 6_000_000
_MOST_LESSONS, _MOST_HOPEFULS = 10_000, 300  # walks to learn from, whole and begun
_FIRST_WIDTH = 20
_BEAM_SHARE = 0.1  # of the labels of the last exact pass


class Labelling:
    """Beams and exact passes by turns. Each call of `run` goes on where the last one stopped."""

    def __init__(self, incumbent: Incumbent) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._tour = incumbent, incumbent.task.tour
        self._networks = both_ways = networks(incumbent.task)
        self._memories = Memories(self._tour.graph.n)
        self._passes = [Pass(network, self._memories) for network in both_ways]
        self._way = 0
        self._ahead: Completions | None = None
        self._width, self._is_running = _FIRST_WIDTH, False
        self.layers = min(both_ways[0].most_edges, self._tour.graph.n)
        self._layer_size = max(1, both_ways[0].limit // self.layers)
        self.exact_passes, self._lessons = 0, -1
        self.bound = UNBOUNDED
        self._is_of_use = np.ones(self._tour.graph.n, dtype=np.bool_)  # for each vertex
        self.is_stuck = False  # out of room for labels or for memories

    def run(self, work: float = math.inf) -> None:
        incumbent, most = self._incumbent, machine.scaled(_MOST_LABELS)
        left = int(min(work, 1e9) * _WORK_A_SECOND)
        while left > 0 and not (incumbent.done or self.is_stuck):
            current = self._passes[self._way]
            before = current.work
            if not self._is_running:
                current.start(self._ahead, self._width, self._layer_size, incumbent.to_beat)
            current.run(before + left, most, incumbent.to_beat, incumbent.halt)
            self._is_running = bool(current.steps.count)
            if self._is_running:
                self.is_stuck = current.labels.count + current.steps.count > most
            elif self._width:
                self._learn_from(current)
                self._width = 0
            else:
                self._conclude(current)
            left -= current.work - before + _PASS_WORK

    def useful_edges(self) -> BoolArray:
        """Of the tour's edges, those between vertices that the last exact pass got to."""
        tails, heads, _ = self._tour.graph.edges()
        useful: BoolArray = self._is_of_use[tails] & self._is_of_use[heads]
        return useful

    def _learn_from(self, done: Pass) -> None:
        """Forbid cycles of the walks that beat the incumbent, and offer the best that has none."""
        simple = done.learn(self._best(done.best_labels, done.best_values)[:_MOST_LESSONS])
        if simple != NONE:
            cycle = done.walk(simple)
            answer = self._tour.answer(cycle[::-1] if self._way else cycle)
            self._incumbent.offer_if_valid(answer, NAME)

    def _conclude(self, done: Pass) -> None:
        self._learn_from(done)
        if self._ahead is not None:
            done.learn(self._best(done.hopefuls, done.hopes)[:_MOST_HOPEFULS])
        self.exact_passes += 1
        self._ahead, self._way = done.completions(), 1 - self._way
        self._width = _FIRST_WIDTH + int(_BEAM_SHARE * done.labels.count / self.layers)
        reached = np.asarray(done.hopefuls) != NONE
        reached[self._networks[0].root] = True
        self._record(int(np.max(done.best_values)), reached)

    def _record(self, best: int, reached: BoolArray) -> None:
        """Any better answer is worth at most `best`, and holds only vertices that were reached."""
        self.bound, self._is_of_use = max(best, self._incumbent.to_beat), reached
        self._incumbent.prove(self.bound, Certificate(NAME, facts={"passes": self.exact_passes}))
        self.is_stuck = self._lessons == self._memories.lessons
        self._lessons = self._memories.lessons

    def _best(self, labels: ArrayLike, merits: ArrayLike) -> IntArray:
        """The labels whose merit is above the incumbent, the highest first."""
        merits = np.asarray(merits)
        above = np.flatnonzero(merits > self._incumbent.to_beat)
        return ints(np.asarray(labels)[above[np.argsort(-merits[above], kind="stable")]])
