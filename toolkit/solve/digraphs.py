"""Longest path in a digraph. What lies before and after its large strong components is solved
by a DP, and becomes the start and end prizes of the *core* in between."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from polytime.certificate import Certificate
from polytime.decompose.components import reachable, strong_components
from polytime.decompose.strong_dp import BestPaths
from polytime.decompose.subsets import TINY
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, PathTask, sole_end
from toolkit.solve.parts import stated

METHOD = "strong-dp"


def pose_undirected(incumbent: Incumbent) -> Incumbent | None:
    """If every arc has an equal reverse: the undirected task, which splits better."""
    task = incumbent.task
    assert isinstance(task, PathTask)
    graph, back = task.graph, task.graph.reverse
    arcs, reverses = ((one.tails, one.heads, one.weights) for one in (graph, back))
    if not graph.m or not np.array_equal(arcs, reverses):
        return None
    source, target = task.source, sole_end(task.end_prize)
    unprized = PathTask.between(graph, source, target)
    given = task.start_prize, task.end_prize
    if not np.array_equal(given, (unprized.start_prize, unprized.end_prize)):
        return None

    def report(part: Incumbent) -> None:
        if part.answer is not None and part.method is not None and part.value > incumbent.value:
            backwards = source is None and target is not None
            incumbent.offer(part.answer[::-1] if backwards else part.answer, part.method)
        incumbent.prove(part.bound, Certificate("symmetric", parts=(part.certificate,)))

    undirected = PathTask.between(replace(graph, directed=False), source, target)
    part = incumbent.part(undirected, floor=incumbent.floor)
    part.listeners.append(report)
    return part


def pose_core(incumbent: Incumbent) -> Incumbent | None:
    """Solve all but the core, and return an incumbent for that which reports to this one."""
    task, halt = incumbent.task, incumbent.halt
    assert isinstance(task, PathTask)
    graph = task.graph
    usable = reachable(graph, np.flatnonzero(task.start_prize > LOWEST_VALUE))
    usable &= reachable(graph.reverse, np.flatnonzero(task.end_prize > LOWEST_VALUE))
    labels = strong_components(graph)
    large = np.flatnonzero(usable & (np.bincount(labels)[labels] > TINY))
    in_core = reachable(graph, large) & reachable(graph.reverse, large)
    if in_core.all():
        return incumbent
    core, rest = np.flatnonzero(in_core), np.flatnonzero(usable & ~in_core)
    outer, order = graph.induced(rest), np.unique(labels[rest], return_inverse=True)[1]
    before = BestPaths(outer, ints(order), task.start_prize[rest], halt)
    value, path = before.best(task.end_prize[rest])
    if path is not None:
        incumbent.offer(rest[path], METHOD)
    if incumbent.done:  # a DP that was halted proves nothing
        return None
    if not len(core):
        incumbent.prove(value, Certificate("strong", {"core": core}))
        return None
    after = BestPaths(outer.reverse, ints(order.max(initial=0) - order), task.end_prize[rest], halt)
    start, way_in = _entries(graph, in_core, rest, before, task.start_prize)
    end, way_out = _entries(graph.reverse, in_core, rest, after, task.end_prize)
    if incumbent.done:
        return None

    def report(part: Incumbent) -> None:
        if part.answer is not None and part.method is not None and part.value > incumbent.value:
            path = core[part.answer]
            whole = np.concatenate([way_in(path[0]), path, way_out(path[-1])[::-1]])
            incumbent.offer(whole, part.method)
        parts = (part.certificate.renamed(core),)
        reason = Certificate("strong", {"core": core}, {"bound": stated(part.bound)}, parts)
        incumbent.prove(max(value, part.bound), reason)

    core_task = PathTask(graph.induced(core), start, end, np.maximum(start + end, IMPOSSIBLE))
    part = incumbent.part(core_task, floor=incumbent.to_beat)
    part.listeners.append(report)
    report(part)
    return part


def _entries(
    graph: Graph, in_core: BoolArray, rest: IntArray, paths: BestPaths, own: IntArray
) -> tuple[IntArray, Callable[[int], IntArray]]:
    """The best prize for coming to each vertex of the core, and the way that earns it."""
    reached = np.full(graph.n, IMPOSSIBLE, dtype=np.int64)
    reached[rest] = paths.values
    arcs = np.flatnonzero(in_core[graph.heads] & (reached[graph.tails] > LOWEST_VALUE))
    gains, heads = reached[graph.tails[arcs]] + graph.weights[arcs], graph.heads[arcs]
    prizes, came_from = own.copy(), np.full(graph.n, -1)
    np.maximum.at(prizes, heads, gains)
    best = gains == prizes[heads]
    came_from[heads[best]] = np.searchsorted(rest, graph.tails[arcs[best]])

    def way_to(vertex: int) -> IntArray:
        return ints([]) if came_from[vertex] < 0 else rest[paths.path_to(came_from[vertex])]

    return prizes[in_core], way_to
