"""What the counting bounds share: a limit on what each vertex, and each pair of ends, can earn.

Everything is in half units, since the two ends of an edge take half of its weight each.
"""

from typing import NamedTuple

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.limits import IMPOSSIBLE, LOWEST_VALUE
from polytime.native import ConstInts, new_ints, nogil
from polytime.task import PathTask


class Scores(NamedTuple):
    """A vertex earns at most `inner`, plus `as_start` or `as_end` where a path stops at it."""

    inner: IntArray
    as_start: IntArray
    as_end: IntArray
    passable: IntArray  # 1 for a vertex with a way in and another way out


def scores(graph: Graph) -> Scores:
    """From the two heaviest edges at each vertex, or the heaviest arc in and the heaviest out."""
    first, second, passable = _two_heaviest(graph, graph.directed)
    inner = 2 * graph.vertex_weights + first + second
    return Scores(inner, -second, -first if graph.directed else -second, passable)


def end_terms(
    task: PathTask, scale: int, as_start: IntArray, as_end: IntArray
) -> tuple[IntArray, IntArray]:
    """The scaled prizes plus these extras; IMPOSSIBLE where the end is not allowed."""
    start, end = task.start_prize, task.end_prize
    return (
        np.where(start > LOWEST_VALUE, scale * start + as_start, IMPOSSIBLE),
        np.where(end > LOWEST_VALUE, scale * end + as_end, IMPOSSIBLE),
    )


def best_pair(start: ConstInts, end: ConstInts) -> int:
    """The largest `start[s] + end[t]` with s != t, or IMPOSSIBLE if no two are allowed."""
    best, best_start, best_end = IMPOSSIBLE, IMPOSSIBLE, IMPOSSIBLE
    with nogil:
        for v in range(len(start)):
            if best_start != IMPOSSIBLE and end[v] != IMPOSSIBLE:
                best = max(best, best_start + end[v])
            if best_end != IMPOSSIBLE and start[v] != IMPOSSIBLE:
                best = max(best, best_end + start[v])
            best_start, best_end = max(best_start, start[v]), max(best_end, end[v])
    return best


def _two_heaviest(graph: Graph, directed: bool) -> tuple[IntArray, IntArray, IntArray]:
    """A missing edge weighs 0. In a digraph the first arc leaves and the second enters."""
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    weights: ConstInts = graph.weights
    n = len(indptr) - 1
    first, second, passable = new_ints(n, IMPOSSIBLE), new_ints(n, IMPOSSIBLE), new_ints(n, 1)
    with nogil:
        for v in range(n):
            for arc in range(indptr[v], indptr[v + 1]):
                if directed:
                    second[heads[arc]] = max(second[heads[arc]], weights[arc])
                else:
                    second[v] = max(second[v], min(first[v], weights[arc]))
                first[v] = max(first[v], weights[arc])
        for v in range(n):
            if first[v] == IMPOSSIBLE:
                first[v] = passable[v] = 0
            if second[v] == IMPOSSIBLE:
                second[v] = passable[v] = 0
    return np.asarray(first), np.asarray(second), np.asarray(passable)
