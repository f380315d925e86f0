"""Bypass the vertices of a digraph that have one way in, or one way out. For paths and cycles.

If v can be reached only from u, an answer that holds v leaves u for it, and it leaves u only once.
So v's arcs can start at u, and ending at v becomes a prize on u. No answer may start at v.
"""

import numpy as np

from polytime.graph import MAX_TOTAL_WEIGHT, Graph, IntArray
from polytime.reduction import Reducible, Reduction, pinned, what_remains
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CycleTask, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    """The vertices with one way in."""
    graph, back = task.graph, task.graph.reverse
    if not graph.directed:
        return None
    is_gone = (back.degrees == 1) & ~pinned(task, to_beat)
    if isinstance(task, PathTask):
        is_gone &= task.start_prize <= LOWEST_VALUE
    only, before, gain = np.flatnonzero(is_gone), np.arange(graph.n), graph.vertex_weights.copy()
    before[only] = back.heads[back.indptr[only]]
    gain[only] += back.weights[back.indptr[only]]
    if isinstance(task, CycleTask):  # the cycle of u and v would become a loop
        is_gone[graph.tails[graph.heads == before[graph.tails]]] = False
    ranks = np.random.default_rng(0).permutation(graph.n)
    is_gone &= ~is_gone[before] | (ranks > ranks[before])
    is_gone &= ~is_gone[before]  # of two in a row, one has to wait
    if not is_gone.any():
        return None

    names, numbers = np.flatnonzero(~is_gone), np.cumsum(~is_gone) - 1
    arcs = np.flatnonzero(~is_gone[graph.heads])
    passed, heads = graph.tails[arcs], numbers[graph.heads[arcs]]
    tails = numbers[np.where(is_gone[passed], before[passed], passed)]
    weights = graph.weights[arcs] + np.where(is_gone[passed], gain[passed], 0)
    own = graph.vertex_weights[names]
    if np.abs(weights).sum(dtype=np.float64) + np.abs(own).sum() > MAX_TOTAL_WEIGHT:
        return None  # the way in counts again for each way out
    smaller = Graph.from_edges(len(names), tails, heads, weights, own, directed=True)
    found = smaller.find_arcs(tails, heads)
    is_best = (found >= 0) & (smaller.weights[found] == weights) if smaller.m else found >= 0
    passes = np.full(smaller.m, -1)  # the vertex that each arc stands for
    passes[found[is_best]] = np.where(is_gone[passed], passed, -1)[is_best]

    goes_on = np.full(graph.n, -1)  # the vertex that each prize for ending stands for
    reduced: Reducible
    if isinstance(task, CycleTask):
        reduced = CycleTask(smaller, None if task.through is None else int(numbers[task.through]))
    else:
        ends = np.flatnonzero(is_gone & (task.end_prize > LOWEST_VALUE))
        prizes, end = gain[ends] + task.end_prize[ends], task.end_prize.copy()
        np.maximum.at(end, before[ends], prizes)
        ends = ends[end[before[ends]] == prizes]
        goes_on[before[ends]] = ends
        start, end = task.start_prize[names], end[names]
        lone = np.where(start + end > LOWEST_VALUE, start + end, IMPOSSIBLE)
        reduced = PathTask(smaller, start, end, lone)

    def lift(answer: IntArray) -> IntArray:
        steps = smaller.find_arcs(answer, np.roll(answer, -1))
        if isinstance(task, CycleTask):
            between = passes[steps]
        else:
            between = np.append(passes[steps[:-1]], goes_on[names[answer[-1]]])
        walk = np.column_stack([names[answer], between]).ravel()
        return walk[walk >= 0]

    return Reduction(reduced, names, lift, what_remains(reduced, names))


def reduce_backwards(task: Reducible, to_beat: int) -> Reduction | None:
    """The vertices with one way out."""
    if not task.graph.directed or (turned := reduce(_reversed(task), to_beat)) is None:
        return None
    smaller, lift = _reversed(turned.task), turned.lift
    lower = what_remains(smaller, turned.names)
    return Reduction(smaller, turned.names, lambda answer: lift(answer[::-1])[::-1].copy(), lower)


def _reversed(task: Reducible) -> Reducible:
    if isinstance(task, CycleTask):
        return CycleTask(task.graph.reverse, task.through)
    return PathTask(task.graph.reverse, task.end_prize, task.start_prize, task.lone_prize)
