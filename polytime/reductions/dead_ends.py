"""Turn what hangs from a cut vertex into prizes on it. For paths, with any weights and direction.

A path that visits such a side starts or ends there, unless it lies wholly in the sides of one
vertex. So only sides that are too light for that are removed. Direction aside, the cut vertices
are those of the underlying graph.
"""

import numpy as np

from polytime.decompose.blocks import find_blocks, rooted_at_largest
from polytime.graph import IntArray, ints
from polytime.reduction import Reducible, Reduction, pinned, what_remains
from polytime.reductions.side_paths import Exits, peel
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    if not isinstance(task, PathTask) or to_beat == IMPOSSIBLE or not graph.m:
        return None
    blocks = rooted_at_largest(graph.skeleton, find_blocks(graph.skeleton))
    ways_in, ways_out = Exits(graph.reverse, task.start_prize), Exits(graph, task.end_prize)
    masses = np.zeros(graph.n, dtype=np.int64)
    np.maximum.at(masses, graph.tails, graph.weights)
    masses += graph.vertex_weights.clip(min=0)
    room = to_beat - sum(max(0, int(prizes.max())) for prizes in (task.start_prize, task.end_prize))
    gone = peel(blocks, ways_in, ways_out, pinned(task, to_beat), masses, room)
    if not gone.any():
        return None
    names = np.flatnonzero(~gone)
    start, end = (np.asarray(exits.prizes)[names] for exits in (ways_in, ways_out))
    lone = task.lone_prize[names]
    if graph.directed:
        lone = np.where(start + end > LOWEST_VALUE, start + end, IMPOSSIBLE)
    smaller = PathTask(graph.induced(names), start, end, lone)

    def lift(answer: IntArray) -> IntArray:
        path = names[answer]
        if len(path) == 1 and not graph.directed:
            return path
        return np.concatenate(
            [ints(ways_in.way_from(path[0]))[::-1], path, ints(ways_out.way_from(path[-1]))]
        )

    return Reduction(smaller, names, lift, what_remains(smaller, names))
