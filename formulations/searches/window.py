"""A part of a tour as a task of its own.

Each stretch of the tour outside the window becomes one vertex, so heavy that it has to stay. So
every cycle of the task that beats the present one makes a better tour. In a digraph, a stretch of
two-way streets may also be taken backwards.
"""

import math

import numpy as np

from formulations import treewidth
from polytime.graph import MAX_TOTAL_WEIGHT, BoolArray, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import CycleTask, Tour

# The range of the DP's penalty for straying from the present cycle, in mean steps. A low one
# allows large changes; a high one finds small changes in a wide window.
_PENALTIES = np.log([0.25, 1.5])
_SECONDS_A_LOOK, _SECONDS_A_WINDOW, _SECONDS_AN_EDGE = 5e-5, 1e-3, 5e-6
_OPERATIONS_A_SECOND = 25e6  # twice the DP's usual rate, as small tables stay in the cache


class Ring:
    """A cycle of a tour, with the place of each vertex on it."""

    def __init__(self, tour: Tour, order: IntArray) -> None:
        self.tour, self._place = tour, np.zeros(tour.graph.n, dtype=np.int64)
        self.become(order)

    def become(self, order: IntArray) -> None:
        self.order = order
        self._place[order] = np.arange(len(order))
        self._turning: IntArray | None = None

    def turned(self, firsts: IntArray, sizes: IntArray) -> tuple[IntArray, IntArray]:
        """Which of some runs of arcs can be travelled backwards, and what each of those gains."""
        if self._turning is None:
            graph, after = self.tour.graph, np.roll(self.order, -1)
            ahead, back = graph.find_arcs(self.order, after), graph.find_arcs(after, self.order)
            steps = back < 0, (graph.weights[back] - graph.weights[ahead]) * (back >= 0)
            self._turning = np.pad(np.cumsum(steps, axis=1), ((0, 0), (1, 0)))
        laps, stops = np.divmod(firsts + sizes, len(self.order))
        sums = self._turning
        one_way, gains = sums[:, stops] + laps * sums[:, -1:] - sums[:, firsts]
        return np.flatnonzero(one_way == 0), gains[one_way == 0]

    def places(self, vertices: IntArray) -> IntArray:
        """In order, for those of the vertices that are on the cycle."""
        places = self._place[vertices]
        return np.sort(places[self.order.take(places, mode="clip") == vertices])

    def beside(self, vertex: int) -> IntArray:
        return ints(self.order[(self._place[vertex] + ints([-1, 1])) % len(self.order)])


def differing(n: int, cycle: IntArray, other: IntArray) -> BoolArray:
    """Which of the vertices 0..n-1 have other neighbours on one cycle than on the other."""
    neighbours = np.full((2, n), -1)
    for row, order in zip(neighbours, (cycle, other), strict=True):
        before, after = np.roll(order, 1), np.roll(order, -1)
        row[order] = np.minimum(before, after) * n + np.maximum(before, after)
    differs: BoolArray = neighbours[0] != neighbours[1]
    return differs


class Window:
    """Some vertices of `graph`, which has all of the ring's edges and maybe more of the tour's.

    There is no `task` if the ring misses the window, or if the weights would overflow.
    """

    def __init__(self, ring: Ring, graph: Graph, vertices: IntArray) -> None:
        self._ring, self._vertices = ring, np.sort(vertices)
        self.task: CycleTask | None = None
        self.width = 0.0  # of the DP's plan, once there is one
        self.work = _SECONDS_A_LOOK  # done so far, as seconds
        places = ring.places(vertices)
        if len(places) < 2:
            return
        names = self._vertices.searchsorted(ring.order[places])
        gaps = np.diff(places, append=places[0] + len(ring.order)) - 1
        exits = np.flatnonzero(gaps)
        self._exits, self._firsts, self._sizes = names[exits], places[exits] + 1, gaps[exits]
        self._present = np.insert(names, exits + 1, len(vertices) + np.arange(len(exits)))
        self.task = self._posed(graph.induced(self._vertices), names[(exits + 1) % len(names)])

    def _posed(self, inner: Graph, entries: IntArray) -> CycleTask | None:
        tour, stretches = self._ring.tour, inner.n + np.arange(len(entries))
        tails, heads, weights = inner.edges()
        turned = gains = entries[:0]
        if inner.directed:
            turned, gains = self._ring.turned(self._firsts - 1, self._sizes + 1)
        total = np.abs(np.concatenate([weights, inner.vertex_weights, gains])).sum(dtype=np.float64)
        steps = np.abs(weights + inner.vertex_weights[heads])
        if tour.has_hub:
            steps = steps[self._vertices[np.maximum(tails, heads)] != tour.root]
        self._mean_step = float(steps.mean()) if len(steps) else 0.0
        heavy = int(1.01 * total) + 1
        if heavy * (len(entries) + 2) > MAX_TOTAL_WEIGHT:
            return None
        if tour.anchor is not None:  # the root, a hub, has the highest number
            forced = (self._vertices[tails] == tour.anchor) & (self._vertices[heads] == tour.root)
            weights = weights + heavy * forced
        graph = Graph.from_edges(
            inner.n + len(stretches),
            np.concatenate([tails, self._exits, stretches, entries[turned], stretches[turned]]),
            np.concatenate([heads, stretches, entries, stretches[turned], self._exits[turned]]),
            np.concatenate(
                [weights, np.zeros(2 * len(stretches), dtype=np.int64), gains, 0 * gains]
            ),
            np.concatenate([inner.vertex_weights, np.full(len(stretches), heavy)]),
            directed=inner.directed,
        )
        root = np.flatnonzero(self._vertices == tour.root)
        return CycleTask(graph, int(root[0]) if len(root) else None)

    def improve(self, incumbent: Incumbent, beam: int, random: np.random.Generator) -> IntArray:
        """Give the ring the best cycle that the DP finds. Returns the vertices that changed."""
        task, unchanged = self.task, self._vertices[:0]
        if task is None:
            return unchanged
        self.work += _SECONDS_A_WINDOW + _SECONDS_AN_EDGE * task.graph.m
        part = incumbent.part(task)
        part.offer(self._present, "given")
        before = part.value
        plan = treewidth.random_plan(task, part.halt, int(random.integers(1, 1 << 62)))
        self.width = math.inf if plan is None else plan.width
        if plan is not None:
            penalty = self._mean_step * np.exp(random.uniform(*_PENALTIES))
            self.work += treewidth.guided_beam(plan, part, beam, penalty) / _OPERATIONS_A_SECOND
        if part.answer is None or part.value == before:
            return unchanged
        if len(part.answer) == 2 and len(self._exits):  # into a stretch and straight back
            return unchanged
        self._ring.become(self._expanded(part.answer))
        changed = differing(task.graph.n, part.answer, self._present)
        return self._vertices[changed[: len(self._vertices)]]

    def _expanded(self, cycle: IntArray) -> IntArray:
        order, parts, done = self._ring.order, [], 0
        for at in np.flatnonzero(cycle >= len(self._vertices)).tolist():
            number = cycle[at] - len(self._vertices)
            first, stop = self._firsts[number], self._firsts[number] + self._sizes[number]
            stretch = [order[first:stop], order[: max(0, stop - len(order))]]
            if cycle[at - 1] != self._exits[number]:
                stretch = [half[::-1] for half in reversed(stretch)]
            parts += [self._vertices[cycle[done:at]], *stretch]
            done = at + 1
        return np.concatenate([*parts, self._vertices[cycle[done:]]])
