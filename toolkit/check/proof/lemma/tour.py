"""A task as a lemma sees it: numbered columns, of which an answer is a cycle.

A path is closed through a *hub*, whose edges carry the prizes. Each path of a cover is closed so.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from toolkit.check.bounds.task import Task, Value
from toolkit.check.proof.lemma.steps import SAFE, Indices, Marks, Numbers, exact, indices
from toolkit.check.rejection import refute_if, require

Costs = Mapping[tuple[int, int], int]  # by tail and head; an undirected edge both ways


class Budget(NamedTuple):
    costs: Numbers  # of the edges
    limit: int


@dataclass(frozen=True, eq=False)
class Tour:
    """Column e < m is an edge, in the order of tails and heads. Column m + v is the vertex v.

    The claim is that no tour of three or more vertices is worth more than `bound`. For trails, the
    edges are in any order, and the vertices have no columns.
    """

    shape: str
    directed: bool
    n: int
    tails: Indices
    heads: Indices
    two_way: Marks  # such an edge has its lower end as its tail
    gains: Indices  # of all columns
    root: int | None  # the hub, which is the last vertex, or one that a cycle must pass through
    required: list[int]  # columns
    budgets: list[Budget]
    bound: int

    @classmethod
    def of(
        cls,
        task: Task,
        order: Sequence[int],
        claimed: Value,
        via: Collection[int] = (),
        budgets: Sequence[tuple[Costs, int]] = (),
    ) -> Tour:
        """`order` lists the task's vertices. Raises Rejection if a cycle of two beats the claim."""
        number, hub = {v: i for i, v in enumerate(order)}, len(order)
        edges = [(number[u], number[v], w) for u, v, w in task.edges()]
        weights, anchor = [task.weights[v] for v in order], None
        root = None if task.through is None else number[task.through]
        if task.shape != "cycle":
            start, end = task.start, task.end
            if task.shape == "cover":
                start = end = dict.fromkeys(order, 0)
                edges, weights = [(u, v, 1) for u, v, _ in edges], [0] * hub
            elif not task.directed and len(start) == 1:
                (anchor,) = start
                end = {**end, **start}
            require(task.directed or anchor is not None or start == end, "the ends are irregular")
            edges += [(number[v], hub, int(prize)) for v, prize in end.items()]
            edges += [(hub, number[v], int(prize)) for v, prize in start.items() if task.directed]
            weights, root = [*weights, 0], hub
        if not task.directed:
            edges = [(u, v, w) if u < v else (v, u, w) for u, v, w in edges]
        edges.sort()
        ends, gains = [(u, v) for u, v, _ in edges], [w for _, _, w in edges] + weights
        require(max(map(abs, gains), default=0) < SAFE >> 3, "a weight is too large")
        required = [len(edges) + v for v in (root, *map(number.__getitem__, via)) if v is not None]
        required += [] if anchor is None else [ends.index((number[anchor], hub))]
        names, rows = [*order, -1], []
        for costs, limit in budgets:
            listed = [costs.get((names[u], names[v]), 0) for u, v in ends]
            rows.append(Budget(exact(listed, sum(map(abs, listed))), limit))
        tails, heads = np.array(ends, dtype=np.int64).reshape(-1, 2).T.copy()
        columns = tails, heads, np.full(len(ends), not task.directed), np.array(gains, np.int64)
        bound = int(max(claimed, -SAFE * len(gains)))
        tour = cls(task.shape, task.directed, len(weights), *columns, root, required, rows, bound)
        tour = replace(tour, bound=max(bound, tour._lightest() - 1))
        tour._check_short_cycles()
        return tour

    @property
    def m(self) -> int:
        return len(self.tails)

    @property
    def anchor(self) -> int | None:
        """The edge from the hub to the one vertex where an undirected path may start."""
        return next((column for column in self.required if column < self.m), None)

    @cached_property
    def total(self) -> int:
        """Of the absolute gains."""
        return sum(map(abs, self.gains.tolist()))

    def sharing(self, listed: object) -> Tour:
        """Each of the listed arcs becomes two-way, and its reverse is no longer a column."""
        arcs = indices(listed, self.m)
        if not len(arcs):
            return self
        require(self.directed and self.shape != "trail", "only arcs can be shared, and no trail's")
        reverses = self._reverses[arcs]
        require((reverses > arcs).all(), "a shared arc has no later reverse")
        for numbers in (self.gains, *(budget.costs for budget in self.budgets)):
            require(
                (numbers[arcs] == numbers[reverses]).all(), "a shared arc and its reverse differ"
            )
        two_way, kept = self.two_way.copy(), np.ones(self.m, dtype=np.bool_)
        two_way[arcs], kept[reverses] = True, False
        shared = replace(
            self,
            tails=self.tails[kept],
            heads=self.heads[kept],
            two_way=two_way[kept],
            gains=np.delete(self.gains, reverses),
            required=[column - len(arcs) for column in self.required],  # in a digraph, vertices
            budgets=[Budget(costs[kept], limit) for costs, limit in self.budgets],
        )
        return replace(shared, bound=max(self.bound, shared._lightest() - 1))

    @cached_property
    def _reverses(self) -> Indices:
        """The column that leads back along each edge, or -1."""
        keys, wanted = self.tails * self.n + self.heads, self.heads * self.n + self.tails
        places = np.searchsorted(keys, wanted)
        return np.where(np.append(keys, -1)[places] == wanted, places, -1)

    def _lightest(self) -> int:
        """No tour is worth less. A path takes two edges at the hub, and a cover gains nothing."""
        at_hub = np.zeros(len(self.gains), dtype=np.bool_)
        if self.shape != "cycle":
            at_hub[: self.m] = np.maximum(self.tails, self.heads) == self.root
        losses = np.minimum(self.gains, 0)
        return int(sum(losses[~at_hub].tolist() + sorted(losses[at_hub].tolist())[:2]))

    def _check_short_cycles(self) -> None:
        """Those of two vertices. Through a hub they are one-vertex paths, which are no answers."""
        if self.shape != "cycle":
            return
        arcs = np.flatnonzero(self._reverses >= 0)
        back, ends = self._reverses[arcs], (self.m + self.tails[arcs], self.m + self.heads[arcs])
        is_better = sum(self.gains[columns] for columns in (arcs, back, *ends)) > self.bound
        for column in set(self.required):
            is_better &= (ends[0] == column) | (ends[1] == column)
        for costs, limit in self.budgets:
            is_better &= costs[arcs] + costs[back] <= limit
        refute_if(np.any(is_better), "a cycle of two vertices")
