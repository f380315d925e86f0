"""The CP-SAT model of a trail: edges with the degrees of a trail, which hang on to its start."""

from collections.abc import Mapping

import numpy as np
from ortools.sat.python.cp_model_helper import CpModelProto

from polytime.graph import IntArray, ints
from polytime.trail_task import TrailTask
from polytime.trails.euler import trail_from


class TrailModel:
    """Variable i says that the edge from `tails[i]` to `heads[i]` is used.

    The task's edges come first, and then those from and to vertex n, a hub that joins the ends. The
    objective, which is minimised, is minus the trail's value. The later variables halve degrees,
    and give each vertex on the trail a parent that is nearer to the start.
    """

    def __init__(self, task: TrailTask) -> None:
        self._task, hub = task, task.n
        starts, ends = np.flatnonzero(task.may_start), np.flatnonzero(task.may_end)
        self.tails = np.concatenate([task.tails, np.full(len(starts), hub), ends])
        self.heads = np.concatenate([task.heads, starts, np.full(len(ends), hub)])
        self.proto = CpModelProto()
        self.proto.merge_text_format("variables { domain: [0, 1] } " * len(self.tails))
        paying = np.flatnonzero(task.weights)
        self.proto.objective.vars.extend(paying.tolist())
        self.proto.objective.coeffs.extend((-task.weights[paying]).tolist())
        self.largest_gain = int(np.abs(task.weights).max(initial=0))
        self.total_gain = int(np.abs(task.weights).sum())
        for side in self.tails, self.heads:
            self._linear(dict.fromkeys(np.flatnonzero(side == hub).tolist(), 1), 1, 1)
        self._edges = list(enumerate(zip(self.tails.tolist(), self.heads.tolist(), strict=True)))
        self._balance()
        self._connect()

    def restrict_value(self, lowest: int, highest: int) -> None:
        reach = self.total_gain + 1
        self.proto.objective.domain.extend([-min(highest, reach), -max(lowest, -reach)])

    def hint(self, trail: IntArray) -> None:
        """Of the edges alone. The rest follows with next to no search."""
        hub, walk = self._task.n, self._task.vertices(trail)
        used = (self.tails == hub) & (self.heads == walk[0])
        used |= (self.heads == hub) & (self.tails == walk[-1])
        used[trail[1:]] = True
        self.proto.solution_hint.vars.extend(range(len(used)))
        self.proto.solution_hint.values.extend(ints(used).tolist())

    def answer(self, solution: IntArray) -> IntArray:
        """The task's answer for the values of the variables."""
        used = solution[: len(self.tails)] > 0
        (first,) = self.heads[used & (self.tails == self._task.n)].tolist()
        return trail_from(self._task, used[: self._task.m], first)

    def _balance(self) -> None:
        rows: list[dict[int, int]] = [{} for _ in range(self._task.n + 1)]
        for edge, (tail, head) in self._edges:
            if tail != head:
                rows[tail][edge], rows[head][edge] = -1 if self._task.directed else 1, 1
        for row in rows[:-1]:
            half = {} if self._task.directed else {self._variable(len(row) // 2): -2}
            self._linear(row | half, 0, 0)

    def _connect(self) -> None:
        hub = self._task.n
        depths = [self._variable(hub) for _ in range(hub)]
        visits = [self._variable(1) for _ in range(hub)]
        parents: list[list[int]] = [[] for _ in range(hub)]
        for edge, (tail, head) in self._edges:
            for end in {tail, head} - {hub}:
                self._clause([~edge, visits[end]])
            if tail == hub:
                parents[head].append(edge)
            elif head not in (hub, tail):
                for u, v in [(tail, head), (head, tail)][: 1 if self._task.directed else 2]:
                    is_parent = self._variable(1)
                    parents[v].append(is_parent)
                    self._clause([~is_parent, edge])
                    self._linear({depths[v]: 1, depths[u]: -1}, 1, hub, only_if=is_parent)
        for visit, choices in zip(visits, parents, strict=True):
            self._clause([~visit, *choices])

    def _variable(self, highest: int) -> int:
        self.proto.variables.add().domain.extend([0, highest])
        return len(self.proto.variables) - 1

    def _clause(self, literals: list[int]) -> None:
        self.proto.constraints.add().bool_or.literals.extend(literals)

    def _linear(
        self, terms: Mapping[int, int], lowest: int, highest: int, only_if: int | None = None
    ) -> None:
        constraint = self.proto.constraints.add()
        constraint.enforcement_literal.extend([] if only_if is None else [only_if])
        constraint.linear.vars.extend(list(terms))
        constraint.linear.coeffs.extend(list(terms.values()))
        constraint.linear.domain.extend([lowest, highest])
