"""What a method is asked. Every task is a maximisation, and every answer an array of vertices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from polytime.conditions import NO_CONDITIONS, Conditions
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.limits import IMPOSSIBLE as IMPOSSIBLE
from polytime.limits import LOWEST_VALUE as LOWEST_VALUE
from polytime.limits import UNBOUNDED as UNBOUNDED


@dataclass(frozen=True, eq=False)
class PathTask:
    """The heaviest simple path, counting a prize for each of its ends.

    A path with an edge earns `start_prize[first] + end_prize[last]`; the one-vertex path earns
    `lone_prize[v]`. Prizes stand for fixed ends and for what a path can collect outside this
    graph. In an undirected task either `start_prize` equals `end_prize`, or it allows one vertex
    alone, the source. In a directed task `lone_prize` is the sum of the other two.
    """

    graph: Graph
    start_prize: IntArray
    end_prize: IntArray
    lone_prize: IntArray
    conditions: Conditions = NO_CONDITIONS

    @classmethod
    def between(
        cls, graph: Graph, source: int | None = None, target: int | None = None
    ) -> PathTask:
        """The task without prizes. An undirected path to a target alone is sought backwards."""
        if source is None and not graph.directed:
            source, target = target, None
        start, end = only(source, graph.n), only(target, graph.n)
        return cls(graph, start, end, np.minimum(start, end))

    @cached_property
    def source(self) -> int | None:
        """The vertex where every path starts, if there is one."""
        return sole_end(self.start_prize)

    @cached_property
    def plain(self) -> bool:
        """Whether both ends are free and earn nothing."""
        return not (self.start_prize.any() or self.end_prize.any() or self.lone_prize.any())

    def value(self, path: IntArray) -> int:
        """The value of a path; IMPOSSIBLE if it is no path, or its ends or a condition bar it."""
        weight = self.graph.weigh(path)
        if weight is None or not self.conditions.hold(self.graph, path, closed=False):
            return IMPOSSIBLE
        if len(path) == 1:
            return clamp(weight + int(self.lone_prize[path[0]]))
        return clamp(weight + int(self.start_prize[path[0]]) + int(self.end_prize[path[-1]]))

    def trivial_answer(self) -> IntArray | None:
        """The best one-vertex path."""
        values = self.lone_prize + self.graph.vertex_weights
        via, budgets = self.conditions
        if len(via) > 1 or any(budget.limit < 0 for budget in budgets):
            return None
        if len(via):
            values = values + only(int(via[0]), self.graph.n)
        best = values.argmax(0, keepdims=True) if len(values) else None
        return best if best is not None and values[best[0]] > LOWEST_VALUE else None

    def trimmed(self, path: IntArray) -> IntArray | None:
        """The longest stretch of an undirected path, in either direction, with allowed ends."""
        stretches = []
        for way in (path, path[::-1]):
            starts = np.flatnonzero(self.start_prize[way] > LOWEST_VALUE)
            ends = np.flatnonzero(self.end_prize[way] > LOWEST_VALUE)
            if len(starts) and len(ends) and starts[0] < ends[-1]:
                stretches.append(ints(way[starts[0] : ends[-1] + 1]))
        return max(stretches, key=len, default=None)

    def induced(self, vertices: IntArray) -> PathTask:
        """The same task on a subgraph, in which `vertices[i]` is called i."""
        prizes = self.start_prize[vertices], self.end_prize[vertices], self.lone_prize[vertices]
        graph = self.graph.induced(vertices)
        return PathTask(graph, *prizes, self.conditions.on_subgraph(self.graph, graph, vertices))

    @cached_property
    def tour(self) -> Tour:
        """The task as a cycle through a new vertex, the hub, whose edges carry the prizes."""
        graph, hub = self.graph, self.graph.n
        starts = np.flatnonzero(self.start_prize > LOWEST_VALUE)
        ends = np.flatnonzero(self.end_prize > LOWEST_VALUE)
        anchor = None if graph.directed else self.source
        if anchor is not None:
            ends = ends[ends != anchor]
        elif not graph.directed:
            ends = ends[:0]  # one edge serves for both ends
        tails, heads, weights = graph.edges()
        closed = Graph.from_edges(
            hub + 1,
            np.concatenate([tails, np.full(len(starts), hub), ends]),
            np.concatenate([heads, starts, np.full(len(ends), hub)]),
            np.concatenate([weights, self.start_prize[starts], self.end_prize[ends]]),
            np.append(graph.vertex_weights, 0),
            directed=graph.directed,
        )
        return Tour(closed, root=hub, anchor=anchor, has_hub=True)


@dataclass(frozen=True, eq=False)
class CycleTask:
    """The heaviest simple cycle: at least 3 vertices, or 2 in a digraph."""

    graph: Graph
    through: int | None = None
    conditions: Conditions = NO_CONDITIONS

    def value(self, cycle: IntArray) -> int:
        if len(cycle) < (2 if self.graph.directed else 3):
            return IMPOSSIBLE
        if self.through is not None and self.through not in cycle:
            return IMPOSSIBLE
        weight = self.graph.weigh(cycle, closed=True)
        if weight is None or not self.conditions.hold(self.graph, cycle, closed=True):
            return IMPOSSIBLE
        return weight

    def trivial_answer(self) -> None:
        return None

    def induced(self, vertices: IntArray) -> CycleTask:
        """The same task on a subgraph that holds the vertices to pass through."""
        through = None if self.through is None else vertices.tolist().index(self.through)
        graph = self.graph.induced(vertices)
        return CycleTask(graph, through, self.conditions.on_subgraph(self.graph, graph, vertices))

    @cached_property
    def tour(self) -> Tour:
        return Tour(self.graph, root=self.through)


@dataclass(frozen=True, eq=False)
class CoverTask:
    """The fewest disjoint paths that hold every vertex, posed as the most edges on them.

    An answer lists all vertices. A new path begins wherever two in a row are not joined, so the
    number of paths is n minus the value.
    """

    graph: Graph
    conditions: ClassVar[Conditions] = NO_CONDITIONS

    def value(self, order: IntArray) -> int:
        if not np.array_equal(np.sort(order), np.arange(self.graph.n)):
            return IMPOSSIBLE
        return int((self.graph.find_arcs(order[:-1], order[1:]) >= 0).sum())

    def trivial_answer(self) -> IntArray:
        return np.arange(self.graph.n, dtype=np.int64)

    def induced(self, vertices: IntArray) -> CoverTask:
        return CoverTask(self.graph.induced(vertices))

    def paths(self, order: IntArray) -> list[IntArray]:
        breaks = np.flatnonzero(self.graph.find_arcs(order[:-1], order[1:]) < 0)
        return np.split(order, breaks + 1) if len(order) else []


Task = PathTask | CycleTask | CoverTask


@dataclass(frozen=True, eq=False)
class Tour:
    """A path or cycle task as the general methods see it: find the heaviest cycle in `graph`.

    The cycle passes through `root`, if there is one, and uses the edge from there to `anchor`,
    if there is one. It weighs what its answer is worth. An undirected tour leaves out the
    one-vertex paths, which every incumbent starts with.
    """

    graph: Graph
    root: int | None
    anchor: int | None = None
    has_hub: bool = False  # whether the root was added to close a path

    def answer(self, cycle: IntArray) -> IntArray:
        """The task's answer for a cycle of this tour."""
        if not self.has_hub:
            return cycle
        at = int(np.flatnonzero(cycle == self.root)[0])
        path = np.concatenate([cycle[at + 1 :], cycle[:at]])
        return ints(path[::-1]) if path[-1] == self.anchor else path

    def cycle(self, answer: IntArray | None) -> IntArray | None:
        """The cycle for an answer of the task, if it has one."""
        if answer is None or not self.has_hub:
            return answer
        if len(answer) == 1 and not self.graph.directed:
            return None
        return np.concatenate([ints([self.graph.n - 1]), answer])

    def edges_used(self, answer: IntArray | None) -> BoolArray:
        """Which of `graph.edges()` lie on the answer's cycle."""
        following = np.full(self.graph.n, -1)
        if (cycle := self.cycle(answer)) is not None:
            following[cycle] = np.roll(cycle, -1)
        tails, heads, _ = self.graph.edges()
        used: BoolArray = following[tails] == heads
        return used if self.graph.directed else used | (following[heads] == tails)


def only(vertex: int | None, n: int) -> IntArray:
    """Prizes that allow an end at `vertex` alone, or anywhere for None."""
    if vertex is None:
        return np.zeros(n, dtype=np.int64)
    prizes = np.full(n, IMPOSSIBLE, dtype=np.int64)
    prizes[vertex] = 0
    return prizes


def sole_end(prizes: IntArray) -> int | None:
    """The vertex at which these prizes allow an end, if there is exactly one."""
    allowed = np.flatnonzero(prizes > LOWEST_VALUE)
    return int(allowed[0]) if len(allowed) == 1 else None


def clamp(value: int) -> int:
    """A sum as a value: IMPOSSIBLE if one of its terms was."""
    return value if value > LOWEST_VALUE else IMPOSSIBLE
