"""Tasks that fall into independent parts: the best of them counts or, for a cover, their sum."""

import math
from collections.abc import Callable

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CoverTask
from toolkit.solve.solver import Solver, efforts


class Parts:
    """Part i has the vertices `members[starts[i]:starts[i + 1]]`, and is posed on first use."""

    def __init__(
        self,
        incumbent: Incumbent,
        starts: IntArray,
        members: IntArray,
        solver_for: Callable[[Incumbent], Solver],
    ) -> None:
        self._whole, self._starts, self._members = incumbent, starts, members
        self._solver_for = solver_for
        self._posed: dict[int, tuple[Incumbent, Solver]] = {}
        self._waiting = list(range(len(starts) - 1))
        self._effort = 0.0

    @property
    def open(self) -> bool:
        return not self._whole.done and bool(self._waiting)

    def advance(self, effort: float) -> None:
        for step in efforts(self._effort, effort):
            self._effort = step
            if not self.open:
                return
            alone = math.isinf(effort) and len(self._waiting) == 1
            for index in self._waiting:
                if not self._whole.done and self._matters(index):
                    self._work(index, math.inf if alone else self._effort)
            self._publish()
            self._waiting = [index for index in self._waiting if self._matters(index)]

    def _vertices(self, index: int) -> IntArray:
        return self._members[self._starts[index] : self._starts[index + 1]]

    def _work(self, index: int, effort: float) -> None:
        if index not in self._posed:
            part = self._whole.part(self._whole.task.induced(self._vertices(index)))
            self._prepare(index, part)
            self._posed[index] = part, self._solver_for(part)
        part, solver = self._posed[index]
        self._prepare(index, part)
        # Publishing costs a pass over all parts, so only long turns are followed as they go.
        part.listeners[:] = [lambda _: self._follow(index)] if effort > 1 else []
        solver.advance(effort)
        self._record(index)

    def _follow(self, index: int) -> None:
        self._record(index)
        self._publish()

    def _reason(self, index: int) -> Certificate:
        part, vertices = self._posed[index][0], self._vertices(index)
        inner = part.certificate.renamed(vertices)
        return Certificate("part", {"part": vertices}, {"bound": stated(part.bound)}, (inner,))

    def _matters(self, index: int) -> bool:
        return index not in self._posed or self._posed[index][1].open

    def _prepare(self, index: int, part: Incumbent) -> None:
        raise NotImplementedError

    def _record(self, index: int) -> None:
        raise NotImplementedError

    def _publish(self) -> None:
        raise NotImplementedError


class BestOfParts(Parts):
    """Every answer lies within one part. A part is left alone while its total cannot win."""

    def __init__(
        self,
        incumbent: Incumbent,
        starts: IntArray,
        members: IntArray,
        solver_for: Callable[[Incumbent], Solver],
        totals: IntArray,
    ) -> None:
        super().__init__(incumbent, starts, members, solver_for)
        self._totals, self._bounds = totals, totals.copy()
        self._waiting = np.argsort(-totals, kind="stable").tolist()
        self._publish()

    def _matters(self, index: int) -> bool:
        return self._bounds[index] > self._whole.to_beat and super()._matters(index)

    def _prepare(self, index: int, part: Incumbent) -> None:
        part.enough = self._whole.enough
        part.raise_floor(self._whole.to_beat)

    def _record(self, index: int) -> None:
        part = self._posed[index][0]
        self._bounds[index] = min(self._bounds[index], part.bound)
        if part.answer is not None and part.method is not None and part.value > self._whole.value:
            self._whole.offer(self._vertices(index)[part.answer], part.method)

    def _publish(self) -> None:
        bound = int(self._bounds.max(initial=IMPOSSIBLE))
        if bound < self._whole.bound:
            needed = [i for i in self._posed if self._totals[i] > max(bound, self._bounds[i])]
            needed.sort(key=lambda index: self._posed[index][0].value)
            self._whole.prove(bound, Certificate("parts", parts=tuple(map(self._reason, needed))))


class CoverOfParts(Parts):
    """The parts are the components. Each starts from its share of the incumbent's cover."""

    def __init__(
        self,
        incumbent: Incumbent,
        starts: IntArray,
        members: IntArray,
        solver_for: Callable[[Incumbent], Solver],
    ) -> None:
        super().__init__(incumbent, starts, members, solver_for)
        assert isinstance(incumbent.task, CoverTask) and incumbent.answer is not None
        sizes, graph = np.diff(starts), incumbent.task.graph
        owners, self._ranks = np.empty_like(members), np.empty_like(members)
        owners[members] = np.repeat(np.arange(len(sizes)), sizes)
        self._ranks[members] = np.arange(graph.n) - np.repeat(starts[:-1], sizes)
        self._order = incumbent.answer[np.argsort(owners[incumbent.answer], kind="stable")]
        self._method, self._bounds = incumbent.method or "trivial", sizes - 1
        joined = self._order[:-1][graph.find_arcs(self._order[:-1], self._order[1:]) >= 0]
        short = np.bincount(owners[joined], minlength=len(sizes)) < self._bounds
        self._waiting = np.flatnonzero(short).tolist()
        self._publish()

    def _prepare(self, index: int, part: Incumbent) -> None:
        share = self._order[self._starts[index] : self._starts[index + 1]]
        part.offer(self._ranks[share], self._method)

    def _record(self, index: int) -> None:
        part = self._posed[index][0]
        assert part.answer is not None
        self._bounds[index] = min(self._bounds[index], part.bound)
        better = self._vertices(index)[part.answer]
        self._order[self._starts[index] : self._starts[index + 1]] = better

    def _publish(self) -> None:
        posed = sorted(self._posed, key=lambda index: len(self._vertices(index)))
        method = self._posed[posed[-1]][0].method if posed else None
        self._whole.offer(self._order, method or self._method)
        needed = [i for i in posed if self._bounds[i] < len(self._vertices(i)) - 1]
        reason = Certificate("parts", parts=tuple(map(self._reason, needed)))
        self._whole.prove(int(self._bounds.sum()), reason)


def stated(value: int) -> int | None:
    """A bound or a prize as a certificate gives it."""
    return value if value > LOWEST_VALUE else None


def totals(graph: Graph, starts: IntArray, members: IntArray, closed: bool) -> IntArray:
    """For each part, a bound on its paths or, if `closed`, its cycles, without prizes.

    Each vertex counts with the heaviest edge that leaves it, if that sum is positive.
    """
    if len(starts) == 1:
        return ints([])
    if graph.unweighted:
        return np.diff(starts) - (0 if closed else 1)
    heaviest = np.zeros(graph.n, dtype=np.int64)
    np.maximum.at(heaviest, graph.tails, graph.weights)
    return ints(
        np.add.reduceat((graph.vertex_weights + heaviest).clip(min=0)[members], starts[:-1])
    )
