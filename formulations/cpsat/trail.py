"""The CP-SAT model of a trail: edges with the degrees of one.

CP-SAT is far faster without constraints for connectivity. So a solve adds cuts against the circuits
that went astray and starts again, and only an exported model is complete from the start.
"""

from collections.abc import Mapping

import numpy as np
from ortools.sat.python.cp_model_helper import CpModelProto

from polytime.decompose.components import components
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.trail_task import TrailTask
from polytime.trails.euler import trail_from


class TrailModel:
    """Variable i says that the edge from `tails[i]` to `heads[i]` is used.

    The task's edges come first, and then those from and to vertex n, a hub that joins the ends. The
    objective, which is minimised, is minus the trail's value. Later variables are auxiliary.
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
        self._strays: dict[bytes, BoolArray] = {}  # the vertices of each that has no cut yet
        self._balance()

    def restrict_value(self, lowest: int, highest: int) -> None:
        reach = self.total_gain + 1
        self.proto.objective.domain.extend([-min(highest, reach), -max(lowest, -reach)])

    def hint(self, trail: IntArray) -> None:
        """Of the edges alone, from which the rest follows."""
        hub, walk = self._task.n, self._task.vertices(trail)
        used = (self.tails == hub) & (self.heads == walk[0])
        used |= (self.heads == hub) & (self.tails == walk[-1])
        used[trail[1:]] = True
        self.proto.solution_hint.vars.extend(range(len(used)))
        self.proto.solution_hint.values.extend(ints(used).tolist())

    def answer(self, solution: IntArray) -> IntArray:
        """The trail among the used edges. Any circuits astray are noted, and left out."""
        task, used = self._task, solution[: len(self.tails)] > 0
        (first,) = self.heads[used & (self.tails == task.n)].tolist()
        labels = components(Graph.from_edges(task.n + 1, self.tails[used], self.heads[used]))
        for label in np.setdiff1d(labels[self.tails[used]], labels[first]):
            self._strays[np.flatnonzero(labels == label).tobytes()] = labels == label
        return trail_from(task, used[: task.m], first)

    def cut_off_strays(self) -> bool:
        """A trail with an edge among a stray's vertices goes in and out. False if there is none."""
        count = len(self._strays)
        while self._strays:
            inside = self._strays.popitem()[1]
            from_in, to_in, is_entered = (
                inside[self.tails],
                inside[self.heads],
                self._variable(0, 1),
            )
            for edge in np.flatnonzero(from_in & to_in).tolist():
                self._clause([~edge, is_entered])
            crossing = dict.fromkeys(np.flatnonzero(from_in != to_in).tolist(), 1)
            self._linear(crossing | {is_entered: -2}, 0, len(crossing))
        return count > 0

    def connect(self) -> None:
        """Make the model complete: the start sends a unit along the trail to each vertex on it."""
        hub = self._task.n
        visits = [self._variable(0, 1) for _ in range(hub)]
        rows = [{visit: -1} for visit in visits]
        for edge, (tail, head) in self._edges:
            for end in {tail, head} - {hub}:
                self._clause([~edge, visits[end]])
            if head not in (hub, tail):
                flow = self._variable(0 if self._task.directed or tail == hub else -hub, hub)
                self._linear({flow: 1}, 0, 0, only_if=~edge)
                rows[head][flow] = 1
                if tail != hub:
                    rows[tail][flow] = -1
        for row in rows:
            self._linear(row, 0, 0)

    def _balance(self) -> None:
        rows: list[dict[int, int]] = [{} for _ in range(self._task.n + 1)]
        for edge, (tail, head) in self._edges:
            if tail != head:
                rows[tail][edge], rows[head][edge] = -1 if self._task.directed else 1, 1
        for row in rows[:-1]:
            half = {} if self._task.directed else {self._variable(0, len(row) // 2): -2}
            self._linear(row | half, 0, 0)

    def _variable(self, lowest: int, highest: int) -> int:
        self.proto.variables.add().domain.extend([lowest, highest])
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
