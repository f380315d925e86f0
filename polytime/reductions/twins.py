"""Drop surplus false twins, leaves among them. For undirected paths and cycles, any weights, ends.

False twins have the same d neighbours, so a path holds at most d + 1 of them, and at most d if it
also visits some other vertex. A cycle holds one fewer. The best that many stay for each role:
inner vertex, start and end.
"""

from dataclasses import replace

import numpy as np

from polytime.graph import IntArray
from polytime.reduction import Reducible, Reduction, restrict
from polytime.reductions.alike import classes, longest_irrelevant, ranks
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    if graph.directed or not graph.m:
        return None
    # The edge weights of twins may differ by a constant, which counts like a vertex weight.
    offsets = np.append(graph.weights, 0)[graph.indptr[:-1]] * (graph.degrees > 0)
    labels = classes(graph.indptr, [graph.heads, graph.weights - offsets[graph.tails]], [])
    spare = np.bincount(labels)[labels] >= np.maximum(graph.degrees, 2)
    if not spare.any():
        return None
    is_path = int(isinstance(task, PathTask))
    usable = graph.degrees + is_path
    usable -= 2 * graph.degrees + is_path <= longest_irrelevant(task, to_beat)
    as_inner = np.where(graph.degrees >= 2, graph.vertex_weights + 2 * offsets, IMPOSSIBLE)
    roles = [as_inner]
    if isinstance(task, PathTask):
        as_end = graph.vertex_weights + offsets
        roles += [task.start_prize + as_end, task.end_prize + as_end]
    kept = ~spare
    for gains in roles:
        kept |= (gains > LOWEST_VALUE) & (ranks(labels, gains) < usable)
    reduction = restrict(task, to_beat, kept)
    if reduction is None:
        return None
    names, lower = reduction.names, reduction.lower
    return replace(reduction, lower=lambda answer: lower(_substitute(answer, labels, names)))


def _substitute(answer: IntArray, labels: IntArray, kept: IntArray) -> IntArray:
    """The answer with kept twins in place of dropped ones, as long as unused ones last."""
    unused: dict[int, list[int]] = {}
    for v in np.setdiff1d(kept, answer).tolist():
        unused.setdefault(int(labels[v]), []).append(v)
    result = answer.copy()
    for place in np.flatnonzero(~np.isin(answer, kept)):
        if twins := unused.get(int(labels[answer[place]])):
            result[place] = twins.pop()
    return result
