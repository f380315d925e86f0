"""From the relaxation to trails: tolls make each stray circuit join the walk, or give way."""

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.components import components
from polytime.graph import FloatArray, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.limits import IMPOSSIBLE
from polytime.trail_task import MAX_TRAIL_WEIGHT, TrailTask
from polytime.trails.euler import deep_trail, trail_from
from polytime.trails.flows import Flows
from polytime.trails.joins import Joins
from polytime.trails.relaxed import Relaxed

_FINE = 1 << 40  # the total that weights are scaled to, so that tolls can be small beside them
_ROUNDS = 14
_LARGE = (
    20_000  # edges, above which a quick trail comes first: a relaxation shows none until it ends
)
_FIRST_TOLL, _GROWTH = 0.05, 1.5  # the former in mean weights


class Mender:
    def __init__(
        self, incumbent: Incumbent, name: str, random: np.random.Generator | None = None
    ) -> None:
        self._incumbent, self._name = incumbent, name
        self._task = task = TrailTask.of(incumbent)
        self._relaxer = Flows(task) if task.directed else Joins(task)
        self._random = random or np.random.default_rng(incumbent.run.seed)

    def bound_and_mend(self) -> None:
        """Prove the relaxation's bound, and offer its walk as it is and mended."""
        task = self._task
        if task.m > _LARGE:
            first = int(np.where(task.may_start, task.graph.degrees, -1).argmax())
            self._incumbent.offer_if_valid(deep_trail(task, first), self._name)
        if not task.n:
            self._incumbent.prove(IMPOSSIBLE, Certificate("all-edges"))
        elif (relaxed := self._relax(self._task.weights)) is not None:
            self._incumbent.prove(relaxed.bound, relaxed.certificate)
            self.mend(self._task.weights, _ROUNDS, relaxed)

    def _relax(self, weights: IntArray) -> Relaxed | None:
        """For any weights. The walk is offered as an answer."""
        relaxed = self._relaxer.relax(weights, self._incumbent.halt)
        if relaxed is not None and relaxed.bound > IMPOSSIBLE:
            self._incumbent.offer(trail_from(self._task, relaxed.used, relaxed.first), self._name)
        return relaxed

    def mend(
        self, wishes: FloatArray | IntArray, rounds: int, relaxed: Relaxed | None = None
    ) -> None:
        """Relax for these weights again and again, with rising tolls, until nothing is astray.

        `relaxed` is the first solution, if it is known.
        """
        task, rate = self._task, _FIRST_TOLL
        weights = wishes * (_FINE / max(np.abs(wishes * 1.0).sum(), 1e-9))
        for _ in range(rounds):
            if self._incumbent.done or np.abs(weights).sum() > MAX_TRAIL_WEIGHT:
                return
            relaxed = relaxed or self._relax(ints(weights))
            if relaxed is None:
                return
            used, first, relaxed = relaxed.used, relaxed.first, None
            labels = components(Graph.from_edges(task.n, task.tails[used], task.heads[used]))
            at_tail, at_head = labels[task.tails], labels[task.heads]
            astray = used & (at_tail != labels[first])
            if not astray.any():
                return
            # As in a Lagrangian step: the toll is paid on the way in and out, and charged within.
            worths = np.bincount(at_tail[astray], weights[astray], task.n).clip(min=0)
            tolls = np.minimum(worths / 2, rate * _FINE / task.m)
            tolls *= self._random.uniform(0.5, 1.1, task.n)
            sizes = np.bincount(at_tail[astray], minlength=task.n).clip(min=1)
            weights = weights + (tolls[at_tail] + tolls[at_head]) * (at_tail != at_head)
            weights -= (2 * tolls / sizes)[at_tail] * astray
            rate *= _GROWTH
