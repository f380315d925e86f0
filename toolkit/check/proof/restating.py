"""A question with side conditions as a tour, whose required columns and budgets stand for them."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from toolkit.check.bounds.task import Task, Value
from toolkit.check.proof.lemma.tour import Costs, Tour
from toolkit.check.rejection import Rejection, refute_if

if TYPE_CHECKING:
    from toolkit.pose.conditions import SideConditions
    from toolkit.pose.problem import Problem


Arc = tuple[int, int]
Listed = Collection[Sequence[int]]  # answers that a lemma does not speak of


def conditioned_tour(
    problem: Problem, task: Task, order: list[int], claimed: Value, listed: Listed
) -> Tour | None:
    """None if the conditions contradict each other. `task` knows only its vertices and ends."""
    asked = problem.conditions
    if asked is None:
        raise Rejection("the conditions certificate is for a question with side conditions")
    via = set(task.arcs if problem.must_span else asked.via)
    via |= set() if task.through is None else {task.through}
    if not via <= task.arcs.keys() or (task.shape == "path" and not (task.start and task.end)):
        return None
    if all(budget.limit >= 0 for budget in asked.budget):
        both = task.start.keys() & task.end.keys()
        lone = (v for v in both if via <= {v} and (v,) not in listed)
        refute_if(any(task.weights[v] > claimed for v in lone), "a path of one vertex")

    layout = _Layout(problem, task)
    if task.shape == "path" and not task.is_regular:
        task = task.with_ends({layout.add_portal(task): 0}, task.end)
    elif task.shape == "cycle" and task.through is None and via:
        task = replace(task, through=next(v for v in order if v in via))
    task = replace(task, arcs=layout.arcs, weights=layout.weights)
    budgets = layout.budgets(asked, task)
    budgets += [layout.exclusion(answer, task.shape == "cycle") for answer in listed]
    return Tour.of(task, order + layout.added, claimed, via, budgets)


class _Layout:
    """The graph with a vertex in the middle of each parallel edge but the first."""

    def __init__(self, problem: Problem, task: Task) -> None:
        self._directed, self._first_added = task.directed, problem.graph.n
        self.arcs: dict[int, dict[int, int]] = {v: {} for v in task.arcs}
        self.weights = {v: task.weights[v] for v in task.arcs}
        self.added: list[int] = []
        self._rows: dict[Arc, int] = {}  # the input's edge, where an arc stands for one
        self._between: dict[Arc, list[Arc]] = {}  # the arcs that stand for the edges of a step
        given, kept = problem.input, problem.weights
        assert kept is not None
        columns = kept.rows, given.tails[kept.rows], given.heads[kept.rows], kept.on_rows
        for row, u, v, weight in sorted(zip(*(each.tolist() for each in columns), strict=True)):
            if u in task.arcs and v in task.arcs and u != v:
                head = self._add_vertex() if v in self.arcs[u] else v
                if head != v:
                    self._link(head, v, 0)
                self._link(u, head, weight)
                self._rows |= dict.fromkeys(self._ways(u, head), row)
                for step in self._ways(u, v):
                    self._between.setdefault(step, []).extend(self._ways(u, head))

    def add_portal(self, task: Task) -> int:
        """A start for every path, as an undirected tour cannot have two sets of ends."""
        portal = self._add_vertex()
        for v in task.start:
            self._link(portal, v, 0)
        return portal

    def budgets(self, asked: SideConditions, task: Task) -> list[tuple[Costs, int]]:
        budgets: list[tuple[Costs, int]] = []
        for _, costs, limit in asked.budget:
            spent = {arc: int(costs.numerators[row]) for arc, row in self._rows.items()}
            budgets.append((spent, math.floor(limit * costs.denominator)))
        if asked.max_edges is not None:
            budgets.append((dict.fromkeys(self._rows, 1), asked.max_edges))
        if task.shape == "cycle" and (sources := set(asked.sources)):
            arcs = ((u, v) for u, near in self.arcs.items() for v in near)
            budgets.append(({arc: -len(sources.intersection(arc)) for arc in arcs}, -2))
        if task.shape == "cycle" and self.added and not task.directed:
            budgets.append((dict.fromkeys(self._rows, -1), -3))  # two parallel edges are no cycle
        return budgets

    def exclusion(self, answer: Sequence[int], closed: bool) -> tuple[Costs, int]:
        """Any other answer lacks one of its steps, or goes on at an end. All have an edge."""
        if len(answer) == 1:
            return dict.fromkeys(self._rows, -1), -1
        steps = list(pairwise([*answer, answer[0]] if closed else answer))
        costs: dict[Arc, int] = {}
        for end in () if closed else (answer[0], answer[-1]):
            costs |= {
                arc: -1 for step, arcs in self._between.items() if end in step for arc in arcs
            }
        return costs | {arc: 1 for step in steps for arc in self._between[step]}, len(steps) - 1

    def _add_vertex(self) -> int:
        vertex = self._first_added + len(self.added)
        self.arcs[vertex], self.weights[vertex] = {}, 0
        self.added.append(vertex)
        return vertex

    def _link(self, tail: int, head: int, weight: int) -> None:
        for u, v in self._ways(tail, head):
            self.arcs[u][v] = weight

    def _ways(self, u: int, v: int) -> list[Arc]:
        return [(u, v)] if self._directed else [(u, v), (v, u)]
