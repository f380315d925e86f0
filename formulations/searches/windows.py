"""Solve a window of the best answer exactly, and keep the rest as it is.

The window is a ball of the graph. Each stretch of the tour outside it becomes one vertex, so heavy
that it has to stay, and the treewidth DP finds the best cycle in what results.
"""

import numpy as np

from formulations import treewidth
from formulations.searches.pacing import search_alone
from polytime.accepts import ANY_TOUR
from polytime.graph import MAX_TOTAL_WEIGHT, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import CoverTask, CycleTask

NAME = "windows"
SECONDS_A_WINDOW = 0.02
_TURN = 0.25  # a dozen windows; they do not depend on each other, so turns need not grow
_HEAD_START = -0.3  # windows polish, so the other searches go first


class WindowSearch:
    """Windows grow while the DP solves them within its budget, and shrink when it does not."""

    def __init__(self, incumbent: Incumbent, size: int = 60) -> None:
        assert not isinstance(incumbent.task, CoverTask)
        self._incumbent, self._tour = incumbent, incumbent.task.tour
        self._random = np.random.default_rng(incumbent.run.seed)
        self._size = float(size)

    def try_several(self, windows: int) -> None:
        for _ in range(windows):
            if not self._incumbent.done:
                self.improve()

    def improve(self) -> None:
        """Try one window, around a vertex that the answer misses if there is one."""
        incumbent, tour = self._incumbent, self._tour
        cycle = tour.cycle(incumbent.answer)
        if cycle is None:
            return
        missed = np.ones(incumbent.task.graph.n, dtype=np.bool_)
        missed[incumbent.answer] = False
        centre = self._random.choice(np.flatnonzero(missed) if missed.any() else len(missed))
        window = _ball(incumbent.task.graph.skeleton, int(centre), int(self._size))
        name = np.full(tour.graph.n, -1)
        name[window] = np.arange(len(window))
        if np.count_nonzero(name[cycle] >= 0) < 2:
            return
        cycle = np.roll(cycle, -int((name[cycle] >= 0).argmax()))
        posed = self._pose(window, name[cycle], cycle)
        if posed is None:
            return
        task, present, stretches = posed
        part = incumbent.part(task)
        part.offer(present, NAME)
        before = part.value
        plan = treewidth.plan(task, part.halt)
        work = SECONDS_A_WINDOW * treewidth.OPERATIONS_PER_SECOND
        solved = plan is not None and treewidth.solve_planned(plan, part, work)
        self._size = min(max(self._size * (1.05 if solved else 0.85), 8), len(missed))
        if part.answer is not None and part.value > before:
            incumbent.offer(tour.answer(_expanded(part.answer, window, stretches)), NAME)

    def _pose(
        self, window: IntArray, names: IntArray, cycle: IntArray
    ) -> tuple[CycleTask, IntArray, list[tuple[int, IntArray]]] | None:
        """The task, the answer to it that the cycle gives, and each stretch after its entry."""
        inner, inside = self._tour.graph.induced(window), names >= 0
        firsts = np.flatnonzero(inside[:-1] & ~inside[1:]) + 1
        stops = np.flatnonzero(~inside & np.roll(inside, -1)) + 1
        heavy = int(np.abs(inner.weights).sum() + np.abs(inner.vertex_weights).sum()) + 1
        if heavy * (len(firsts) + 1) > MAX_TOTAL_WEIGHT:
            return None
        added = len(window) + np.arange(len(firsts))
        tails, heads, weights = inner.edges()
        graph = Graph.from_edges(
            len(window) + len(added),
            np.concatenate([tails, names[firsts - 1], added]),
            np.concatenate([heads, added, names[stops % len(cycle)]]),
            np.concatenate([weights, np.zeros(2 * len(added), dtype=np.int64)]),
            np.concatenate([inner.vertex_weights, np.full(len(added), heavy)]),
            directed=inner.directed,
        )
        root = np.flatnonzero(window == self._tour.root)
        through = int(root[0]) if len(root) else len(window) if len(added) else None
        stretches = [(int(names[a - 1]), cycle[a:b]) for a, b in zip(firsts, stops, strict=True)]
        present = names.copy()
        present[firsts] = added
        return CycleTask(graph, through), present[present >= 0], stretches


def _expanded(
    answer: IntArray, window: IntArray, stretches: list[tuple[int, IntArray]]
) -> IntArray:
    parts = []
    for before, vertex in zip(np.roll(answer, 1).tolist(), answer.tolist(), strict=True):
        if vertex < len(window):
            parts.append(window[vertex : vertex + 1])
        else:
            entry, stretch = stretches[vertex - len(window)]
            parts.append(stretch if before == entry else stretch[::-1])
    return np.concatenate(parts)


def _ball(graph: Graph, centre: int, size: int) -> IntArray:
    ball, seen = [centre], {centre}
    for vertex in ball:
        if len(ball) >= size:
            break
        near = [v for v in graph.neighbours(vertex)[:size].tolist() if v not in seen]
        ball += near
        seen.update(near)
    return ints(ball[:size])


def _solve(incumbent: Incumbent) -> None:
    search_alone(incumbent, WindowSearch(incumbent).try_several, 1 + incumbent.task.graph.n // 20)


def _lanes(bench: Workbench) -> list[Lane]:
    search = WindowSearch(bench.incumbent)

    def take_turn(work: float) -> None:
        search.try_several(int(work / SECONDS_A_WINDOW))

    return [
        Lane(
            name=NAME, take_turn=take_turn, share=1, turn=_TURN, head_start=_HEAD_START, tires=True
        )
    ]


METHOD = Method(
    name=NAME,
    summary="Solve one region after another exactly, for maps",
    complexity="a bounded DP a window",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=_solve,
    lanes=_lanes,
)
