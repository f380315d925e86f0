"""A lemma from the treewidth DP."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from formulations.treewidth.advice import Advice, advise, advise_bound
from formulations.treewidth.planning import OPERATIONS_PER_SECOND, Planner
from formulations.treewidth.search import is_direct
from polytime.conditions import NO_CONDITIONS
from polytime.graph import MAX_TOTAL_WEIGHT, FloatArray, IntArray
from polytime.incumbent import Incumbent
from polytime.task import CycleTask, PathTask
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.proof.lemma.steps import Step
from toolkit.check.proof.lemma.sweep import MOST_WORK, take_step, weighed_tables
from toolkit.check.proof.lemma.tables import HIGHEST_PRICE
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import Rejection

_FINEST_SCALE = 1 << 12
_HEAVIEST = HIGHEST_PRICE >> 6  # a scaled value that leaves room for any prices and sums
# The checker repeats the same joins with about the same work, and gets many times that.
_LEEWAY, _SETUP = 16, 1_000  # the latter is work an edge
_SURE_WORK = 1 << 26  # up to which its limits are far off
_PER_STEP = 20_000  # joins or tables
_CHEAP = {1: 2e3, 2: 1e5, 3: 1e6}  # expected work an edge, below which no such effort is made


class TableProver:
    """Each `attempt` starts afresh, with a better plan if it has the time for one."""

    def __init__(self, tour: Tour, whole: Incumbent) -> None:
        self._tour, self._whole, task = tour, whole, whole.task
        self._via = task.conditions.via.tolist()
        # A visit earns so much that no tour can make up for missing it.
        self._prize = max(1, int(sum(tour.gains.clip(min=0).tolist())) - tour.bound)
        fits = not self._via or self._prize * len(self._via) + tour.total <= MAX_TOTAL_WEIGHT
        self.is_retired, self._applies = True, False
        if not isinstance(task, PathTask | CycleTask) or task.conditions.budgets or not fits:
            return
        self.is_retired, self._applies = False, True
        weights = task.graph.vertex_weights.copy()
        weights[self._via] += self._prize * bool(self._via)
        graph = replace(task.graph, vertex_weights=weights)
        self._task = replace(task, graph=graph, conditions=NO_CONDITIONS)
        self._planner = Planner(self._task, whole.halt, whole.run.seed)

    def width(self) -> int | None:
        """That of a first plan, if there is one."""
        plan = None if self.is_retired else self._planner.plan()
        return None if plan is None else plan.width

    def attempt(self, seconds: float) -> Iterator[Step] | None:
        if self.is_retired:
            return None
        plan, edges = self._planner.plan(), self._task.graph.m
        for effort, least_seconds in (1, 0), (2, 1), (3, 8):
            is_cheap = plan is not None and (is_direct(plan) or plan.work < _CHEAP[effort] * edges)
            if seconds >= least_seconds and not is_cheap:
                plan = self._planner.plan(effort) or plan
        if plan is None or plan.tree is None:
            self.is_retired = plan is not None or seconds >= 1
            return None
        part = self._part()
        advice = advise(plan, part, seconds * OPERATIONS_PER_SECOND)
        if part.value > part.floor:
            self._whole.offer_if_valid(part.answer, "treewidth")
            self.is_retired = True
            return None
        if advice is not None and (advice.heaviest > _HEAVIEST or advice.work > _SURE_WORK):
            try:  # the checker's 64 bits or its limits may not do
                check_lemma(self._tour, self._steps(advice))
            except Rejection:
                self.is_retired = True
                return None
        return None if advice is None else self._steps(advice)

    def bound(self, seconds: float) -> tuple[int, list[Step]] | None:
        """For a graph too wide to finish: a bound, perhaps a weaker one, and its steps."""
        work = seconds * OPERATIONS_PER_SECOND
        if not self._applies or (advice := advise_bound(self._part(), work)) is None:
            return None
        steps = list(self._steps(advice))
        _, scale, *advised = steps[0]
        try:  # what the prices show once they are rounded
            tables = weighed_tables(self._tour, scale, *advised)
            for step in steps[1:]:
                take_step(tables, step)
        except Rejection:
            return None
        short = 0 if tables.is_settled else tables.room() // (2 * scale) + 1
        return self._tour.bound + short, steps

    def _part(self) -> Incumbent:
        return self._whole.part(self._task, self._tour.bound + self._prize * len(self._via))

    def _steps(self, advice: Advice) -> Iterator[Step]:
        tour = self._tour
        scale = max(1, min(_FINEST_SCALE, int(_HEAVIEST / advice.heaviest)))
        columns, bonuses = [tour.m + v for v in self._via], [self._prize] * len(self._via)
        if tour.root is not None:
            columns.append(tour.m + tour.root if tour.anchor is None else tour.anchor)
            bonuses.append(advice.bonus)
        work = _LEEWAY * (advice.work + _SETUP * tour.m)
        yield ["tables", scale, columns, bonuses, min(work, MOST_WORK)]
        made = 0
        for after, tables, sizes, *prices in advice.prices:
            yield from _joins(advice.joins[made:after])
            made, ends = after, np.append(0, np.cumsum(sizes))
            for at in range(0, len(tables), _PER_STEP):
                part = slice(ends[at], ends[min(at + _PER_STEP, len(tables))])
                scaled = (_scaled(each[part], scale) for each in prices)
                yield ["price", tables[at : at + _PER_STEP].tolist(), *scaled]
        yield from _joins(advice.joins[made:])


def _joins(pairs: IntArray) -> Iterator[Step]:
    for at in range(0, len(pairs), _PER_STEP):
        yield ["join", *pairs[at : at + _PER_STEP].T.tolist()]


def _scaled(prices: FloatArray, scale: int) -> list[int]:
    listed: list[int] = (
        (prices * scale).clip(-HIGHEST_PRICE, HIGHEST_PRICE).round().astype(np.int64).tolist()
    )
    return listed
