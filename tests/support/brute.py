"""Brute force, in plain Python, that shares nothing with the solvers."""

from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CoverTask, CycleTask
from polytime.trail_task import TrailTask
from tests.support.trails import trail_optimum


def optimum(task):
    """The best value of any task on up to about 14 vertices; IMPOSSIBLE without an answer."""
    if isinstance(task, TrailTask):
        return trail_optimum(task)
    graph = task.graph
    arcs = [{} for _ in range(graph.n)]
    for u, v, w in zip(
        *(a.tolist() for a in (graph.tails, graph.heads, graph.weights)), strict=True
    ):
        arcs[u][v] = w
    if isinstance(task, CoverTask):
        return _most_cover_edges(arcs)
    best = max(_values(task, arcs), default=IMPOSSIBLE)
    return best if best > LOWEST_VALUE else IMPOSSIBLE


def _values(task, arcs):
    weight = task.graph.vertex_weights.tolist()
    if isinstance(task, CycleTask):
        shortest = 2 if task.graph.directed else 3
        for first in range(len(arcs)) if task.through is None else [task.through]:
            for size, last, value in _paths(arcs, weight, {first: 0}):
                if size >= shortest and first in arcs[last]:
                    yield value + arcs[last][first]
        return
    yield from (w + prize for w, prize in zip(weight, task.lone_prize.tolist(), strict=True))
    end_prize = task.end_prize.tolist()
    for size, last, value in _paths(arcs, weight, dict(enumerate(task.start_prize.tolist()))):
        if size > 1:
            yield value + end_prize[last]


def _paths(arcs, weight, starts):
    """The size, last vertex and best value of the paths on each vertex set."""
    layer = {(1 << v, v): prize + weight[v] for v, prize in starts.items() if prize > LOWEST_VALUE}
    while layer:
        longer = {}
        for (used, last), value in layer.items():
            yield used.bit_count(), last, value
            for v, w in arcs[last].items():
                if not used >> v & 1:
                    key = (used | 1 << v, v)
                    longer[key] = max(longer.get(key, IMPOSSIBLE), value + w + weight[v])
        layer = longer


def _most_cover_edges(arcs):
    joined = [{v: int(v in near) for v in range(len(arcs))} for near in arcs]
    orders = _paths(joined, [0] * len(arcs), dict.fromkeys(range(len(arcs)), 0))
    return max((value for size, _, value in orders if size == len(arcs)), default=0)
